package nacre.core.graph;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import nacre.core.heap.ClassHierarchy;
import nacre.protocol.heap.ClassFacts;

/** Draws a class with its ancestors and roles, each further to the right. */
public final class ClassDiagram {
  private static final int MEMBERS_DRAWN = 10;

  private ClassDiagram() {}

  public static Diagram of(ClassHierarchy hierarchy) {
    List<Card> cards = new ArrayList<>();
    List<Edge> links = new ArrayList<>();
    Set<String> names =
        hierarchy.classes().stream()
            .map(ClassFacts::name)
            .collect(Collectors.toCollection(HashSet::new));
    List<Card> roles = new ArrayList<>();
    for (ClassFacts facts : hierarchy.classes()) {
      List<CardRow> rows = new ArrayList<>();
      for (String parent : facts.parents().stream().filter(names::contains).toList()) {
        links.add(new Edge(facts.name(), rows.size(), parent, Edge.Kind.STRONG));
        rows.add(CardRow.of("isa", "", CardRow.Tone.FAINT));
      }
      for (String role : facts.roles()) {
        links.add(new Edge(facts.name(), rows.size(), role, Edge.Kind.WEAK));
        rows.add(CardRow.of("with", "", CardRow.Tone.FAINT));
        if (names.add(role)) {
          roles.add(card(role, "role", List.of(), 0));
        }
      }
      List<CardRow> members =
          facts.library() && !facts.equals(hierarchy.subject())
              ? List.of()
              : members(hierarchy, facts);
      members.stream().limit(MEMBERS_DRAWN).forEach(rows::add);
      String tag =
          !facts.exists()
              ? "missing"
              : hierarchy.classes().size() == 1 ? "" : "#" + (cards.size() + 1);
      cards.add(card(facts.name(), tag, rows, Math.max(0, members.size() - MEMBERS_DRAWN)));
    }
    cards.addAll(roles);
    return Diagram.of(new ObjectGraph(cards, links));
  }

  private static List<CardRow> members(ClassHierarchy hierarchy, ClassFacts facts) {
    Set<String> attributes =
        facts.attributes().stream().map(ClassFacts.Attribute::name).collect(Collectors.toSet());
    return Stream.concat(
            facts.attributes().stream()
                .map(
                    attribute ->
                        row(attribute.name(), attribute.unbuilt() ? "not built" : "attribute")),
            hierarchy.methodsOf(facts).stream()
                .filter(entry -> !attributes.contains(entry.method().name()) && !entry.imported())
                .map(
                    entry ->
                        row(
                            entry.method().name() + "()",
                            entry.hidden()
                                ? "overridden"
                                : entry.method().modifiers().isEmpty() ? "" : "wrapped")))
        .toList();
  }

  private static CardRow row(String name, String remark) {
    return CardRow.of(CardText.cut(name, CardText.VALUE_LENGTH), remark, CardRow.Tone.FAINT);
  }

  private static Card card(String name, String tag, List<CardRow> rows, int more) {
    return new Card(
        name, Card.Kind.CLASS, 0, CardText.title(name), tag, rows, more, false, Set.of());
  }
}
