package nacre.core.graph;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import nacre.core.heap.Lineage;
import nacre.protocol.heap.ClassFacts;

/** Draws a class with its ancestors and roles, each further to the right. */
public final class ClassDiagram {
  private static final int MEMBERS_DRAWN = 10;

  private ClassDiagram() {}

  public static Diagram of(Lineage lineage) {
    List<Card> cards = new ArrayList<>();
    List<Link> links = new ArrayList<>();
    Set<String> names =
        lineage.classes().stream()
            .map(ClassFacts::name)
            .collect(Collectors.toCollection(HashSet::new));
    List<Card> roles = new ArrayList<>();
    for (ClassFacts facts : lineage.classes()) {
      List<Row> rows = new ArrayList<>();
      for (String parent : facts.parents().stream().filter(names::contains).toList()) {
        links.add(new Link(facts.name(), rows.size(), parent, Link.Kind.STRONG));
        rows.add(Row.of("isa", "", Row.Tone.FAINT));
      }
      for (String role : facts.roles()) {
        links.add(new Link(facts.name(), rows.size(), role, Link.Kind.WEAK));
        rows.add(Row.of("with", "", Row.Tone.FAINT));
        if (names.add(role)) {
          roles.add(card(role, "role", List.of(), 0));
        }
      }
      List<Row> members =
          facts.library() && !facts.equals(lineage.subject()) ? List.of() : members(lineage, facts);
      members.stream().limit(MEMBERS_DRAWN).forEach(rows::add);
      String tag =
          !facts.exists()
              ? "missing"
              : lineage.classes().size() == 1 ? "" : "#" + (cards.size() + 1);
      cards.add(card(facts.name(), tag, rows, Math.max(0, members.size() - MEMBERS_DRAWN)));
    }
    cards.addAll(roles);
    return Diagram.of(new ObjectGraph(cards, links));
  }

  private static List<Row> members(Lineage lineage, ClassFacts facts) {
    Set<String> attributes =
        facts.attributes().stream().map(ClassFacts.Attribute::name).collect(Collectors.toSet());
    return Stream.concat(
            facts.attributes().stream()
                .map(
                    attribute ->
                        row(attribute.name(), attribute.unbuilt() ? "not built" : "attribute")),
            lineage.methodsOf(facts).stream()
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

  private static Row row(String name, String remark) {
    return Row.of(Wording.cut(name, Wording.VALUE_LENGTH), remark, Row.Tone.FAINT);
  }

  private static Card card(String name, String tag, List<Row> rows, int more) {
    return new Card(
        name, Card.Kind.CLASS, 0, Wording.title(name), tag, rows, more, false, Set.of());
  }
}
