package nacre.core.graph;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import nacre.core.state.ProgramState;
import nacre.protocol.data.Mark;
import nacre.protocol.data.Referent;
import nacre.protocol.data.Slot;
import nacre.protocol.data.Value;

/** Turns what was read of a program into cards and links. */
final class GraphBuilder {
  private static final int CLASSES_IN_CROWD = 5;
  private static final int LEAKS_DRAWN = 24;

  /** A picture of no more values than this has room for an arrow from every reference. */
  static final int SMALL_PICTURE = 12;

  private final ProgramState state;
  private final GraphView view;
  private final HeapFacts facts;
  private final Folding folding;
  private final List<Edge> links = new ArrayList<>();
  private final Map<Long, Integer> incoming = new HashMap<>();
  private final Set<Long> inlined = new HashSet<>();
  private final Map<Long, String> names = new HashMap<>();
  private boolean picture;
  private Map<Long, GraphWalk.Visited> met = Map.of();
  private Map<Long, Long> serials = Map.of();

  GraphBuilder(ProgramState state, GraphView view, HeapFacts facts, Folding folding) {
    this.folding = folding;
    this.state = state;
    this.view = view;
    this.facts = facts;
  }

  /** The graph as data: each array and hash is a node, unless it is small enough to be text. */
  ObjectGraph data() {
    return build(Roots.of(state, view, folding.isOn()));
  }

  /** The graph as a picture: an array or hash that is a variable is drawn where its name is. */
  ObjectGraph picture(SourceFacts.Cache sources) {
    picture = true;
    return view.focus().isEmpty() ? build(new PictureRoots(state, sources).of(view)) : data();
  }

  private ObjectGraph build(List<Roots.Group> groups) {
    List<Referent> leaked = facts.leaked();
    List<Referent> starts = new ArrayList<>();
    groups.stream()
        .flatMap(
            group ->
                Stream.concat(
                    group.arguments().values().stream().map(Roots.Argument::value),
                    group.entries().stream().map(GraphView.Focus::value)))
        .map(Value::target)
        .filter(Objects::nonNull)
        .forEach(starts::add);
    if (view.focus().isEmpty()) {
      leaked.stream().limit(LEAKS_DRAWN).forEach(starts::add);
    }
    // A cycle can be seen only in open cards.
    (view.focus().isEmpty() ? leaked : starts).forEach(referent -> folding.keepOpen(referent.id()));
    view.pages().keySet().forEach(folding::keepOpen);
    met = GraphWalk.from(starts, state, view, folding);
    serials = facts.serials(met.keySet());
    Stream.concat(
            starts.stream(),
            met.values().stream()
                .flatMap(each -> each.slots().stream())
                .map(slot -> slot.value().target()))
        .filter(Objects::nonNull)
        .forEach(target -> incoming.merge(target.id(), 1, Integer::sum));

    Set<Long> lost = leaked.stream().map(Referent::id).collect(Collectors.toSet());
    List<Card> cards = new ArrayList<>();
    groups.forEach(group -> cards.add(rootCard(group)));
    for (GraphWalk.Visited each : met.values()) {
      if (!inlined.contains(each.referent().id())) {
        Card card = each.crowd() ? crowdCard(each) : valueCard(each);
        cards.add(lost.contains(card.id()) ? card.with(Card.Flag.LEAKED) : card);
      }
    }
    return CycleMarks.add(new ObjectGraph(cards, links));
  }

  /** The serial number in a card's key, if it has one. */
  static Optional<Long> serialOf(Card card) {
    return card.key().startsWith("#")
        ? Optional.of(Long.valueOf(card.key().substring(1)))
        : Optional.empty();
  }

  private String key(Referent referent) {
    Long serial = serials.get(referent.id());
    return serial == null ? referent.plainName() : "#" + serial;
  }

