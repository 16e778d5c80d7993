package nacre.core.graph;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.eclipse.elk.alg.layered.LayeredLayoutProvider;
import org.eclipse.elk.alg.layered.options.FixedAlignment;
import org.eclipse.elk.alg.layered.options.LayerConstraint;
import org.eclipse.elk.alg.layered.options.LayeredMetaDataProvider;
import org.eclipse.elk.alg.layered.options.LayeredOptions;
import org.eclipse.elk.alg.layered.options.NodePlacementStrategy;
import org.eclipse.elk.core.data.LayoutMetaDataService;
import org.eclipse.elk.core.math.ElkPadding;
import org.eclipse.elk.core.math.KVector;
import org.eclipse.elk.core.options.Alignment;
import org.eclipse.elk.core.options.Direction;
import org.eclipse.elk.core.options.PortConstraints;
import org.eclipse.elk.core.options.PortSide;
import org.eclipse.elk.core.util.BasicProgressMonitor;
import org.eclipse.elk.graph.ElkEdge;
import org.eclipse.elk.graph.ElkEdgeSection;
import org.eclipse.elk.graph.ElkNode;
import org.eclipse.elk.graph.ElkPort;
import org.eclipse.elk.graph.util.ElkGraphUtil;

/**
 * Places cards in columns with ELK. An arrow leaves from its row and arrives at a card's title. One
 * that leads back to an earlier column leaves from the left of its row, so it need not go around.
 */
final class Layout {
  private static final double MARGIN = 24;

  /** With more cards than this coming or going, a fresh order reads better than the old one. */
  private static final int SMALL_CHANGE = 4;

  private static final double WEAK_OFFSET = 8;

  static {
    LayoutMetaDataService.getInstance()
        .registerLayoutMetaDataProviders(new LayeredMetaDataProvider());
  }

  private record PortPlace(String card, PortSide side, double y) {}

  private final ObjectGraph graph;
  private final Diagram previous;
  private final Map<String, Diagram.Box> earlier = new HashMap<>();
  private final ElkNode canvas = ElkGraphUtil.createGraph();
  private final Map<String, ElkNode> nodes = new HashMap<>();
  private final Map<PortPlace, ElkPort> ports = new HashMap<>();

  Layout(ObjectGraph graph, Diagram previous) {
    this.graph = graph;
    this.previous = previous;
    previous.boxes().forEach(box -> earlier.put(box.card().key(), box));
  }

  Diagram arrange() {
    if (fitsPreviousPlaces()) {
      List<Diagram.Box> boxes = new ArrayList<>();
      for (Card card : graph.cards()) {
        Diagram.Box box = Objects.requireNonNull(earlier.get(card.key()));
        boxes.add(new Diagram.Box(card, box.x(), box.y(), box.width(), box.height()));
      }
      return new Diagram(boxes, previous.routes(), previous.width(), previous.height(), hues());
    }
    configure();
    Set<Edge> backward = BackEdges.of(graph);
    long moves =
        graph.cards().stream()
            .filter(card -> !earlier.containsKey(card.key()) || card.is(Card.Flag.FREED))
            .count();
    Map<String, Integer> ranks =
        earlier.isEmpty() || moves > SMALL_CHANGE ? readingOrder(backward) : Map.of();
    graph.cards().forEach(card -> addNode(card, ranks));
    List<ElkEdge> edges =
        graph.links().stream().map(link -> addEdge(link, backward.contains(link))).toList();
    new LayeredLayoutProvider().layout(canvas, new BasicProgressMonitor());

    List<Diagram.Box> boxes = new ArrayList<>();
    for (Card card : graph.cards()) {
      ElkNode node = node(card.key());
      boxes.add(new Diagram.Box(card, node.getX(), node.getY(), node.getWidth(), node.getHeight()));
    }
    List<Diagram.Route> routes = new ArrayList<>();
    for (int i = 0; i < edges.size(); i++) {
      Edge link = graph.links().get(i);
      routes.add(new Diagram.Route(link, points(edges.get(i), backward.contains(link))));
    }
    return new Diagram(boxes, routes, canvas.getWidth(), canvas.getHeight(), hues());
  }

  private boolean fitsPreviousPlaces() {
    return graph.cards().size() == earlier.size()
        && graph.links().equals(previous.routes().stream().map(Diagram.Route::link).toList())
        && graph.cards().stream()
            .allMatch(
                card -> {
                  Diagram.Box box = earlier.get(card.key());
                  return box != null
                      && Metrics.width(card) <= box.width()
                      && Metrics.height(card) == box.height();
                });
  }

  /** Depth first and row by row, so that what one card holds stays together and in its order. */
  private Map<String, Integer> readingOrder(Set<Edge> backward) {
    Map<String, List<String>> held = new HashMap<>();
    graph.links().stream()
        .filter(link -> !backward.contains(link) && link.kind() != Edge.Kind.FORMER)
        .forEach(
            link -> held.computeIfAbsent(link.from(), from -> new ArrayList<>()).add(0, link.to()));
    Map<String, Integer> ranks = new HashMap<>();
    Deque<String> pending = new ArrayDeque<>(graph.cards().stream().map(Card::key).toList());
    while (!pending.isEmpty()) {
      String key = pending.pop();
      if (ranks.putIfAbsent(key, ranks.size()) == null) {
        held.getOrDefault(key, List.of()).forEach(pending::push);
      }
    }
    return ranks;
  }

