package nacre.core.graph;

import com.google.gson.GsonBuilder;
import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;

/** Writes a graph as JSON, in the form that docs/objects.md describes. */
final class JsonWriter {
  private static final int VERSION = 1;

  private JsonWriter() {}

  static String write(Diagram diagram) {
    Map<String, Card> cards = new HashMap<>();
    JsonArray nodes = new JsonArray();
    for (Diagram.Box box : diagram.boxes()) {
      cards.put(box.card().key(), box.card());
      nodes.add(node(box.card()));
    }
    JsonArray edges = new JsonArray();
    for (Diagram.Route route : diagram.routes()) {
      Edge link = route.link();
      if (link.kind() != Edge.Kind.FORMER) {
        JsonObject edge = new JsonObject();
        edge.addProperty("from", link.from());
        edge.addProperty(
            "field", Objects.requireNonNull(cards.get(link.from())).rows().get(link.row()).name());
        edge.addProperty("to", link.to());
        edge.addProperty("weak", link.kind() == Edge.Kind.WEAK);
        edge.addProperty("cycle", link.kind() == Edge.Kind.CYCLE);
        edges.add(edge);
      }
    }
    JsonObject graph = new JsonObject();
    graph.addProperty("version", VERSION);
    graph.add("nodes", nodes);
    graph.add("edges", edges);
    return new GsonBuilder().setPrettyPrinting().disableHtmlEscaping().create().toJson(graph)
        + "\n";
  }

  private static JsonObject node(Card card) {
    JsonObject node = new JsonObject();
    node.addProperty("id", card.key());
    node.addProperty("kind", card.kind().name().toLowerCase(Locale.ROOT));
    node.addProperty("title", card.title());
    if (card.isValue()) {
      node.addProperty("address", "0x" + Long.toHexString(card.id()));
    }
    JsonArray fields = new JsonArray();
    for (CardRow row : card.rows()) {
      JsonObject field = new JsonObject();
      field.addProperty("name", row.name());
      field.addProperty("text", row.text());
      fields.add(field);
    }
    node.add("fields", fields);
    node.addProperty("complete", !card.closed() && card.more() == 0);
    node.addProperty("leaked", card.is(Card.Flag.LEAKED));
    return node;
  }
}
