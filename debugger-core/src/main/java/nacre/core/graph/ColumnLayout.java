package nacre.core.graph;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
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
final class ColumnLayout {
  /** With more cards than this coming or going, a fresh order reads better than the old one. */
  private static final int SMALL_CHANGE = 4;

  private static final double BELOW_LAST_ARROW = 6;

  static {
    LayoutMetaDataService.getInstance()
        .registerLayoutMetaDataProviders(new LayeredMetaDataProvider());
  }

  private record Side(String card, PortSide side) {}

  private record PortPlace(Side side, double y) {}

  private final ObjectGraph graph;
  private final Map<String, CardShape> shapes;
  private final Set<Edge> backward;
  private final Map<String, Diagram.Box> earlier;
  private final Map<String, ElkNode> nodes = new HashMap<>();
  private final Map<PortPlace, ElkPort> ports = new HashMap<>();

  /**
   * @param earlier where cards were in the last diagram
   */
  ColumnLayout(
      ObjectGraph graph,
      Map<String, CardShape> shapes,
      Set<Edge> backward,
      Map<String, Diagram.Box> earlier) {
    this.graph = graph;
    this.shapes = shapes;
    this.backward = backward;
    this.earlier = earlier;
  }

  /**
   * @param untangle whether to spend more layouts on having fewer crossings
   */
  Block arrange(boolean untangle) {
    // The very first card does go through ELK, so that no later step waits for that to load.
    if (graph.cards().size() == 1 && graph.links().isEmpty() && !earlier.isEmpty()) {
      Card card = graph.cards().get(0);
      CardShape shape = steadyShape(card);
      return new Block(
          List.of(new Diagram.Box(card, 0, 0, shape)), List.of(), shape.width(), shape.height());
    }
    long moves =
        graph.cards().stream()
            .filter(card -> !earlier.containsKey(card.key()) || card.is(Card.Flag.FREED))
            .count();
    Map<String, Integer> reading = readingOrder();
    boolean fresh = earlier.isEmpty() || moves > SMALL_CHANGE;
    Function<Card, Optional<KVector>> order =
        card ->
            fresh
                ? Optional.of(new KVector(0, reading.getOrDefault(card.key(), 0)))
                : Optional.ofNullable(earlier.get(card.key()))
                    .map(box -> new KVector(box.x(), box.y()));
    Map<Edge, Double> heads = heads(link -> reading.getOrDefault(link.from(), 0));
    Block best = place(order, heads);
    if (untangle && best.crossings() > 0 && !untangledHeads(best).equals(heads)) {
      best = lessTangled(best, place(order, untangledHeads(best)));
    }
    if (untangle && best.crossings() > 0 && hasSharedColumn(best)) {
      best = lessTangled(best, place(card -> Optional.empty(), untangledHeads(best)));
    }
    return best;
  }

  private static Block lessTangled(Block first, Block second) {
    return second.crossings() < first.crossings() ? second : first;
  }

  /** Whether any cards could change places. The roots never do. */
  private static boolean hasSharedColumn(Block block) {
    List<Double> lefts =
        block.boxes().stream().filter(box -> !box.card().isRoot()).map(Diagram.Box::x).toList();
    return Set.copyOf(lefts).size() < lefts.size();
  }

  /** Has arrows arrive in the order of their heights before they turn towards their card. */
  private Map<Edge, Double> untangledHeads(Block block) {
    Map<Edge, Double> heights = new HashMap<>();
    for (Diagram.Route route : block.routes()) {
      List<Diagram.Point> points = route.points();
      heights.put(route.link(), points.get(Math.max(0, points.size() - 3)).y());
    }
    return heads(link -> heights.getOrDefault(link, 0.0));
  }

