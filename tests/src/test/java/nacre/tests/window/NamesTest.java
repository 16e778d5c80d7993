package nacre.tests.window;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import javafx.scene.control.Tab;
import javafx.scene.control.TabPane;
import javafx.scene.input.KeyCode;
import javafx.scene.text.Text;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Names are easy to find and to tell apart, in the symbol tables, the call stack and the tabs. */
class NamesTest {
  private static final String LONG =
      "Company::Billing::Schema::Result::Invoice::LineItem::Discount";
  private static final String MODULE =
      """
      package %s;
      use Carp qw(carp);
      use constant RATE => 3; use List::Util;
      my %%rate_cache = ( eur => 2 );
      my $rate_default = 'seven';
      our $HOOK = sub { $rate_default };
      for my $rate_kind (qw(a b)) { *{"get_$rate_kind"} = sub { $rate_kind } }
      sub total { my $rate_inner = $rate_cache{eur};
          $DB::single = 1;
          return $rate_inner }
      1;
      """
          .formatted(LONG);

  @TempDir Path folder;
  private DebugWindow window;

  @BeforeEach
  void open() throws IOException {
    Files.writeString(Files.createDirectory(folder.resolve("Result")).resolve("Item.pm"), MODULE);
    Files.writeString(
        Files.createDirectory(folder.resolve("Set")).resolve("Item.pm"),
        "sub all {\n  $DB::single = 1;\n  1 }\n1;\n");
    window =
        DebugWindow.onText(
            folder,
            """
        BEGIN { require './Result/Item.pm'; require './Set/Item.pm' }
        my $rate_main = 5;
        %s::total();
        all();
        """
                .formatted(LONG));
    window.stoppedAt("main.pl:2");
  }

  @AfterEach
  void close() {
    window.close();
  }

  @Test
  void aPackagesOwnNamesComeBeforeItsImports() {
    window.press(KeyCode.F5).stoppedAt("Item.pm:10");
    window.until(
        () ->
            assertThat(String.join("\n", Sight.of(window.find("#symbols"))))
                .containsSubsequence(
                    "&total", "RATE", "&carp", "imported from Carp", "Perl's own"));
  }

  @Test
  void theSearchFindsTheLexicalsOfFilesThatHaveRunAndOfTheMainProgram() {
    window.press(KeyCode.F10).stoppedAt("main.pl:3").click("#symbols-search").type("rate_");
    window.shows(
        "#symbols",
        "Lexicals of main.pl\n$rate_main = 5",
        "Lexicals of Item.pm",
        "%rate_cache",
        "$rate_default = 'seven'");
    window.lacks("#symbols", "$rate_inner").lacks("#symbols", "$rate_kind");
    window.expand("#symbols", "%rate_cache").shows("#symbols", "eur = 2");
  }

  @Test
  void aLongSubNameGivesWayToItsFileAndLine() {
    window.press(KeyCode.F5).stoppedAt("Item.pm:10");
    window.until(
        () ->
            assertThat(drawn("#stack"))
                .contains("Item.pm:10")
                .anyMatch(text -> text.matches("….*::total")));
  }

  @Test
  void aLongPackageNameGivesWayToItsFile() {
    window.click("#symbols-search").type("LineItem");
    window.until(
        () ->
            assertThat(drawn("#symbols"))
                .contains("Item.pm")
                .anyMatch(text -> text.matches("Company.*…")));
  }

  @Test
  void tabsOfOneNameShowTheirFoldersWhileBothAreOpen() {
    window.press(KeyCode.F5).stoppedAt("Item.pm:10").press(KeyCode.F5).stoppedAt("Item.pm:3");
    window.until(
        () -> assertThat(titles()).containsExactly("main.pl", "Result/Item.pm", "Set/Item.pm"));
    window.press(KeyCode.CONTROL, KeyCode.W);
    window.until(() -> assertThat(titles()).containsExactly("main.pl", "Item.pm"));
  }

  private List<String> titles() {
    return ((TabPane) window.find("#sources")).getTabs().stream().map(Tab::getText).toList();
  }

  /** The pieces of text in a view's rows, as they have been cut to fit. */
  private List<String> drawn(String view) {
    return window.find(view).lookupAll(".row-text").stream()
        .filter(Sight::isOnShow)
        .map(piece -> ((Text) piece).getText())
        .toList();
  }
}
