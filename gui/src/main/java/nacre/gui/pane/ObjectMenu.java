package nacre.gui.pane;

import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import nacre.core.heap.Heap;
import nacre.core.heap.HeapText;
import nacre.core.heap.ObjectStops;
import nacre.protocol.data.Referent;
import nacre.protocol.heap.Instance;

/** What can be done with a value wherever it is shown: in a tree, or on a card. */
public final class ObjectMenu {
  private ObjectMenu() {}

  /**
   * Adds the items to a menu.
   *
   * @param selected the id of the referent that they apply to, if there is one
   */
  public static void addTo(KeyedMenu menu, PaneHost host, Supplier<Optional<Long>> selected) {
    BooleanSupplier applies = () -> host.stop().isPresent() && selected.get().isPresent();
    Function<Consumer<Long>, Runnable> onSelected =
        action -> () -> selected.get().ifPresent(action);
    menu.add(
        "Inspect and Show Holders",
        "Shortcut+Shift+H",
        "Show it in depth, with all that keeps it alive.",
        applies,
        onSelected.apply(host.inspectRequests()::send));
    menu.add(
        "Show Class",
        "Shortcut+Shift+K",
        "Show its class's ancestors and methods.",
        applies,
        onSelected.apply(id -> withObject(host, id, host.classRequests()::send)));
    menu.add(
        "Customise Class…",
        "Shortcut+Shift+U",
        "Give its class a summary, or make it a leaf or hidden in the graph.",
        applies,
        onSelected.apply(id -> withObject(host, id, host.ruleRequests()::send)));
    menu.add(
        "Go to Bless Site",
        "Shortcut+Shift+B",
        "Open the line that made it an object.",
        applies,
        onSelected.apply(id -> goToBlessSite(host, id)));
    menu.add(
        "Stop When Destroyed",
        "Shortcut+Shift+X",
        "Stop once this one value has been freed.",
        applies,
        onSelected.apply(id -> stopAtDestroy(host, id)));
  }

  /** Stops when the slot at an index of a referent changes. */
  public static void stopAtChange(PaneHost host, long id, long index) {
    host.act(
        selection ->
            new ObjectStops(selection.session())
                .atChange(
                    selection.stop(),
                    id,
                    selection.state().slots(id, index, 1, 0).slots().get(0).name()),
        watch -> host.report("The program will stop when " + watch.perl() + " changes."));
  }

  private static void withObject(PaneHost host, long id, Consumer<Referent> action) {
    host.read(
        selection -> selection.state().slots(id, 0, 0, 0).referent(),
        referent -> {
          if (referent.className() == null) {
            host.report(referent.plainName() + " is not an object.");
          } else {
            action.accept(referent);
          }
        });
  }

  private static void goToBlessSite(PaneHost host, long id) {
    host.read(
        selection -> Heap.of(selection.stop()).valueDetails(id).instance(),
        instance -> {
          List<Instance.Blessing> all = instance.blessings();
          String name = instance.referent().plainName();
          if (all.isEmpty()) {
            host.report(
                name
                    + (instance.referent().className() == null
                        ? " is not an object."
                        : " was blessed by XS code, or while objects were not tracked."));
          } else {
            host.showSource(all.get(all.size() - 1).file(), all.get(all.size() - 1).line());
            host.report(name + " was " + HeapText.history(instance) + ".");
          }
        });
  }

  private static void stopAtDestroy(PaneHost host, long id) {
    host.act(
        selection ->
            new ObjectStops(selection.session())
                .atDestroy(selection.stop(), id)
                .rule()
                .site()
                .name(),
        number ->
            host.report(
                "The program will stop when "
                    + Instance.nameOf(Long.parseLong(number))
                    + " has been destroyed."));
  }
}
