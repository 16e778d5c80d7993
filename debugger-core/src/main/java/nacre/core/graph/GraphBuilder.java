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

  private final ProgramState state;
  private final GraphView view;
  private final HeapFacts facts;
  private final Folding folding;
  private final List<Edge> links = new ArrayList<>();
  private final Map<Long, Integer> incoming = new HashMap<>();
  private final Set<Long> inlined = new HashSet<>();
  private Map<Long, GraphWalk.Visited> met = Map.of();
  private Map<Long, Long> serials = Map.of();

  GraphBuilder(ProgramState state, GraphView view, HeapFacts facts, Folding folding) {
    this.folding = folding;
    this.state = state;
    this.view = view;
    this.facts = facts;
  }

  ObjectGraph build() {
    List<Referent> leaked = facts.leaked();
    List<Roots.Group> groups = Roots.of(state, view, folding.isOn());
    List<Referent> starts = new ArrayList<>();
    groups.stream()
        .flatMap(group -> group.entries().stream())
        .map(entry -> entry.value().target())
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
      addRow(key, rows, CardText.name(slot), slot.value(), true);
    }
    Card.Kind kind =
        referent.className() != null
            ? Card.Kind.OBJECT
            : referent.type().equals("CODE") ? Card.Kind.CODE : Card.Kind.PLAIN;
    long more = each.closed() ? 0 : each.total() - each.slots().size();
    return new Card(
        key,
        kind,
        referent.id(),
        CardText.title(referent),
        CardText.tag(referent),
        rows,
        more,
        each.closed(),
        Set.of());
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
    CardRow row = CardText.row(name, value, folding::scalar);
    if (value.target() != null && !folding.hasCard(value.target())) {
      rows.add(folding.row(row, value.target()));
      return;
    }
    GraphWalk.Visited target = met.get(row.target());
    if (target != null) {
      boolean weak = value.marks().contains(Mark.WEAK);
      String text =
          mayInline && !weak && isLeaf(target)
              ? CardText.inline(target, value.kind() == Value.Kind.AGGREGATE)
              : "";
      if (!text.isEmpty() && text.length() <= CardText.VALUE_LENGTH) {
        inlined.add(row.target());
        row = new CardRow(row.name(), text, CardRow.Tone.PLAIN, row.target(), false);
      } else {
        links.add(
            new Edge(
                key,
                rows.size(),
                key(target.referent()),
                weak ? Edge.Kind.WEAK : Edge.Kind.STRONG));
      }
    }
    rows.add(row);
  }

  /** A small array or hash that nothing else shares reads better in its holder's row. */
  private boolean isLeaf(GraphWalk.Visited target) {
    Referent referent = target.referent();
    return referent.className() == null
        && (referent.type().equals("ARRAY") || referent.type().equals("HASH"))
        && !target.closed()
        && target.total() == target.slots().size()
        && incoming.getOrDefault(referent.id(), 0) == 1
        && target.slots().stream().allMatch(slot -> slot.value().target() == null);
  }
}
