package nacre.core.graph;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import nacre.core.state.ProgramState;
import nacre.core.summary.Previews;
import nacre.protocol.data.Contents;
import nacre.protocol.data.Limits;
import nacre.protocol.data.Referent;
import nacre.protocol.data.Slot;
import nacre.protocol.data.Value;

/** Walks outwards from some values, a level at a time, until a budget of cards is spent. */
final class GraphWalk {
  private static final int SMALLEST_PAGE = 12;
  private static final int SMALLEST_SAMPLE = 60;
  private static final int CARDS_PER_ROW = 9;
  private static final int TEXT_LENGTH = 40;
  private static final int LEVELS_PER_CARD = 5;

  /**
   * A referent that was met.
   *
   * @param slots those to draw; for a crowd, a sample
   */
  record Visited(Referent referent, List<Slot> slots, long total, boolean closed, boolean crowd) {}

  private final ProgramState state;
  private final GraphView view;
  private final Folding folding;
  private final Map<Long, Contents> loaded = new HashMap<>();
  private final Map<Long, Visited> met = new LinkedHashMap<>();
  private final int page;
  private final int sample;
  private boolean cutShort;

  private GraphWalk(ProgramState state, GraphView view, Folding folding) {
    this.folding = folding;
    this.state = state;
    this.view = view;
    page = Math.max(SMALLEST_PAGE, view.budget() / CARDS_PER_ROW);
    sample = Math.max(SMALLEST_SAMPLE, 2 * page);
  }

  /**
   * A heap that fits the budget is drawn whole. Of one that does not, a third of the budget is
   * drawn: a picture that has to be explored anyway had better start small enough to read.
   */
  static Map<Long, Visited> from(
      List<Referent> roots, ProgramState state, GraphView view, Folding folding) {
    folding.decide(roots.stream());
    GraphWalk walk = new GraphWalk(state, view, folding);
    if (!walk.walk(roots, view.budget(), false)) {
      walk.walk(roots, view.budget() / 3, true);
    } else if (!view.pages().isEmpty()) {
      walk.walk(roots, view.budget(), true);
    }
    return walk.met;
  }

  /** At most {@code limit} of the items in their order, leaving out plain values first. */
  static <T> List<T> referencesFirst(List<T> items, int limit, Function<T, Value> value) {
    return IntStream.range(0, items.size())
        .boxed()
        .sorted(Comparator.comparing(i -> value.apply(items.get(i)).target() == null))
        .limit(limit)
        .sorted()
        .map(items::get)
        .toList();
  }

  /**
   * What the user opened is added after the budget is spent, so that opening one card never closes
   * another.
   */
  private boolean walk(List<Referent> roots, int budget, boolean obeyUser) {
    met.clear();
    cutShort = false;
    List<Referent> level = meet(roots.stream());
    for (int depth = 0; !level.isEmpty(); depth++) {
      boolean deep = depth * LEVELS_PER_CARD > budget;
      level = level.stream().filter(this::opensUnasked).toList();
      load(deep || met.size() > budget ? List.of() : level);
      List<Visited> all = level.stream().map(referent -> open(referent, 1, true)).toList();
      folding.decide(all.stream().flatMap(GraphWalk::referents));
      List<Referent> next = new ArrayList<>();
      for (Visited opened : all) {
        Referent referent = opened.referent();
        long added = targets(opened).filter(target -> !met.containsKey(target.id())).count();
        if (opened.closed() || (added > 0 && met.size() + added > budget)) {
          cutShort = true;
        } else {
          met.put(referent.id(), opened);
          next.addAll(meet(targets(opened)));
        }
      }
      level = deep ? List.of() : next;
    }
    if (obeyUser) {
      openAsAsked(roots);
    }
    return !cutShort;
  }

