package nacre.gui.dock;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javafx.beans.property.BooleanProperty;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.ReadOnlyBooleanProperty;
import javafx.beans.property.ReadOnlyObjectProperty;
import javafx.beans.property.SimpleBooleanProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.beans.value.ObservableValue;
import javafx.geometry.Orientation;
import javafx.scene.Node;
import javafx.scene.Scene;
import javafx.scene.control.Tab;
import javafx.scene.control.TabPane;
import javafx.scene.input.MouseEvent;
import javafx.scene.layout.Region;
import javafx.scene.layout.StackPane;
import nacre.core.preferences.UserPreferences;
import nacre.gui.pane.Controls;

/** The panes of a window: where each is, how large, and whether it is on show. */
public final class Dock extends StackPane {
  private static final double UPPER_SHARE = 60;

  private record Entry(Area area, Tab tab, PanePlaceholder content, BooleanProperty open) {}

  private final Map<String, Entry> panes = new LinkedHashMap<>();
  private final Map<Area, TabPane> areas = new EnumMap<>(Area.class);
  private final Map<String, Double> shares = new HashMap<>();
  private final Set<String> hidden = new TreeSet<>();
  private final Split rows = new Split(Orientation.VERTICAL, shares);
  private final Split upper = new Split(Orientation.HORIZONTAL, shares);
  private final Split lower = new Split(Orientation.HORIZONTAL, shares);
  private final ObjectProperty<Set<String>> only = new SimpleObjectProperty<>(Set.of());
  private boolean filled;

  /** An empty dock, which will give panes the sizes and visibility that they had before. */
  public Dock(UserPreferences.Layout layout) {
    shares.putAll(layout.shares());
    hidden.addAll(layout.hidden());
    getStyleClass().add("dock");
    setMinSize(0, 0);
    getChildren().add(rows);
    sceneProperty()
        .flatMap(Scene::focusOwnerProperty)
        .addListener((property, before, now) -> markActive());
  }

  /**
   * Adds a pane, which is made by {@link #fill}, or at once if it is the centre one. Asking the
   * content for the focus should put it somewhere useful.
   */
  public void add(String id, String title, Area area, Supplier<Region> maker) {
    PanePlaceholder content = new PanePlaceholder(maker);
    if (area == Area.CENTRE) {
      content.fill();
    }
    Tab tab = new Tab(title);
    tab.setId("tab-" + id);
    tab.setOnCloseRequest(
        request -> {
          request.consume();
          hide(id);
        });
    tab.setOnSelectionChanged(
        event -> {
          // Not before: a pane that is never brought forward is never styled or laid out.
          tab.setContent(content);
          Controls.markTab(tab, "unread", false);
        });
    panes.put(id, new Entry(area, tab, content, new SimpleBooleanProperty()));
    arrange();
  }

  /** Makes the panes and their tabs. Until then, all but the centre is blank. */
  public void fill() {
    if (!filled) {
      filled = true;
      arrange();
      panes.values().forEach(entry -> entry.content().fill());
    }
  }

  /** The panes that can be seen beside the centre one, by title. */
  public Map<String, Node> inFront() {
    Map<String, Node> seen = new LinkedHashMap<>();
    panes.values().stream()
        .filter(entry -> entry.open().get() && entry.tab().isSelected())
        .forEach(entry -> seen.put(entry.tab().getText(), entry.content()));
    return seen;
  }

  /** Whether a pane has a tab on show, in front or not. */
  public ReadOnlyBooleanProperty isOpen(String id) {
    return entry(id).open();
  }

  /** Whether a pane can be seen. Keep the result for as long as it is listened to. */
  public ObservableValue<Boolean> isInFront(String id) {
    return entry(id).open().and(entry(id).tab().selectedProperty());
  }

  /** Opens a pane and brings it to the front. */
  public void show(String id) {
    hidden.remove(id);
    if (!only.get().contains(id)) {
      only.set(Set.of());
    }
    arrange();
    Entry entry = entry(id);
    if (entry.area() != Area.CENTRE) {
      fill();
      tabsOf(entry.area()).getSelectionModel().select(entry.tab());
    }
  }

  /** Shows a pane and gives it the keyboard. */
  public void focus(String id) {
    show(id);
    applyCss();
    entry(id).content().requestFocus();
  }

  public void hide(String id) {
    if (entry(id).area() != Area.CENTRE) {
      hidden.add(id);
      only.set(Set.of());
      arrange();
    }
  }

