package nacre.tests.window;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import javafx.application.Platform;
import javafx.geometry.Bounds;
import javafx.geometry.Point2D;
import javafx.scene.Node;
import javafx.scene.input.KeyCode;
import javafx.scene.text.Text;
import javafx.stage.Stage;
import javafx.stage.Window;
import nacre.core.launch.Launch;
import nacre.gui.MainWindow;
import nacre.gui.WindowRequest;
import nacre.gui.pane.Controls;
import nacre.gui.workbench.Workbench;
import nacre.tests.TestFolder;
import org.awaitility.Awaitility;
import org.testfx.api.FxRobot;
import org.testfx.api.FxToolkit;
import org.testfx.robot.Motion;

/**
 * A real window on a real perl, worked with the mouse and the keys. Panes are named by their CSS
 * ids, such as {@code #stack}; every check waits for the window to catch up.
 */
public final class DebugWindow implements AutoCloseable {
  /** The checkout. */
  public static final Path ROOT = Path.of(System.getProperty("nacre.root"));

  private static final int PATIENCE_SECONDS = 60;

  private final List<Throwable> faults = new CopyOnWriteArrayList<>();
  private final MainWindow window;
  private final FxRobot robot;
  private int clicks;

  static {
    System.setProperty("testfx.robot.write_sleep", "0");
    System.setProperty("testfx.robot.move_max_count", "1");
    System.setProperty("nacre.home", ROOT.toString());
  }

  /** Opens a window that keeps its settings in {@code settings} under a folder. */
  public DebugWindow(Path folder, WindowRequest request) {
    try {
      FxToolkit.registerPrimaryStage();
    } catch (TimeoutException e) {
      throw new AssertionError(e);
    }
    robot = new FxRobot();
    window =
        ask(
            () -> {
              Platform.setImplicitExit(false);
              Thread.currentThread()
                  .setUncaughtExceptionHandler((thread, fault) -> faults.add(fault));
              MainWindow made = new MainWindow(new Stage(), request, folder.resolve("settings"));
              made.workbench().stage().setX(0);
              made.workbench().stage().setY(0);
              made.workbench().stage().requestFocus();
              return made;
            });
  }

  /** Debugs a program, from a folder that it may or may not be in. */
  public static DebugWindow on(Path folder, String program, String... arguments) {
    Launch launch =
        new Launch(
            "perl",
            List.of(),
            program,
            List.of(arguments),
            folder,
            Map.of(),
            Launch.Streams.CAPTURED);
    return new DebugWindow(folder, WindowRequest.of(launch));
  }

  /** Writes a program as {@code main.pl} in a folder, and debugs it. */
  public static DebugWindow onText(Path folder, String perl) throws IOException {
    TestFolder.write(folder, "main.pl", perl);
    return on(folder, "main.pl");
  }

  public static DebugWindow onSample(Path folder, String name) {
    return on(folder, ROOT.resolve("samples").resolve(name).toString());
  }

  /** Works something out on the UI thread. */
  public static <T> T ask(Supplier<T> question) {
    return CompletableFuture.supplyAsync(question, Platform::runLater)
        .orTimeout(PATIENCE_SECONDS, TimeUnit.SECONDS)
        .join();
  }

  public Workbench bench() {
    return window.workbench();
  }

  public FxRobot robot() {
    return robot;
  }

  /** Waits until assertions, which run on the UI thread, hold. */
  public DebugWindow until(Runnable assertions) {
    Awaitility.await()
        .dontCatchUncaughtExceptions()
        .pollInSameThread()
        .pollDelay(java.time.Duration.ZERO)
        .pollInterval(20, TimeUnit.MILLISECONDS)
        .atMost(Integer.getInteger("nacre.patience", PATIENCE_SECONDS), TimeUnit.SECONDS)
        .untilAsserted(
            () -> {
              try {
                CompletableFuture.runAsync(assertions, Platform::runLater).join();
              } catch (CompletionException e) {
                throw e.getCause();
              }
            });
    return this;
  }

  /** Waits for a stop at a place such as {@code zoo.pl:14}, and for the panes to show it. */
  public DebugWindow stoppedAt(String place) {
    return until(
        () -> {
          assertThat(bench().stage().getTitle())
              .as(Sight.of(find("#status")).toString())
              .startsWith(place + " ");
          assertThat(bench().host().hasFrames()).isTrue();
          assertThat(bench().dock().inFront()).as("panes that have been made").isNotEmpty();
          assertThat(bench().host().pending().get()).isZero();
        });
  }

  /** Waits until each text is part of a line of what a node shows, scrolled into view or not. */
  public DebugWindow shows(String selector, String... texts) {
    return until(() -> assertThat(String.join("\n", Sight.of(find(selector)))).contains(texts));
  }

