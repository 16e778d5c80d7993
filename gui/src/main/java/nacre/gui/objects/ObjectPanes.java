package nacre.gui.objects;

import nacre.gui.dock.Area;
import nacre.gui.pane.PaneHost;
import nacre.gui.workbench.Workbench;

/**
 * Adds the panes that are about objects and classes, and brings each forward when it is asked for.
 */
public final class ObjectPanes {
  private ObjectPanes() {}

  public static void install(Workbench bench) {
    PaneHost host = bench.host();
    ObjectsPane objects = new ObjectsPane(host);
    InspectorPane inspector = new InspectorPane(host);
    ClassPane classes = new ClassPane(host);
    add(bench, "objects", "Objects", Area.PACKAGES, "Shortcut+Shift+J", objects);
    add(bench, "inspector", "Inspector", Area.TEXT, "Shortcut+Shift+I", inspector);
    add(bench, "class", "Class", Area.SIDE, "Shortcut+Shift+Y", classes);
    host.inspectRequests()
        .listen(
            id -> {
              inspector.inspect(id);
              bench.dock().show("inspector");
            });
    host.classRequests()
        .listen(
            object -> {
              classes.showClassOf(object);
              bench.dock().show("class");
            });
  }

  private static void add(
      Workbench bench, String id, String title, Area area, String key, LazyPane pane) {
    bench.addPane(id, title, area, key, pane);
    pane.readWhile(bench.dock().isInFront(id));
  }
}