  /** Brings an open pane forward, or only marks its tab if the user is working in front of it. */
  public void drawAttention(String id) {
    fill();
    Entry entry = entry(id);
    if (entry.open().get() && !entry.tab().isSelected()) {
      TabPane tabs = tabsOf(entry.area());
      if (!Controls.holdsFocus(tabs)) {
        tabs.getSelectionModel().select(entry.tab());
      } else {
        Controls.markTab(entry.tab(), "unread", true);
      }
    }
  }

  /** Gives the whole window to some panes for a while. With none, it goes back to the usual. */
  public void showOnly(Set<String> ids) {
    Node focused = getScene() == null ? null : getScene().getFocusOwner();
    only.set(Set.copyOf(ids));
    arrange();
    if (focused != null) {
      applyCss();
      focused.requestFocus();
    }
  }

  /** The panes that have the window to themselves, if any do. */
  public ReadOnlyObjectProperty<Set<String>> only() {
    return only;
  }

  /** The pane that has the keyboard. */
  public Optional<String> focused() {
    return panes.keySet().stream().filter(id -> hasFocus(entry(id))).findFirst();
  }

  /** Makes a pane wider and taller, or narrower and shorter, by factors. */
  public void scale(String id, double across, double down) {
    Area area = entry(id).area();
    (area.upper ? upper : lower).scale(area.name(), across);
    rows.scale(area.upper ? "UPPER" : "LOWER", down);
  }

  /** Opens every pane, at its first size. */
  public void reset() {
    shares.clear();
    hidden.clear();
    showOnly(Set.of());
  }

  /** What is to be kept, for a window of some size. */
  public UserPreferences.Layout layout(int width, int height, boolean maximized) {
    return new UserPreferences.Layout(width, height, maximized, shares, List.copyOf(hidden));
  }

  private boolean hasFocus(Entry entry) {
    TabPane tabs = entry.tab().getTabPane();
    return tabs == null
        ? Controls.holdsFocus(entry.content())
        : entry.tab().isSelected() && Controls.holdsFocus(tabs);
  }

  private void markActive() {
    panes.values().forEach(entry -> Controls.markTab(entry.tab(), "active", hasFocus(entry)));
  }

  private void arrange() {
    panes.forEach(
        (id, entry) ->
            entry
                .open()
                .set(only.get().isEmpty() ? !hidden.contains(id) : only.get().contains(id)));
    List<Split.Part> above = new ArrayList<>();
    List<Split.Part> below = new ArrayList<>();
    for (Area area : Area.values()) {
      List<Entry> open =
          panes.values().stream().filter(pane -> pane.area() == area && pane.open().get()).toList();
      Node node =
          area == Area.CENTRE && !open.isEmpty() ? open.get(0).content() : tabsWith(area, open);
      if (!open.isEmpty()) {
        (area.upper ? above : below).add(new Split.Part(area.name(), area.share, node));
      }
    }
    upper.show(above);
    lower.show(below);
    rows.show(
        Stream.of(
                new Split.Part("UPPER", UPPER_SHARE, upper),
                new Split.Part("LOWER", 100 - UPPER_SHARE, lower))
            .filter(row -> !((Split) row.node()).getItems().isEmpty())
            .toList());
  }

  private TabPane tabsWith(Area area, List<Entry> open) {
    TabPane tabs = tabsOf(area);
    List<Tab> wanted = filled ? open.stream().map(Entry::tab).toList() : List.of();
    tabs.getTabs().retainAll(wanted);
    for (int i = 0; i < wanted.size(); i++) {
      if (!tabs.getTabs().contains(wanted.get(i))) {
        tabs.getTabs().add(i, wanted.get(i));
      }
    }
    tabs.setAccessibleText(wanted.stream().map(Tab::getText).collect(Collectors.joining(", ")));
    return tabs;
  }

  private TabPane tabsOf(Area area) {
    return areas.computeIfAbsent(
        area,
        unused -> {
          TabPane tabs = new TabPane();
          tabs.setMinSize(60, 40);
          tabs.setOnMouseClicked(click -> headerClicked(tabs, click));
          return tabs;
        });
  }

  private void headerClicked(TabPane tabs, MouseEvent click) {
    Node header = tabs.lookup(".tab-header-area");
    if (click.getClickCount() == 2
        && header.getBoundsInParent().contains(click.getX(), click.getY())) {
      String id = tabs.getSelectionModel().getSelectedItem().getId().substring("tab-".length());
      showOnly(only.get().isEmpty() ? Set.of(id) : Set.of());
    }
  }

  private Entry entry(String id) {
    return Objects.requireNonNull(panes.get(id), id);
  }
}
