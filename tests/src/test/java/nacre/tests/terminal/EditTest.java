package nacre.tests.terminal;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import nacre.tests.Debuggee;
import nacre.tests.Product;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** The editor, and breakpoints in files that have changed. */
class EditTest {
  private static final String ONE = "sub one {\n  my $one = 1;\n  return;\n}\n";
  private static final String TWO =
      "sub two {\n  my $two = 2;\n  $two++;\n  $two--;\n  return;\n}\n";
  private static final String MAIN = "one();\ntwo();\n";

  @RegisterExtension final Debuggee perl = Debuggee.inTerminal();
  @TempDir Path folder;

  @Test
  void breakpointsFollowTheirLinesThroughEachRestart() {
    perl.startAtPrompt(ONE + TWO + MAIN);
    perl.type("b 7 $two == 2");

    perl.file(Debuggee.PROGRAM, "# new\n" + ONE + TWO + MAIN)
        .type("R")
        .contains("The breakpoint at prog.pl:7 follows its line to 8.");
    perl.file(Debuggee.PROGRAM, "# newer\n# new\n" + ONE + TWO + MAIN)
        .type("R", "R", "c")
        .endsWith("9):\t  $two++;\n");
  }

  @Test
  void oneThatIsSetAfterTheChangeMeansTheListedLine() {
    perl.startAtPrompt(ONE + TWO + MAIN);

    perl.file(Debuggee.PROGRAM, "\n\n" + ONE + TWO + MAIN)
        .type("b 2", "R", "c")
        .endsWith("my $one = 1;\n");
  }

  @Test
  void theyGoWithASubThatWasMoved() {
    perl.startAtPrompt(ONE + TWO + MAIN);
    perl.type("b 3");

    perl.file(Debuggee.PROGRAM, TWO + ONE + MAIN).type("R", "c").startsWith("main::one(prog.pl:9)");
  }

  @Test
  void aDeletedLineIsTold() {
    perl.startAtPrompt(ONE + TWO + MAIN);
    perl.type("b 7");

    perl.file(Debuggee.PROGRAM, ONE + TWO.replace("  $two++;\n", "") + MAIN)
        .type("R")
        .contains("prog.pl:7 has lost its line, and is now at 7.");
  }

  @Test
  void theyFollowInAModuleThatWasLoadedLaterAndPastAFailedRestart() {
    perl.switches.add("-Ilib");
    perl.file("lib/Late.pm", ONE + "1;\n").startAtPrompt("require Late;\none();\n");
    perl.type("b Late.pm:2", "c");

    perl.file("lib/Late.pm", "\n" + ONE + "1;\n").file(Debuggee.PROGRAM, "}").type("R");
    perl.file("lib/Late.pm", "\n\n" + ONE + "1;\n")
        .file(Debuggee.PROGRAM, "require Late;\none();\n");
    perl.type("R", "c").endsWith("my $one = 1;\n");
  }

  @Test
  void textBeforeAnEmbeddedProgramDoesNotCount() {
    perl.switches.add("-x");
    perl.startAtPrompt("Dear all,\n#!perl\n" + ONE + TWO + MAIN);
    perl.type("b 3");

    perl.file(Debuggee.PROGRAM, "Hello.\nDear all,\n#!perl\n\n" + ONE + TWO + MAIN)
        .type("R", "c")
        .endsWith("my $one = 1;\n");
  }

  @Test
  void theEditorOpensWhereTheLineIsNow() {
    Product.Result result =
        new Product(folder)
            .file("my $prog.pl", ONE + TWO + MAIN)
            .file(
                "editor.pl",
                "my $at = shift; print qq(opened at $at\\n); $^I = ''; print $. == 1 ? qq(\\n) : '', $_ while <>;")
            .environment("VISUAL", "perl editor.pl")
            .environment("EDITOR", "false")
            .commands("b 7", "edit", "edit two", "edit 2", "edit nowhere", "R", "c")
            .run("term", "my $prog.pl");

    assertThat(result.err())
        .containsSubsequence(
            "opened at +11",
            "has changed",
            "opened at +6",
            "opened at +4",
            "'nowhere' is no sub, file or loaded module.",
            "10):\t  $two++;");
  }
}
