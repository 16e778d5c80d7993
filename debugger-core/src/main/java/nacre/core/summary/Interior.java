package nacre.core.summary;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import nacre.core.presentation.VariableNode;
import nacre.core.value.ValueText;
import nacre.protocol.data.Mark;
import nacre.protocol.data.Referent;
import nacre.protocol.data.Slot;
import nacre.protocol.data.Value;

/** What lay a few levels inside some values at one stop, to tell at the next which have changed. */
public final class Interior {
  public static final Interior NONE = new Interior(Map.of());

  private static final int LEVELS = 4;

  /** How many referents are read for this alone. What previews have read comes free. */
  private static final int MOST_READ = 60;

  /**
   * One referent. Of a summarised object only the summary counts, since merely using such an object
   * fills its caches.
   *
   * @param whole what must be the same however many parts were read
   */
  private record Entry(
      boolean isSummary, List<Object> whole, List<List<Object>> parts, List<Referent> onward) {
    boolean differsFrom(Entry other) {
      int both = Math.min(parts.size(), other.parts.size());
      return isSummary == other.isSummary
          && (!whole.equals(other.whole)
              || !parts.subList(0, both).equals(other.parts.subList(0, both)));
    }
  }

  private final Map<Long, Entry> byId;

  private Interior(Map<Long, Entry> byId) {
    this.byId = byId;
  }

  static Interior read(Loader loader, Summaries summaries, List<Value> values) {
    Map<Long, Entry> found = new HashMap<>();
    Set<Long> seen = new HashSet<>();
    List<Referent> level = targets(values.stream()).toList();
    int room = MOST_READ;
    for (int depth = 0; depth < LEVELS && !level.isEmpty(); depth++) {
      List<Referent> chosen = new ArrayList<>();
      for (Referent each : level) {
        boolean hasParts =
            each.tiedTo() == null
                && ValueText.mayHaveParts(each)
                && !Set.of("CODE", "GLOB").contains(each.type());
        if (hasParts
            && seen.add(each.id())
            && (loader.ifLoaded(each.id()).isPresent() || room-- > 0)) {
          chosen.add(each);
        }
      }
      List<Optional<Entry>> entries =
          loader.complete(() -> Loader.each(chosen, each -> entry(loader, summaries, each)));
      IntStream.range(0, chosen.size())
          .forEach(i -> entries.get(i).ifPresent(entry -> found.put(chosen.get(i).id(), entry)));
      level =
          entries.stream()
              .flatMap(Optional::stream)
              .flatMap(entry -> entry.onward.stream())
              .toList();
    }
    return new Interior(found);
  }

  /** This, and of the other what this lacks. */
  public Interior or(Interior other) {
    Map<Long, Entry> both = new HashMap<>(other.byId);
    both.putAll(byId);
    return new Interior(both);
  }

  /** Whether anything that a value leads to, and that both stops have read, is different. */
  public boolean hasChangedSince(Interior earlier, Value value) {
    Set<Long> seen = new HashSet<>();
    Deque<Referent> todo = new ArrayDeque<>(targets(Stream.of(value)).toList());
    while (!todo.isEmpty()) {
      long id = todo.removeFirst().id();
      Entry now = byId.get(id);
      Entry then = earlier.byId.get(id);
      if (seen.add(id) && now != null && then != null) {
        if (now.differsFrom(then)) {
          return true;
        }
        todo.addAll(now.onward);
      }
    }
    return false;
  }

  /** It goes no further into an installed module's object than the object's own fields. */
  private static Optional<Entry> entry(Loader loader, Summaries summaries, Referent referent) {
    boolean isObject = referent.className() != null;
    String className = requireNonNullElse(referent.className(), "");
    Optional<Summary> summary =
        isObject
            ? summaries.ofFields(referent).filter(found -> found.kind() != Summary.Kind.COLLECTION)
            : Optional.empty();
    if (summary.isPresent()) {
      List<VariableNode> parts =
          summary.get().kind() == Summary.Kind.RECORD
              ? summary.get().parts().stream()
                  .filter(part -> !part.name().endsWith(Databases.INFLATED))
                  .toList()
              : List.of();
      return Optional.of(
          new Entry(
              true,
              List.of(className, summary.get().text(), parts.size()),
              parts.stream().map(part -> gist(part.name(), part.value())).toList(),
              strongTargets(summary.get().parts().stream().map(VariableNode::value))));
    }
    boolean isClosed =
        isObject && !referent.type().equals("ARRAY") && loader.classOf(referent).library();
    return loader
        .contents(referent)
        .filter(
            page ->
                page.slots().stream()
                    .noneMatch(slot -> slot.value().kind() == Value.Kind.UNAVAILABLE))
        .map(
            page ->
                new Entry(
                    false,
                    List.of(className, page.total()),
                    page.slots().stream().map(slot -> gist(slot.name(), slot.value())).toList(),
                    isClosed ? List.of() : strongTargets(page.slots().stream().map(Slot::value))));
  }

  /** Marks are left out, since merely using a value can change them. */
  private static List<Object> gist(String name, Value value) {
    return List.of(
        name,
        value.kind() == Value.Kind.UNDEF,
        value.text(),
        value.length(),
        value.target() == null ? 0 : value.target().id());
  }

  private static List<Referent> strongTargets(Stream<Value> values) {
    return targets(values.filter(value -> !value.marks().contains(Mark.WEAK))).toList();
  }

  private static Stream<Referent> targets(Stream<Value> values) {
    return values.map(Value::target).filter(Objects::nonNull);
  }
}
