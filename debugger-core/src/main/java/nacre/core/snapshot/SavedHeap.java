package nacre.core.snapshot;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import nacre.protocol.data.Mark;
import nacre.protocol.data.Slot;
import nacre.protocol.data.Value;
import nacre.protocol.message.HeapQuery;
import nacre.protocol.message.Request;

/** Answers from a snapshot the requests about its walk of the heap. */
final class SavedHeap {
  private static final int ROOTS_IN_LINE = 1000;
  private static final int NAMES_PER_LINK = 20;

  private final SnapshotState state;
  private final Snapshot file;

  SavedHeap(SnapshotState state) {
    this.state = state;
    file = state.file;
  }

  /** None for a request about something else. */
  Optional<?> answer(Request<?> request) {
    if (request instanceof HeapQuery.Walk asked) {
      return Optional.of(walk(asked));
    } else if (request instanceof HeapQuery.Roots asked) {
      return Optional.of(roots(asked.indexes()));
    } else if (request instanceof HeapQuery.Links asked) {
      return Optional.of(asked.hops().stream().flatMap(this::links).toList());
    }
    return Optional.empty();
  }

  private HeapQuery.Walked walk(HeapQuery.Walk asked) {
    HeapQuery.Walked summary =
        file.find("heap", "", HeapQuery.Walked.class)
            .orElseThrow(() -> SnapshotState.missing("The heap did not fit in the snapshot."));
    if (asked.known().equals(summary.id())) {
      return summary;
    }
    try {
      return summary.withChunks(
          IntStream.iterate(0, index -> index + 1)
              .mapToObj(index -> file.find("graph", index, String.class))
              .takeWhile(Optional::isPresent)
              .map(chunk -> HexFormat.of().parseHex(chunk.orElseThrow()))
              .toList());
    } catch (IllegalArgumentException e) {
      throw file.damaged();
    }
  }

  private List<HeapQuery.Root> roots(List<Integer> indexes) {
    Map<Integer, List<HeapQuery.Root>> lines = new HashMap<>();
    List<HeapQuery.Root> roots = new ArrayList<>();
    for (int index : indexes) {
      int at = index % ROOTS_IN_LINE;
      List<HeapQuery.Root> line =
          lines.computeIfAbsent(
              index - at, first -> file.list("roots", first, HeapQuery.Root.class));
      roots.add(
          at < line.size()
              ? line.get(at)
              : new HeapQuery.Root("a variable whose name was not saved", -1, false));
    }
    return roots;
  }

  /** An element's slot tells its link. Any other link has been saved as such. */
  private Stream<HeapQuery.Edge> links(HeapQuery.Hop hop) {
    Set<Long> wanted = Set.copyOf(hop.to());
    Stream<HeapQuery.Edge> ofElements =
        file.value(hop.from()).stream()
            .flatMap(value -> state.values.slotsTo(value, wanted, NAMES_PER_LINK).stream())
            .filter(slot -> slot.role() == Slot.Role.KEY || slot.role() == Slot.Role.INDEX)
            .flatMap(
                slot ->
                    Stream.ofNullable(slot.value().target())
                        .filter(target -> slot.value().kind() == Value.Kind.REFERENCE)
                        .map(
                            target ->
                                new HeapQuery.Edge(
                                    hop.from(),
                                    target.id(),
                                    slot.role(),
                                    slot.name(),
                                    slot.value().marks().contains(Mark.WEAK),
                                    false)));
    Stream<HeapQuery.Edge> others =
        file.list("links", hop.from(), HeapQuery.Edge.class).stream()
            .filter(edge -> wanted.contains(edge.to()))
            .map(
                edge ->
                    new HeapQuery.Edge(
                        hop.from(),
                        edge.to(),
                        edge.role(),
                        edge.name(),
                        edge.weak(),
                        edge.variable()));
    return Stream.concat(ofElements, others);
  }
}
