package nacre.tests.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import nacre.core.value.ValueText;
import nacre.protocol.data.Contents;
import nacre.protocol.data.Context;
import nacre.protocol.data.Frame;
import nacre.protocol.data.Limits;
import nacre.protocol.data.Mark;
import nacre.protocol.data.Motion;
import nacre.protocol.data.PackageSummary;
import nacre.protocol.data.Site;
import nacre.protocol.data.Slot;
import nacre.protocol.data.Symbol;
import nacre.protocol.data.Value;
import nacre.protocol.data.Variable;
import nacre.protocol.data.Variable.Scope;
import nacre.protocol.message.Inspect.Evaluate;
import nacre.tests.Debuggee;
import nacre.tests.EveryPerl;

/** Frames, variables, values and evaluation at a stop. */
class InspectionTest {
  private static Value valueOf(Debuggee perl, String expression) {
    return perl.selection().stop().evaluate(0, expression, Evaluate.Mode.LIST).values().get(0);
  }

  private static List<String> inFrames(Debuggee perl, String name, int count) {
    return IntStream.range(0, count).mapToObj(frame -> perl.lexicals(frame).get(name)).toList();
  }

  @EveryPerl
  void theStackHasArgumentsAsPassedAndContext(Debuggee perl) {
    perl.start(
        """
        sub Dog::speak { my $self = shift; shift;
          $DB::single = 1; 1 }
        sub bare { my @all = eval { (bless {}, 'Dog')->speak('loud', 3) } }
        sub outer { &bare }
        my $one = outer();
        """);
    perl.proceed();
    List<Frame> frames = perl.frames();
    assertThat(frames)
        .extracting(Frame::kind, Frame::context, Frame::argumentCount, Frame::method)
        .containsExactly(
            tuple(Frame.Kind.SUB, Context.LIST, 3, true),
            tuple(Frame.Kind.EVAL_BLOCK, Context.LIST, -1, false),
            tuple(Frame.Kind.SUB, Context.SCALAR, -1, false),
            tuple(Frame.Kind.SUB, Context.SCALAR, 0, false),
            tuple(Frame.Kind.MAIN, Context.VOID, -1, false));
    assertThat(frames.get(0).arguments()).map(Value::text).containsExactly("", "loud", "3");
  }

  @EveryPerl
  void anArgumentThatWasFreedIsNotTouched(Debuggee perl) {
    perl.start("my %h = (k => [1]);\nsub f { %h = ();\n  1 }\nf($h{k});\nprint 'ok';\n");
    perl.runTo(3);
    assertThat(perl.frames().get(0).argumentCount()).isEqualTo(1);
    assertThat(perl.selection().state().specials(0)).isNotEmpty();
    assertThat(perl.finish()).isZero();
    assertThat(perl.out() + perl.err()).isEqualTo("ok");
  }

  @EveryPerl
  void eachLevelOfRecursionHasItsOwnLexicals(Debuggee perl) {
    perl.start("sub down { my $n = shift;\n  return down($n - 1) if $n;\n  1 }\ndown(3);\n");
    perl.runTo(3);
    assertThat(inFrames(perl, "$n", 4)).containsExactly("0", "1", "2", "3");
    perl.print(2, "$n = 'two'");
    assertThat(inFrames(perl, "$n", 4)).containsExactly("0", "1", "'two'", "3");
  }

  @EveryPerl
  void eachCopyOfAClosureHasItsOwnEvenWhenNothingHoldsIt(Debuggee perl) {
    String program =
        """
        sub wrap { my ($level, $inner) = @_; sub {
          my $own = $level;
          $inner ? $inner->(@_) : ($DB::single = 1);
          1 } }
        wrap(3, wrap(2, wrap(1)))->(ARGUMENTS);
        """;
    for (String arguments : List.of("", "'same', 'list'")) {
      perl.start(program.replace("ARGUMENTS", arguments));
      perl.proceed();
      assertThat(inFrames(perl, "$own", 3)).containsExactly("1", "2", "3");
      perl.start();
      while (perl.frames().size() < 4) {
        perl.go(Motion.STEP_IN);
      }
      assertThat(inFrames(perl, "$level", 3)).containsExactly("1", "2", "3");
    }
  }