  /**
   * @param order ELK keeps the cards of a column that have a position in the order of those
   * @param heads where each arrow arrives. A card grows if it is too low for them all.
   */
  private Block place(Function<Card, Optional<KVector>> order, Map<Edge, Double> heads) {
    ElkNode canvas = canvas();
    nodes.clear();
    ports.clear();
    graph.cards().forEach(card -> addNode(canvas, card, order));
    heads.forEach(
        (link, head) -> {
          ElkNode node = node(link.to());
          node.setHeight(Math.max(node.getHeight(), head + BELOW_LAST_ARROW));
        });
    List<ElkEdge> edges =
        graph.links().stream().map(link -> addEdge(link, heads.getOrDefault(link, 0.0))).toList();
    new LayeredLayoutProvider().layout(canvas, new BasicProgressMonitor());

    List<Diagram.Box> boxes = new ArrayList<>();
    for (Card card : graph.cards()) {
      ElkNode node = node(card.key());
      CardShape shape = shape(card.key()).atLeast(node.getWidth(), node.getHeight());
      boxes.add(new Diagram.Box(card, node.getX(), node.getY(), shape));
    }
    List<Diagram.Route> routes = new ArrayList<>();
    for (int i = 0; i < edges.size(); i++) {
      Edge link = graph.links().get(i);
      routes.add(new Diagram.Route(link, points(link, edges.get(i))));
    }
    return new Block(boxes, routes, canvas.getWidth(), canvas.getHeight());
  }

  /** Where each arrow arrives, given the order of those that point to one card, from the top. */
  private Map<Edge, Double> heads(ToDoubleFunction<Edge> arrival) {
    Map<Side, List<Double>> tails =
        graph.links().stream()
            .collect(
                Collectors.groupingBy(
                    this::leaving, Collectors.mapping(this::tail, Collectors.toList())));
    Map<Edge, Double> heads = new HashMap<>();
    graph.links().stream()
        .sorted(Comparator.comparingDouble(arrival).thenComparing(this::tail))
        .collect(Collectors.groupingBy(this::arriving))
        .forEach(
            (side, links) -> {
              List<Double> heights =
                  Arrivals.heights(links.size(), tails.getOrDefault(side, List.of()));
              IntStream.range(0, links.size())
                  .forEach(i -> heads.put(links.get(i), heights.get(i)));
            });
    return heads;
  }

