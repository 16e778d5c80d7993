package nacre.tests.terminal;

import java.util.concurrent.CompletableFuture;
import nacre.protocol.data.Setting;
import nacre.tests.Debuggee;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** What {@code perl -d} lacks, or does otherwise than its manual says. */
class BeyondPerlDebuggerTest {
  private static final String LOOP =
      """
      my $sum = 0;
      for my $i (1 .. 5) {
          # Add it up.
          $sum += $i;
      }
      my $twice = sub {
          return 2 * shift;
      };
      $sum = $twice->($sum);
      sub half { return $_[0] / 2 }
      $sum = half($sum);
      1;
      """;

  @RegisterExtension final Debuggee debug = Debuggee.inTerminal();

  @Test
  void hitCountsOneShotsAndLogPoints() {
    debug.startAtPrompt(LOOP);

    debug
        .type("b -hit 3 4", "b -log 4 \"i=$i\"", "c")
        .startsWith("i=1\ni=2\ni=3\nmain::(prog.pl:4)");
    debug.type("L").contains("from hit 3\n    hits so far: 3\n", "log:  \"i=$i\"");
    debug.type("B 4", "b -once 4", "c", "p $i").isEqualTo("4\n");
    debug.type("L").isEmpty();
    debug.type("b -hit x").startsWith("-hit needs a number");
    debug.type("b -log 4").startsWith("Give the Perl to print");
  }

  @Test
  void aLineWithNoStatementMeansTheNext() {
    debug.startAtPrompt(LOOP);

    debug.type("c 3").startsWith("Line 3 not breakable; running to line 4.\nmain::(prog.pl:4)");
    debug
        .type("b 3")
        .isEqualTo("Line 3 not breakable; the breakpoint moved to line 4 of 'prog.pl'.\n");
    debug.type("B 4", "L").isEmpty();
  }

  @Test
  void aConditionThatFailsStopsAndSaysWhy() {
    debug.startAtPrompt(LOOP);

    debug.type("b 4 1 / ($i - 1)", "c").contains("Illegal division by zero", "main::(prog.pl:4)");
  }

  @Test
  void aSubInAVariable() {
    debug.startAtPrompt(LOOP);

    debug.type("c 9", "b $twice", "c").endsWith("7:\t    return 2 * shift;\n");
    debug.type("R", "c").endsWith("7:\t    return 2 * shift;\n");
  }

  @Test
  void placesThatAreNotLoadedYet() {
    debug
        .file("lib/Late.pm", "package Late;\nsub one {\n    1;\n}\nsub two {\n    2;\n}\n1;\n")
        .startAtPrompt("use lib 'lib';\nrequire Late;\nLate::one();\nLate::two();\n");

    debug.type("b ./lib/../lib/Late.pm:3").contains("is not loaded yet");
    debug.type("b postpone Late::two").contains("not found yet");
    debug.type("c").startsWith("Late::one(lib/Late.pm:3)");
    debug.type("c").startsWith("Late::two(lib/Late.pm:6)");
    debug.type("R", "B *", "n").startsWith("main::(prog.pl:3)");
  }

  @Test
  void aValueIsSeenHoweverTheCallWasEntered() {
    debug.startAtPrompt(LOOP);

    debug.type("c half", "r").startsWith("scalar context return from main::half: 15\n");
  }

  @Test
  void aValueIsSeenAfterALongLoop() {
    debug.startAtPrompt(
        "sub find {\n  for (1 .. 5000) { return $_ if $_ > 4000 } }\n$x = find();\n1;\n");

    debug.type("c find", "s", "r").startsWith("scalar context return from main::find: 4001\n");
  }

  @Test
  void aValueThatWasNotSeenIsExplained() {
    debug.startAtPrompt("sub find {\n  die }\n$x = eval { find() };\n1;\n");

    debug.type("c find", "r").startsWith("The value that main::find returned was not seen.");
  }

  @Test
  void aResultComesAfterTheStopsInsideIt() {
    debug.startAtPrompt(LOOP);

    debug.type("b half", "x half(8), [half(2)]").startsWith("main::half(prog.pl:10)");
    debug.type("T").contains("main::half(8) called from", "eval 'half(8), [half(2)]'");
    debug.type("c", "c").matches("0  4\n1  ARRAY\\S+\n   0  1\nmain::\\(prog.pl:1\\).*\n");
    debug
        .type("p half(1) / 0", "c")
        .startsWith("Illegal division by zero at (expression) line 1.\n");
    debug.type("{ p half(6)", "n").endsWith("p half(6)\n3\n");
  }

  @Test
  void typedPerlThatMayStopCanStillBeInterrupted() {
    debug.startAtPrompt(LOOP);
    debug.type("b half");
    CompletableFuture<Void> interrupter =
        CompletableFuture.runAsync(
            () -> {
              debug.awaitOutput("spinning");
              debug.prompt().commandLine().interrupt();
            });

    debug.type("print 'spinning'; 1 while 1").isEqualTo("Interrupted.\n");
    interrupter.join();
    debug.type("c").startsWith("main::half(prog.pl:10)");
  }

  @Test
  void aDumpRunsNoneOfTheProgramsCode() {
    debug.startAtPrompt(
        """
        package Pretty { use overload '""' => sub { $::ran++; 'pretty' } }
        package Lazy { sub TIEHASH { bless [] } sub FETCH { $::ran++ } sub FIRSTKEY { $::ran++ } }
        my $object = bless { raw => 1 }, 'Pretty';
        tie my %tied, 'Lazy';
        1;
        """);

    debug.type("c 5", "x $object").contains("   (overloaded by Pretty)\n   'raw' => 1\n");
    debug.type("x \\%tied").contains("(tied to Lazy, not fetched)");
    debug.type("x $::ran").isEqualTo("0  undef\n");
    debug.type("o bareStringify=0", "x $object").startsWith("0  pretty\n");
  }