  @EveryPerl
  void tellsTheKindsOfVariableApart(Debuggee perl) {
    perl.start(
        """
        use feature 'state'; our $global = 1; my $far = 2; my $x = 'outer';
        sub make { my ($held, $dropped) = (3, 4); sub { state $count = 5; my $x = $held;
          { my $x = 'inner';
            1 }
          my $later } }
        make()->();
        """);
    perl.runTo(4);
    assertThat(perl.selection().state().lexicals(0))
        .extracting(Variable::name, Variable::scope, Variable::shadowed)
        .containsExactly(
            tuple("$x", Scope.MY, false),
            tuple("$x", Scope.MY, true),
            tuple("$count", Scope.STATE, false),
            tuple("$held", Scope.CAPTURED, false),
            tuple("$dropped", Scope.OUTER, false),
            tuple("$x", Scope.OUTER, true),
            tuple("$far", Scope.OUTER, false),
            tuple("$global", Scope.OUR, false));
    assertThat(perl.lexicals(0))
        .containsEntry("$dropped", "not captured here")
        .containsEntry("$far", "2");
  }

  @EveryPerl
  void aVariableOfAFinishedBlockIsFoundInTheSubsThatHoldIt(Debuggee perl) {
    perl.start(
        """
        { my ($shared, $lost) = (7, 8); sub holder { $shared } sub other {
            return 1;
        } } other();
        """);
    perl.runTo(2);
    assertThat(perl.lexicals(0))
        .containsEntry("$shared", "7")
        .containsEntry("$lost", "not captured here");
  }

  @EveryPerl
  void seesTheLexicalsOfFilesEvalsAndLexicalSubs(Debuggee perl) {
    perl.file("Lib.pm", "use strict;\nmy $top = 'file';\nmain::run();\n1;\n")
        .start(
            """
            sub run { my $v = 'named'; my sub hidden { my $v = 'lexical';
              eval "my \\$e = 'eval';\\n\\$DB::single = 1;\\n1" } hidden() }
            require Lib;
            """);
    perl.proceed();
    assertThat(perl.lexicals(0)).containsEntry("$e", "'eval'");
    assertThat(inFrames(perl, "$v", 3)).containsExactly("'lexical'", "'lexical'", "'named'");
    assertThat(perl.lexicals(3)).containsEntry("$top", "'file'");
    assertThat(perl.selection().state().source(perl.frames().get(0).location().file()).lines())
        .hasSize(3);
  }

  @EveryPerl
  void expressionsSeeTheFramesSpecialsAndPragmas(Debuggee perl) {
    perl.start(
        """
        package Mine; use integer; use feature 'fc';
        sub f { eval { die "oops\\n" }; local $_ = 'topic'; 'abc' =~ /(b)/; $! = 2;
          1 }
        f(7, 8);
        """);
    perl.runTo(3);
    assertThat(perl.print("join '|', __PACKAGE__, @_, $_, $1, $@, 0 + $!, 7 / 2, fc 'A'"))
        .isEqualTo("Mine|7|8|topic|b|oops\n|2|3|a");
    assertThat(perl.selection().state().specials(0))
        .extracting(Variable::name, variable -> variable.value().text())
        .contains(tuple("$_", "topic"), tuple("$1", "b"), tuple("$@", "oops\n"));
  }