  /** Depth first and row by row, so that what one card holds stays together and in its order. */
  private Map<String, Integer> readingOrder() {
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

  private ElkNode canvas() {
    ElkNode canvas = ElkGraphUtil.createGraph();
    canvas.setProperty(LayeredOptions.DIRECTION, Direction.RIGHT);
    canvas.setProperty(LayeredOptions.PADDING, new ElkPadding(0));
    canvas.setProperty(LayeredOptions.SEPARATE_CONNECTED_COMPONENTS, false);
    canvas.setProperty(LayeredOptions.CROSSING_MINIMIZATION_SEMI_INTERACTIVE, true);
    canvas.setProperty(
        LayeredOptions.NODE_PLACEMENT_STRATEGY,
        graph.links().size() <= 200
            ? NodePlacementStrategy.NETWORK_SIMPLEX
            : NodePlacementStrategy.BRANDES_KOEPF);
    canvas.setProperty(LayeredOptions.NODE_PLACEMENT_BK_FIXED_ALIGNMENT, FixedAlignment.BALANCED);
    canvas.setProperty(LayeredOptions.SPACING_NODE_NODE, 14.0);
    canvas.setProperty(LayeredOptions.SPACING_EDGE_NODE, 15.0);
    canvas.setProperty(LayeredOptions.SPACING_EDGE_EDGE, 9.0);
    canvas.setProperty(LayeredOptions.SPACING_NODE_SELF_LOOP, 20.0);
    canvas.setProperty(LayeredOptions.SPACING_NODE_NODE_BETWEEN_LAYERS, 30.0);
    canvas.setProperty(LayeredOptions.SPACING_EDGE_NODE_BETWEEN_LAYERS, 15.0);
    canvas.setProperty(LayeredOptions.SPACING_EDGE_EDGE_BETWEEN_LAYERS, 7.0);
    return canvas;
  }

  /** A card does not shrink when a value gets shorter, which would move its neighbours. */
  private CardShape steadyShape(Card card) {
    CardShape shape = shape(card.key());
    Diagram.Box box = earlier.get(card.key());
    boolean alike =
        box != null
            && box.card().closed() == card.closed()
            && box.card().rows().size() == card.rows().size()
            && box.shape().footer() == shape.footer();
    return box != null && alike ? shape.atLeast(box.width(), 0) : shape;
  }

  private void addNode(ElkNode canvas, Card card, Function<Card, Optional<KVector>> order) {
    ElkNode node = ElkGraphUtil.createNode(canvas);
    CardShape shape = steadyShape(card);
    node.setDimensions(shape.width(), shape.height());
    node.setProperty(LayeredOptions.PORT_CONSTRAINTS, PortConstraints.FIXED_POS);
    node.setProperty(LayeredOptions.ALIGNMENT, Alignment.LEFT);
    if (card.isRoot()) {
      node.setProperty(LayeredOptions.LAYERING_LAYER_CONSTRAINT, LayerConstraint.FIRST);
      node.setProperty(
          LayeredOptions.POSITION, new KVector(0, nodes.size() - graph.cards().size()));
    } else {
      order.apply(card).ifPresent(place -> node.setProperty(LayeredOptions.POSITION, place));
    }
    nodes.put(card.key(), node);
  }

  private ElkEdge addEdge(Edge link, double head) {
    ElkPort from = port(leaving(link), tail(link));
    ElkPort to = port(arriving(link), head);
    return backward.contains(link)
        ? ElkGraphUtil.createSimpleEdge(to, from)
        : ElkGraphUtil.createSimpleEdge(from, to);
  }

  private Side leaving(Edge link) {
    return new Side(link.from(), backward.contains(link) ? PortSide.WEST : PortSide.EAST);
  }

  private Side arriving(Edge link) {
    boolean fromRight = backward.contains(link) || link.from().equals(link.to());
    return new Side(link.to(), fromRight ? PortSide.EAST : PortSide.WEST);
  }

  private List<Diagram.Point> lead(Edge link) {
    return link.row() < 0 ? List.of() : shape(link.from()).cells().get(link.row()).lead();
  }

  private double tail(Edge link) {
    List<Diagram.Point> lead = lead(link);
    return lead.isEmpty() ? Metrics.HEADER / 2 : lead.get(lead.size() - 1).y();
  }

  private ElkPort port(Side side, double y) {
    return ports.computeIfAbsent(
        new PortPlace(side, y),
        place -> {
          ElkNode node = node(side.card());
          ElkPort port = ElkGraphUtil.createPort(node);
          port.setProperty(LayeredOptions.PORT_SIDE, side.side());
          port.setLocation(side.side() == PortSide.EAST ? node.getWidth() : 0, y);
          return port;
        });
  }

  private ElkNode node(String key) {
    return Objects.requireNonNull(nodes.get(key));
  }

  private CardShape shape(String key) {
    return Objects.requireNonNull(shapes.get(key));
  }

  private List<Diagram.Point> points(Edge link, ElkEdge edge) {
    ElkEdgeSection section = edge.getSections().get(0);
    List<Diagram.Point> points = new ArrayList<>();
    points.add(new Diagram.Point(section.getStartX(), section.getStartY()));
    section
        .getBendPoints()
        .forEach(bend -> points.add(new Diagram.Point(bend.getX(), bend.getY())));
    points.add(new Diagram.Point(section.getEndX(), section.getEndY()));
    if (backward.contains(link)) {
      Collections.reverse(points);
    }
    if (link.row() >= 0) {
      // The lead runs on through the port in a straight line.
      ElkNode from = node(link.from());
      points.remove(0);
      points.addAll(
          0, lead(link).stream().map(point -> point.plus(from.getX(), from.getY())).toList());
    }
    return points;
  }
}
