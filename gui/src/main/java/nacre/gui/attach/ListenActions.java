package nacre.gui.attach;

import java.util.List;
import java.util.Optional;
import javafx.beans.property.BooleanProperty;
import javafx.beans.property.SimpleBooleanProperty;
import nacre.core.launch.AttachInstructions;
import nacre.core.session.Session;
import nacre.core.session.SessionEvent;
import nacre.gui.action.Action;
import nacre.gui.action.Actions;
import nacre.gui.pane.Banner;
import nacre.gui.pane.ThemedDialog;
import nacre.gui.workbench.Workbench;
import org.jspecify.annotations.Nullable;
import org.kordamp.ikonli.codicons.Codicons;

/** Listening for programs that someone else starts: the actions, and the strip that says so. */
public final class ListenActions {
  private final Workbench bench;
  private final Banner strip = new Banner("listening");
  private final BooleanProperty listens = new SimpleBooleanProperty();
  private @Nullable AttachInstructions shown;
  private @Nullable ThemedDialog settings;
  private boolean waiting;

  private ListenActions(Workbench bench) {
    this.bench = bench;
  }

  public static void install(Workbench bench) {
    ListenActions attaching = new ListenActions(bench);
    ListenDialog dialog =
        new ListenDialog(bench, how -> bench.leave(() -> bench.runner().listen(how, List.of())));
    bench
        .actions()
        .add(
            Actions.Heading.FILE,
            new Action(
                    "listen",
                    "Listen for Programs…",
                    "Debug a perl that prove, a web server, cron or a container starts.",
                    dialog::show)
                .keys("Shortcut+Shift+L")
                .icon(Codicons.RADIO_TOWER),
            new Action(
                    "listen-settings",
                    "Settings for Programs…",
                    "Show what to give a perl so that it connects.",
                    attaching::showSettings)
                .enabledWhen(attaching.listens));
    bench.addStrip(attaching.strip);
    bench.host().session().addListener((property, before, now) -> attaching.refresh());
    bench
        .host()
        .events()
        .listen(
            event -> {
              if (event instanceof SessionEvent.TargetsChanged) {
                attaching.refresh();
              }
            });
  }

  private Optional<AttachInstructions> attachInstructions() {
    return bench.host().session().get().flatMap(Session::attachInstructions);
  }

  private void refresh() {
    AttachInstructions now = attachInstructions().orElse(null);
    boolean waited = waiting;
    waiting = now != null && bench.host().session().get().orElseThrow().targets().isEmpty();
    listens.set(now != null);
    if (now == null || !waiting) {
      strip.clear();
      if (waited) {
        closeSettings();
      }
    } else if (!waited) {
      strip
          .say("Waiting for a program on " + now.host() + ":" + now.port() + ".")
          .offer("Show Settings", this::showSettings);
      if (!now.equals(shown)) {
        showSettings();
      }
    }
    if (waiting != waited && !bench.host().hasFrames()) {
      bench.host().refresh();
    }
  }

  private void showSettings() {
    closeSettings();
    shown = attachInstructions().orElse(null);
    if (shown != null) {
      settings = AttachInstructionsDialog.show(bench.root(), shown);
    }
  }

  private void closeSettings() {
    if (settings != null) {
      settings.close();
      settings = null;
    }
  }
}
