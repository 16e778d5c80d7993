package nacre.core.export;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import nacre.core.recording.RecordedState;
import nacre.core.value.PerlText;
import nacre.core.value.ValueText;
import nacre.protocol.data.Contents;
import nacre.protocol.data.Referent;
import nacre.protocol.data.Slot;
import nacre.protocol.data.Value;

/**
 * The whole of each value that the page's variables lead to, for a reader who opens one. A value is
 * written when it is first met and when it changes, so a step costs no more than what it changed.
 */
final class PageValues {
  /** A change to a long array writes one run of its slots again, and not all of them. */
  private static final int SLOTS_IN_A_RUN = 32;

  private final Parts parts;
  private final Map<String, List<List<Integer>>> versions = new LinkedHashMap<>();
  private final Map<List<Slot>, Integer> writtenRuns = new HashMap<>();
  private final Set<Long> followed = new HashSet<>();
  private final Deque<Long> due = new ArrayDeque<>();

  PageValues(Parts parts) {
    this.parts = parts;
  }

  /** By id, pairs of a step and the part that has the title and runs of slots from then on. */
  Map<String, List<List<Integer>>> versions() {
    return versions;
  }

  /** A value's whole text, a remark on it, and the id of what it refers to, or else "". */
  List<String> describe(Value value) {
    Referent target = value.target();
    if (target != null) {
      if (followed.add(target.id())) {
        due.add(target.id());
      }
      return List.of(ValueText.summary(value), "", Long.toString(target.id()));
    } else if (value.kind() != Value.Kind.STRING) {
      return List.of(PerlText.printable(ValueText.summary(value)), "", "");
    }
    String remark =
        value.isTruncated()
            ? String.format(Locale.ROOT, "the recorded start of %,d characters", value.length())
            : "";
    return List.of(PerlText.readableLiteral(ValueText.decoded(value)), remark, "");
  }

  /** Writes what has been described since the last call, and what has changed since then. */
  void update(int step, RecordedState state, List<Long> changed) {
    changed.stream().filter(followed::contains).forEach(due::add);
    while (!due.isEmpty()) {
      long id = due.remove();
      state
          .firstSlots(id, Integer.MAX_VALUE, Integer.MAX_VALUE)
          .ifPresent(contents -> write(step, id, contents));
    }
    // The @_ of a frame has no address, and so its changes are not listed.
    followed.removeIf(id -> id < 0);
  }

  private void write(int step, long id, Contents contents) {
    List<Slot> slots = contents.slots();
    List<Integer> runs = new ArrayList<>();
    for (int start = 0; start < slots.size(); start += SLOTS_IN_A_RUN) {
      List<Slot> run = slots.subList(start, Math.min(slots.size(), start + SLOTS_IN_A_RUN));
      runs.add(
          writtenRuns.computeIfAbsent(
              List.copyOf(run), fresh -> parts.of(fresh.stream().map(this::slot).toList())));
    }
    int version = parts.of(List.of(ValueText.summary(contents.referent()), runs));
    List<List<Integer>> history = versions.computeIfAbsent("" + id, key -> new ArrayList<>());
    if (history.isEmpty() || history.get(history.size() - 1).get(1) != version) {
      history.add(List.of(step, version));
    }
  }

  private int slot(Slot slot) {
    return parts.of(
        List.of(PerlText.printable(ValueText.name(slot)), parts.of(describe(slot.value()))));
  }
}
