package nacre.tests.window;

import static javafx.scene.input.KeyCode.CONTROL;
import static javafx.scene.input.KeyCode.SHIFT;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.offset;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import javafx.geometry.Bounds;
import javafx.geometry.Point2D;
import javafx.scene.Node;
import javafx.scene.input.ContextMenuEvent;
import javafx.scene.input.KeyCode;
import javafx.scene.input.MouseButton;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Panes are moved with the mouse and the keys, and stay where they were put. */
class DockingTest {
  @TempDir Path folder;
  private DebugWindow window;

  @AfterEach
  void close() {
    window.close();
  }

  @Test
  void aTabDraggedToTheSideOfItsGroupSplitsIt() {
    open();
    drag("output", () -> within("Console", 0.5, 0.9));
    window.until(() -> assertThat(box("Output").getMinY()).isGreaterThan(box("Console").getMaxY()));
    window.press(KeyCode.F5).shows("#output", "printed");
  }

  @Test
  void aTabDraggedIntoAnotherGroupJoinsIt() {
    open();
    drag("watches", () -> within("#graph", 0.5, 0.5));
    hasGroup("graph", "class", "memory", "watches");
    window.enter("6 * 7").shows("#watches", "42").shows("#lexicals", "special");
  }

  @Test
  void aTabDraggedAlongItsRowChangesTheOrder() {
    open();
    drag("inspector", () -> within("#tab-console", 0.2, 0.5));
    hasGroup("inspector", "console", "output");
    window.until(
        () ->
            assertThat(box("#tab-inspector").getMinX()).isLessThan(box("#tab-console").getMinX()));
  }

  @Test
  void aTabDraggedToTheWindowsEdgeTakesAllOfIt() {
    open();
    drag("lexicals", () -> within(".dock", 0.002, 0.3));
    window.until(
        () -> {
          assertThat(box("#lexicals").getMaxX()).isLessThan(box("#sources").getMinX());
          assertThat(box("#lexicals").getHeight()).isGreaterThan(box(".dock").getHeight() * 0.8);
        });
  }

  @Test
  void escapeGivesUpADrag() {
    open();
    hold("output", () -> within("#graph", 0.5, 0.5));
    window.until(
        () -> assertThat(box(".drop-outline").contains(within("#graph", 0.5, 0.5))).isTrue());
    window.press(KeyCode.ESCAPE).robot().release(MouseButton.PRIMARY);
    window.until(() -> assertThat(window.bench().dock().lookup(".drop-outline")).isNull());
    hasGroup("console", "output", "inspector");
  }

  @Test
  void theKeyboardMovesAPane() {
    open();
    window
        .press(CONTROL, KeyCode.DIGIT6)
        .press(CONTROL, KeyCode.SHIFT, KeyCode.N)
        .enter("right of lexicals");
    window.until(
        () -> assertThat(box("#watches").getMinX()).isGreaterThan(box("#lexicals").getMaxX()));
  }

  @Test
  void aTabsMenuActsOnItsPane() {
    open();
    // The headless platform makes no request for a menu out of a right click.
    window.until(
        () -> {
          Point2D at = within("#tab-breakpoints", 0.5, 0.5);
          window
              .find("#tab-breakpoints")
              .fireEvent(
                  new ContextMenuEvent(
                      ContextMenuEvent.CONTEXT_MENU_REQUESTED,
                      0,
                      0,
                      at.getX(),
                      at.getY(),
                      false,
                      null));
        });
    window.click(".context-menu", "Hide Pane");
    hasGroup("stack");
  }

  @Test
  void aHiddenPaneComesBackWhereItWasMovedTo() {
    open();
    drag("watches", () -> within("#graph", 0.5, 0.5));
    hasGroup("graph", "class", "memory", "watches");
    window.press(SHIFT, KeyCode.ESCAPE);
    hasGroup("graph", "class", "memory");
    window.press(CONTROL, KeyCode.DIGIT6);
    hasGroup("graph", "class", "memory", "watches");
  }

  @Test
  void aDoubleClickOnATabMaximizesItsPaneAndAnotherGoesBack() {
    open();
    window.robot().doubleClickOn(DebugWindow.ask(() -> within("#tab-lexicals", 0.3, 0.5)));
    window.until(() -> assertThat(box("#lexicals").getWidth()).isEqualTo(box(".dock").getWidth()));
    window.robot().doubleClickOn(DebugWindow.ask(() -> within("#tab-lexicals", 0.3, 0.5)));
    hasGroup("lexicals", "watches");
  }

  @Test
  void eachLayoutHasAKeyAndLeavesTheKeyboardWhereItWas() {
    open();
    window.press(CONTROL, KeyCode.DIGIT3).focusedOn("#lexicals").press(CONTROL, SHIFT, KeyCode.F2);
    inFront("Call Stack", "Lexicals", "Watches", "Console", "Output");
    window.press(CONTROL, SHIFT, KeyCode.F3);
    inFront("Lexicals", "Object Graph", "Console", "Objects", "Inspector");
    window.press(CONTROL, SHIFT, KeyCode.F4);
    inFront("Call Stack", "Lexicals", "Object Graph", "Output");
    window.press(CONTROL, SHIFT, KeyCode.F1);
    inFront("Call Stack", "Lexicals", "Symbol Tables", "Object Graph", "Console");
    window.focusedOn("#lexicals");
  }

  @Test
  void theKeyboardGoesToTheSourceWhenItsPaneIsPutAway() {
    open();
    window.press(CONTROL, KeyCode.DIGIT4).focusedOn("#symbols").press(CONTROL, SHIFT, KeyCode.F4);
    window.focusedOn("#sources");
  }