  private void configure() {
    canvas.setProperty(LayeredOptions.DIRECTION, Direction.RIGHT);
    canvas.setProperty(LayeredOptions.PADDING, new ElkPadding(MARGIN));
    canvas.setProperty(LayeredOptions.SEPARATE_CONNECTED_COMPONENTS, false);
    canvas.setProperty(LayeredOptions.CROSSING_MINIMIZATION_SEMI_INTERACTIVE, true);
    canvas.setProperty(
        LayeredOptions.NODE_PLACEMENT_STRATEGY,
        graph.links().size() <= 200
            ? NodePlacementStrategy.NETWORK_SIMPLEX
            : NodePlacementStrategy.BRANDES_KOEPF);
    canvas.setProperty(LayeredOptions.NODE_PLACEMENT_BK_FIXED_ALIGNMENT, FixedAlignment.BALANCED);
    canvas.setProperty(LayeredOptions.SPACING_NODE_NODE, 20.0);
    canvas.setProperty(LayeredOptions.SPACING_EDGE_NODE, 14.0);
    canvas.setProperty(LayeredOptions.SPACING_EDGE_EDGE, 9.0);
    canvas.setProperty(LayeredOptions.SPACING_NODE_SELF_LOOP, 20.0);
    canvas.setProperty(LayeredOptions.SPACING_NODE_NODE_BETWEEN_LAYERS, 40.0);
    canvas.setProperty(LayeredOptions.SPACING_EDGE_NODE_BETWEEN_LAYERS, 20.0);
    canvas.setProperty(LayeredOptions.SPACING_EDGE_EDGE_BETWEEN_LAYERS, 9.0);
  }

  private void addNode(Card card, Map<String, Integer> ranks) {
    ElkNode node = ElkGraphUtil.createNode(canvas);
    Diagram.Box box = earlier.get(card.key());
    boolean sameShape = box != null && box.card().closed() == card.closed();
    node.setDimensions(
        Math.max(Metrics.width(card), box != null && sameShape ? box.width() : 0),
        Metrics.height(card));
    node.setProperty(LayeredOptions.PORT_CONSTRAINTS, PortConstraints.FIXED_POS);
    node.setProperty(LayeredOptions.ALIGNMENT, Alignment.LEFT);
    if (card.isRoot()) {
      node.setProperty(LayeredOptions.LAYERING_LAYER_CONSTRAINT, LayerConstraint.FIRST);
    }
    // ELK keeps the cards of a column that have a position in the order of those positions.
    if (card.isRoot()) {
      node.setProperty(
          LayeredOptions.POSITION, new KVector(0, nodes.size() - graph.cards().size()));
    } else if (!ranks.isEmpty()) {
      node.setProperty(LayeredOptions.POSITION, new KVector(0, ranks.getOrDefault(card.key(), 0)));
    } else if (box != null) {
      node.setProperty(LayeredOptions.POSITION, new KVector(box.x(), box.y()));
    }
    nodes.put(card.key(), node);
  }

  private ElkEdge addEdge(Edge link, boolean backward) {
    double tail =
        link.row() < 0 ? Metrics.HEADER / 2 : Metrics.rowTop(link.row()) + Metrics.ROW / 2;
    double head = Metrics.HEADER / 2 + (link.kind() == Edge.Kind.WEAK ? WEAK_OFFSET : 0);
    if (backward) {
      return ElkGraphUtil.createSimpleEdge(
          port(link.to(), PortSide.EAST, head), port(link.from(), PortSide.WEST, tail));
    }
    PortSide arrival = link.from().equals(link.to()) ? PortSide.EAST : PortSide.WEST;
    return ElkGraphUtil.createSimpleEdge(
        port(link.from(), PortSide.EAST, tail), port(link.to(), arrival, head));
  }

  private ElkPort port(String card, PortSide side, double y) {
    return ports.computeIfAbsent(
        new PortPlace(card, side, y),
        place -> {
          ElkPort port = ElkGraphUtil.createPort(node(card));
          port.setProperty(LayeredOptions.PORT_SIDE, side);
          port.setLocation(side == PortSide.EAST ? node(card).getWidth() : 0, y);
          return port;
        });
  }

  private ElkNode node(String key) {
    return Objects.requireNonNull(nodes.get(key));
  }

  private static List<Diagram.Point> points(ElkEdge edge, boolean backward) {
    ElkEdgeSection section = edge.getSections().get(0);
    List<Diagram.Point> points = new ArrayList<>();
    points.add(new Diagram.Point(section.getStartX(), section.getStartY()));
    section
        .getBendPoints()
        .forEach(bend -> points.add(new Diagram.Point(bend.getX(), bend.getY())));
    points.add(new Diagram.Point(section.getEndX(), section.getEndY()));
    if (backward) {
      Collections.reverse(points);
    }
    return points;
  }

  Map<String, Integer> hues() {
    Map<String, Integer> hues = new HashMap<>(previous.hues());
    graph.cards().stream()
        .map(Diagram::className)
        .filter(name -> !name.matches("|HASH|ARRAY|CODE|SCALAR|REF|GLOB"))
        .forEach(name -> hues.putIfAbsent(name, hues.size() % Diagram.HUES));
    return hues;
  }
}
