package nacre.gui.dock;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.ReadOnlyBooleanProperty;
import javafx.beans.property.ReadOnlyObjectProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.beans.value.ObservableValue;
import javafx.event.EventTarget;
import javafx.scene.Node;
import javafx.scene.Scene;
import javafx.scene.input.ContextMenuEvent;
import javafx.scene.input.MouseButton;
import javafx.scene.input.MouseEvent;
import javafx.scene.layout.Region;
import javafx.scene.layout.StackPane;
import nacre.core.preferences.PaneTree;
import nacre.core.preferences.UserPreferences;
import nacre.gui.pane.Controls;
import nacre.gui.pane.Signal;
import org.jspecify.annotations.Nullable;

/** The panes of a window: where each is, how large, and whether it is on show. */
public final class Dock extends StackPane {
  private final Map<String, DockedPane> panes = new LinkedHashMap<>();
  private final Set<String> hidden = new TreeSet<>();
  private final DockNodes nodes =
      new DockNodes(panes, shares -> edit(tree -> TreeEdits.resize(tree, shares)));
  private final StackPane body = new StackPane();
  private final ObjectProperty<Set<String>> only = new SimpleObjectProperty<>(Set.of());
  private final Signal<ContextMenuEvent> tabMenuRequests = new Signal<>();
  private PaneTree usual;

  /** What takes the usual tree's place while some panes have the window to themselves. */
  private @Nullable PaneTree temporary;

  private boolean filled;
  private boolean arranging;

  /** An empty dock, which will give panes the places, sizes and visibility that they had before. */
  public Dock(UserPreferences.Layout layout) {
    PaneTree kept = layout.panes();
    usual = kept == null ? Preset.OVERVIEW.panes : TreeEdits.distinct(kept);
    hidden.addAll(layout.hidden());
    getStyleClass().add("dock");
    setMinSize(0, 0);
    body.setMinSize(0, 0);
    getChildren().add(body);
    sceneProperty().addListener((property, before, now) -> arrange());
    sceneProperty()
        .flatMap(Scene::focusOwnerProperty)
        .addListener((property, before, now) -> markActive());
    addEventFilter(MouseEvent.MOUSE_CLICKED, this::clicked);
    setOnContextMenuRequested(
        request ->
            paneOfTab(request.getTarget())
                .ifPresent(
                    pane -> {
                      focus(pane.id);
                      tabMenuRequests.send(request);
                    }));
  }

  /**
   * Adds a pane, which is made by {@link #fill}, or at once if it is the centre one. Asking the
   * content for the focus should put it somewhere useful.
   */
  public void add(String id, String title, Area area, Supplier<Region> maker) {
    DockedPane pane = new DockedPane(id, title, area, maker);
    if (pane.isCentre()) {
      pane.content.fill();
      hidden.remove(id);
    }
    pane.tab.setOnCloseRequest(
        request -> {
          request.consume();
          hide(id);
        });
    pane.tab.setOnSelectionChanged(
        event -> {
          if (!arranging && pane.tab.isSelected()) {
            edit(tree -> TreeEdits.bringForward(tree, id));
          }
        });
    panes.put(id, pane);
    usual = TreeEdits.include(usual, id, area);
    arrange();
  }

  /** Makes the panes and their tabs. Until then, all but the centre is blank. */
  public void fill() {
    if (!filled) {
      filled = true;
      arrange();
      panes.values().forEach(pane -> pane.content.fill());
      TabDragHandler.install(this, panes.values());
    }
  }

  /** The panes that can be seen beside the centre one, by title. */
  public Map<String, Node> inFront() {
    Map<String, Node> seen = new LinkedHashMap<>();
    panes.values().stream()
        .filter(pane -> pane.inFront.get() && !pane.isCentre())
        .forEach(pane -> seen.put(pane.tab.getText(), pane.content));
    return seen;
  }

  /** The ids of the open panes, a list for each group of tabs, from the top left. */
  public List<List<String>> groups() {
    return tree()
        .groups()
        .map(group -> group.tabs().stream().filter(this::isShown).toList())
        .filter(open -> !open.isEmpty())
        .toList();
  }

  public String title(String id) {
    return pane(id).tab.getText();
  }

  /** Whether a pane can be one of a group's tabs, as all but the centre one can. */
  public boolean hasTab(String id) {
    return !pane(id).isCentre();
  }

  /** Whether a pane has a tab on show, in front or not. */
  public ReadOnlyBooleanProperty isOpen(String id) {
    return pane(id).open;
  }

  /** Whether a pane can be seen. */
  public ObservableValue<Boolean> isInFront(String id) {
    return pane(id).inFront;
  }

  /** Opens a pane and brings it to the front. */
  public void show(String id) {
    hidden.remove(id);
    if (!only.get().contains(id)) {
      temporary = null;
    }
    edit(tree -> TreeEdits.bringForward(tree, id));
    if (hasTab(id)) {
      fill();
    }
  }

  /** Shows a pane and gives it the keyboard. */
  public void focus(String id) {
    show(id);
    applyCss();
    pane(id).content.requestFocus();
  }

  public void hide(String id) {
    if (hasTab(id)) {
      hidden.add(id);
      showAll();
      keepFocusInSight();
    }
  }

