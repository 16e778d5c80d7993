package nacre.core.recording;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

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
import org.jspecify.annotations.Nullable;

/** Finds which slots really changed, among values that the agent says may have. */
final class ValueDiffer {
  private record Known(Referent referent, long leftOut, Map<Name, Step.Part> parts) {}

  private record Name(Slot.Role role, String name) {}

  private static final Name TARGET = new Name(Slot.Role.TARGET, "");

  private final Map<Long, Known> known = new HashMap<>();

  /** The values that are gone. A whole snapshot says so by not having them. */
  List<Long> freed(StepSnapshot snapshot) {
    if (snapshot.freed().isEmpty() && !snapshot.whole()) {
      return List.of();
    }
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
    snapshot.assignments().forEach(assignment -> assign(assignment, changes));
    snapshot.patches().forEach(patch -> apply(patch, changes));
    snapshot.scalars().forEach(scalar -> noteScalar(scalar, changes));
    for (Contents contents : snapshot.contents()) {
      Map<Name, Step.Part> parts = new LinkedHashMap<>(2 * contents.slots().size());
      for (Slot slot : contents.slots()) {
        parts.put(new Name(slot.role(), slot.name()), Step.Part.of(slot));
      }
      long leftOut = contents.total() - contents.slots().size();
      note(new Known(contents.referent(), leftOut, parts), changes);
    }
    snapshot.patches().forEach(patch -> noteTargets(patch.contents(), changes));
    snapshot.contents().forEach(contents -> noteTargets(contents, changes));
    return changes;
  }

  /** What lies past the agent's bounds is known only from the references to it. */
  private void noteTargets(Contents contents, List<Step.Change> changes) {
    for (Slot slot : contents.slots()) {
      Referent target = slot.value().target();
      Known old = target == null ? null : known.get(target.id());
      if (target != null && (old == null || old.leftOut < 0)) {
        note(new Known(target, -1, Map.of()), changes);
      }
    }
  }

  private static Step.Part part(Name name, StepSnapshot.Assignment value) {
    String text = requireNonNullElse(value.text(), "");
    return new Step.Part(name.role, name.name, value.kind(), text, 0, Set.of(), value.to());
  }

  private void noteScalar(StepSnapshot.Assignment scalar, List<Step.Change> changes) {
    String type = scalar.to() == 0 ? "SCALAR" : "REF";
    Referent referent =
        new Referent(scalar.id(), type, null, 0, null, null, null, null, null, Set.of());
    note(new Known(referent, 0, Map.of(TARGET, part(TARGET, scalar))), changes);
  }

  private void assign(StepSnapshot.Assignment assignment, List<Step.Change> changes) {
    Known old = known.get(assignment.id());
    if (old != null && old.leftOut >= 0) {
      Name name = new Name(roleIn(old.referent), requireNonNull(assignment.name()));
      Step.Part part = part(name, assignment);
      if (!part.equals(old.parts.put(name, part))) {
        changes.add(
            new Step.Change(
                assignment.id(), null, old.referent.size(), old.leftOut, 0, List.of(part)));
      }
    }
  }

  private static Slot.Role roleIn(Referent container) {
    return container.type().equals("ARRAY") ? Slot.Role.INDEX : Slot.Role.KEY;
  }

  private void apply(StepSnapshot.Patch patch, List<Step.Change> changes) {
    Referent referent = patch.contents().referent();
    Known old = known.get(referent.id());
    if (old == null || old.leftOut < 0) {
      // It was freed later in the same step.
      return;
    }
    Map<Name, Step.Part> parts = patch.shift() == 0 ? old.parts : shifted(old.parts, patch.shift());
    Slot.Role role = roleIn(referent);
    List<Step.Part> found = new ArrayList<>();
    for (String name : patch.removed()) {
      Step.Part gone = parts.remove(new Name(role, name));
      if (gone != null) {
        found.add(gone.removed());
      }
    }
    for (Slot slot : patch.contents().slots()) {
      Step.Part part = Step.Part.of(slot);
      if (!part.equals(parts.put(new Name(role, slot.name()), part))) {
        found.add(part);
      }
    }
    Known now = new Known(referent, patch.contents().total() - parts.size(), parts);
    known.put(referent.id(), now);
    if (!found.isEmpty() || patch.shift() != 0 || !referent.equals(old.referent)) {
      changes.add(change(old, now, patch.shift(), found));
    }
  }

  private void note(Known now, List<Step.Change> changes) {
    Referent referent = now.referent;
    Known old = known.put(referent.id(), now);
    if (now.equals(old)) {
      return;
    }
    Map<Name, Step.Part> before = old == null ? Map.of() : old.parts;
    int shift = 0;
    List<Step.Part> fewest = differences(before, now.parts);
    if (fewest.size() > 2 && referent.type().equals("ARRAY") && old != null && isSame(old, now)) {
      int shorter = (int) (old.referent.size() - referent.size());
      for (int guess : new int[] {shorter, 1, -1}) {
        List<Step.Part> moved = differences(shifted(before, guess), now.parts);
        if (moved.size() < fewest.size()) {
          fewest = moved;
          shift = guess;
        }
      }
    }
    changes.add(change(old, now, shift, fewest));
  }

  private static Step.Change change(
      @Nullable Known old, Known now, int shift, List<Step.Part> parts) {
    Referent is = old != null && isSame(old, now) ? null : ValueHistory.sized(now.referent, 0, 0);
    return new Step.Change(now.referent.id(), is, now.referent.size(), now.leftOut, shift, parts);
  }

  /** Whether they differ in nothing but size and contents. */
  private static boolean isSame(Known old, Known now) {
    return ValueHistory.sized(old.referent, now.referent.id(), now.referent.size())
        .equals(now.referent);
  }

  private static Map<Name, Step.Part> shifted(Map<Name, Step.Part> parts, int shift) {
    Map<Name, Step.Part> moved = new LinkedHashMap<>(2 * parts.size());
    for (Step.Part part : parts.values()) {
      Step.Part renamed =
          part.role() == Slot.Role.INDEX
              ? part.named(Long.toString(Long.parseLong(part.name()) - shift))
              : part;
      moved.put(new Name(renamed.role(), renamed.name()), renamed);
    }
    return moved;
  }

  private static List<Step.Part> differences(
      Map<Name, Step.Part> before, Map<Name, Step.Part> after) {
    List<Step.Part> found = new ArrayList<>();
    after.forEach(
        (name, part) -> {
          if (!part.equals(before.get(name))) {
            found.add(part);
          }
        });
    before.forEach(
        (name, part) -> {
          if (!after.containsKey(name)) {
            found.add(part.removed());
          }
        });
    return found;
  }
}