  @Test
  void aPaneThatALayoutClosesIsOneKeyAway() {
    open();
    window.press(CONTROL, SHIFT, KeyCode.F2).press(CONTROL, KeyCode.DIGIT5).focusedOn("#graph");
    window.shows("#graph", "main program").shows("#lexicals", "special");
  }

  @Test
  void placesAndSizesAreKeptForNextTime() {
    open();
    drag("output", () -> within("#sources", 0.5, 0.9));
    hasGroup("output");
    window.until(
        () -> assertThat(box("Output").getMinY()).isGreaterThan(box("#sources").getMaxY()));
    double before = DebugWindow.ask(() -> box("#sources").getWidth());
    Point2D divider = DebugWindow.ask(() -> within("#sources", 1, 0.5).add(2, 0));
    window.robot().drag(divider, MouseButton.PRIMARY).dropTo(divider.add(-200, 0));
    window.until(() -> assertThat(box("#sources").getWidth()).isCloseTo(before - 200, offset(5.0)));
    window.close();
    open();
    window.until(
        () -> {
          assertThat(box("Output").getMinY()).isGreaterThan(box("#sources").getMaxY());
          assertThat(box("Output").getWidth()).isCloseTo(before - 200, offset(5.0));
        });
  }

  @Test
  void aFileOfVersion1OpensWithAllThatItKept() {
    openWith(
        """
        {
          "version": 1,
          "dark": true,
          "zoom": 110,
          "layout": {
            "width": 1200,
            "height": 700,
            "maximized": false,
            "shares": {
              "UPPER": 45.0, "LOWER": 55.0, "CENTRE": 75.0, "SIDE": 25.0,
              "FRAMES": 20.0, "VALUES": 25.0, "PACKAGES": 30.0, "TEXT": 25.0
            },
            "hidden": ["graph"]
          },
          "recent": ["/home/me/report.pl"]
        }
        """);
    inFront("Call Stack", "Lexicals", "Symbol Tables", "Class", "Console");
    window.until(
        () -> {
          assertThat(box("#sources").getWidth()).isCloseTo(900, offset(8.0));
          Map.of("Call Stack", 240, "Lexicals", 300, "Symbol Tables", 360, "Console", 300)
              .forEach(
                  (pane, width) ->
                      assertThat(box(pane).getWidth()).as(pane).isCloseTo(width, offset(8.0)));
          double upper = box("#sources").getHeight();
          double lower = box("Console").getMaxY() - box("#sources").getMaxY();
          assertThat(upper / (upper + lower)).isCloseTo(0.45, offset(0.03));
          assertThat(window.bench().appearance().dark().get()).isTrue();
          assertThat(window.bench().appearance().zoom().get()).isEqualTo(110);
          assertThat(window.bench().preferences().user().recent()).contains("/home/me/report.pl");
        });
  }

  @Test
  void aLayoutThatRepeatsOrLacksPanesStillShowsEachOnce() {
    openWith(
        """
        {"version": 2, "layout": {"hidden": ["source"], "panes": {"kind": "ROW", "parts": [
          {"kind": "TABS", "tabs": ["stack", "source", "unknown"]},
          {"kind": "COLUMN"},
          {"kind": "TABS", "share": -3, "tabs": ["stack", "console"]}]}}}
        """);
    hasGroup("source");
    window.until(
        () ->
            assertThat(window.bench().dock().groups().stream().flatMap(List::stream))
                .doesNotHaveDuplicates()
                .hasSameSizeAs(window.bench().paneActions()));
  }

  private void open() {
    write("main.pl", "print 'printed';\n");
    window = DebugWindow.on(folder, "main.pl").stoppedAt("main.pl:1");
    window.until(() -> assertThat(box("#tab-console").getWidth()).isPositive());
  }

  private void openWith(String settings) {
    write("settings/window.json", settings);
    open();
  }

  private void write(String name, String text) {
    try {
      Files.createDirectories(folder.resolve(name).getParent());
      Files.writeString(folder.resolve(name), text);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void drag(String pane, Supplier<Point2D> to) {
    hold(pane, to);
    window.robot().release(MouseButton.PRIMARY);
  }

  private void hold(String pane, Supplier<Point2D> to) {
    AtomicReference<Point2D> tab = new AtomicReference<>();
    window.until(
        () -> {
          Point2D now = within("#tab-" + pane, 0.3, 0.5);
          assertThat(tab.getAndSet(now)).as("a tab that has come to rest").isEqualTo(now);
        });
    Point2D end = DebugWindow.ask(to);
    window.robot().drag(tab.get(), MouseButton.PRIMARY).moveTo(end);
  }

  private void hasGroup(String... ids) {
    window.until(() -> assertThat(window.bench().dock().groups()).contains(List.of(ids)));
  }

  private void inFront(String... titles) {
    window.until(
        () ->
            assertThat(window.bench().dock().inFront())
                .containsOnlyKeys(titles)
                .allSatisfy(
                    (title, pane) -> {
                      assertThat(Sight.isOnShow(pane) && pane.getScene() != null)
                          .as(title)
                          .isTrue();
                      assertThat(pane.getLayoutBounds().getHeight()).as(title).isGreaterThan(50);
                    }));
  }

  /** Where a node is on the screen, by a selector or by the title of a pane that is in front. */
  private Bounds box(String name) {
    Node node =
        Objects.requireNonNullElseGet(
            window.bench().dock().inFront().get(name), () -> window.find(name));
    return node.localToScreen(node.getLayoutBounds());
  }

  /** A point of the screen, by fractions of a node's width and height. */
  private Point2D within(String selector, double across, double down) {
    Bounds box = box(selector);
    return new Point2D(
        box.getMinX() + box.getWidth() * across, box.getMinY() + box.getHeight() * down);
  }
}
