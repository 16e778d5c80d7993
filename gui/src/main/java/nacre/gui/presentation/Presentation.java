package nacre.gui.presentation;

import java.util.Set;
import javafx.beans.property.BooleanProperty;
import javafx.beans.property.SimpleBooleanProperty;
import nacre.core.preferences.PaneTree;
import nacre.gui.action.Action;
import nacre.gui.action.Actions;
import nacre.gui.workbench.Workbench;

/** Large type, and only the source, the graph and the output, for a projector. */
public final class Presentation {
  private static final PaneTree PANES =
      PaneTree.column(
          100,
          PaneTree.row(70, PaneTree.group(54, "source"), PaneTree.group(46, "graph")),
          PaneTree.group(30, "output"));
  private static final int ZOOM = 160;

  private final Workbench bench;
  private final BooleanProperty on = new SimpleBooleanProperty();
  private int usualZoom;

  private Presentation(Workbench bench) {
    this.bench = bench;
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
    // Opening any other pane ends it too.
    bench
        .dock()
        .only()
        .addListener((property, before, now) -> mode.set(now.equals(Set.copyOf(PANES.panes()))));
  }

  private void switchOver() {
    if (on.get()) {
      bench.dock().showAll();
    } else {
      bench.dock().showOnly(PANES);
    }
  }

  private void set(boolean wanted) {
    if (wanted != on.get()) {
      on.set(wanted);
      if (wanted) {
        usualZoom = bench.appearance().zoom().get();
      }

      bench.appearance().zoom().set(wanted ? Math.max(ZOOM, usualZoom) : usualZoom);
    }
  }
}
