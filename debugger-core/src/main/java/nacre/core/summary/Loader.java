package nacre.core.summary;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import nacre.core.classes.Stashes;
import nacre.core.state.ProgramState;
import nacre.protocol.data.ClassOutline;
import nacre.protocol.data.Contents;
import nacre.protocol.data.Limits;
import nacre.protocol.data.Referent;
import nacre.protocol.data.Slot;
import nacre.protocol.data.Value;

/**
 * Reads referents and classes in batches. Asking for one that is not loaded notes it and throws
 * {@link NotLoaded}. {@link #complete} then loads all that were noted, and tries again. So code
 * that follows fields one by one costs a request for each level, however many values it looks at.
 */
final class Loader {
  /** A referent is loaded up to here at first, and up to {@link #MOST_SLOTS} if that is needed. */
  private static final int FIRST_SLOTS = 32;

  private static final int MOST_SLOTS = 1000;
  private static final int TEXT_LENGTH = 300;

  /** Ends an attempt that needs something more. */
  static final class NotLoaded extends RuntimeException {
    private static final long serialVersionUID = 1L;

    NotLoaded() {
      super(null, null, false, false);
    }
  }

  private final ProgramState state;
  private final Map<Long, Optional<Contents>> contents = new HashMap<>();
  private final Set<Long> extended = new HashSet<>();
  private final Map<String, ClassOutline> classes = new HashMap<>();
  private final Map<String, List<Slot>> captures = new HashMap<>();
  private final Set<Long> wanted = new LinkedHashSet<>();
  private final Set<Long> wantedInFull = new LinkedHashSet<>();
  private final Set<String> wantedClasses = new LinkedHashSet<>();

  Loader(ProgramState state) {
    this.state = state;
  }

  /** Repeats an attempt until it has all that it needs. */
  <T> T complete(Supplier<T> attempt) {
    while (true) {
      try {
        return attempt.get();
      } catch (NotLoaded more) {
        loadWanted();
      }
    }
  }

  /** Tries every item before it gives up, so that one batch serves them all. */
  static <T, R> List<R> each(List<T> items, Function<T, R> attempt) {
    List<R> results = new ArrayList<>();
    for (T item : items) {
      try {
        results.add(attempt.apply(item));
      } catch (NotLoaded more) {
        // The others may want more too.
      }
    }
    if (results.size() < items.size()) {
      throw new NotLoaded();
    }
    return results;
  }

  /** Its first slots; none if it is gone, or was not recorded. */
  Optional<Contents> contents(Referent referent) {
    Optional<Contents> known = contents.get(referent.id());
    if (known == null) {
      wanted.add(referent.id());
      throw new NotLoaded();
    }
    return known;
  }

  /** The same, with all its slots unless they are very many. */
  Optional<Contents> inFull(Referent referent) {
    Optional<Contents> known = contents(referent);
    boolean hasMore =
        known
            .filter(page -> page.total() > page.slots().size() && page.total() <= MOST_SLOTS)
            .isPresent();
    if (hasMore && !extended.contains(referent.id())) {
      wantedInFull.add(referent.id());
      throw new NotLoaded();
    }
    return known;
  }

  Optional<Contents> ifLoaded(long id) {
    return contents.getOrDefault(id, Optional.empty());
  }

  /** An object's class. Its fields are wanted next, so they come in the same round. */
  ClassOutline classOf(Referent object) {
    ClassOutline known = classes.get(requireNonNull(object.className()));
    if (known == null) {
      wantedClasses.add(object.className());
      if (!contents.containsKey(object.id())) {
        wanted.add(object.id());
      }
      throw new NotLoaded();
    }
    return known;
  }

  /** A lexical variable of a module, by way of one of its subs that uses it. */
  Optional<Value> captured(String packageName, String sub, String variable) {
    return captures
        .computeIfAbsent(packageName + "::" + sub, name -> capturesOf(packageName, sub))
        .stream()
        .filter(slot -> slot.name().equals(variable))
        .map(Slot::value)
        .findFirst();
  }

  private List<Slot> capturesOf(String packageName, String sub) {
    return Stream.ofNullable(new Stashes(state).subs(packageName).get(sub))
        .flatMap(code -> state.slots(code.id(), 0, FIRST_SLOTS, TEXT_LENGTH).slots().stream())
        .toList();
  }

  private void loadWanted() {
    if (!wantedClasses.isEmpty()) {
      List<String> names = List.copyOf(wantedClasses);
      List<ClassOutline> outlines = state.classes(names);
      IntStream.range(0, names.size()).forEach(i -> classes.put(names.get(i), outlines.get(i)));
      wantedClasses.clear();
    }
    load(wanted, FIRST_SLOTS);
    extended.addAll(wantedInFull);
    load(wantedInFull, MOST_SLOTS);
  }

  private void load(Set<Long> ids, int slotsEach) {
    if (!ids.isEmpty()) {
      Limits limits = new Limits(1, slotsEach, slotsEach * ids.size(), TEXT_LENGTH, false);
      Map<Long, Contents> found = state.explore(List.copyOf(ids), limits);
      ids.forEach(id -> contents.put(id, Optional.ofNullable(found.get(id))));
      ids.clear();
    }
  }
}
