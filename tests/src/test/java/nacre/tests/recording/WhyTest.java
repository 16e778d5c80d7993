package nacre.tests.recording;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import nacre.core.provenance.Tracer;
import nacre.core.provenance.Trail;
import nacre.core.recording.Recording;
import nacre.protocol.data.Setting;
import nacre.tests.Debuggee;
import nacre.tests.EveryPerl;
import nacre.tests.TestFolder;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WhyTest {
  private static final String PRICES =
      """
      sub gross {
          my ( $net, $rate ) = @_;
          return $net + $net * $rate;
      }
      my %order = ( net => 200 );
      my $due = gross( $order{net}, 2 );
      print $due;
      """;

  @TempDir Path folder;
  @RegisterExtension final Debuggee debug = new Debuggee();

  /** The kind of a trail's origin, and the words of all its hops. */
  static String trail(Recording recording, String path) {
    int step = recording.size() - 1;
    while (!recording.state(step).stop().phase().equals("RUN")
        || recording.state(step).depth() != 1) {
      step--;
    }
    Trail trail = new Tracer(recording).ofPath(step, 0, path);
    return Stream.concat(trail.hops().stream(), Stream.of(trail.origin().hop()))
        .map(Trail.Hop::words)
        .collect(Collectors.joining("; ", trail.origin().kind() + ": ", ""));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      quoteCharacter = '`',
      textBlock =
          """
          my $x;                                              # NEVER_ASSIGNED: declared, and never assigned
          my %h = ( adress => 1 ); my $x = $h{address};       # NEVER_ASSIGNED: assigned to $x; nothing ever assigned the key {address}
          my $x = $nowhere;                                   # NEVER_ASSIGNED: assigned to $x; nothing ever assigned $main::nowhere
          sub f { my ( $p, $q ) = @_; $q } my $x = f(1);      # NEVER_ASSIGNED: assigned to $x; returned by f, as the value of its last statement; assigned to $q; no such argument was passed
          sub f { return } my $x = f();                       # NEVER_ASSIGNED: assigned to $x; returned by f; a return with no value
          open my $in, '<', $0; chomp( my $x = <$in> );       # INPUT: chomped; assigned to $x; input, from <$in>
          my $x = $ENV{SECRET};                               # INPUT: assigned to $x; input, from %ENV
          use List::Util 'sum'; my $x = sum( 1, 2 );          # LIBRARY: assigned to $x; returned by sum, which is a library's
          my @a = ( 7, 8 ); my $x = @a;                       # COMPUTED: assigned to $x; the number of items in @a, since that is in scalar context
          'ab' =~ /(b)/; my $x = $1;                          # COMPUTED: assigned to $x; captured by 'ab' =~ /(b)/
          my $x = 0; $x++ for 1 .. 3;                         # COMPUTED: computed by ++$x
          my $x = bless [], 'A';                              # LITERAL: assigned to $x; blessed; made as a new array
          my $x; $x->{k} = 1;                                 # LITERAL: made by perl, as $x was used while undefined
          my $y = 5; my $x = 5; $x = $y;                      # LITERAL: assigned to $x; assigned to $y; the literal 5
          our $x = 1; { local $x = 2; print '' }              # LITERAL: put back as a local ended; assigned to $x; the literal 1
          my $x = eval { die "no\\n" } || $@;                 # LITERAL: assigned to $x; thrown; the literal "no\\n"
          my ($x) = sort { $a cmp $b } 'pear', 'fig';         # LITERAL: assigned to $x; the literal 'fig'
          { my $n = 4; sub up { $n += 1 } } up(); my $x = up(); # COMPUTED: assigned to $x; returned by up, as the value of its last statement; computed by $n += 1
          sub f { goto &g } sub g { $_[0] } my $x = f(7);     # LITERAL: assigned to $x; returned by g, as the value of its last statement; handed on to g by goto; passed to f as argument 1; the literal 7
          my @a = 4 .. 6; my $x = $a[1];                      # LITERAL: assigned to $x; assigned to @a; the literal 5
          use List::Util 'first'; my $r = []; my $x = first { ref } 1, $r; # LITERAL: assigned to $x; handed back by first; assigned to $r; made as a new array
          use Scalar::Util 'weaken'; my $r = {}; weaken( my $x = $r ); undef $r; # COMPUTED: a weak reference, which perl cleared as its target was freed
          my ( $p, $q ) = ( 3, 3 ); my $x = rand > 2 ? $p : $q; # UNCERTAIN: assigned to $x; it may have come in any of 2 ways
          my ( $x, $y ) = ( 3, 3 ); $x = $y if rand > 2;      # UNCERTAIN: it may have come in any of 2 ways
          sub TIESCALAR { bless [] } sub FETCH { 9 } tie my $t, 'main'; my $x = $t; # UNCERTAIN: assigned to $x; read from a place that is tied, or was not recorded
          """)
  void aTrailEndsWhereTheValueWasMade(String program, String expected) {
    String perl = program.replace("rand >", "rand(1) >") + "\nprint '';\n";
    assertThat(trail(Runs.record(folder, perl), "$x")).isEqualTo(expected);
  }

  @Test
  void aModuleThatLoadsAnotherIsFollowedInto() {
    TestFolder.write(
        folder, "Base.pm", "package Base;\nmy $kept = 'low';\nsub get { $kept }\n1;\n");
    TestFolder.write(
        folder, "Top.pm", "package Top;\nuse parent 'Base';\nsub top { shift->get }\n1;\n");
    assertThat(
            trail(
                Runs.record(folder, "use lib '.'; use Top;\nmy $x = Top->top;\nprint '';\n"), "$x"))
        .containsSubsequence("Top::top", "Base::get", "assigned to $kept", "the literal 'low'");
  }

  @EveryPerl
  void aSignatureGivesItsDefaults(Debuggee perl) {
    Runs.live(
        perl,
        """
        use feature 'signatures'; no warnings;
        sub greet ( $who, $word = 'hello', $whom = $who ) { print '';
          $DB::single = 1; print '' }
        greet('Ann');
        """);
    perl.type("c", "why $word").contains("given to $word as its default", "the literal 'hello'");
    perl.type("why $whom")
        .containsSubsequence("default", "the parameter $who", "argument 1", "the literal 'Ann'");
  }

  @Test
  void theOperandsOfAComputationCanBeAskedAbout() {
    Runs.live(debug, PRICES).type("c 7");
    debug
        .type("why $due")
        .isEqualTo(
            """
            $due is 600.
              step 2  prog.pl:6  my $due = gross( $order{net}, 2 );
                  assigned to $due
              step 4  prog.pl:3  return $net + $net * $rate;
                  returned by gross
                  computed by $net + ($net * $rate)
              why 1  $net is 200
              why 2  $rate is 2
            'back to N' shows step N. 'why N' follows an operand.
            """);
    debug
        .type("why 1")
        .containsSubsequence("$net is 200", "step 3", "argument 1", "step 1", "the literal 200");
    debug.type("why 3").contains("No answer has listed an operand 3");
  }

  @Test
  void aHopIsReachedByItsNumber() {
    Runs.live(debug, PRICES).type("c 7");
    debug.type("back to 4").contains("step 4 of 5", "prog.pl:3");
    debug.type("why $_[1]").contains("passed to gross as argument 2", "the literal 2");
    debug.type("up", "why $order{net}").contains("assigned to %order");
    debug.type("back to 6").contains("The steps go from 1 to 5");
  }

  @Test
  void aWholeHashListsItsFields() {
    Runs.live(debug, PRICES).type("c 7");
    debug.type("why %order").contains("step 1", "last changed", "why 1  {net} is 200");
  }

  @Test
  void withNoRecordingTheStackIsAsked() {
    Runs.live(debug, PRICES, Runs.PLAIN).type("c 3");
    debug
        .type("why $net")
        .containsSubsequence(
            "$net is 200.",
            "passed to main::gross as $_[0], at prog.pl line 6",
            "may have been assigned at prog.pl line 2",
            "--record FILE");
  }

  @Test
  void aTrailStopsWhereTheRecordingOfStatementsBegan() {
    Runs.live(debug, PRICES, Runs.PLAIN.with(Setting.RECORD, Recording.STOPS)).type("c 6");
    debug.type("why $order{net}").contains("Record Every Statement");
    debug.session().configure(Runs.RECORDED);
    debug.type("c 3", "why $net").containsSubsequence("assigned to $net", "not certain");
  }

  @Test
  void anythingButAPathIsRefusedAndNotRun() {
    Runs.live(debug, PRICES).type("c 7");
    debug.type("why").contains("Name a variable");
    debug.type("why gross(1, 1)").contains("Name a variable");
    debug.type("why $nothing").contains("The recording has no $nothing");
  }

  @Test
  void aSubOfThatNameComesFirst() {
    Runs.live(debug, "sub why { $asked = shift }\n1;\n").type("why 7");
    debug.type("p $asked").isEqualTo("7\n");
  }
}