  private void openAsAsked(List<Referent> roots) {
    Map<Long, Visited> unasked = new HashMap<>(met);
    Set<Long> besideOpened = new HashSet<>();
    met.clear();
    List<Referent> level = meet(roots.stream());
    while (!level.isEmpty()) {
      load(
          level.stream()
              .filter(r -> besideOpened.contains(r.id()) || view.pages().containsKey(r.id()))
              .toList());
      List<Referent> next = new ArrayList<>();
      for (Referent referent : level) {
        Integer pages = view.pages().get(referent.id());
        Visited shown = unasked.getOrDefault(referent.id(), closed(referent));
        if (pages != null && pages > 0) {
          shown = open(referent, pages, false);
          folding.decide(referents(shown));
          targets(shown).forEach(target -> besideOpened.add(target.id()));
        } else if (pages != null) {
          shown = shown.crowd() ? shown : closed(referent);
        } else if (besideOpened.contains(referent.id()) && opensUnasked(referent)) {
          shown = open(referent, 1, true);
          folding.decide(referents(shown));
        }
        met.put(referent.id(), shown);
        next.addAll(meet(targets(shown)));
      }
      level = next;
    }
  }

  private List<Referent> meet(Stream<Referent> referents) {
    List<Referent> fresh = new ArrayList<>();
    for (Referent referent : referents.filter(folding::hasCard).toList()) {
      if (met.putIfAbsent(referent.id(), closed(referent)) == null) {
        fresh.add(referent);
      }
    }
    return fresh;
  }

  private static Visited closed(Referent referent) {
    return new Visited(referent, List.of(), referent.size(), true, false);
  }

  private boolean opensUnasked(Referent referent) {
    return folding.of(referent) == Previews.Drawing.OPEN_CARD;
  }

  /** Those that get cards of their own. */
  private Stream<Referent> targets(Visited from) {
    return referents(from).filter(folding::hasCard);
  }

  private static Stream<Referent> referents(Visited from) {
    return from.crowd()
        ? Stream.empty()
        : from.slots().stream().map(slot -> slot.value().target()).filter(Objects::nonNull);
  }

  private void load(List<Referent> level) {
    List<Long> wanted =
        level.stream().map(Referent::id).filter(id -> !loaded.containsKey(id)).toList();
    if (!wanted.isEmpty()) {
      loaded.putAll(
          state.explore(wanted, new Limits(1, sample, sample * wanted.size(), TEXT_LENGTH, true)));
    }
  }

  private Visited open(Referent referent, int pages, boolean unasked) {
    Contents contents = loaded.get(referent.id());
    if (contents == null) {
      return closed(referent);
    }
    if (unasked && isNamedSub(referent)) {
      // What a named sub captures is its file's variables, which would drag in a whole module.
      return new Visited(referent, List.of(), contents.total(), false, false);
    }
    int limit = page * pages * pages;
    List<Slot> slots = contents.slots();
    if (limit > slots.size() && contents.total() > slots.size()) {
      slots = state.slots(referent.id(), 0, limit, TEXT_LENGTH).slots();
    }
    if (unasked && isCrowd(contents)) {
      return new Visited(referent, slots, size(contents), false, true);
    }
    List<Slot> shown =
        referent.type().equals("ARRAY")
            ? slots.subList(0, Math.min(limit, slots.size()))
            : referencesFirst(slots, limit, Slot::value);
    long total = shown.size() == contents.total() ? shown.size() : size(contents);
    return new Visited(referent, shown, total, false, false);
  }

  /** A recording may have fewer of a collection's slots than there were. */
  private static long size(Contents contents) {
    Referent referent = contents.referent();
    boolean collection = referent.type().equals("ARRAY") || referent.type().equals("HASH");
    return Math.max(contents.total(), collection ? referent.size() : 0);
  }

  private static boolean isNamedSub(Referent referent) {
    String label = referent.label();
    return referent.type().equals("CODE") && label != null && !label.contains("__ANON__");
  }

  private boolean isCrowd(Contents contents) {
    Referent referent = contents.referent();
    boolean collection =
        referent.type().equals("ARRAY")
            || (referent.type().equals("HASH")
                && (referent.className() == null || contents.total() > sample));
    long references =
        contents.slots().stream().filter(slot -> slot.value().target() != null).count();
    return collection && references > page && references * 2 > contents.slots().size();
  }
}
