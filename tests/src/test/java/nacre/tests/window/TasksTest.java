package nacre.tests.window;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import javafx.scene.input.KeyCode;
import nacre.gui.WindowRequest;
import org.fxmisc.richtext.CodeArea;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Whole tasks, done with the mouse and the keys. */
class TasksTest {
  private static final String AVERAGE =
      """
      use strict;
      sub average {
          my ($order) = @_;
          my $count = @{ $order->{Prices} || [] };
          return $order->{total} / $count;
      }
      my $order = { prices => [ 2, 4 ], total => 6 };
      print average($order), "\\n";
      """;

  @TempDir Path folder;

  @Test
  void findsTheCauseOfADieWithNoSetUp() throws IOException {
    try (DebugWindow window = DebugWindow.onText(folder, AVERAGE)) {
      window.stoppedAt("main.pl:7").press(KeyCode.F5).stoppedAt("main.pl:5");
      window.shows("#status", "exception", "Illegal division by zero");
      window.showsBeside(5, "Exception: Illegal division by zero").showsBeside(4, "$count = 0");
      window.expand("#lexicals", "$order").shows("#lexicals", "prices = [");
      window.click("#stack", "main program").shows(".status-detail", "Line 8");
      window.press(KeyCode.F5).shows("#status", "ended with status");
      window.shows("#output", "Illegal division by zero at main.pl line 5.");
      window.until(
          () ->
              assertThat(((CodeArea) window.find("#output")).getParagraph(0).getParagraphStyle())
                  .contains("error-line"));
      window.robot().clickOn(".link");
      window.shows(".status-detail", "Line 5");
    }
  }

  @Test
  void anExceptionFromAModuleIsShownAtTheProgramsOwnCall() throws IOException {
    try (DebugWindow window =
        DebugWindow.onText(
            folder, "use Time::Local;\nmy $month = 12;\ntimegm(0, 0, 0, 1, $month, 2000);\n")) {
      window
          .stoppedAt("main.pl:2")
          .press(KeyCode.F5)
          .showsBeside(3, "Month '12' out of range")
          .showsBeside(3, "$month = 12");
    }
  }

  @Test
  void anExceptionObjectShowsItsMessage() throws IOException {
    try (DebugWindow window =
        DebugWindow.onText(folder, "die bless { message => 'café closed' }, 'Oops';\n")) {
      window
          .stoppedAt("main.pl:1")
          .press(KeyCode.F5)
          .showsBeside(1, "Exception: café closed (Oops)");
    }
  }

  @Test
  void changesAValueAndGoesOn() throws IOException {
    try (DebugWindow window = DebugWindow.onText(folder, AVERAGE)) {
      window
          .stoppedAt("main.pl:7")
          .clickGutter(5)
          .showsBeside(5, "Breakpoint")
          .press(KeyCode.F5)
          .stoppedAt("main.pl:5");
      window.click("#lexicals", "$count").press(KeyCode.F2).enter("1 +");
      window.shows("#message", "$count was not changed", "syntax error");
      window
          .press(KeyCode.F2)
          .enter("2")
          .shows("#lexicals", "$count = 2  was 0")
          .showsBeside(5, "$count = 2");
      window.press(KeyCode.F5).shows("#output", "3\n").shows("#status", "status 0");
    }
  }

  @Test
  void typesInputAfterSeeingItsPrompt() throws IOException {
    String program =
        """
        print "Name? ";
        chomp( my $name = <STDIN> );
        my @rest = <STDIN>;
        print "Hello, $name and ", scalar @rest, " more\\n";
        """;
    try (DebugWindow window = DebugWindow.onText(folder, program)) {
      window.stoppedAt("main.pl:1").press(KeyCode.F5).shows("#output", "Name? ");
      window
          .click("#program-input")
          .enter("Zoë")
          .enter("two")
          .type("three")
          .press(KeyCode.CONTROL, KeyCode.D);
      window.shows("#output", "Name? Zoë\n", "Hello, Zoë and 2 more").shows("#status", "status 0");
    }
  }

  @Test
  void editsAndRerunsWithTheBreakpointFollowingItsLine() throws IOException {
    Path program = folder.resolve("main.pl");
    Files.writeString(program, ("# café\n" + AVERAGE).replace("\n", "\r\n"), ISO_8859_1);
    try (DebugWindow window = DebugWindow.on(folder, "main.pl")) {
      window.stoppedAt("main.pl:8").clickGutter(6).showsBeside(6, "Breakpoint");
      window.press(KeyCode.CONTROL, KeyCode.F).type("{Prices}").shows("#find-count", "1 of 1");
      window.press(KeyCode.ESCAPE).focusedOn(".source").type("{prices}");
      window.press(KeyCode.END).press(KeyCode.ENTER).type("# mended");
      window.showsBeside(7, "Breakpoint").shows("#source-banner", "Edited");
      window
          .press(KeyCode.CONTROL, KeyCode.S)
          .shows("#source-banner", "differs from what perl compiled");
      window.press(KeyCode.CONTROL, KeyCode.SHIFT, KeyCode.F5);
      window
          .shows("#status", "by the breakpoint at main.pl:7")
          .stoppedAt("main.pl:7")
          .showsBeside(7, "$count = 2")
          .lacks("#sources", "differs");
    }
    String mended = AVERAGE.replace("{Prices} || [] };", "{prices} || [] };\n    # mended");
    assertThat(program)
        .hasBinaryContent(("# café\n" + mended).replace("\n", "\r\n").getBytes(ISO_8859_1));
  }