  private Card rootCard(Roots.Group group) {
    List<CardRow> rows = new ArrayList<>();
    addArguments(group.key(), rows, group.arguments());
    for (GraphView.Focus entry : group.entries()) {
      addRow(
          group.key(),
          rows,
          entry.name(),
          entry.value(),
          entry.value().kind() == Value.Kind.AGGREGATE);
    }
    boolean current = group.kind() == Card.Kind.FRAME && group.index() == view.frame();
    return new Card(
        group.key(),
        group.kind(),
        group.index(),
        CardText.title(group.title()),
        group.tag(),
        rows,
        group.more(),
        false,
        current ? Set.of(Card.Flag.CURRENT) : Set.of());
  }

  private void addArguments(String key, List<CardRow> rows, Roots.Arguments arguments) {
    if (!arguments.values().isEmpty()) {
      rows.add(CardRow.of(arguments.heading(), "", CardRow.Tone.PLAIN).as(CardRow.Form.HEADING));
    }
    for (Roots.Argument argument : arguments.values()) {
      String name = "[" + argument.index() + "]";
      Referent target = argument.value().target();
      CardRow row =
          argument.repeated() && target != null
              ? new CardRow(name, CardText.title(target), CardRow.Tone.FAINT, target.id())
              : row(key, rows.size(), name, argument.value(), false);
      rows.add(
          row.as(argument.index() < 0 ? CardRow.Form.SHIFTED : CardRow.Form.ELEMENT)
              .takenBy(argument.taker()));
    }
    if (arguments.more() > 0) {
      String rest = CardText.count(arguments.more()) + " more";
      rows.add(CardRow.of("", rest, CardRow.Tone.FAINT).as(CardRow.Form.ELEMENT));
    }
  }

  private Card valueCard(GraphWalk.Visited each) {
    Referent referent = each.referent();
    String key = key(referent);
    List<CardRow> rows = new ArrayList<>();
    if (referent.type().equals("REGEXP") && referent.label() != null) {
      rows.add(
          CardRow.of(
              "qr", CardText.cut(referent.label(), CardText.VALUE_LENGTH), CardRow.Tone.STRING));
    }
    if (referent.descriptor() != null) {
      rows.add(CardRow.of("fileno", referent.descriptor().toString(), CardRow.Tone.NUMBER));
    }
    boolean insideOut = each.slots().stream().anyMatch(slot -> slot.role() == Slot.Role.FIELD);
    for (Slot slot : each.slots()) {
      if (insideOut && slot.role() == Slot.Role.TARGET && slot.value().kind() == Value.Kind.UNDEF) {
        continue;
      }
      if (slot.role() == Slot.Role.INDEX) {
        rows.add(
            row(key, rows.size(), CardText.name(slot), slot.value(), true)
                .as(CardRow.Form.ELEMENT));
      } else {
        addRow(key, rows, CardText.name(slot), slot.value(), true);
      }
    }
    Card.Kind kind =
        referent.className() != null
            ? Card.Kind.OBJECT
            : referent.type().equals("CODE") ? Card.Kind.CODE : Card.Kind.PLAIN;
    String name = kind == Card.Kind.PLAIN ? names.get(referent.id()) : null;
    long more = each.closed() ? 0 : each.total() - each.slots().size();
    return new Card(
        key,
        kind,
        referent.id(),
        name == null ? CardText.title(referent) : CardText.title(name),
        CardText.tag(referent),
        rows,
        more,
        each.closed(),
        name == null ? Set.of() : Set.of(Card.Flag.NAMED));
  }

