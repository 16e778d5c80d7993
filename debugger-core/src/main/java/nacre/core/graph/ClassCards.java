package nacre.core.graph;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import nacre.core.classes.MethodResolution;
import nacre.core.state.ProgramState;
import nacre.protocol.data.ClassOutline;
import nacre.protocol.data.Frame;
import nacre.protocol.data.Location;
import nacre.protocol.data.Symbol;
import nacre.protocol.data.Value;

/**
 * Adds the user's classes to a small picture, each with its {@code @ISA} and its methods, and shows
 * the search that found the running method.
 */
final class ClassCards {
  private static final int MOST_CLASSES = 8;
  private static final int METHODS_DRAWN = 12;

  /** The classes that perl looked in for a method, in order. The last had it. */
  private record Lookup(String start, String method, List<String> classes) {
    static final Lookup NONE = new Lookup("", "", List.of());
  }

  private final ProgramState state;
  private final MethodResolution methods;
  private final SourceFacts.Cache sources;

  ClassCards(ProgramState state, MethodResolution methods, SourceFacts.Cache sources) {
    this.state = state;
    this.methods = methods;
    this.sources = sources;
  }

  ObjectGraph addTo(ObjectGraph graph, int frame) {
    Lookup lookup = lookup(state.stack(frame, 2).frames()).orElse(Lookup.NONE);
    Map<String, List<String>> parents =
        ancestry(
            Stream.concat(
                    Stream.of(lookup.start).filter(name -> !name.isEmpty()),
                    graph.cards().stream()
                        .filter(card -> card.kind() == Card.Kind.OBJECT)
                        .map(Card::title))
                .distinct()
                .toList());
    List<Card> cards = new ArrayList<>(graph.cards());
    List<Edge> links = new ArrayList<>(graph.links());
    Set<String> reached = new HashSet<>();
    parents.forEach(
        (name, isa) -> {
          List<CardRow> rows = new ArrayList<>();
          if (!isa.isEmpty()) {
            rows.add(CardRow.of("@ISA", "", CardRow.Tone.PLAIN).as(CardRow.Form.HEADING));
          }
          for (String parent : isa) {
            if (parents.containsKey(parent)) {
              boolean followed =
                  (name.equals(lookup.start) || lookup.classes.contains(name))
                      && lookup.classes.contains(parent)
                      && reached.add(parent);
              links.add(
                  new Edge(
                      key(name),
                      rows.size(),
                      key(parent),
                      followed ? Edge.Kind.LOOKUP : Edge.Kind.PARENT));
            }
            rows.add(
                CardRow.of("", CardText.title(parent), CardRow.Tone.STRING)
                    .as(CardRow.Form.ELEMENT));
          }
          cards.add(card(name, rows, lookup));
        });
    return new ObjectGraph(cards, links);
  }

  /** The user's own classes among these and their ancestors, each with its parents. */
  private Map<String, List<String>> ancestry(List<String> classes) {
    Map<String, List<String>> parents = new LinkedHashMap<>();
    List<String> level = classes;
    while (!level.isEmpty()) {
      List<ClassOutline> outlines = state.classes(level);
      Set<String> next = new LinkedHashSet<>();
      for (int i = 0; i < level.size() && parents.size() < MOST_CLASSES; i++) {
        String name = level.get(i);
        if (!outlines.get(i).library()) {
          List<String> isa =
              methods.stashes().slots(name, "@ISA").stream()
                  .map(slot -> slot.value().text())
                  .toList();
          if (!isa.isEmpty()
              || !ownMethods(name).isEmpty()
              || (!classes.contains(name) && methods.stashes().isKnown(name))) {
            parents.put(name, isa);
            next.addAll(isa);
          }
        }
      }
      next.removeAll(parents.keySet());
      level = List.copyOf(next);
    }
    return parents;
  }

  private Card card(String name, List<CardRow> rows, Lookup lookup) {
    int turn = lookup.classes.indexOf(name) + 1;
    boolean found = turn > 0 && turn == lookup.classes.size();
    List<String> own = ownMethods(name);
    List<String> shown = new ArrayList<>(own.stream().limit(METHODS_DRAWN).toList());
    if (found && !shown.contains(lookup.method)) {
      shown.add(lookup.method);
    }
    for (String method : shown) {
      CardRow row =
          CardRow.of(CardText.title(method), "", CardRow.Tone.PLAIN).as(CardRow.Form.WORD);
      rows.add(found && method.equals(lookup.method) ? row.asChanged() : row);
    }
    if (own.size() > shown.size()) {
      rows.add(
          CardRow.of("+" + (own.size() - shown.size()), "", CardRow.Tone.FAINT)
              .as(CardRow.Form.WORD));
    }
    return new Card(
        key(name),
        Card.Kind.CLASS,
        0,
        CardText.title(name),
        turn == 0 ? "class" : turn + (found ? ": found" : ": not here"),
        rows,
        0,
        false,
        turn == 0 ? Set.of() : Set.of(Card.Flag.SEARCHED));
  }

  private List<String> ownMethods(String className) {
    return state.symbols(className).stream()
        .filter(
            symbol ->
                symbol.importedFrom() == null && symbol.name().matches("(?!BEGIN$|__ANON__)\\w+"))
        .filter(symbol -> symbol.variables().stream().anyMatch(each -> each.name().startsWith("&")))
        .map(Symbol::name)
        .sorted()
        .toList();
  }

  /** There is one only if the caller wrote a method call, and that search ends at this very sub. */
  private Optional<Lookup> lookup(List<Frame> frames) {
    if (frames.size() < 2 || !frames.get(0).method() || frames.get(0).arguments().isEmpty()) {
      return Optional.empty();
    }
    String sub = Objects.requireNonNullElse(frames.get(0).location().sub(), "");
    String method = sub.replaceFirst(".*::", "");
    Value invocant = frames.get(0).arguments().get(0);
    String className = invocant.target() == null ? invocant.text() : invocant.target().className();
    Location from = frames.get(1).location();
    String call = sources.of(state, frames.get(1)).text(from.line(), from.line());
    String name = method.equals("AUTOLOAD") ? "\\w+" : Pattern.quote(method);
    boolean above = mentions(call, "->\\s*SUPER::" + name + "\\b");
    if (className == null
        || above
            == mentions(
                call,
                "->\\s*"
                    + name
                    + "\\b(?!::)|\\b"
                    + name
                    + "\\s+"
                    + Pattern.quote(className)
                    + "\\b")) {
      return Optional.empty();
    }
    String start = above ? from.packageName() : className;
    return methods
        .find(start, method, above)
        .filter(search -> search.sub() != null && sub.equals(search.sub().label()))
        .map(
            search ->
                new Lookup(
                    start,
                    method,
                    Stream.concat(search.passed().stream(), Stream.ofNullable(search.owner()))
                        .toList()));
  }

  private static boolean mentions(String text, String pattern) {
    return Pattern.compile(pattern).matcher(text).find();
  }

  private static String key(String className) {
    return "class " + className;
  }
}