  @Test
  void aChangeMadeElsewhereIsToldAndNeverSilentlyOverwritten() throws IOException {
    Path program = folder.resolve("main.pl");
    try (DebugWindow window = DebugWindow.onText(folder, AVERAGE)) {
      window.stoppedAt("main.pl:7").clickGutter(5).showsBeside(5, "Breakpoint");
      Files.writeString(program, "# elsewhere\n" + AVERAGE);
      window
          .shows("#source-banner", "differs", "This is perl's text")
          .lacks(".source", "elsewhere");
      window
          .command("R")
          .stoppedAt("main.pl:8")
          .shows(".source", "# elsewhere")
          .showsBeside(6, "Breakpoint");

      window.press(KeyCode.CONTROL, KeyCode.DIGIT1).focusedOn(".source").type("1;");
      Files.writeString(program, "# again\n");
      window
          .press(KeyCode.CONTROL, KeyCode.S)
          .shows(".dialog-sheet", "outside Nacre")
          .click(".dialog-sheet", "Cancel");
      assertThat(program).hasContent("# again\n");
      window
          .press(KeyCode.CONTROL, KeyCode.Q)
          .shows(".dialog-sheet", "Save the changes")
          .click(".dialog-sheet", "Save");
      window
          .click(".dialog-sheet", "Overwrite")
          .until(() -> assertThat(window.bench().stage().isShowing()).isFalse());
      assertThat(program).content().contains("1;my $order");
    }
  }

  @Test
  void aCompileErrorLeadsToItsLine() throws IOException {
    Files.writeString(folder.resolve("Part.pm"), "package Part;\nuse strict;\n$oops = 1;\n");
    try (DebugWindow window = DebugWindow.onText(folder, "use lib '.';\nuse Part;\nprint 1;\n")) {
      window.shows("#status", "did not start").shows(".source", "package Part");
      window.showsBeside(3, "Global symbol \"$oops\"").focusedOn(".source").type("our ");
      window.press(KeyCode.F5).stoppedAt("main.pl:3");
    }
    try (DebugWindow window = DebugWindow.onText(folder, "if (1 {\n")) {
      window.showsBeside(1, "syntax error").shows("#mistakes", "main.pl:1: A ( on this line");
      assertThat(window.exit()).isNotZero();
    }
  }

  @Test
  void findsEverythingStillThereAfterNacreIsRestarted() throws IOException {
    String program =
        "my $sum = 0;\nfor my $n (@ARGV) {\n    $sum += $n;\n}\nprint \"$ENV{UNIT}$sum\\n\";\n";
    try (DebugWindow window = DebugWindow.onText(folder, program)) {
      window.stoppedAt("main.pl:1").press(KeyCode.CONTROL, KeyCode.R).type("1 '2");
      window.click(".dialog-sheet", "Run").shows(".dialog-sheet", "quote is not closed");
      window.click("#run-arguments").type("' 3").click("#run-environment").type("UNIT=kg");
      window
          .click(".dialog-sheet", "Run")
          .shows("#command-line", "main.pl 1 2 3")
          .stoppedAt("main.pl:1");
      window
          .press(KeyCode.CONTROL, KeyCode.G)
          .enter("3")
          .press(KeyCode.SHIFT, KeyCode.F9)
          .enter("$n == 3");
      window.showsBeside(3, "if $n == 3");
      window.press(KeyCode.CONTROL, KeyCode.DIGIT6).enter("$sum * 10").command("p 'remember me'");
      window
          .press(KeyCode.CONTROL, KeyCode.SHIFT, KeyCode.D)
          .press(KeyCode.CONTROL, KeyCode.DIGIT4)
          .press(KeyCode.SHIFT, KeyCode.ESCAPE);
    }
    Files.writeString(folder.resolve("main.pl"), "# a new first line\n" + program);
    try (DebugWindow window = new DebugWindow(folder, WindowRequest.of(null))) {
      window
          .shows("#start-screen", "zoo.pl")
          .click("#start-screen", "main.pl")
          .stoppedAt("main.pl:2");
      window.press(KeyCode.F5).stoppedAt("main.pl:4").shows("#watches", "$sum * 10 = 30");
      window.press(KeyCode.CONTROL, KeyCode.DIGIT3).shows("#lexicals", "$n = '3'");
      window
          .press(KeyCode.CONTROL, KeyCode.DIGIT8)
          .press(KeyCode.UP)
          .shows("#console-input", "p 'remember me'");
      window.until(
          () -> {
            assertThat(window.bench().appearance().dark().get()).isTrue();
            assertThat(window.bench().dock().isOpen("symbols").get()).isFalse();
          });
      window.press(KeyCode.F5).press(KeyCode.CONTROL, KeyCode.DIGIT9).shows("#output", "kg6");
    }
  }

  @Test
  void aDamagedSettingsFileIsSetAsideWithAMessage() throws IOException {
    Path settings = Files.createDirectory(folder.resolve("settings"));
    Files.writeString(settings.resolve("window.json"), "{\"version\": 1, \"dar");
    try (DebugWindow window = new DebugWindow(folder, WindowRequest.of(null))) {
      window.shows("#notice", "window.json.damaged");
    }
    assertThat(settings.resolve("window.json.damaged")).hasContent("{\"version\": 1, \"dar");
    assertThat(settings.resolve("window.json")).content().contains("\"version\": 2");
  }

  @Test
  void aTestFindsItsDistributionsLib() throws IOException {
    Files.writeString(
        Files.createDirectory(folder.resolve("lib")).resolve("Mine.pm"),
        "package Mine;\nsub two {\n  2 }\n1;\n");
    Files.writeString(
        Files.createDirectory(folder.resolve("t")).resolve("a.t"),
        "use Mine;\nprint Mine::two();\n");
    try (DebugWindow window = DebugWindow.on(folder, "t/a.t")) {
      window.stoppedAt("a.t:2").press(KeyCode.F11).stoppedAt("Mine.pm:3");
    }
  }
}
