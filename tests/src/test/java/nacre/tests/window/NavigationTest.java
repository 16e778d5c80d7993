package nacre.tests.window;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import javafx.scene.input.KeyCode;
import nacre.core.session.Status;
import nacre.tests.TestFolder;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Back and Forward, finding in files, and opening modules that are not loaded. */
class NavigationTest {
  private static final String PROGRAM =
      """
      use lib 'lib', '../elsewhere'; use Cart; use Text::Abbrev;
      my $sum = Cart::total();
      $sum += 1;
      $sum += 2;
      require Text::Wrap;
      """;

  @TempDir Path folder;

  private DebugWindow open() throws IOException {
    Path project = folder.resolve("shop");
    TestFolder.write(
        project,
        "lib/Cart.pm",
        "package Cart;\nsub total {\n  price() * 2;\n}\nsub price { 7 }\n1;\n");
    TestFolder.write(project, "t/unloaded.t", "# Prices\nok(Cart::price(), 'a <b>price</b>');\n");
    TestFolder.write(folder, "elsewhere/Far/Cart.pm", "package Far::Cart;\n1;\n");
    TestFolder.write(
        folder, "elsewhere/Text/Tabs.pm", "package Text::Tabs; # shadows perl's\n1;\n");
    return DebugWindow.onText(project, PROGRAM).stoppedAt("main.pl:2");
  }

  @Test
  void backAndForwardRetraceJumps() throws IOException {
    try (DebugWindow window = open()) {
      Caret.isAt(Caret.put(window, "Cart::|total").press(KeyCode.F12), "sub total");
      Caret.isAt(Caret.put(window, "|price() *").press(KeyCode.F12), "sub price");
      Caret.isAt(back(window), "price() * 2");
      Caret.isAt(back(window), "my $sum");
      window.until(() -> assertThat(Caret.source(window).getCaretColumn()).isEqualTo(16));
      window.press(KeyCode.ALT, KeyCode.RIGHT).press(KeyCode.ALT, KeyCode.RIGHT);
      Caret.isAt(window, "sub price").until(() -> assertThat(can(window, "go-forward")).isFalse());
    }
  }

  @Test
  void aNewJumpEndsTheWayForward() throws IOException {
    try (DebugWindow window = open()) {
      Caret.isAt(Caret.put(window, "Cart::|total").press(KeyCode.F12), "sub total");
      Caret.isAt(back(window), "my $sum")
          .until(() -> assertThat(can(window, "go-forward")).isTrue());
      Caret.isAt(window.press(KeyCode.CONTROL, KeyCode.G).enter("4"), "+= 2");
      window.until(() -> assertThat(can(window, "go-forward")).isFalse());
      Caret.isAt(back(window), "my $sum");
    }
  }

  @Test
  void stepsAreNotRetracedButThePlaceThatAStepLeavesIs() throws IOException {
    try (DebugWindow window = open()) {
      Caret.isAt(window.press(KeyCode.F10).stoppedAt("main.pl:3"), "+= 1");
      window.until(() -> assertThat(can(window, "go-back")).isFalse());
      Caret.isAt(window.press(KeyCode.CONTROL, KeyCode.P).enter("Cart::price"), "sub price");
      Caret.isAt(window.press(KeyCode.F10).stoppedAt("main.pl:4"), "+= 2");
      Caret.isAt(back(window), "sub price");
    }
  }

  @Test
  void findsTextInAnUnloadedFileOfTheProjectAndSelectsIt() throws IOException {
    try (DebugWindow window = open()) {
      find(window)
          .type("PRICE(")
          .shows("#search-matches", "Cart.pm:3", "unloaded.t:2 ok(Cart::price(), 'a <b>");
      window.shows("#search-count", "2 lines in 2 files").click("#search-matches", "unloaded.t:2");
      Caret.isAt(window, "ok(Cart::price()");
      window.until(() -> assertThat(Caret.source(window).getSelectedText()).isEqualTo("price("));
      Caret.isAt(back(window), "my $sum");
    }
  }