  @Test
  void aDumpShowsTheFieldsOfAnInsideOutObject() {
    debug.startAtPrompt(
"""
package Box { my %size; sub new { my $box = bless \\my $id; $size{0 + $box} = 3; $box } }
my $box = Box->new;
1;
""");

    debug.type("c 3", "x $box").containsPattern("field %?size => 3\n");
  }

  @Test
  void aLargeDumpSaysWhatItLeftOut() {
    debug.startAtPrompt(LOOP);

    debug.type("o dumpLimit=5", "x [1 .. 100]").contains(".... 96 more\n", "o dumpLimit=0");
    debug.type("o dumpLimit=0", "x [1 .. 100]").endsWith("   99  100\n");
  }

  @Test
  void dumpsThatPerlsDebuggerGarbles() {
    debug.startAtPrompt(LOOP);

    debug.type("x \"\\xe9\", \"\\xc3\\xa9\"").isEqualTo("0  '\\x{E9}'\n1  'é'\n");
    debug.type("p \"\\e[2J\"").isEqualTo("\\e[2J\n");
    debug.type("o veryCompact", "x [1, 2], {}").isEqualTo("0  0..1  1 2\n1  empty hash\n");
    debug.type("o veryCompact=0 compactDump=0 undefPrint=0", "x undef").isEqualTo("0  ''\n");
  }

  @Test
  void ancestorsComeInTheClassesOwnOrder() {
    debug.startAtPrompt(
        "use mro; @L::ISA = @R::ISA = 'Top'; @D::ISA = qw(L R);\nmro::set_mro('D', 'c3');\n1;\n");

    debug.type("c 2", "i D").isEqualTo("D, L, Top, R\n");
    debug.type("n", "i D").isEqualTo("D, L, R, Top\n");
  }

  @Test
  void justMyCodePassesThroughLibraries() {
    debug.startAtPrompt(
        """
        use File::Find;
        sub wanted {
            $File::Find::prune = 1;
        }
        find(\\&wanted, '.');
        """);

    debug.type("s").startsWith("File::Find::find(");
    debug.type("R", "o justMyCode", "s").startsWith("main::wanted(prog.pl:3)");
    debug.type("T").contains("inside libraries", "File::Find::find(").doesNotContain("_find_opt");
  }

  @Test
  void stoppingBeforeUseAndBegin() {
    debug
        .with(Setting.STOP_AT_COMPILE, 1)
        .startAtPrompt("BEGIN { $::early = 1 }\nmy $x = 1;\n$x++;\n")
        .startsWith("main::BEGIN(prog.pl:1)");

    debug.type("x $::early").isEqualTo("0  undef\n");
    debug.type("b 3").contains("is not compiled yet");
    debug.type("c").startsWith("main::(prog.pl:3)");
  }

  @Test
  void sourceAroundEachStop() {
    debug.startAtPrompt(LOOP);

    debug
        .type("o sourceLines=1", "c 4")
        .isEqualTo("main::(prog.pl:4):\n3 \t    # Add it up.\n4==>\t    $sum += $i;\n5 \t}\n");
  }

  @Test
  void goingOnIntoGlobalDestruction() {
    debug.startAtPrompt("our $object = bless [];\nsub DESTROY {\n    $::gone++;\n}\n");

    debug.type("b DESTROY", "c").endsWith("Use c to go on to the breakpoint in main::DESTROY.\n");
    debug.type("y").isEqualTo("The program has finished, so it has no frames.\n");
    debug.type("c").startsWith("main::DESTROY(prog.pl:3)");
    debug.type("p ${^GLOBAL_PHASE}").isEqualTo("DESTRUCT\n");
  }

  @Test
  void oldFormsWorkOrPointToTheNew() {
    debug.startAtPrompt(LOOP);

    debug.type("b 4", "b 9", "d 4", "L").contains(" 9:").doesNotContain(" 4:");
    debug.type("D", "L").isEmpty();
    debug.type("w 4").contains("v 4");
    debug.type("f").contains("now the r command");
    debug.type("A").contains("A *");
    debug.type("O").contains("now the o command");
  }

  @Test
  void aNewCommandWinsUnlessASemicolonComesFirst() {
    debug.startAtPrompt("sub up { $::called = 'yes' }\n1;\n");

    debug.type("up").isEqualTo("Already at the outermost frame.\n");
    debug.type(";up", "p $::called").isEqualTo("yes\n");
    debug.type("$_ = 'abc'", "y/a/A/", "m/(A)/ and s/b/B/", "p").isEqualTo("ABc\n");
  }

  @Test
  void listingAndSearching() {
    debug.startAtPrompt(LOOP);

    debug.type("l 11-$").isEqualTo("11:\t$sum = half($sum);\n12:\t1;\n");
    debug.type("l .").isEqualTo("1==>\tmy $sum = 0;\n");
    debug.type("l %").isEqualTo("Invalid line specification '%'.\n");
    debug.type("l nothing").isEqualTo("Subroutine main::nothing not found.\n");
    debug.type("/twice/", "//").startsWith("9:\t");
    debug.type("??").startsWith("6:\t");
    debug.type("/(").isEqualTo("Unclosed group in regex m/(/\n");
  }

  @Test
  void aReturnedValueIsShownThroughItsOverloadWhileTracing() {
    debug.startAtPrompt(
        """
      package Named; use overload '""' => sub { my $name = 'Rex';
          return $name };
      sub make {
          return bless {};
      }
      my $dog = make();
      1;
      """);
    debug.type("o bareStringify=0", "c 4", "t", "r").contains("Rex");
    debug.type("target 1").contains("Rex");
  }
}
