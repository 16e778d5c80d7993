package nacre.tests.terminal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import nacre.cli.terminal.TerminalFrontEnd;
import nacre.core.recording.Recording;
import nacre.protocol.data.Setting;
import nacre.tests.Debuggee;
import nacre.tests.EveryPerl;
import nacre.tests.Product;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Stops at the failing assertions of the real Test::More and Test2. */
class CatchFailTest {
  private static final String FINISHED = "Debugged program terminated.";
  private static final String MIXED =
      """
      use Test::More;
      ok 1, 'fine';
      TODO: { local $TODO = 'later'; is 1, 2, 'not yet'; subtest whole => sub { ok 0; done_testing } }
      subtest outer => sub {
          my $sum = 41;
          subtest inner => sub { is $sum, 42, 'adds up'; done_testing };
          like 'abc', qr/x/;
          done_testing;
      };
      done_testing;
      """;

  @RegisterExtension final Debuggee debug = Debuggee.inTerminal();

  @EveryPerl
  void stopsOnceForEachFailureInASubtestAndNotForATodo(Debuggee perl) {
    perl.with(TerminalFrontEnd.DEFAULT_SETTINGS).startAtPrompt(MIXED);
    perl.type("catch fail", "c")
        .startsWith("Failed test 'adds up'\n       got: 41\n  expected: 42\n")
        .contains("prog.pl:6");
    perl.type("p $sum").isEqualTo("41\n");
    perl.type("c").startsWith("Failed test\n").contains("prog.pl:7");
    perl.type("c").startsWith(FINISHED);
  }

  @Test
  void theOutputAndStatusAreThoseOfTheTestAlone() {
    debug.with(Setting.STOP_AT_END, 0).startAtPrompt(MIXED);
    debug.type("catch fail", "catch escape", "c", "T", "y", "c", "c");
    var alone = new Product(debug.folder).runOther(List.of("perl", Debuggee.PROGRAM));
    assertThat(List.of(debug.exit(), debug.out(), debug.err()))
        .containsExactly(alone.status(), alone.out(), alone.err());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      quoteCharacter = '`',
      textBlock =
          """
      Test::More # is undef, 'a'                                 # got: undef # expected: 'a'
      Test::More # isnt 'a', 'a'                                 # got: 'a' # expected: ne 'a'
      Test::More # like 'abc', qr/x/                             # got: 'abc' # expected: =~ Regexp qr/(?^:x)/
      Test::More # cmp_ok 3, '>', 4                              # got: 3 # expected: > 4
      Test::More # is_deeply [1], 'x'                            # got: [1] # expected: 'x'
      Test::More # is_deeply {a => [1, 2]}, {a => [1, 3]}        # got {a}[1]: 2 # expected {a}[1]: 3
      Test::More # is_deeply {}, {a => 1}                        # does not exist # expected {a}: 1
      Test2::V0  # is 1, 2                                       # got: 1 # expected: 2
      Test2::V0  # is {a => [1, 2], b => 1}, {a => [1, 3], b => 5} # got {a}[1]: 2 # expected {b}: 5
      Test2::V0  # like {a => 'b'}, {a => qr/x/}                 # got {a}: 'b' # expected {a}: Regexp qr/(?^:x)/
      Test2::V0  # is 3, in_set(1, 2)                            # got: 3 # Set any of [1, 2]
      Test2::V0  # is 3, !number(3)                              # got: 3 # Number not 3
      Test2::V0  # is {a => 1}, hash { field a => 2 }            # got {a}: 1 # Hash {a: 2}
      Test2::V0  # sub A::n { 1 } is bless([], 'A'), object { call n => 2 } # got ->n(): 1 # Object {->n: 2}
      Test2::V0  # is 0, T                                       # got: 0 # Custom TRUE
      Test::More # is 'a' x 50 . 'bc', 'a' x 52                  # got from offset 50: 'bc' # expected from offset 50: 'aa'
      Test::More # is_deeply ['a' x 50], ['a' x 51]              # got [0] from offset 50: '' # expected [0] from offset 50: 'a'
      Test2::V0  # is 'a' x 51, 'a' x 50                         # got from offset 50: 'a' # expected from offset 50: ''
      Test2::V0  # cmp_ok 3, '>', 4                              # got: 3 # expected: > 4
      """)
  void showsWhatWasGotBesideWhatWasExpected(
      String module, String assertion, String got, String expected) {
    start(module, assertion + ";");
    debug.type("c").startsWith("Failed test\n").contains(got, expected, "main::(prog.pl:2)");
  }

