package nacre.tests.window;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import javafx.geometry.Bounds;
import javafx.geometry.Point2D;
import javafx.scene.control.TabPane;
import javafx.scene.input.KeyCode;
import org.fxmisc.richtext.CodeArea;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The source view: what it shows, and the ways around it. */
class SourceTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({"UTF-8,'',false", "UTF-8,'\uFEFF',true", "ISO-8859-1,'',true"})
  void showsAndStopsRightInAnyFormOfFile(String charset, String mark, boolean crLf)
      throws IOException {
    String text = "my $a1 = 1; # café\n\tprint <<E;\nhere\nE\nmy $b1 = 2;\n__END__\ntail é\n";
    Path program = Files.createDirectory(folder.resolve("my déjà")).resolve("é b.pl");
    Files.writeString(
        program, mark + (crLf ? text.replace("\n", "\r\n") : text), Charset.forName(charset));
    try (DebugWindow window = DebugWindow.on(folder, "my déjà/é b.pl")) {
      window
          .stoppedAt("é b.pl:1")
          .clickGutter(4)
          .shows("#message", "on line 5")
          .press(KeyCode.F5)
          .stoppedAt("é b.pl:5");
      window.until(() -> assertThat(Sight.of(window.find(".source"))).containsExactly(text));
      window.lacks("#sources", "differs").showsBeside(5, "Line 5, current");
    }
  }

  @Test
  void followsLineDirectivesAndEvals() throws IOException {
    String program =
        "my $x = 1;\n#line 20\n$x = 2;\n#line 3 \"page.tt\"\n$x = 3;\neval \"\\$x = 4;\\n\\$x = 5\";\n";
    try (DebugWindow window = DebugWindow.onText(folder, program)) {
      window.stoppedAt("main.pl:1").shows("#source-banner", "#line directives");
      window
          .press(KeyCode.F10)
          .stoppedAt("main.pl:20")
          .until(() -> assertThat(caretLine(window)).isEqualTo("$x = 2;"));
      window
          .press(KeyCode.F10)
          .stoppedAt("page.tt:3")
          .until(() -> assertThat(caretLine(window)).isEqualTo("$x = 3;"));
      window
          .press(KeyCode.F10)
          .press(KeyCode.F11)
          .press(KeyCode.F11)
          .shows("#stack", "eval '$x = 4;");
      window.until(() -> assertThat(caretLine(window)).isEqualTo("$x = 5"));
    }
  }

  @Test
  void goesToFilesSubsAndDefinitions() {
    try (DebugWindow window = DebugWindow.onSample(folder, "zoo.pl")) {
      window
          .stoppedAt("zoo.pl:14")
          .press(KeyCode.CONTROL, KeyCode.P)
          .type("dog::speak")
          .shows("#picker", "Animal::Dog::speak");
      window
          .press(KeyCode.ENTER)
          .until(() -> assertThat(caretLine(window)).isEqualTo("sub speak {"));
      window.press(KeyCode.CONTROL, KeyCode.P).enter("closures").shows(".source", "Two counters");
      window.press(KeyCode.CONTROL, KeyCode.E).shows(".source", "Night shift");
      window
          .press(KeyCode.CONTROL, KeyCode.F)
          .type("feed")
          .press(KeyCode.ESCAPE)
          .press(KeyCode.F12);
      window.until(() -> assertThat(caretLine(window)).isEqualTo("sub feed {"));
      window
          .press(KeyCode.DOWN)
          .press(KeyCode.DOWN)
          .press(KeyCode.CONTROL, KeyCode.F10)
          .stoppedAt("Keeper.pm:25");
    }
  }

  @Test
  void lookingAtValuesRunsNoCode() throws IOException {
    String program =
        """
        package Loud { use overload '""' => sub { $main::ran++ }; sub TIESCALAR { bless [] } sub FETCH { $main::ran++ } }
        my $loud = bless { deep => { key => 'found' } }, 'Loud';
        tie my $tied, 'Loud';
        my $name = 'deep';
        sub other { my $name = 'another' }
        $DB::single = 1;
        exit if 0 * $$;
        print $loud->{$name}{key}, $loud->{absent}{below};
        """;
    try (DebugWindow window = DebugWindow.onText(folder, program)) {
      window.shows("#status", "first statement").press(KeyCode.F5).stoppedAt("main.pl:7");
      window.showsBeside(2, "$loud = Loud {deep: {").showsBeside(3, "$tied = tied to Loud");
      window.until(() -> assertThat(window.gutter(5).lookup(".inline-values")).isNull());
      pointAt(window, "{key},").shows("#hover", "$loud->{$name}{key} = 'found'");
      pointAt(window, "$loud = ").shows("#hover", "$loud = Loud {deep: {", "deep = {key: 'found'}");
      window
          .press(KeyCode.CONTROL, KeyCode.F)
          .type("below")
          .press(KeyCode.ESCAPE)
          .press(KeyCode.CONTROL, KeyCode.I);
      window.shows("#hover", "$loud->{absent}{below} = undef");
      window
          .command("p join '/', $main::ran // 'none', keys %$loud")
          .shows("#console", "none/deep\n");
    }
  }

  @Test
  void theGutterTellsBreakpointsApart() throws IOException {
    Files.writeString(folder.resolve("later.pl"), "print 1;\n1;\n");
    try (DebugWindow window =
        DebugWindow.onText(
            folder, "# nothing\nfor my $n (1 .. 3) {\n  $sum += $n;\n}\nrequire './later.pl';\n")) {
      window.stoppedAt("main.pl:2").showsBeside(3, "Click to set");
      window.until(
          () -> assertThat(Sight.of(window.gutter(1))).noneMatch(text -> text.contains("Click")));
      window.clickGutter(5).showsBeside(5, "Breakpoint");
      window
          .press(KeyCode.DOWN)
          .press(KeyCode.CONTROL, KeyCode.SHIFT, KeyCode.F9)
          .enter("\"n is $n\"")
          .showsBeside(3, "Log point");
      window
          .press(KeyCode.CONTROL, KeyCode.DIGIT7)
          .click("#breakpoints", "Breakpoint at main.pl:5")
          .press(KeyCode.SPACE)
          .showsBeside(5, "disabled");
      window
          .press(KeyCode.CONTROL, KeyCode.P)
          .enter("later")
          .shows(".source", "print 1;")
          .clickGutter(1)
          .showsBeside(1, "pending");
      window.press(KeyCode.F5).stoppedAt("later.pl:1").shows("#console", "n is 1\nn is 2\nn is 3");
      window.shows("#breakpoints", "3 hits", "later.pl:1, 1 hit").lacks("#breakpoints", "pending");
    }
  }

  @Test
  void aLongFileKeepsItsCurrentLineInViewAndOldTabsGiveWay() throws IOException {
    String program = "$n++;\n".repeat(19_998) + "eval \"\\$DB::single = 1;\\n$_\" for 1 .. 14;\n";
    try (DebugWindow window = DebugWindow.onText(folder, program)) {
      window.stoppedAt("main.pl:1").command("c 15000").showsBeside(15_000, "current");
      window
          .robot()
          .rightClickOn(DebugWindow.ask(() -> window.gutter(15_003).lookup(".line-number")));
      window.click(".context-menu", "Run to Cursor").stoppedAt("main.pl:15003");
      for (int i = 1; i <= 14; i++) {
        window.press(KeyCode.F5).shows(".source", "single = 1;\n" + i);
      }
      window.until(() -> assertThat(((TabPane) window.find("#sources")).getTabs()).hasSize(12));
    }
  }

  private static String caretLine(DebugWindow window) {
    CodeArea area = (CodeArea) window.find(".source");
    return area.getText(area.getCurrentParagraph());
  }

  private static DebugWindow pointAt(DebugWindow window, String text) {
    window
        .robot()
        .moveTo(
            DebugWindow.ask(
                () -> {
                  CodeArea area = (CodeArea) window.find(".source");
                  int at = area.getText().indexOf(text) + 2;
                  Bounds bounds = area.getCharacterBoundsOnScreen(at, at + 1).orElseThrow();
                  return new Point2D(bounds.getCenterX(), bounds.getCenterY());
                }));
    return window;
  }

  @Test
  void aFileOpensWithLinesOnBothSidesOfTheStop() throws IOException {
    String program = "# above\n".repeat(99) + "1;\n" + "# below\n".repeat(16);
    try (DebugWindow window = DebugWindow.onText(folder, program)) {
      window.stoppedAt("main.pl:100").showsBeside(94, "Line 94").showsBeside(106, "Line 106");
    }
  }

  @Test
  void showsACaptureOnHoverAndTheFieldsOfAnException() throws IOException {
    String program = "'key=value' =~ /=(\\w+)/;\ndie { code => 404, path => $1 . '' };\n";
    try (DebugWindow window = DebugWindow.onText(folder, program)) {
      window.stoppedAt("main.pl:1").press(KeyCode.F5).stoppedAt("main.pl:2");
      window.showsBeside(2, "{code: 404, path: 'value'}");
      pointAt(window, "> $1").shows("#hover", "$1 = 'value'");
    }
  }

  @Test
  void aLineTypedAtTheTopStaysInView() throws IOException {
    try (DebugWindow window = DebugWindow.onText(folder, "my $n;\n" + "$n++;\n".repeat(200))) {
      window.stoppedAt("main.pl:1").press(KeyCode.CONTROL, KeyCode.DIGIT1).focusedOn(".source");
      window.enter("# new").showsBeside(2, "current");
      window.until(
          () -> assertThat(((CodeArea) window.find(".source")).getEstimatedScrollY()).isZero());
    }
  }

  @Test
  void aSyntaxErrorAboveAUseIsShownAtItsOwnLine() throws IOException {
    Files.writeString(folder.resolve("Bad.pm"), "my $n = 1;\n$n = = 2;\n\nuse strict;\n1;\n");
    try (DebugWindow window = DebugWindow.onText(folder, "use lib '.';\nuse Bad;\n1;\n")) {
      window.shows(".source", "$n = = 2").showsBeside(2, "syntax error");
      window.until(() -> assertThat(caretLine(window)).isEqualTo("$n = = 2;"));
    }
  }
}
