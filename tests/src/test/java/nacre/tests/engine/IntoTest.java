package nacre.tests.engine;

import static org.assertj.core.api.Assertions.assertThat;

import nacre.protocol.data.Location;
import nacre.protocol.data.Setting;
import nacre.protocol.data.StopInfo;
import nacre.tests.Debuggee;
import nacre.tests.EveryPerl;
import nacre.tests.Product;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code into} enters one chosen call of a statement. */
class IntoTest {
  private static final String SUBS =
      """
      sub f { $_[0] }
      sub g { $_[0] }
      sub Base::new { bless {}, shift }
      sub Base::add { $_[0] }
      sub Base::total { 7 }
      sub Cart::total { package Cart; my $n; $_[0]->SUPER::total + 1 }
      sub Cart::AUTOLOAD { $_[0] }
      sub Cart::DESTROY { }
      @Cart::ISA = 'Base'; my ( $cart, $code, $name, $no ) = ( Cart->new, \\&g, 'total', 0 );
      """;

  /** Stops before some statements, of which the first is on line 11. */
  private static void before(Debuggee perl, String statements) {
    perl.with(Setting.STOP_AT_ENTRY, 0)
        .with(Setting.JUST_MY_CODE, 1)
        .startAtPrompt(SUBS + "$DB::single = 1;\n" + statements + "\n1;\n");
  }

  private static StopInfo into(Debuggee perl, String call) {
    perl.type("into " + call);
    return perl.stop();
  }

  private static void assertEnters(Debuggee perl, String call, String sub) {
    StopInfo stop = into(perl, call);
    assertThat(stop.location().sub()).as("%s", stop).isEqualTo(sub);
    assertThat(stop.note()).isNull();
  }

  @RegisterExtension final Debuggee installed = new Debuggee();

  @EveryPerl
  void callsAreListedInTheOrderInWhichTheyRun(Debuggee perl) {
    before(
        perl,
        "f( map { $code->($_) } g( $cart->add->$name ), f(1), $cart->colour, utf8::is_utf8(1) );");
    perl.type("into")
        .isEqualTo(
            """
        1  ->add          Base::add
        2  ->$name
        3  g              main::g
        4  f (1 of 2)     main::f
        5  ->colour       Cart::AUTOLOAD
        6  utf8::is_utf8  utf8::is_utf8, written in C (XS)
        7  $code->()      main::g
        8  f (2 of 2)     main::f
        """);
  }

  @EveryPerl
  void aFunctionIsEnteredAfterItsArgumentsHaveRun(Debuggee perl) {
    before(perl, "f( g(1) + g(2) );");
    assertEnters(perl, "f", "main::f");
    assertThat(perl.print("$_[0]")).isEqualTo("3");
  }

  @EveryPerl
  void aMethodAtTheEndOfAChainOverSeveralLines(Debuggee perl) {
    before(perl, "my $n = Cart->new\n  ->add( f(1) )\n  ->add(2)\n  ->total;");
    assertEnters(perl, "total", "Cart::total");
  }

  @EveryPerl
  void theSecondCallOfANameIsChosenByItsNumber(Debuggee perl) {
    before(perl, "$cart->add('first')->add('second');");
    assertEnters(perl, "2", "Base::add");
    assertThat(perl.print("$_[1]")).isEqualTo("second");
  }

  @EveryPerl
  void aCodeReferenceGoesByItsVariable(Debuggee perl) {
    before(perl, "my @all = ( g('direct'), $code->('held') );");
    assertEnters(perl, "$code", "main::g");
    assertThat(perl.print("$_[0]")).isEqualTo("held");
  }

  @EveryPerl
  void aDynamicMethodGoesByItsValueToo(Debuggee perl) {
    before(perl, "$cart->$name( f(1) );");
    assertEnters(perl, "total", "Cart::total");
  }

  @EveryPerl
  void superEntersTheParentsMethod(Debuggee perl) {
    before(perl, "$cart->total;");
    into(perl, "total");
    perl.type("n");
    assertEnters(perl, "SUPER::total", "Base::total");
  }

