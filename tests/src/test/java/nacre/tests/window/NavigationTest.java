package nacre.tests.window;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import javafx.scene.input.KeyCode;
import nacre.core.session.Status;
import nacre.gui.pane.Picker;
import nacre.tests.TestFolder;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.kordamp.ikonli.codicons.Codicons;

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

  @Test
  void aModuleIsNotTakenForALoadedOneOrASubThatEndsLikeIt() throws IOException {
    TestFolder.write(folder, "lib/My/Benchmark.pm", "package My::Benchmark; sub Benchmark {} 1;\n");
    String perl = "use lib 'lib'; use My::Benchmark;\nrequire Benchmark;\n";
    try (DebugWindow window = DebugWindow.onText(folder, perl).stoppedAt("main.pl:2")) {
      Caret.put(window, "require |Benchmark")
          .press(KeyCode.F12)
          .shows(".source", "package Benchmark;");
    }
  }

  @Test
  void findsTextInALibraryOnceTheProgramHasExited() throws IOException {
    try (DebugWindow window = open()) {
      find(window).type("sub abbrev").shows("#search-matches", "Abbrev.pm").press(KeyCode.ESCAPE);
      window.press(KeyCode.SHIFT, KeyCode.F5).shows("#status", "ended");
      find(window).enter("package Text::Abbrev").shows(".source", "package Text::Abbrev");
      window.until(() -> assertThat(Caret.source(window).isEditable()).isFalse());
    }
  }

  @Test
  void aSearchSaysWhenTheProjectIsTooLarge() throws IOException {
    Path data = Files.createDirectories(folder.resolve("shop/data"));
    for (int i = 0; i < 20_000; i++) {
      Files.createFile(data.resolve(i + ".txt"));
    }
    try (DebugWindow window = open()) {
      find(window).type("quokka").shows("#search-count", "Only part of this large project");
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"ESCAPE", "BACK_SPACE"})
  void anEarlyEnterIsTakenBackByClosingOrTypingOn(KeyCode key) throws IOException {
    try (DebugWindow window = open()) {
      AtomicBoolean picked = new AtomicBoolean();
      Picker picker = DebugWindow.ask(() -> new Picker(window.bench().root(), "Pick", "Name"));
      window.focusedOn("#picker-text").enter("late").press(key);
      Picker.Choice late = new Picker.Choice(Codicons.FILE, "late", "", () -> picked.set(true));
      window.robot().interact(() -> picker.offer(List.of(late)));
      assertThat(picked).isFalse();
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