  @Test
  void findsTextInALoadedLibrary() throws IOException {
    try (DebugWindow window = open()) {
      Caret.isAt(find(window).enter("sub abbrev"), "sub abbrev");
    }
  }

  @Test
  void aSearchOpensAgainAtTheMatchThatWasChosen() throws IOException {
    try (DebugWindow window = open()) {
      find(window).type("$sum +=").shows("#search-count", "2 lines in 1 file");
      Caret.isAt(window.press(KeyCode.DOWN).press(KeyCode.ENTER), "+= 2");
      Caret.isAt(Caret.put(window, "|require"), "require");
      Caret.isAt(find(window).press(KeyCode.ENTER), "+= 2");
    }
  }

  @Test
  void aSearchCanMatchCaseAndWholeWords() throws IOException {
    try (DebugWindow window = open()) {
      find(window).type("Price").shows("#search-matches", "# Prices", "sub price");
      window.click(".dialog-sheet", "Match case").lacks("#search-matches", "sub price");
      window.click(".dialog-sheet", "Whole words").shows("#search-matches", "No file has");
    }
  }

  @Test
  void aSearchSeesEditsThatAreNotSaved() throws IOException {
    try (DebugWindow window = open()) {
      Caret.put(window, "+= 2;|").type(" # quokka");
      find(window).type("quokka").shows("#search-matches", "main.pl:4");
    }
  }

  @Test
  void quickOpenShowsAnInstalledModuleReadOnlyWithoutLoadingIt() throws IOException {
    try (DebugWindow window = open()) {
      window.press(KeyCode.CONTROL, KeyCode.P).enter("Text::ParseWords");
      window.shows(".source", "package Text::ParseWords;");
      window.until(() -> assertThat(Caret.source(window).isEditable()).isFalse());
      window
          .command("p 'loaded: ', 0 + exists $INC{'Text/ParseWords.pm'}")
          .shows("#console", "loaded: 0");
    }
  }

  @Test
  void quickOpenFollowsTheProgramsOwnIncludePath() throws IOException {
    try (DebugWindow window = open()) {
      window
          .press(KeyCode.CONTROL, KeyCode.P)
          .enter("Text::Tabs")
          .shows(".source", "shadows perl's");
    }
  }

  @Test
  void quickOpenPutsTheProjectBeforeInstalledModules() throws IOException {
    try (DebugWindow window = open()) {
      window.press(KeyCode.CONTROL, KeyCode.P).type("cart").shows("#picker", "Far::Cart");
      window.press(KeyCode.ENTER).shows(".source", "package Cart;");
    }
  }

  @Test
  void quickOpenFindsInstalledModulesOnceTheProgramHasFinished() throws IOException {
    try (DebugWindow window = open()) {
      window
          .press(KeyCode.F5)
          .until(
              () ->
                  assertThat(window.bench().host().status().get())
                      .isInstanceOf(Status.Exited.class));
      window
          .press(KeyCode.CONTROL, KeyCode.P)
          .enter("Far::Cart")
          .shows(".source", "package Far::Cart;");
    }
  }

  @Test
  void goesToAModuleThatIsNotLoadedYet() throws IOException {
    try (DebugWindow window = open()) {
      Caret.put(window, "Text::|Wrap").press(KeyCode.F12).shows(".source", "package Text::Wrap;");
    }
  }

  private static DebugWindow back(DebugWindow window) {
    return window.press(KeyCode.ALT, KeyCode.LEFT);
  }

  private static DebugWindow find(DebugWindow window) {
    return window.press(KeyCode.CONTROL, KeyCode.SHIFT, KeyCode.F).focusedOn("#search-text");
  }

  private static boolean can(DebugWindow window, String action) {
    return window.bench().actions().get(action).isEnabled();
  }
}