  /** Moves a pane, and gives it the keyboard. */
  public void move(String id, Destination to) {
    edit(tree -> TreeEdits.move(tree, id, to));
    focus(id);
  }

  /** Brings an open pane forward, or only marks its tab if the user is working in front of it. */
  public void drawAttention(String id) {
    fill();
    DockedPane pane = pane(id);
    if (pane.open.get() && !pane.inFront.get()) {
      if (Controls.holdsFocus(pane.frame())) {
        Controls.markTab(pane.tab, "unread", true);
      } else {
        show(id);
      }
    }
  }

  /** Gives the whole window to some panes for a while. How they are arranged is not kept. */
  public void showOnly(PaneTree some) {
    temporary = some;
    arrange();
    keepFocusInSight();
  }

  /** Goes back to the usual arrangement. */
  public void showAll() {
    temporary = null;
    arrange();
  }

  /** Gives the whole window to a pane, or takes it back from whichever have it. */
  public void switchMaximized(String id) {
    temporary = temporary == null ? PaneTree.group(1, id) : null;
    arrange();
  }

  /** The panes that have the window to themselves, if any do. */
  public ReadOnlyObjectProperty<Set<String>> only() {
    return only;
  }

  /** The pane that has the keyboard. */
  public Optional<String> focused() {
    return panes.values().stream().filter(DockedPane::hasFocus).map(pane -> pane.id).findFirst();
  }

  /** Sent when a tab's context menu is asked for, once its pane has the keyboard. */
  public Signal<ContextMenuEvent> tabMenuRequests() {
    return tabMenuRequests;
  }

  /** Makes a pane wider and taller, or narrower and shorter, by a factor. */
  public void scale(String id, double factor) {
    edit(tree -> TreeEdits.scale(tree, id, PaneTree.Kind.ROW, factor, this::isShown));
    edit(tree -> TreeEdits.scale(tree, id, PaneTree.Kind.COLUMN, factor, this::isShown));
  }

  /** Arranges the panes afresh. */
  public void apply(Preset preset) {
    usual = preset.panes;
    panes.values().forEach(pane -> usual = TreeEdits.include(usual, pane.id, pane.area));
    hidden.clear();
    hidden.addAll(preset.hidden);
    showAll();
    keepFocusInSight();
  }

  /** What is to be kept, for a window of some size. */
  public UserPreferences.Layout layout(int width, int height, boolean maximized) {
    return new UserPreferences.Layout(width, height, maximized, usual, List.copyOf(hidden));
  }

  /** The pane whose tab an event is aimed at. */
  Optional<DockedPane> paneOfTab(EventTarget target) {
    return ancestors(target)
        .filter(node -> node.getStyleClass().contains("tab"))
        .flatMap(
            node -> panes.values().stream().filter(pane -> pane.tab.getId().equals(node.getId())))
        .findFirst();
  }

  private static Stream<Node> ancestors(EventTarget target) {
    return target instanceof Node node
        ? Stream.iterate(node, Objects::nonNull, Node::getParent)
        : Stream.empty();
  }

  private void clicked(MouseEvent click) {
    if (click.getClickCount() == 2 && click.getButton() == MouseButton.PRIMARY) {
      ancestors(click.getTarget())
          .filter(node -> node.getStyleClass().contains("tab-header-area"))
          .flatMap(
              header ->
                  panes.values().stream()
                      .filter(
                          pane -> pane.inFront.get() && pane.frame().equals(header.getParent())))
          .findFirst()
          .ifPresent(pane -> switchMaximized(pane.id));
    }
  }

  private void markActive() {
    panes.values().forEach(pane -> Controls.markTab(pane.tab, "active", pane.hasFocus()));
  }

  private PaneTree tree() {
    return temporary == null ? usual : temporary;
  }

  private void edit(UnaryOperator<PaneTree> change) {
    if (temporary == null) {
      usual = change.apply(usual);
    } else {
      temporary = change.apply(temporary);
    }
    arrange();
  }

  private void arrange() {
    Set<String> some = temporary == null ? Set.of() : Set.copyOf(temporary.panes());
    panes.forEach(
        (id, pane) -> pane.open.set(some.isEmpty() ? !hidden.contains(id) : some.contains(id)));
    if (getScene() != null) {
      Node focused = getScene().getFocusOwner();
      arranging = true;
      List<Node> root = nodes.show(tree(), filled).stream().toList();
      arranging = false;
      panes.values().forEach(DockedPane::noteSelection);
      if (!root.equals(body.getChildren())) {
        body.getChildren().setAll(root);
        restoreFocus(focused);
      }
      markActive();
    }
    if (!some.equals(only.get())) {
      only.set(some);
    }
  }

  /** A node is back in the scene only when the new splits around it have their skins. */
  private void restoreFocus(@Nullable Node focused) {
    if (focused != null) {
      applyCss();
      focused.requestFocus();
    }
  }

  /** Gives the keyboard to the centre pane, if the one that had it can no longer be seen. */
  private void keepFocusInSight() {
    if (focused().isEmpty() && isShown(Area.CENTRE.neighbour)) {
      focus(Area.CENTRE.neighbour);
    }
  }

  private boolean isShown(String id) {
    return panes.containsKey(id) && pane(id).open.get();
  }

  private DockedPane pane(String id) {
    return Objects.requireNonNull(panes.get(id), id);
  }
}
