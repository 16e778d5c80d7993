package nacre.core.provenance;

import java.util.ArrayList;
import java.util.List;
import nacre.core.provenance.Source.Constructed;
import nacre.protocol.data.Frame;
import nacre.protocol.data.Referent;
import nacre.protocol.data.Slot;
import nacre.protocol.data.Value;
import org.jspecify.annotations.Nullable;

/** Finds the constructor that made an array or hash which the recording has just come to have. */
final class Constructors {
  private static final int DEEPEST = 20;

  private final Steps steps;
  private final int step;
  private final Referent container;
  private final List<Constructed> found = new ArrayList<>();

  private Constructors(Steps steps, int step, Referent container) {
    this.steps = steps;
    this.step = step;
    this.container = container;
  }

  /** The one that is where the statements put it, or else all whose contents agree. */
  static List<Constructed> of(Steps steps, int step, Referent container, List<Evaluator> ran) {
    Constructors search = new Constructors(steps, step, container);
    ran.forEach(search::followStores);
    return search.found.size() == 1
        ? search.found
        : ran.stream()
            .flatMap(each -> each.constructed().stream().filter(made -> !mayBeCopied(made, each)))
            .filter(search::agrees)
            .toList();
  }

  /** A library that is given a hash of fields mostly keeps a copy. */
  private static boolean mayBeCopied(Constructed made, Evaluator evaluator) {
    return made.type().equals("HASH")
        && evaluator.calls.sites().stream()
            .anyMatch(site -> site.callee() == null && site.arguments().contains(made));
  }

  private void followStores(Evaluator evaluator) {
    for (Storage.Write write : evaluator.storage.writes()) {
      Value value =
          write.target().find(steps, step).flatMap(steps.state(step).places()::value).orElse(null);
      if (value != null && write.isWhole()) {
        followItems(write.values(), value.target(), 0);
      } else if (value != null) {
        follow(write.values().get(0), value, 0);
      }
    }
    for (CallSite site : evaluator.calls.sites()) {
      Invocation callee = site.callee();
      if (callee != null && callee.entry() == step) {
        Frame frame = steps.frame(step, callee.depth());
        for (int index = 0; index < frame.arguments().size(); index++) {
          Source given = Lists.at(site.arguments(), index, frame.argumentCount(), Lists.NOTHING);
          follow(given, frame.arguments().get(index), 0);
        }
      }
    }
  }

  private void follow(Source source, Value value, int depth) {
    Referent target = value.target();
    if (target != null && Lists.withoutHops(source) instanceof Constructed made) {
      if (target.id() == container.id() && agrees(made) && !found.contains(made)) {
        found.add(made);
      } else if (depth < DEEPEST && target.type().equals(made.type())) {
        followItems(made.items(), target, depth + 1);
      }
    }
  }

  private void followItems(List<Source> items, @Nullable Referent all, int depth) {
    if (all != null && steps.state(step).birthOf(all.id()).isPresent()) {
      for (Slot slot : slots(all)) {
        if (slot.value().target() != null) {
          follow(item(items, all, slot), slot.value(), depth);
        }
      }
    }
  }

  private List<Slot> slots(Referent all) {
    return steps.state(step).contents(all.id()).slots().stream()
        .filter(slot -> slot.role() == Slot.Role.KEY || slot.role() == Slot.Role.INDEX)
        .filter(slot -> Values.known(slot.value()) != null)
        .toList();
  }

  private static Source item(List<Source> items, Referent all, Slot slot) {
    return slot.role() == Slot.Role.KEY
        ? Lists.forKey(items, slot.name())
        : Lists.at(items, Integer.parseInt(slot.name()), (int) all.size(), Lists.NOTHING);
  }

  private boolean agrees(Constructed made) {
    List<Source> items = made.items();
    boolean isSized =
        container.type().equals("ARRAY")
            ? items.size() == container.size()
            : items.size() >= 2 * container.size() - 1;
    return container.type().equals(made.type())
        && (isSized || !Lists.isCounted(items))
        && slots(container).stream()
            .noneMatch(
                slot ->
                    Lists.giving(item(items, container, slot), Values.known(slot.value()))
                        .isEmpty());
  }
}
