package nacre.core.graph;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;

/** Marks how a graph differs from the one at the stop before. */
final class GraphDiff {
  private static final int FREED_DRAWN = 8;

  private final ObjectGraph before;
  private final ObjectGraph now;
  private final Map<String, Card> old;

  GraphDiff(ObjectGraph before, ObjectGraph now) {
    this.before = before;
    this.now = now;
    this.old = before.byKey();
  }

  ObjectGraph marked(Set<String> fresh, HeapFacts facts) {
    Map<String, String> oldTargets = targets(before);
    Map<String, String> newTargets = targets(now);
    List<Card> cards = new ArrayList<>();
    for (Card card : now.cards()) {
      Card was = old.get(card.key());
      if (fresh.contains(card.key())) {
        cards.add(card.with(Card.Flag.NEW));
      } else if (was == null
          || was.closed()
          || (was.kind() == Card.Kind.CROWD) != (card.kind() == Card.Kind.CROWD)) {
        cards.add(card);
      } else {
        cards.add(compared(was, card, oldTargets, newTargets));
      }
    }
    List<Edge> links = new ArrayList<>(now.links());
    List<Card> freed = freed(facts);
    freed.forEach(
        card ->
            cards.add(
                new Card(
                    card.key(),
                    card.kind(),
                    card.id(),
                    card.title(),
                    card.tag(),
                    card.rows(),
                    0,
                    false,
                    Set.of(Card.Flag.FREED))));
    Set<String> keys = cards.stream().map(Card::key).collect(Collectors.toSet());
    for (Card card : freed) {
      before.links().stream()
          .filter(
              link ->
                  link.kind() != Edge.Kind.WEAK
                      && link.to().equals(card.key())
                      && keys.contains(link.from()))
          .findFirst()
          .ifPresent(link -> links.add(new Edge(link.from(), -1, link.to(), Edge.Kind.FORMER)));
    }
    return new ObjectGraph(cards, links);
  }

  private static Card compared(
      Card was, Card card, Map<String, String> oldTargets, Map<String, String> newTargets) {
    Map<String, CardRow> oldRows = new HashMap<>();
    List<String> oldPlaces = places(was);
    for (int i = 0; i < oldPlaces.size(); i++) {
      oldRows.put(oldPlaces.get(i), was.rows().get(i));
    }
    List<CardRow> rows = new ArrayList<>();
    List<String> places = places(card);
    boolean moved = false;
    for (int i = 0; i < places.size(); i++) {
      String place = places.get(i);
      CardRow row = card.rows().get(i);
      CardRow earlier = oldRows.get(place);
      boolean changed;
      if (row.form() == CardRow.Form.HEADING) {
        // Shifting renumbers the arguments, and an array may have had a card of its own before.
        moved = row.target() == 0 || (earlier != null && earlier.form() != CardRow.Form.HEADING);
      }
      if (moved && row.form() != CardRow.Form.LINE) {
        changed = false;
      } else if (earlier == null) {
        changed = was.more() == 0;
      } else if (oldTargets.containsKey(place) != newTargets.containsKey(place)) {
        // The same array can be in its row at one stop, and on a card of its own at the next.
        changed = earlier.target() != row.target();
      } else {
        changed =
            !earlier.text().equals(row.text())
                || !Objects.equals(oldTargets.get(place), newTargets.get(place));
      }
      rows.add(changed ? row.asChanged() : row);
    }
    boolean resized =
        !card.closed()
            && card.kind() != Card.Kind.CROWD
            && was.rows().size() + was.more() != rows.size() + card.more();
    boolean changed =
        resized || !was.title().equals(card.title()) || rows.stream().anyMatch(CardRow::changed);
    return changed && !card.isRoot()
        ? card.withRows(rows).with(Card.Flag.CHANGED)
        : card.withRows(rows);
  }

  private static Map<String, String> targets(ObjectGraph graph) {
    Map<String, List<String>> places = new HashMap<>();
    graph.cards().forEach(card -> places.put(card.key(), places(card)));
    Map<String, String> targets = new HashMap<>();
    for (Edge link : graph.links()) {
      targets.put(Objects.requireNonNull(places.get(link.from())).get(link.row()), link.to());
    }
    return targets;
  }

  /** A name for each row. Variables that hide one another are told apart by their order. */
  private static List<String> places(Card card) {
    Map<String, Integer> namesakes = new HashMap<>();
    List<String> places = new ArrayList<>();
    String variable = "";
    for (CardRow row : card.rows()) {
      String name = row.form().flows() ? variable + row.name() : row.name();
      variable = row.form().flows() ? variable : name;
      places.add(card.key() + " " + namesakes.merge(name, 1, Integer::sum) + " " + name);
    }
    return places;
  }

  private List<Card> freed(HeapFacts facts) {
    Set<String> present = now.byKey().keySet();
    Map<Long, Card> gone = new LinkedHashMap<>();
    before.cards().stream()
        .filter(card -> !present.contains(card.key()))
        .forEach(card -> GraphBuilder.serialOf(card).ifPresent(serial -> gone.put(serial, card)));
    if (!gone.isEmpty()) {
      gone.keySet().retainAll(facts.freed(gone.keySet()));
    }
    // When there are many, a few of the objects stand for them all.
    return gone.values().stream()
        .filter(card -> gone.size() <= FREED_DRAWN || card.kind() != Card.Kind.PLAIN)
        .limit(gone.size() <= FREED_DRAWN ? FREED_DRAWN : FREED_DRAWN / 2)
        .toList();
  }
}
