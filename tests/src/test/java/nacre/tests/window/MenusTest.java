package nacre.tests.window;

import static javafx.scene.input.KeyCode.CONTROL;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import javafx.scene.Node;
import javafx.scene.control.ButtonBase;
import javafx.scene.input.Clipboard;
import javafx.scene.input.KeyCode;
import javafx.scene.input.KeyEvent;
import nacre.gui.action.Action;
import nacre.gui.pane.KeyedMenu;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Every action is in a menu, has a tooltip and works from the keyboard. */
class MenusTest {
  @TempDir Path folder;
  private DebugWindow window;

  @BeforeEach
  void stopWithAnObject() {
    window = DebugWindow.onSample(folder, "zoo.pl");
    window.stoppedAt("zoo.pl:14").press(KeyCode.F10).stoppedAt("zoo.pl:15");
  }

  @AfterEach
  void close() {
    window.close();
  }

  @Test
  void everyButtonOfEveryPaneIsInAMenuWithAKeyOfItsOwnAndATip() {
    for (String pane :
        "stack lexicals symbols graph watches breakpoints output objects inspector class"
            .split(" ")) {
      window.click("#tab-" + pane).until(this::buttonsAreInMenus);
    }
  }

  private void buttonsAreInMenus() {
    List<String> names = new ArrayList<>();
    window.bench().actions().all().stream().map(Action::name).forEach(names::add);
    for (List<KeyedMenu.Item> items : window.bench().actionsOfPanes().values()) {
      assertThat(items)
          .allMatch(item -> item.tip().endsWith("."))
          .extracting(KeyedMenu.Item::key)
          .doesNotHaveDuplicates();
      items.forEach(item -> names.add(item.name()));
    }
    assertThat(window.bench().dock().lookupAll("*"))
        .filteredOn(node -> node instanceof ButtonBase && Sight.isOnShow(node))
        .extracting(Node::getAccessibleText)
        .isNotEmpty()
        .isSubsetOf(names);
  }

  @Test
  void thePanesMenuActsOnAPanesSelection() {
    window.click("#lexicals", "$keeper").click(".menu-bar", "_Panes");
    window.click(".context-menu", "Lexicals");
    window.until(
        () ->
            assertThat(window.find(".context-menu").lookupAll(".menu-item"))
                .extracting(Node::getAccessibleHelp)
                .contains("Show its value at every stop.")
                .doesNotContainNull());
    window.shows(".context-menu", "Ctrl+Shift+W").click(".context-menu", "Watch");
    window.shows("#watches", "$keeper = Keeper {name: 'Night shift'");

    // The menu names F2, but has not made it a key of the whole window.
    KeyEvent f2 =
        new KeyEvent(KeyEvent.KEY_PRESSED, "", "", KeyCode.F2, false, false, false, false);
    window.until(
        () ->
            assertThat(window.bench().stage().getScene().getAccelerators().keySet())
                .noneMatch(key -> key.match(f2)));
  }

  @Test
  void theGraphsToolsHaveKeysAndAreFoundByName() {
    window.press(KeyCode.F11).stoppedAt("Animal.pm:12").shows("#graph", "main program");
    window.press(CONTROL, KeyCode.DIGIT5).focusedOn("#graph").press(KeyCode.C);
    window.lacks("#graph", "main program");
    window.press(KeyCode.F1).enter("graph show callers").shows("#graph", "main program");
  }

  @Test
  void aContextMenuOpensFromTheKeyboard() {
    window.click("#lexicals", "$keeper").press(KeyCode.SHIFT, KeyCode.F10);
    window.click(".context-menu", "Copy Path");
    window.until(() -> assertThat(Clipboard.getSystemClipboard().getString()).isEqualTo("$keeper"));
  }
}
