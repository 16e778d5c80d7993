package nacre.gui.graph;

import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import javafx.animation.FadeTransition;
import javafx.animation.ParallelTransition;
import javafx.animation.TranslateTransition;
import javafx.css.PseudoClass;
import javafx.geometry.Point2D;
import javafx.scene.Group;
import javafx.scene.Node;
import javafx.scene.control.Control;
import javafx.scene.control.Skin;
import javafx.scene.control.SkinBase;
import javafx.scene.input.MouseButton;
import javafx.scene.input.MouseEvent;
import javafx.scene.shape.Rectangle;
import javafx.util.Duration;
import nacre.core.graph.Card;
import nacre.core.graph.Diagram;
import nacre.core.graph.Sketch;
import nacre.gui.pane.Signal;

/** Shows a diagram, which can be panned and zoomed, and in which one card can be selected. */
public final class DiagramView extends Control {
  private static final Duration GLIDE = Duration.millis(180);
  private static final PseudoClass SELECTED = PseudoClass.getPseudoClass("selected");
  private static final PseudoClass MATCH = PseudoClass.getPseudoClass("match");

  private final Group cardLayer = new Group();
  private final Group arrowLayer = new Group();
  private final Group world = new Group(cardLayer, arrowLayer);
  private final Camera camera = new Camera(this, world);
  private final Map<String, CardNode> cards = new LinkedHashMap<>();
  private final Map<Diagram.Route, Node> arrows = new LinkedHashMap<>();
  private final Signal<Card> choices = new Signal<>();
  private final Signal<Card> toggles = new Signal<>();
  private final Signal<Card> openings = new Signal<>();
  private final Signal<Long> rowTargets = new Signal<>();
  private Diagram diagram = Diagram.EMPTY;
  private String selected = "";
  private String wanted = "";

  /** An empty view, with the name that a screen reader gives it. */
  public DiagramView(String name) {
    getStyleClass().add("diagram");
    getStylesheets()
        .add(Objects.requireNonNull(DiagramView.class.getResource("graph.css")).toExternalForm());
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
    layoutBoundsProperty().addListener(resized -> follow());
    Steering.install(this, camera);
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
    Map<String, CardNode> before = new LinkedHashMap<>(cards);
    Diagram previous = diagram;
    diagram = next;
    cards.clear();
    for (Diagram.Box box : next.boxes()) {
      CardNode old = before.get(box.card().key());
      boolean same =
          old != null && old.box().equals(box) && previous.hue(box.card()) == next.hue(box.card());
      cards.put(box.card().key(), same ? old : node(box));
    }
    cardLayer.getChildren().setAll(cards.values());
    arrows.keySet().retainAll(new HashSet<>(next.routes()));
    next.routes().forEach(route -> arrows.computeIfAbsent(route, DiagramView::arrow));
    arrowLayer.getChildren().setAll(arrows.values());
    glide(before);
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

  void choose(Card card) {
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
  void holdStill() {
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

  private void glide(Map<String, CardNode> before) {
    Map<CardNode, Point2D> origins = new LinkedHashMap<>();
    CardNode anchor = null;
    for (CardNode node : cards.values()) {
      CardNode old = before.get(node.card().key());
      if (old != null) {
        origins.put(node, world.localToParent(old.box().x(), old.box().y()));
        anchor = anchor == null || node.card().key().equals(selected) ? node : anchor;
      }
    }
    if (anchor == null) {
      camera.release();
    } else {
      camera.hold(Objects.requireNonNull(before.get(anchor.card().key())).box(), anchor.box());
    }
    follow();
    ParallelTransition motion = new ParallelTransition();
    origins.forEach(
        (node, origin) -> {
          Point2D offset = world.parentToLocal(origin).subtract(node.box().x(), node.box().y());
          if (offset.magnitude() > 1) {
            node.setTranslateX(offset.getX());
            node.setTranslateY(offset.getY());
            TranslateTransition move = new TranslateTransition(GLIDE, node);
            move.setToX(0);
            move.setToY(0);
            motion.getChildren().add(move);
          }
        });
    if (!motion.getChildren().isEmpty()) {
      arrowLayer.setOpacity(0);
      FadeTransition fade = new FadeTransition(GLIDE.divide(2), arrowLayer);
      fade.setDelay(GLIDE.divide(2));
      fade.setToValue(1);
      motion.getChildren().add(fade);
      motion.play();
    }
  }

  private boolean matches(Card card) {
    return !wanted.isEmpty() && card.mentions(wanted);
  }

  private void mark() {
    cards.forEach(
        (key, node) -> {
          node.pseudoClassStateChanged(SELECTED, key.equals(selected));
          node.pseudoClassStateChanged(MATCH, matches(node.card()));
        });
    arrows.forEach(
        (route, node) -> {
          boolean touches =
              route.link().from().equals(selected) || route.link().to().equals(selected);
          node.pseudoClassStateChanged(SELECTED, touches);
          node.setViewOrder(touches ? -1 : 0);
        });
  }

  private static Node arrow(Diagram.Route route) {
    Group arrow = new Group(Sketch.arrow(route).stream().map(Shapes::of).toList());
    arrow.getStyleClass().addAll("graph-link", "link-" + Shapes.styleName(route.link().kind()));
    return arrow;
  }

  private CardNode node(Diagram.Box box) {
    CardNode node = new CardNode(box, diagram.hue(box.card()));
    node.setOnMouseClicked(click -> clicked(box, click));
    node.setOnContextMenuRequested(request -> choose(box.card()));
    return node;
  }

  private void clicked(Diagram.Box box, MouseEvent click) {
    if (click.getButton() != MouseButton.PRIMARY || !click.isStillSincePress()) {
      return;
    }
    Card card = box.card();
    int row = box.rowAt(click.getY());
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
