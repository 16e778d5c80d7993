package nacre.gui.presentation;

import java.util.Set;
import javafx.beans.property.BooleanProperty;
import javafx.beans.property.SimpleBooleanProperty;
import nacre.gui.action.Action;
import nacre.gui.action.Actions;
import nacre.gui.workbench.Workbench;

/** Large type, and only the source, the graph and the output, for a projector. */
public final class Presentation {
  private static final Set<String> PANES = Set.of("source", "graph", "output");
  private static final int ZOOM = 160;
  private static final double OUTPUT_SHRINK = 0.65;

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
                    () -> bench.dock().showOnly(mode.on.get() ? Set.of() : PANES))
                .keys("Shortcut+Alt+P")
                .checkedWhen(mode.on)
                .enabledWhen(bench.hasProgram().or(mode.on)));
    // Opening any other pane ends it too.
    bench.dock().only().addListener((property, before, now) -> mode.set(now.equals(PANES)));
  }

  private void set(boolean wanted) {
    if (wanted != on.get()) {
      on.set(wanted);
      if (wanted) {
        usualZoom = bench.appearance().zoom().get();
      }
      bench.dock().scale("output", 1, wanted ? OUTPUT_SHRINK : 1 / OUTPUT_SHRINK);
      bench.appearance().zoom().set(wanted ? Math.max(ZOOM, usualZoom) : usualZoom);
    }
  }
}