  @EveryPerl
  void describesEveryTypeWithoutRunningAnything(Debuggee perl) {
    perl.start(
        """
        package Loud { use overload '""' => sub { die }, '%{}' => sub { die };
          sub TIESCALAR { bless [] } sub TIEHASH { bless [] } sub FETCH { die } }
        use Scalar::Util 'weaken';
        my %h = (n => 1.5, s => "\\x{263a}", b => "\\xe9", u => undef, c => sub { 1 }, g => \\*STDIN,
          r => qr/a/, o => bless([], 'Loud'), v => \\v1.2, a => [1], "odd\\n\\"key" => 1);
        weaken($h{me} = \\%h); tie my $t, 'Loud'; tie my %t, 'Loud';
        1;
        """);
    perl.runTo(7);
    assertThat(perl.lexicals(0))
        .containsEntry("$t", "tied to Loud")
        .containsEntry("%t", "{tied to Loud}");
    long id = valueOf(perl, "\\%h").target().id();
    Map<Long, Contents> all =
        perl.selection().state().explore(List.of(id), new Limits(9, 99, 999, 99, true));
    assertThat(all.get(id).slots())
        .extracting(Slot::name, slot -> ValueText.summary(slot.value()))
        .contains(
            tuple("n", "1.5"),
            tuple("s", "'☺'"),
            tuple("b", "\"\\x{e9}\""),
            tuple("u", "undef"),
            tuple("c", "sub main::__ANON__[prog.pl:4]"),
            tuple("g", "\\*main::STDIN"),
            tuple("o", "Loud [0 items]"),
            tuple("v", "VSTRING"),
            tuple("odd\n\"key", "1"));
    Value me = valueOf(perl, "$h{me}");
    assertThat(me.target().id()).isEqualTo(id);
    assertThat(me.marks()).containsExactly(Mark.WEAK);
    assertThatThrownBy(() -> perl.selection().state().slots(1, 0, 1, 1))
        .hasMessageContaining("no longer there");
  }

  @EveryPerl
  void listsPackagesAndSymbolsWithoutTheAgents(Debuggee perl) {
    perl.start(
        "package Mine; use Carp 'croak'; use constant PI => 3; our @list = (1); sub own { 1 }\n1;\n");
    assertThat(perl.selection().state().packages())
        .extracting(PackageSummary::name, PackageSummary::library)
        .contains(tuple("Mine", false), tuple("Carp", true))
        .noneMatch(each -> each.toString().contains("Nacre"));
    assertThat(perl.selection().state().symbols("Mine"))
        .extracting(Symbol::name, Symbol::importedFrom, symbol -> symbol.constant() != null)
        .contains(
            tuple("croak", "Carp", false), tuple("own", null, false), tuple("PI", null, true));
    assertThat(perl.selection().state().symbols("No::Such")).isEmpty();
    assertThat(perl.print("exists $main::{'No::'} || 0")).isEqualTo("0");
  }

  @EveryPerl
  void aLibrarysPackageIsListedAsItIsNow(Debuggee perl) {
    perl.start("use Carp;\n$Carp::{added} = \\1;\ndelete $main::{'Carp::'};\n1;\n");
    Supplier<List<Integer>> symbols =
        () ->
            perl.selection().state().packages().stream()
                .filter(each -> each.name().equals("Carp"))
                .map(PackageSummary::symbols)
                .toList();
    int before = symbols.get().get(0);
    perl.go(Motion.STEP_OVER);
    assertThat(symbols.get()).containsExactly(before + 1);
    perl.go(Motion.STEP_OVER);
    assertThat(symbols.get()).isEmpty();
  }

  @EveryPerl
  void stopsInTryDeferAndMethodsWhereThePerlHasThem(Debuggee perl) {
    perl.start("1;\n");
    if (perl.minorVersion() < 36) {
      assertThat(perl.evaluate(0, "use feature 'defer'; 1").error()).contains("not supported");
      return;
    }
    perl.start(
        """
        use feature qw(try defer); no warnings;
        sub f { my $x = 1; defer {
            $x++ } try {
            die "no\\n" } catch ($e) {
            $x++ } }
        f();
        """);
    perl.breakAt(Site.of(Site.Kind.UNCAUGHT, ""));
    perl.breakAt(5);
    perl.proceed();
    assertThat(perl.lexicals(0)).containsEntry("$e", "\"no\\n\"");
    assertThat(perl.lines(Motion.STEP_OVER, 1)).containsExactly(3);
    if (perl.minorVersion() >= 38) {
      perl.start(
          """
          use feature 'class'; no warnings;
          class Point { field $x :param = 0; method twice ($by = 2) {
            return $x * $by;
          } } Point->new(x => 4)->twice;
          """);
      perl.runTo(3);
      assertThat(perl.print("ref($self) . $x * $by")).isEqualTo("Point8");
    }
  }
}
