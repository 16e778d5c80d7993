package nacre.gui.presentation;

import java.util.Set;
import javafx.application.Platform;
import javafx.beans.property.BooleanProperty;
import javafx.css.PseudoClass;
import nacre.core.preferences.PaneTree;
import nacre.core.selection.Selection;
import nacre.core.session.SessionEvent;
import nacre.gui.action.Action;
import nacre.gui.action.Actions;
import nacre.gui.workbench.Workbench;

/** Large type, and only the source, the graph and the output, for a projector. */
public final class Presentation {
  private static final PseudoClass PRESENTING = PseudoClass.getPseudoClass("presenting");
  private static final Set<String> PANES = Set.of("source", "graph", "output");
  private static final int ZOOM = 145;

  private final Workbench bench;
  private final BooleanProperty on;
  private int usualZoom;
  private volatile boolean printed;

  private Presentation(Workbench bench) {
    this.bench = bench;
    on = bench.appearance().presenting();
  }

  public static void install(Workbench bench) {
    Presentation mode = new Presentation(bench);
    bench
        .actions()
        .add(
            Actions.Heading.VIEW,
            new Action(
                    "presentation",
                    "Presentation Mode",
                    "Show only the source, the graph and the output, in large type.",
                    mode::switchOver)
                .keys("Shortcut+Alt+P")
                .checkedWhen(mode.on)
                .enabledWhen(bench.hasProgram().or(mode.on)));
    bench.runner().preparations().listen(session -> mode.setPrinted(false));
    bench
        .host()
        .streams()
        .listen(event -> mode.setPrinted(mode.printed || event instanceof SessionEvent.Output));
    bench.host().onRefresh(mode::followRecording);
    // Opening any other pane ends it too.
    bench.dock().only().addListener((property, before, now) -> mode.set(now.equals(PANES)));
  }

  /** The graph has the whole height. Output has room for its input line until there is some. */
  private PaneTree panes() {
    int output = printed ? 27 : 13;
    return PaneTree.row(
        100,
        PaneTree.column(
            48, PaneTree.group(100 - output, "source"), PaneTree.group(output, "output")),
        PaneTree.group(52, "graph"));
  }

  /** A recording that was opened from a file prints nothing. */
  private void followRecording() {
    if (on.get() && !printed) {
      bench
          .host()
          .selection()
          .flatMap(Selection::timeline)
          .filter(timeline -> !timeline.hasPresent() && timeline.position() >= 0)
          .ifPresent(
              timeline -> setPrinted(!timeline.recording().output(timeline.position()).isEmpty()));
    }
  }

  private void setPrinted(boolean any) {
    if (any != printed) {
      printed = any;
      Platform.runLater(
          () -> {
            if (on.get()) {
              bench.dock().showOnly(panes());
            }
          });
    }
  }

  private void switchOver() {
    if (on.get()) {
      bench.dock().showAll();
    } else {
      bench.dock().showOnly(panes());
    }
  }

  private void set(boolean wanted) {
    if (wanted != on.get()) {
      on.set(wanted);
      if (wanted) {
        usualZoom = bench.appearance().zoom().get();
      }
      bench.root().pseudoClassStateChanged(PRESENTING, wanted);
      followRecording();
      bench.appearance().zoom().set(wanted ? Math.max(ZOOM, usualZoom) : usualZoom);
    }
  }
}
