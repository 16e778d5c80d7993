package nacre.core.summary;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import nacre.core.value.ValueText;
import nacre.protocol.data.Contents;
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

  private final Map<Long, Contents> byId;

  private Interior(Map<Long, Contents> byId) {
    this.byId = byId;
  }

  /** It reads no further into an installed module's object than its preview has. */
  static Interior read(Loader loader, List<Value> values) {
    Map<Long, Contents> found = new HashMap<>();
    Set<Long> seen = new HashSet<>();
    List<Referent> level =
        targets(values.stream()).filter(target -> seen.add(target.id())).toList();
    int room = MOST_READ;
    for (int depth = 0; depth < LEVELS && !level.isEmpty(); depth++) {
      List<Referent> unread =
          level.stream()
              .filter(
                  each ->
                      loader.ifLoaded(each.id()).isEmpty()
                          && each.tiedTo() == null
                          && ValueText.mayHaveParts(each)
                          && !each.type().equals("CODE"))
              .limit(room)
              .toList();
      room -= unread.size();
      List<Contents> here = loaded(loader, level, unread);
      here.forEach(contents -> found.put(contents.referent().id(), contents));
      level =
          here.stream()
              .flatMap(contents -> onward(loader, contents))
              .filter(target -> seen.add(target.id()))
              .toList();
    }
    return new Interior(found);
  }

  /** This, and of the other what this lacks. */
  public Interior or(Interior other) {
    Map<Long, Contents> both = new HashMap<>(other.byId);
    both.putAll(byId);
    return new Interior(both);
  }

  /** Whether anything that a value leads to, and that both stops have read, is different. */
  public boolean hasChangedSince(Interior earlier, Value value) {
    Set<Long> seen = new HashSet<>();
    Deque<Referent> todo = new ArrayDeque<>(targets(Stream.of(value)).toList());
    while (!todo.isEmpty()) {
      long id = todo.removeFirst().id();
      Contents now = byId.get(id);
      Contents then = earlier.byId.get(id);
      if (seen.add(id) && now != null && then != null) {
        if (differ(then, now)) {
          return true;
        }
        targets(
                now.slots().stream()
                    .map(Slot::value)
                    .filter(part -> !part.marks().contains(Mark.WEAK)))
            .forEach(todo::add);
      }
    }
    return false;
  }

  private static List<Contents> loaded(Loader loader, List<Referent> level, List<Referent> unread) {
    loader.complete(
        () ->
            Loader.each(
                unread.stream().filter(each -> each.className() != null).toList(),
                loader::classOf));
    loader.complete(() -> Loader.each(unread, loader::contents));
    return level.stream().flatMap(each -> loader.ifLoaded(each.id()).stream()).toList();
  }

  private static Stream<Referent> onward(Loader loader, Contents contents) {
    Referent holder = contents.referent();
    boolean isClosed =
        holder.className() != null && loader.complete(() -> loader.classOf(holder)).library();
    return targets(contents.slots().stream().map(Slot::value))
        .filter(target -> !isClosed || loader.ifLoaded(target.id()).isPresent());
  }

  /** Marks are left out, since merely using a value can change them. */
  private static boolean differ(Contents then, Contents now) {
    return then.total() != now.total()
        || IntStream.range(0, Math.min(then.slots().size(), now.slots().size()))
            .anyMatch(i -> !gist(then.slots().get(i)).equals(gist(now.slots().get(i))));
  }

  private static List<Object> gist(Slot slot) {
    Value value = slot.value();
    return List.of(
        slot.name(),
        value.kind() == Value.Kind.UNDEF,
        value.text(),
        value.length(),
        value.target() == null ? 0 : value.target().id());
  }

  private static Stream<Referent> targets(Stream<Value> values) {
    return values.map(Value::target).filter(Objects::nonNull);
  }
}
