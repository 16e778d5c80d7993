package nacre.gui.workbench;

import javafx.css.PseudoClass;
import javafx.scene.control.Label;
import javafx.scene.layout.HBox;
import javafx.scene.layout.Priority;
import javafx.scene.layout.Region;
import nacre.core.selection.Selection;
import nacre.core.session.Status;
import nacre.core.value.PerlText;
import nacre.gui.pane.Controls;
import nacre.gui.pane.DelayedTask;
import nacre.gui.pane.PaneHost;
import nacre.gui.program.Runner;
import nacre.protocol.data.StopInfo;
import org.kordamp.ikonli.codicons.Codicons;
import org.kordamp.ikonli.javafx.FontIcon;

/** Says what the program is doing and why it stopped, and passes on what panes report. */
public final class StatusBar extends HBox {
  private final PaneHost host;
  private final FontIcon icon = new FontIcon(Codicons.INFO);
  private final Label state = Controls.label("", "status-state");
  private final Label message = Controls.label("", "status-message");

  StatusBar(PaneHost host, Runner runner) {
    this.host = host;
    getStyleClass().add("status-bar");
    state.setId("status");
    state.setGraphic(icon);
    message.setId("message");
    message.setMaxWidth(Double.MAX_VALUE);
    message.setPrefWidth(0);
    message.setMinWidth(0);
    setHgrow(message, Priority.ALWAYS);
    Controls.explainOnHover(state, state::getText);
    Controls.explainOnHover(message, message::getText);
    getChildren().addAll(state, new ActivityIndicator(host, runner), message);
    DelayedTask reading = new DelayedTask(() -> message.setText(""));
    host.messages()
        .listen(
            text -> {
              message.setText(PerlText.oneLine(text, 1000));
              reading.start(20_000);
            });
    host.status().addListener((property, before, now) -> forgetMessage(now));
    host.onRefresh(this::refresh);
    refresh();
  }

  /** Adds something small at the right-hand end. */
  public void add(Region item) {
    item.setMinWidth(USE_PREF_SIZE);
    getChildren().add(item);
  }

  private void forgetMessage(Status now) {
    if (now instanceof Status.Running) {
      message.setText("");
    }
  }

  private void refresh() {
    Status status = host.status().get();
    boolean hasGoneBack = host.selection().filter(Selection::hasGoneBack).isPresent();
    state.setText(
        host.session()
            .get()
            .map(session -> StopText.of(status, session, hasGoneBack))
            .orElse("No program is open"));
    boolean failed =
        (status instanceof Status.Exited exited && exited.code() != 0)
            || host.stop()
                .filter(
                    stop ->
                        stop.reason() == StopInfo.Reason.DIE
                            || stop.reason() == StopInfo.Reason.FAIL)
                .isPresent();
    state.pseudoClassStateChanged(PseudoClass.getPseudoClass("failed"), failed);
    if (failed) {
      icon.setIconCode(Codicons.ERROR);
    } else if (status instanceof Status.Running) {
      icon.setIconCode(Codicons.PLAY);
    } else {
      icon.setIconCode(host.hasFrames() ? Codicons.DEBUG_PAUSE : Codicons.DEBUG_STOP);
    }
  }
}
