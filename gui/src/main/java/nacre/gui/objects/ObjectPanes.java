package nacre.gui.objects;

import java.util.function.Supplier;
import nacre.gui.dock.Area;
import nacre.gui.workbench.Workbench;

/**
 * Adds the panes that are about objects and classes, and brings each forward when it is asked for.
 */
public final class ObjectPanes {
  private ObjectPanes() {}

  public static void install(Workbench bench) {
    add(
        bench,
        "objects",
        "Objects",
        Area.PACKAGES,
        "Shortcut+Shift+J",
        () -> new ObjectsPane(bench.host()));
    add(bench, "inspector", "Inspector", Area.TEXT, "Shortcut+Shift+I", () -> inspector(bench));
    add(bench, "class", "Class", Area.SIDE, "Shortcut+Shift+Y", () -> classes(bench));
  }

  private static LazyPane inspector(Workbench bench) {
    InspectorPane inspector = new InspectorPane(bench.host());
    bench
        .host()
        .inspectRequests()
        .listen(
            id -> {
              inspector.inspect(id);
              bench.dock().show("inspector");
            });
    return inspector;
  }

  private static LazyPane classes(Workbench bench) {
    ClassPane classes = new ClassPane(bench.host());
    bench
        .host()
        .classRequests()
        .listen(
            object -> {
              classes.showClassOf(object);
              bench.dock().show("class");
            });
    return classes;
  }

  private static void add(
      Workbench bench, String id, String title, Area area, String key, Supplier<LazyPane> maker) {
    bench.addPane(
        id,
        title,
        area,
        key,
        () -> {
          LazyPane pane = maker.get();
          pane.readWhile(bench.dock().isInFront(id));
          return pane;
        });
  }
}
