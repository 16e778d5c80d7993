package nacre.core.recording;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import nacre.protocol.data.Contents;
import nacre.protocol.data.DebugException;
import nacre.protocol.data.Referent;
import nacre.protocol.data.Slot;
import nacre.protocol.data.StepSnapshot;
import nacre.protocol.data.Value;
import org.jspecify.annotations.Nullable;

/** The recorded values at one step, in the form that the live program gives them. */
final class RecordedValues {
  private static final Set<String> AGGREGATES =
      Set.of("ARRAY", "HASH", "CODE", "IO", "FORMAT", "OBJECT");
  static final Value UNDEF = new Value(Value.Kind.UNDEF, "", 0, Set.of(), null);

  private final Recording recording;
  private final int step;

  RecordedValues(Recording recording, int step) {
    this.recording = recording;
    this.step = step;
  }

  /** All that is known of a value. A last slot stands for those that were left out. */
  Contents contents(long id) {
    ValueHistory.Node node = node(id);
    if (node == null) {
      throw new DebugException(DebugException.Code.NOT_FOUND, "That value was not recorded.");
    }
    List<Slot> slots = new ArrayList<>();
    synchronized (recording) {
      for (Step.Part part : ValueHistory.parts(step, node)) {
        slots.add(new Slot(part.role(), part.name(), value(part)));
      }
    }
    return withLeftOut(node.referent(), slots, node.leftOut());
  }

  static Contents withLeftOut(Referent referent, List<Slot> slots, long leftOut) {
    long missed = leftOut < 0 && referent.size() > 0 ? referent.size() : leftOut;
    if (missed != 0) {
      String count = String.format(Locale.ROOT, slots.isEmpty() ? "%,d " : "%,d more ", missed);
      Value why =
          unavailable("(" + (missed > 1 || !slots.isEmpty() ? count : "") + "not recorded)");
      slots.add(
          switch (referent.type()) {
            case "ARRAY" -> new Slot(Slot.Role.INDEX, Integer.toString(slots.size()), why);
            case "HASH" -> new Slot(Slot.Role.KEY, "…", why);
            case "CODE" -> new Slot(Slot.Role.CAPTURED, "$…", why);
            default -> new Slot(Slot.Role.TARGET, "", why);
          });
    }
    return new Contents(referent, slots, slots.size());
  }

  Value value(StepSnapshot.Held held) {
    Value given = held.value();
    if (given != null) {
      return given;
    }
    ValueHistory.Node node = node(held.address());
    if (node == null) {
      return unavailable("(not recorded)");
    }
    Referent referent = node.referent();
    if (AGGREGATES.contains(referent.type())) {
      return new Value(Value.Kind.AGGREGATE, "", 0, Set.of(), referent);
    } else if (referent.type().equals("GLOB")) {
      return new Value(
          Value.Kind.GLOB, requireNonNullElse(referent.label(), ""), 0, Set.of(), referent);
    }
    List<Slot> slots = contents(held.address()).slots();
    Value first = slots.isEmpty() ? unavailable("(not recorded)") : slots.get(0).value();
    return referent.tiedTo() == null
        ? first
        : new Value(Value.Kind.TIED, referent.tiedTo(), 0, Set.of(), first.target());
  }

  Value value(Step.Part part) {
    ValueHistory.Node target = part.to() == 0 ? null : node(part.to());
    return part.to() != 0 && target == null
        ? unavailable("(not recorded)")
        : new Value(
            requireNonNull(part.kind()),
            part.text(),
            part.length(),
            part.marks(),
            target == null ? null : target.referent());
  }

  ValueHistory.@Nullable Node node(long id) {
    synchronized (recording) {
      return recording.values.at(step, id);
    }
  }

  static Slot cut(Slot slot, int most) {
    Value value = slot.value();
    String text = value.text();
    int length = text.codePointCount(0, text.length());
    if (value.kind() != Value.Kind.STRING || length <= most) {
      return slot;
    }
    String start = text.substring(0, text.offsetByCodePoints(0, most));
    Value shorter =
        new Value(value.kind(), start, Math.max(length, value.length()), value.marks(), null);
    return new Slot(slot.role(), slot.name(), shorter);
  }

  static Value unavailable(String why) {
    return new Value(Value.Kind.UNAVAILABLE, why, 0, Set.of(), null);
  }

  /** Some of the slots, with their strings cut. */
  static Contents page(Contents all, long start, int count, int textLength) {
    List<Slot> page =
        all.slots().stream().skip(start).limit(count).map(slot -> cut(slot, textLength)).toList();
    return new Contents(all.referent(), page, all.total());
  }
}
