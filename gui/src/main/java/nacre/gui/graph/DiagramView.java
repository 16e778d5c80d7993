package nacre.gui.graph;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import javafx.css.PseudoClass;
import javafx.geometry.Point2D;
import javafx.scene.Group;
import javafx.scene.control.Control;
import javafx.scene.control.Skin;
import javafx.scene.control.SkinBase;
import javafx.scene.input.MouseButton;
import javafx.scene.input.MouseEvent;
import javafx.scene.shape.Rectangle;
import nacre.core.graph.Card;
import nacre.core.graph.Diagram;
import nacre.core.graph.Edge;
import nacre.core.graph.Room;
import nacre.gui.pane.Signal;

/** Shows a diagram, which can be panned and zoomed, and in which one card can be selected. */
public final class DiagramView extends Control {
  private static final PseudoClass SELECTED = PseudoClass.getPseudoClass("selected");
  private static final PseudoClass FAR = PseudoClass.getPseudoClass("far");
  private static final PseudoClass LIT = PseudoClass.getPseudoClass("lit");
  private static final PseudoClass DIM = PseudoClass.getPseudoClass("dim");
  private static final PseudoClass MATCH = PseudoClass.getPseudoClass("match");

  private final Layer cardLayer = new Layer();
  private final Layer arrowLayer = new Layer();
  private final Group world = new Group(cardLayer, arrowLayer);
  private final Camera camera = new Camera(this, world);
  private final Map<String, CardNode> cards = new LinkedHashMap<>();
  private final Map<Edge, ArrowNode> arrows = new LinkedHashMap<>();
  private final CardAnimation animation = new CardAnimation(arrowLayer);
  private final Signal<Card> choices = new Signal<>();
  private final Signal<Card> toggles = new Signal<>();
  private final Signal<Card> openings = new Signal<>();
  private final Signal<Long> rowTargets = new Signal<>();
  private Diagram diagram = Diagram.EMPTY;
  private String selected = "";
  private String wanted = "";
  private List<Edge> lit = List.of();

  /** An empty view, with the name that a screen reader gives it. */
  public DiagramView(String name) {
    getStyleClass().add("diagram");
    setAccessibleText(name);
    setFocusTraversable(true);
    setMinSize(0, 0);
    setPrefSize(400, 240);
    setMaxSize(Double.MAX_VALUE, Double.MAX_VALUE);
    Rectangle clip = new Rectangle();
    clip.widthProperty().bind(widthProperty());
    clip.heightProperty().bind(heightProperty());
    setClip(clip);
    world.setManaged(false);
    arrowLayer.setMouseTransparent(true);
    getChildren().add(world);
    for (Layer layer : List.of(cardLayer, arrowLayer)) {
      layer.getStyleClass().add("layer");
      camera.isFar().subscribe(far -> layer.pseudoClassStateChanged(FAR, far));
    }
    layoutBoundsProperty().addListener(resized -> follow());
    setOnMouseMoved(
        move -> light(ArrowHighlight.at(diagram, world.parentToLocal(move.getX(), move.getY()))));
    setOnMouseExited(exit -> light(List.of()));
    PanZoomHandler.install(this, camera);
  }

  @Override
  protected Skin<?> createDefaultSkin() {
    return new SkinBase<DiagramView>(this) {};
  }

  public Diagram diagram() {
    return diagram;
  }

  /** Replaces the diagram. Cards that were there before glide to their new places. */
  public void show(Diagram next) {
    Map<String, Diagram.Box> before = new HashMap<>();
    cards.forEach((key, node) -> before.put(key, node.box()));
    diagram = next;
    lit = List.of();
    showCards();
    showArrows();
    animateFrom(before);
    mark();
  }

  /** Cards that the user clicks, or reaches with the arrow keys. */
  public Signal<Card> choices() {
    return choices;
  }

  /** Cards that are double-clicked. */
  public Signal<Card> toggles() {
    return toggles;
  }

  /** Cards whose "more" is clicked. */
  Signal<Card> openings() {
    return openings;
  }

  /** The addresses that clicked rows refer to. */
  Signal<Long> rowTargets() {
    return rowTargets;
  }

  Optional<Diagram.Box> selectedBox() {
    return Optional.ofNullable(cards.get(selected)).map(CardNode::box);
  }

  /** Selects the card with this key, or none. */
  public void select(String key) {
    selected = key;
    mark();
  }

  /** Lights the next arrow to or from the selected card. */
  void lightNextArrow() {
    light(ArrowHighlight.next(diagram, selected, lit));
    lit.stream()
        .map(link -> cards.get(link.to()))
        .filter(Objects::nonNull)
        .forEach(node -> camera.reveal(node.box(), false));
  }

  private void light(List<Edge> links) {
    if (!links.equals(lit)) {
      lit = links;
      mark();
    }
  }

  /** The space that a diagram has here. */
  Room room() {
    return camera.room();
  }