  public DebugWindow lacks(String selector, String text) {
    return until(
        () -> assertThat(String.join("\n", Sight.of(find(selector)))).doesNotContain(text));
  }

  /** The node on show in the topmost window that has one. Call it on the UI thread. */
  public Node find(String selector) {
    List<Window> windows = new ArrayList<>(Window.getWindows());
    Collections.reverse(windows);
    return windows.stream()
        .flatMap(each -> each.getScene().getRoot().lookupAll(selector).stream())
        .filter(Sight::isOnShow)
        .findFirst()
        .orElseThrow(() -> new AssertionError("Nothing on show is " + selector));
  }

  /** Presses keys together, as in {@code press(SHIFT, F11)}. */
  public DebugWindow press(KeyCode... keys) {
    robot.push(keys);
    return this;
  }

  /** Types into whatever has the keyboard. */
  public DebugWindow type(String text) {
    robot.targetWindow(ask(this::topWindow)).write(text);
    return this;
  }

  /** Types a line and presses Enter. */
  public DebugWindow enter(String line) {
    return type(line).press(KeyCode.ENTER);
  }

  /** Types a command in the console, and waits until it has been carried out. */
  public DebugWindow command(String line) {
    press(KeyCode.CONTROL, KeyCode.DIGIT8).focusedOn("#console-input").enter(line);
    return until(() -> assertThat(bench().runner().commands().get()).isZero());
  }

  public DebugWindow focusedOn(String selector) {
    return until(
        () ->
            assertThat(Controls.holdsFocus(find(selector)))
                .as(selector + " has the keyboard")
                .isTrue());
  }

  public DebugWindow click(String selector) {
    return clickOn(() -> find(selector));
  }

  /** Clicks the row, button or label within a node that starts with some text. */
  public DebugWindow click(String selector, String start) {
    return clickOn(() -> Sight.reach(find(selector), start));
  }

  /** Selects a row of a tree and expands it. */
  public DebugWindow expand(String selector, String start) {
    return click(selector, start).press(KeyCode.RIGHT);
  }

  /** Clicks beside a line of the source that is in front. */
  public DebugWindow clickGutter(int line) {
    return clickOn(() -> gutter(line).lookup(".line-number"));
  }

  /** What is drawn beside a line that is in view. Call it on the UI thread. */
  public Node gutter(int line) {
    return find(".source").lookupAll(".line-number").stream()
        .filter(
            number -> Sight.isOnShow(number) && ((Text) number).getText().strip().equals("" + line))
        .map(Node::getParent)
        .findFirst()
        .orElseThrow(() -> new AssertionError("Line " + line + " is not in view"));
  }

  /** Waits until some text is beside a line: values, a problem, or a breakpoint's description. */
  public DebugWindow showsBeside(int line, String text) {
    return until(() -> assertThat(String.join("\n", Sight.of(gutter(line)))).contains(text));
  }

  /** Closes the window, if it is still open, and says what Nacre would exit with. */
  public int exit() {
    ask(
        () -> {
          List.copyOf(Window.getWindows()).stream()
              .filter(
                  each ->
                      each != bench().stage()
                          && !each.getScene().getRoot().lookupAll(".nacre").isEmpty())
              .forEach(Window::hide);
          bench().stage().close();
          return true;
        });
    return window.exit().orTimeout(PATIENCE_SECONDS, TimeUnit.SECONDS).join();
  }

  @Override
  public void close() {
    exit();
    assertThat(faults).as("exceptions on the UI thread").isEmpty();
  }

  private Window topWindow() {
    return Window.getWindows().stream()
        .filter(each -> each instanceof Stage)
        .reduce((below, above) -> above)
        .orElseThrow();
  }

  private DebugWindow clickOn(Supplier<Node> target) {
    AtomicReference<Point2D> point = new AtomicReference<>();
    until(
        () -> {
          assertThat(bench().host().pending().get()).as("reads under way").isZero();
          topWindow().getScene().getRoot().applyCss();
          topWindow().getScene().getRoot().layout();
          Node node = target.get();
          Bounds bounds = node.localToScreen(node.getLayoutBounds());
          Point2D now =
              new Point2D(
                  bounds.getMaxX() - Math.min(30, bounds.getWidth() / 2), bounds.getCenterY());
          assertThat(point.getAndSet(now)).as("a target that has come to rest").isEqualTo(now);
        });
    // Two clicks on one spot would be a double click.
    robot.clickOn(point.get().add(clicks++ % 2 == 0 ? -4 : 4, 0), Motion.DIRECT);
    return this;
  }
}