  @EveryPerl
  void aMissingMethodEntersAutoload(Debuggee perl) {
    before(perl, "$cart->size->colour;");
    assertEnters(perl, "colour", "Cart::AUTOLOAD");
    assertThat(perl.print("$Cart::AUTOLOAD")).isEqualTo("Cart::colour");
  }

  @EveryPerl
  void theCallsInASignatureAreSteppedOver(Debuggee perl) {
    perl.startAtPrompt(
        """
        use feature 'signatures'; no warnings;
        sub usual { 5 }
        sub order ( $item, $count = usual() ) {
          return $count;
        }
        order('tea');
        """);
    perl.type("into order").isEqualTo("main::order(prog.pl:4):\t  return $count;\n");
    assertThat(perl.print("$count")).isEqualTo("5");
  }

  @EveryPerl
  void aCallThatIsNeverReachedEndsAsAStepOver(Debuggee perl) {
    before(perl, "my $n = $no ? f(1) : g(2);");
    perl.type("into f")
        .startsWith("The statement did not reach its call of f.\n")
        .contains("prog.pl:12");
  }

  @EveryPerl
  void branchesThatCallOneSubAreToldApartByTheirArguments(Debuggee perl) {
    before(perl, "my $n = $no ? f(1) : f(2);\n$n = $no ? f(1) : f(2);");
    assertThat(into(perl, "1").location().line()).isEqualTo(12);
    assertEnters(perl, "2", "main::f");
  }

  @EveryPerl
  void anXsCallIsRefusedAndNothingRuns(Debuggee perl) {
    before(perl, "$cart->isa( f(1) );");
    perl.type("into isa")
        .isEqualTo("UNIVERSAL::isa is written in C (XS), so it has no statement to stop at.\n");
    assertThat(perl.stop().location().line()).isEqualTo(11);
  }

  @EveryPerl
  void anXsMethodInAChainIsNamedOnceItHasRun(Debuggee perl) {
    before(perl, "my $is = $cart->add->isa('Base');");
    perl.type("into isa").startsWith("isa is written in C (XS)").contains("prog.pl:12");
  }

  @EveryPerl
  void underRecursionOnlyThisCallsStatementCounts(Debuggee perl) {
    perl.startAtPrompt(
        "sub fib {\n  my $n = shift;\n  $n < 2 ? $n : fib( $n - 1 ) + fib( $n - 2 );\n}\nfib(22);\n");
    perl.type("c 3", "into 2");
    assertThat(perl.frames()).hasSize(3);
    assertThat(perl.print("$_[0]")).isEqualTo("20");
  }

  @EveryPerl
  void aCallersRunOfTheSameStatementDoesNotCount(Debuggee perl) {
    perl.startAtPrompt(
        "sub fib {\n  my $n = shift;\n  $n < 2 ? $n : fib( $n - 1 ) + fib( $n - 2 );\n}\nfib(2);\n1;\n");
    perl.type("c 3", "c 3", "into 2").contains("did not reach", "prog.pl:6");
  }

  @EveryPerl
  void aLibraryIsEnteredWhateverJustMyCodeSays(Debuggee perl) {
    before(perl, "use Text::Wrap; my $text = wrap( '', '', f('word') );");
    assertEnters(perl, "wrap", "Text::Wrap::wrap");
  }

  @EveryPerl
  void aCallInABlockOfTheStatement(Debuggee perl) {
    before(perl, "my @sorted = sort { f($a) <=> f($b) } map { $_ > 500 ? g($_) : $_ } 1 .. 600;");
    assertEnters(perl, "g", "main::g");
    assertThat(perl.print("$_[0]")).isEqualTo("501");
  }

  @EveryPerl
  void aCallThatEndsASortBlock(Debuggee perl) {
    before(perl, "my @sorted = sort { f( g($a) <=> $b ) } 2, 1;");
    assertEnters(perl, "f", "main::f");
  }