  private Card crowdCard(GraphWalk.Visited each) {
    Referent referent = each.referent();
    Map<String, Long> tally = facts.tally(referent.id());
    if (tally.isEmpty()) {
      tally =
          each.slots().stream()
              .map(slot -> slot.value().target())
              .filter(Objects::nonNull)
              .collect(
                  Collectors.groupingBy(
                      target -> Objects.requireNonNullElse(target.className(), target.type()),
                      Collectors.counting()));
    }
    List<Map.Entry<String, Long>> commonest =
        tally.entrySet().stream()
            .sorted(
                Map.Entry.<String, Long>comparingByValue()
                    .reversed()
                    .thenComparing(Map.Entry.comparingByKey()))
            .limit(CLASSES_IN_CROWD)
            .toList();
    List<CardRow> rows = new ArrayList<>();
    commonest.forEach(
        kind ->
            rows.add(
                CardRow.of(
                    CardText.title(kind.getKey()),
                    "×" + CardText.count(kind.getValue()),
                    CardRow.Tone.NUMBER)));
    long others = each.total() - commonest.stream().mapToLong(Map.Entry::getValue).sum();
    if (others > 0) {
      rows.add(CardRow.of("the rest", "×" + CardText.count(others), CardRow.Tone.FAINT));
    }
    return new Card(
        key(referent),
        Card.Kind.CROWD,
        referent.id(),
        "×" + CardText.count(each.total()),
        CardText.title(referent),
        rows,
        each.total(),
        false,
        Set.of());
  }

  private void addRow(String key, List<CardRow> rows, String name, Value value, boolean mayInline) {
    GraphWalk.Visited held =
        isVariable(value) ? met.get(Objects.requireNonNull(value.target()).id()) : null;
    if (held == null
        || !isWholeAndUnshared(held)
        || held.referent().tiedTo() != null
        || view.pages().containsKey(held.referent().id())) {
      rows.add(row(key, rows.size(), name, value, mayInline));
      return;
    }
    long id = held.referent().id();
    inlined.add(id);
    String text = held.slots().isEmpty() ? "empty" : "";
    rows.add(
        new CardRow(CardText.title(name), text, CardRow.Tone.FAINT, id).as(CardRow.Form.HEADING));
    for (Slot slot : held.slots()) {
      rows.add(
          row(key, rows.size(), CardText.name(slot), slot.value(), true)
              .as(slot.role() == Slot.Role.INDEX ? CardRow.Form.ELEMENT : CardRow.Form.ENTRY));
    }
  }

  /** Also adds the row's link, if it needs one. */
  private CardRow row(String key, int index, String name, Value value, boolean mayInline) {
    CardRow row = CardText.row(name, value, folding::scalar);
    if (value.target() != null && !folding.hasCard(value.target())) {
      return folding.row(row, value.target());
    }
    GraphWalk.Visited target = met.get(row.target());
    if (target == null) {
      return row;
    }
    boolean weak = value.marks().contains(Mark.WEAK);
    boolean spare = picture && met.size() <= SMALL_PICTURE;
    String text =
        mayInline && !weak && !spare && isLeaf(target)
            ? CardText.inline(target, value.kind() == Value.Kind.AGGREGATE)
            : "";
    if (!text.isEmpty() && text.length() <= CardText.VALUE_LENGTH) {
      inlined.add(row.target());
      return new CardRow(row.name(), text, CardRow.Tone.PLAIN, row.target());
    }
    Edge.Kind kind = weak ? Edge.Kind.WEAK : Edge.Kind.STRONG;
    if (isVariable(value)) {
      names.putIfAbsent(row.target(), name);
      kind = Edge.Kind.NAME;
    }
    links.add(new Edge(key, index, key(target.referent()), kind));
    return row;
  }

  private boolean isVariable(Value value) {
    return picture
        && value.kind() == Value.Kind.AGGREGATE
        && value.target() != null
        && isCollection(value.target());
  }

  /** A small array or hash that nothing else shares reads better in its holder's row. */
  private boolean isLeaf(GraphWalk.Visited target) {
    return isWholeAndUnshared(target)
        && target.slots().stream().allMatch(slot -> slot.value().target() == null);
  }

  private boolean isWholeAndUnshared(GraphWalk.Visited target) {
    Referent referent = target.referent();
    return referent.className() == null
        && isCollection(referent)
        && !target.closed()
        && !target.crowd()
        && target.total() == target.slots().size()
        && incoming.getOrDefault(referent.id(), 0) == 1;
  }

  private static boolean isCollection(Referent referent) {
    return referent.type().equals("ARRAY") || referent.type().equals("HASH");
  }
}
