package nacre.gui.attach;

import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.function.Consumer;
import javafx.application.Platform;
import javafx.scene.control.CheckBox;
import javafx.scene.control.Label;
import javafx.scene.control.TextField;
import nacre.core.launch.ListenConfig;
import nacre.gui.pane.Controls;
import nacre.gui.pane.Form;
import nacre.gui.pane.ThemedDialog;
import nacre.gui.workbench.Workbench;
import nacre.protocol.data.DebugException;

/** Asks how to listen. Every field may be left empty, and keeps its text for the next time. */
final class ListenDialog {
  private final Workbench bench;
  private final Consumer<ListenConfig> then;
  private final TextField port = Controls.field("listen-port", "7427, or any that is free");
  private final TextField host = Controls.field("listen-host", ListenConfig.DEFAULT.host());
  private final TextField agent =
      Controls.field("listen-agent", "Only for another user or machine: where to write the agent");
  private final TextField paths =
      Controls.field("listen-paths", "Such as /srv/app=/home/me/app; /opt/lib=/home/me/lib");
  private final CheckBox waits = new CheckBox("A program waits until Nacre listens");
  private final Label problem = Controls.label("", "form-problem");

  ListenDialog(Workbench bench, Consumer<ListenConfig> then) {
    this.bench = bench;
    this.then = then;
    problem.setId("listen-problem");
  }

  void show() {
    problem.setText("");
    Form form =
        new Form()
            .row("_Port", port)
            .row("_Address", host)
            .row("Agent's _folder", agent)
            .row("Paths _there=here", paths)
            .under(waits)
            .under(problem);
    new ThemedDialog(bench.root(), "Listen for Programs")
        .add(form)
        .dismiss("Cancel")
        .accept("Listen", this::listen)
        .show(port);
  }

  private boolean listen() {
    try {
      ListenConfig chosen = chosen();
      // Not now: this dialog is to be gone before one about unsaved edits can come.
      Platform.runLater(() -> then.accept(chosen));
      return true;
    } catch (DebugException | InvalidPathException e) {
      problem.setText(e.getMessage());
      return false;
    }
  }

  private ListenConfig chosen() {
    ListenConfig chosen = ListenConfig.DEFAULT.waiting(waits.isSelected());
    if (!port.getText().isBlank()) {
      chosen = chosen.onPort(ListenConfig.parsePort(port.getText().strip()));
    }
    if (!host.getText().isBlank()) {
      chosen = chosen.onHost(host.getText().strip());
    }
    if (!agent.getText().isBlank()) {
      chosen = chosen.withAgent(Path.of(agent.getText().strip()));
    }
    for (String pair : paths.getText().split(";", -1)) {
      chosen = pair.isBlank() ? chosen : chosen.mapping(pair.strip());
    }
    return chosen;
  }
}