  @Test
  void test2sTodoAndInterceptDoNotStop() {
    start(
        "Test2::V0",
        """
        todo later => sub { ok 0; subtest whole => sub { is 1, 2 } };
        intercept { ok 0 };
        subtest real => sub { ok 0, 'this one' };""");
    debug.type("c").startsWith("Failed test 'this one'\n");
    debug.type("c").startsWith(FINISHED);
  }

  @Test
  void aFailureThatTheTesterExpectsDoesNotStop() {
    start(
        "Test::More",
        "use Test::Builder::Tester;\ntest_out('not ok 1'); test_fail(0); ok 0; test_test('fails');");
    debug.type("c").startsWith(FINISHED);
  }

  @Test
  void aSubtestThatFailsByItsPlanStops() {
    start("Test::More", "subtest short => sub { plan tests => 2; ok 1 };");
    debug.type("c").startsWith("Failed test 'short'\n");
  }

  @Test
  void theFrameThatAHelperReportsIsChosenAndTheHelpersIsKept() {
    start(
        "Test::More",
        """
        sub is_even { my ($n) = @_; local $Test::Builder::Level = $Test::Builder::Level + 1; is $n % 2, 0 }
        my $mine = 7;
        is_even($mine);""");
    debug.type("c").endsWith("main::(prog.pl:4):\tis_even($mine);\n");
    debug.type("p $mine").isEqualTo("7\n");
    debug.type("frame 0", "p $n").isEqualTo("7\n");
  }

  @Test
  void aStepGoesOnToTheTestsNextStatement() {
    start("Test::More", "is 1, 2;\nok 1;");
    debug.type("c", "n").isEqualTo("main::(prog.pl:3):\tok 1;\n");
  }

  @EveryPerl
  void aPastStopKeepsWhatWasGotAndExpected(Debuggee perl) {
    perl.with(TerminalFrontEnd.DEFAULT_SETTINGS)
        .with(Setting.RECORD, Recording.STOPS)
        .startAtPrompt(
            "use Test::More;\nis_deeply {a => [1, 2]}, {a => [1, 3]}, 'deep';\nok 1;\ndone_testing;\n");
    perl.type("catch fail", "c", "n");
    perl.type("back")
        .contains(
            "Failed test 'deep'\n",
            "got: {a: [1, 2]}",
            "expected: {a: [1, 3]}",
            "got {a}[1]: 2",
            "expected {a}[1]: 3");
  }

  @Test
  void aPatternChoosesTestsByName() {
    debug.startAtPrompt("use Test::More;\nok 0, $_ for qw(first main last);\ndone_testing;\n");
    debug.type("catch fail main", "c").startsWith("Failed test 'main'\n");
    debug.type("catch off fail", "catch").startsWith("Nothing is caught.");
  }

  @Test
  void aForkedChildStopsAtItsOwnFailureAndItsParentDoesNot() {
    start("Test2::V0", "use Test2::IPC;\nif (!fork) { ok 0, 'in the child'; exit }\nwait;\nok 1;");
    debug.type("c").contains("Failed test 'in the child'\n");
    debug.type("c").contains(FINISHED).doesNotContain("Failed test");
  }

  @ParameterizedTest
  @ValueSource(strings = {"Test::More", "Test2::V0"})
  void endingTheProgramInsideASubtestWritesNoWarnings(String module) {
    start(
        module,
        "subtest outer => sub { subtest inner => sub { ok 0 } };\nEND { print STDERR qq{ended\\n} }");
    debug.type("c");
    debug.selection().terminate();
    debug.session().flush();
    debug.awaitErrors("ended\n");
    assertThat(debug.err()).isEqualTo("ended\n");
  }

  private void start(String module, String tests) {
    Product.needs(module, "perl -e 'require " + module + "'");
    debug.startAtPrompt("use " + module + ";\n" + tests + "\ndone_testing;\n");
    debug.type("catch fail");
  }
}
