package nacre.gui.workbench;

import javafx.application.Platform;
import javafx.scene.control.Button;
import javafx.scene.control.Label;
import javafx.scene.layout.HBox;
import nacre.core.heap.HeapText;
import nacre.core.session.SessionEvent;
import nacre.gui.pane.Controls;
import nacre.gui.pane.DelayedTask;
import nacre.gui.pane.PaneHost;
import nacre.gui.program.Runner;
import nacre.protocol.message.Notice;

/**
 * Says what the stopped program is being kept busy with, a typed line or a walk of the heap, and
 * offers to cancel it. It is in the status bar, where it covers no answer.
 */
final class ActivityIndicator extends HBox {
  /** A line that is answered sooner than this is not worth a word. */
  private static final long PATIENCE_MILLIS = 300;

  private final PaneHost host;
  private final Runner runner;
  private final Label text = Controls.label("", "status-message");
  private final DelayedTask patience = new DelayedTask(this::noteBusy);
  private boolean busy;
  private String progress = "";

  ActivityIndicator(PaneHost host, Runner runner) {
    this.host = host;
    this.runner = runner;
    setId("activity");
    getStyleClass().add("status-progress");
    setMinWidth(USE_PREF_SIZE);
    managedProperty().bind(visibleProperty());
    setVisible(false);
    runner.commands().addListener((property, before, now) -> waitAgain());
    host.status().addListener((property, before, now) -> waitAgain());
    host.pending().addListener((property, before, now) -> show());
    host.streams()
        .listen(
            event -> {
              if (event instanceof SessionEvent.Reported reported
                  && reported.notice() instanceof Notice.Walking walking) {
                Platform.runLater(
                    () -> {
                      progress = HeapText.progress(walking.values());
                      show();
                    });
              }
            });
  }

  /** A command such as {@code c} lasts while the program runs, which the status bar says anyway. */
  private void waitAgain() {
    if (runner.commands().get() > 0 && host.stop().isPresent()) {
      patience.start(PATIENCE_MILLIS);
    } else {
      patience.stop();
      busy = false;
      progress = "";
      show();
    }
  }

  private void noteBusy() {
    busy = true;
    show();
  }

  private void show() {
    if (host.pending().get() == 0 && runner.commands().get() == 0) {
      progress = "";
    }
    String sentence = ((busy ? "The console is busy. " : "") + progress).strip();
    text.setText(sentence);
    setVisible(!sentence.isEmpty());
    if (isVisible() && getChildren().isEmpty()) {
      getChildren().addAll(text, cancelButton());
    }
  }

  private Button cancelButton() {
    Button cancel = new Button("Cancel");
    cancel.getStyleClass().add("small");
    cancel.setFocusTraversable(false);
    cancel.setOnAction(event -> runner.pause());
    Controls.explainOnHover(cancel, () -> Controls.tip("Cancel", "F6", "Interrupt it."));
    return cancel;
  }
}
