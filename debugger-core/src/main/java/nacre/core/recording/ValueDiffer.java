package nacre.core.recording;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import nacre.protocol.data.Contents;
import nacre.protocol.data.Referent;
import nacre.protocol.data.Slot;
import nacre.protocol.data.StepSnapshot;

/** Finds which slots really changed, among values that the agent says may have. */
final class ValueDiffer {
  private record Known(Referent referent, long leftOut, List<Step.Part> parts) {}

  private record Name(Slot.Role role, String name) {}

  private final Map<Long, Known> known = new HashMap<>();

  /** The values that are gone. A whole snapshot says so by not having them. */
  List<Long> freed(StepSnapshot snapshot) {
    Set<Long> gone = new LinkedHashSet<>(snapshot.freed());
    if (snapshot.whole()) {
      gone.addAll(known.keySet());
      snapshot.contents().forEach(contents -> gone.remove(contents.referent().id()));
    }
    gone.removeIf(id -> known.remove(id) == null);
    return List.copyOf(gone);
  }

  List<Step.Change> changes(StepSnapshot snapshot) {
    List<Step.Change> changes = new ArrayList<>();
    for (Contents contents : snapshot.contents()) {
      List<Step.Part> parts = contents.slots().stream().map(Step.Part::of).toList();
      note(new Known(contents.referent(), contents.total() - parts.size(), parts), changes);
    }
    // What lies past the agent's bounds is known only from the references to it.
    for (Contents contents : snapshot.contents()) {
      for (Slot slot : contents.slots()) {
        Referent target = slot.value().target();
        Known old = target == null ? null : known.get(target.id());
        if (target != null && (old == null || old.leftOut < 0)) {
          note(new Known(target, -1, List.of()), changes);
        }
      }
    }
    return changes;
  }

  private void note(Known now, List<Step.Change> changes) {
    Referent referent = now.referent;
    Known old = known.put(referent.id(), now);
    if (now.equals(old)) {
      return;
    }
    Referent is = ValueHistory.sized(referent, 0, 0);
    boolean isSame = old != null && ValueHistory.sized(old.referent, 0, 0).equals(is);
    List<Step.Part> before = old == null ? List.of() : old.parts;
    int shift = 0;
    List<Step.Part> fewest = differences(before, now.parts, 0);
    if (isSame && is.type().equals("ARRAY") && fewest.size() > 2) {
      int shorter = (int) (old.referent.size() - referent.size());
      for (int guess : new int[] {shorter, 1, -1}) {
        List<Step.Part> shifted = differences(before, now.parts, guess);
        if (shifted.size() < fewest.size()) {
          fewest = shifted;
          shift = guess;
        }
      }
    }
    changes.add(
        new Step.Change(
            referent.id(), isSame ? null : is, referent.size(), now.leftOut, shift, fewest));
  }

  private static List<Step.Part> differences(
      List<Step.Part> before, List<Step.Part> after, int shift) {
    Map<Name, Step.Part> left = new LinkedHashMap<>();
    for (Step.Part part : before) {
      Step.Part moved =
          shift != 0 && part.role() == Slot.Role.INDEX
              ? part.named(Long.toString(Long.parseLong(part.name()) - shift))
              : part;
      left.put(new Name(moved.role(), moved.name()), moved);
    }
    List<Step.Part> found = new ArrayList<>();
    for (Step.Part part : after) {
      if (!part.equals(left.remove(new Name(part.role(), part.name())))) {
        found.add(part);
      }
    }
    left.values().forEach(part -> found.add(part.removed()));
    return found;
  }
}