  void choose(Card card) {
    lit = List.of();
    select(card.key());
    choices.send(card);
  }

  /** Lights up the cards that mention a text, and returns them. */
  List<Card> find(String text) {
    wanted = text;
    mark();
    return cards.values().stream().map(CardNode::card).filter(this::matches).toList();
  }

  void reveal(Card card) {
    Optional.ofNullable(cards.get(card.key())).ifPresent(node -> camera.reveal(node.box(), true));
  }

  void zoom(double factor) {
    camera.zoomAt(factor, getWidth() / 2, getHeight() / 2);
  }

  void fit() {
    camera.fit(diagram);
  }

  /** Forgets where the user had steered to. */
  public void recentre() {
    camera.release();
  }

  /** Keeps the view still through the next change of diagram. */
  void keepScrollPosition() {
    camera.pan(0, 0);
  }

  void magnify(double factor) {
    camera.magnify(factor);
    follow();
  }

  private void follow() {
    Stream<Diagram.Box> current =
        diagram.boxes().stream().filter(box -> box.card().is(Card.Flag.CURRENT));
    camera.follow(
        diagram, Stream.concat(current, diagram.boxes().stream()).findFirst().orElse(null));
  }

  private void showCards() {
    Map<String, CardNode> old = new HashMap<>(cards);
    cards.clear();
    for (Diagram.Box box : diagram.boxes()) {
      CardNode node = Objects.requireNonNullElseGet(old.get(box.card().key()), () -> node(box));
      node.show(box, diagram.hue(box.card()));
      cards.put(box.card().key(), node);
    }
    cardLayer.hold(List.copyOf(cards.values()));
  }

  private void showArrows() {
    Map<Edge, ArrowNode> old = new HashMap<>(arrows);
    arrows.clear();
    for (Diagram.Route route : diagram.routes()) {
      Edge link = route.link();
      ArrowNode node =
          Objects.requireNonNullElseGet(old.get(link), () -> new ArrowNode(link.kind()));
      node.show(route);
      arrows.put(link, node);
    }
    arrowLayer.hold(List.copyOf(arrows.values()));
  }

  private void animateFrom(Map<String, Diagram.Box> before) {
    Map<CardNode, Point2D> origins = new LinkedHashMap<>();
    CardNode anchor = null;
    for (CardNode node : cards.values()) {
      Diagram.Box old = before.get(node.card().key());
      if (old != null) {
        origins.put(node, world.localToParent(old.x(), old.y()));
        anchor = anchor == null || node.card().key().equals(selected) ? node : anchor;
      }
    }
    if (anchor == null) {
      camera.release();
    } else {
      camera.hold(Objects.requireNonNull(before.get(anchor.card().key())), anchor.box());
    }
    follow();
    origins.replaceAll(
        (node, origin) -> world.parentToLocal(origin).subtract(node.box().x(), node.box().y()));
    origins.values().removeIf(offset -> offset.magnitude() <= 1);
    animation.from(origins);
  }

  private boolean matches(Card card) {
    return !wanted.isEmpty() && card.mentions(wanted);
  }

  private void mark() {
    cards.forEach(
        (key, node) -> {
          node.pseudoClassStateChanged(SELECTED, key.equals(selected));
          node.pseudoClassStateChanged(MATCH, matches(node.card()));
          node.pseudoClassStateChanged(LIT, lit.stream().anyMatch(link -> link.to().equals(key)));
        });
    arrows.forEach(
        (link, node) -> {
          boolean touches = link.from().equals(selected) || link.to().equals(selected);
          node.pseudoClassStateChanged(SELECTED, touches);
          node.pseudoClassStateChanged(LIT, lit.contains(link));
          node.pseudoClassStateChanged(DIM, !lit.isEmpty() && !lit.contains(link));
          node.setViewOrder(lit.contains(link) ? -2 : touches ? -1 : 0);
        });
  }

  private CardNode node(Diagram.Box box) {
    CardNode node = new CardNode(box, diagram.hue(box.card()));
    node.setOnMouseClicked(click -> clicked(node.box(), click));
    node.setOnContextMenuRequested(request -> choose(node.card()));
    return node;
  }

  private void clicked(Diagram.Box box, MouseEvent click) {
    if (click.getButton() != MouseButton.PRIMARY || !click.isStillSincePress()) {
      return;
    }
    Card card = box.card();
    int row = box.shape().rowAt(click.getX(), click.getY());
    boolean onMore =
        card.closed()
            ? click.getX() > box.width() - 28
            : row == card.rows().size() && card.more() > 0;
    choose(card);
    if (onMore) {
      openings.send(card);
    } else if (click.getClickCount() == 2) {
      toggles.send(card);
    } else if (!card.isValue() && row >= 0 && row < card.rows().size()) {
      rowTargets.send(card.rows().get(row).target());
    }
  }
}
