package nacre.benchmarks;

import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import javafx.application.Platform;
import javafx.event.Event;
import javafx.event.EventType;
import javafx.scene.Scene;
import javafx.scene.input.KeyCode;
import javafx.scene.input.KeyEvent;
import javafx.stage.Stage;
import nacre.core.launch.Launch;
import nacre.core.session.Status;
import nacre.gui.MainWindow;
import nacre.gui.WindowRequest;
import nacre.gui.pane.PaneHost;
import nacre.protocol.data.Settings;

/** A window that is sent keys, with a stopwatch on what they lead to. */
final class DrivenWindow implements AutoCloseable {
  private static final int KEY_REPEAT_MILLIS = 30;

  private final MainWindow window;
  private final PaneHost host;
  private Runnable afterPulse = () -> {};

  DrivenWindow(Path folder, Path program) {
    this(folder, program, WindowRequest.DEFAULT_SETTINGS);
  }

  DrivenWindow(Path folder, Path program, Settings settings) {
    window =
        ask(
            () ->
                new MainWindow(
                    new Stage(),
                    new WindowRequest(Launch.of(program.toString()), settings, null, null),
                    folder));
    host = window.workbench().host();
    Platform.runLater(() -> scene().addPostLayoutPulseListener(() -> afterPulse.run()));
    settle(() -> true, () -> {});
  }

  /** Milliseconds from a key to the frame in which every pane shows the stop that it led to. */
  double time(KeyCode key) {
    Status before = ask(() -> host.status().get());
    long stops = ask(host::stopCount);
    long start = System.nanoTime();
    long end =
        settle(
            () ->
                host.stopCount() > stops
                    || (host.status().get() instanceof Status.Exited
                        && before instanceof Status.Stopped),
            () -> {
              send(KeyEvent.KEY_PRESSED, key);
              send(KeyEvent.KEY_RELEASED, key);
            });
    return (end - start) / 1e6;
  }

  /** Holds a key down, and gives the most milliseconds that one of its repeats had to wait. */
  double longestStall(KeyCode key, BooleanSupplier done) {
    long longest = 0;
    while (!done.getAsBoolean()) {
      long start = System.nanoTime();
      ask(() -> send(KeyEvent.KEY_PRESSED, key));
      longest = Math.max(longest, System.nanoTime() - start);
      LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(KEY_REPEAT_MILLIS));
    }
    return longest / 1e6;
  }

  boolean hasEnded() {
    return host.selection().orElseThrow().status() instanceof Status.Exited;
  }

  @Override
  public void close() {
    Platform.runLater(window.workbench().stage()::close);
    window.exit().join();
  }

  private long settle(BooleanSupplier moved, Runnable first) {
    CompletableFuture<Long> shown = new CompletableFuture<>();
    Platform.runLater(
        () -> {
          first.run();
          afterPulse =
              () -> {
                boolean rests = host.hasFrames() || host.status().get() instanceof Status.Exited;
                if (rests && moved.getAsBoolean() && host.pending().get() == 0) {
                  shown.complete(System.nanoTime());
                } else {
                  Platform.requestNextPulse();
                }
              };
          Platform.requestNextPulse();
        });
    return shown.orTimeout(2, TimeUnit.MINUTES).join();
  }

  private boolean send(EventType<KeyEvent> type, KeyCode key) {
    Event.fireEvent(scene(), new KeyEvent(type, "", "", key, false, false, false, false));
    return true;
  }

  private Scene scene() {
    return window.workbench().stage().getScene();
  }

  private static <T> T ask(Supplier<T> question) {
    return CompletableFuture.supplyAsync(question, Platform::runLater).join();
  }
}