  @EveryPerl
  void aCallAfterOneThatDied(Debuggee perl) {
    before(
        perl,
        "sub fail { for ( my $i = 0 ; $i < 9 ; $i++ ) { die if $i > 5 } 1 } eval { fail() } or g(1);");
    assertEnters(perl, "g", "main::g");
  }

  @EveryPerl
  void aBreakpointInAnEarlierCallStopsFirst(Debuggee perl) {
    before(perl, "f( g(1) );");
    perl.breakAt(2);
    assertThat(into(perl, "f").reason()).isEqualTo(StopInfo.Reason.BREAKPOINT);
  }

  /** Were each statement looked at, these would take many minutes. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "sub work { my $n; $n += f(1) for 1 .. 1e6; $n } my $n = $cart->add( work() )->add->total;",
        "sub work { my $n; for ( my $i = 0 ; $i < 1e6 ; $i++ ) { $n++ } $n } my $n = $cart->add( work() )->total;",
        "sub work { for ( 1 .. 1e6 ) { f(1) } } work(), $cart->add->total;",
        "my $n = $cart->add( map { f($_) } 1 .. 1e6 )->total;",
        "my $n = $cart->add( map f($_), 1 .. 1e6 )->total;"
      })
  void heavyCallsOnTheWayRunFreely(String statement) {
    before(installed, statement);
    assertEnters(installed, "total", "Cart::total");
  }

  @ParameterizedTest
  @ValueSource(strings = {"Moose", "Moo"})
  void aModifiedMethodIsEnteredAtItsFirstModifier(String builder) {
    Product.needsModule(builder);
    before(
        installed,
        "Dog->new->speak;\n1;\npackage Dog; use %s;\nsub speak { 'woof' }\nBEGIN { around speak => sub { shift->(@_) };\nbefore speak => sub { 1 } }"
            .formatted(builder));
    assertThat(into(installed, "speak").location())
        .extracting(Location::file, Location::line)
        .containsExactly("prog.pl", 16);
  }

  @ParameterizedTest
  @ValueSource(strings = {"Moose", "Moo"})
  void aLazyAccessorIsEnteredAndLeadsToItsBuilder(String builder) {
    Product.needsModule(builder);
    before(
        installed,
        "f( Dog->new->name );\n1;\npackage Dog; use %s;\nBEGIN { has name => ( is => 'ro', lazy => 1, builder => '_name' ) }\nsub _name { 'Rex' }"
            .formatted(builder));
    assertEnters(installed, "name", "Dog::name");
    installed.breakAt(15);
    assertThat(installed.proceed().location().sub()).isEqualTo("Dog::_name");
  }

  @Test
  void moosConstructorIsEnteredOnceItHasBeenCompiled() {
    Product.needsModule("Moo");
    before(installed, "Dog->new;\n1;\npackage Dog; use Moo;\nBEGIN { has name => ( is => 'ro' ) }");
    assertThat(into(installed, "new").location())
        .extracting(Location::packageName, Location::sub)
        .containsExactly("Dog", "Dog::new");
  }

  @Test
  void aCallAfterAnAwait() {
    Product.needsModule("Future::AsyncAwait");
    installed.startAtPrompt(
        """
        use Future::AsyncAwait; use Future;
        sub show { $_[0] }
        async sub job {
          my $got = show( await $_[0] );
        }
        my @waits = map { Future->new } 1, 2;
        my @jobs = map { job($_) } @waits;
        $waits[1]->done('other'); $waits[0]->done('mine');
        """);
    installed.type("c 4");
    assertEnters(installed, "show", "main::show");
    assertThat(installed.print("$_[0]")).isEqualTo("mine");
  }

  @Test
  void anUnknownNameIsAnError() {
    before(installed, "f(1);");
    installed
        .type("into 2")
        .isEqualTo("This statement has no call '2'. Type 'into' alone to list its calls.\n");
  }

  @Test
  void aStatementThatHasThrownOffersNoCalls() {
    before(installed, "die f('late');");
    installed.type("catch die", "c", "into").contains("already under way");
  }
}
