package nacre.gui.dock;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import javafx.geometry.Orientation;
import javafx.scene.Node;
import javafx.scene.control.Tab;
import javafx.scene.control.TabPane;
import nacre.core.preferences.PaneTree;

/**
 * Makes the splits and groups of tabs that show a tree of panes. It keeps those that still fit,
 * since a node that is given another parent has to be styled again.
 */
final class DockNodes {
  private final Map<String, DockedPane> panes;
  private final Consumer<Map<List<String>, Double>> resized;
  private final List<Split> splits = new ArrayList<>();
  private final Map<String, TabPane> groupOf = new HashMap<>();

  DockNodes(Map<String, DockedPane> panes, Consumer<Map<List<String>, Double>> resized) {
    this.panes = panes;
    this.resized = resized;
  }

  /**
   * The node that shows the open panes of a tree; none if no pane is open.
   *
   * @param withTabs false to leave the groups blank
   */
  Optional<Node> show(PaneTree tree, boolean withTabs) {
    assignGroups(tree);
    for (DockedPane pane : panes.values()) {
      TabPane holder = pane.tab.getTabPane();
      if (holder != null && !(pane.open.get() && holder.equals(groupOf.get(pane.id)))) {
        holder.getTabs().remove(pane.tab);
      }
    }
    List<Split> spare = new ArrayList<>(splits);
    Optional<Node> root = nodeOf(tree, withTabs, spare);
    splits.removeAll(spare);
    spare.forEach(split -> split.getItems().clear());
    return root;
  }

  /** Gives each group the tab pane that held most of its panes, if no other group has taken it. */
  private void assignGroups(PaneTree tree) {
    Map<String, TabPane> before = Map.copyOf(groupOf);
    groupOf.clear();
    Comparator<PaneTree> largestFirst = Comparator.comparing(group -> -group.tabs().size());
    for (PaneTree group : tree.groups().sorted(largestFirst).toList()) {
      List<DockedPane> open = openIn(group);
      if (!open.isEmpty() && !open.get(0).isCentre()) {
        List<TabPane> earlier =
            open.stream()
                .map(pane -> before.get(pane.id))
                .filter(tabs -> tabs != null && !groupOf.containsValue(tabs))
                .toList();
        TabPane chosen =
            earlier.stream()
                .max(Comparator.comparing(tabs -> Collections.frequency(earlier, tabs)))
                .orElseGet(DockNodes::newGroup);
        open.forEach(pane -> groupOf.put(pane.id, chosen));
      }
    }
  }

  private Optional<Node> nodeOf(PaneTree tree, boolean withTabs, List<Split> spare) {
    if (tree.kind() == PaneTree.Kind.TABS) {
      return openIn(tree).stream()
          .findFirst()
          .map(first -> first.isCentre() ? first.content : fill(tree, withTabs));
    }
    List<PaneTree> shown = new ArrayList<>();
    List<Node> items = new ArrayList<>();
    for (PaneTree part : tree.parts()) {
      nodeOf(part, withTabs, spare)
          .ifPresent(
              node -> {
                shown.add(part);
                items.add(node);
              });
    }
    if (items.size() < 2) {
      return items.stream().findFirst();
    }
    Orientation way =
        tree.kind() == PaneTree.Kind.ROW ? Orientation.HORIZONTAL : Orientation.VERTICAL;
    Split split =
        spare.stream()
            .filter(old -> old.getOrientation() == way && old.getItems().equals(items))
            .findFirst()
            .orElseGet(() -> new Split(way, items, resized));
    if (!spare.remove(split)) {
      splits.add(split);
    }
    split.divideAs(shown);
    return Optional.of(split);
  }

  private TabPane fill(PaneTree group, boolean withTabs) {
    List<DockedPane> open = openIn(group);
    TabPane tabs = Objects.requireNonNull(groupOf.get(open.get(0).id));
    if (withTabs) {
      for (int i = 0; i < open.size(); i++) {
        Tab tab = open.get(i).tab;
        if (tabs.getTabs().indexOf(tab) != i) {
          tabs.getTabs().remove(tab);
          tabs.getTabs().add(i, tab);
        }
      }
      DockedPane front =
          open.stream()
              .filter(pane -> pane.id.equals(group.front()))
              .findFirst()
              .orElse(open.get(0));
      tabs.getSelectionModel().select(front.tab);
      tabs.setAccessibleText(
          open.stream().map(pane -> pane.tab.getText()).collect(Collectors.joining(", ")));
    }
    return tabs;
  }

  private List<DockedPane> openIn(PaneTree group) {
    return group.tabs().stream()
        .map(panes::get)
        .filter(pane -> pane != null && pane.open.get())
        .toList();
  }

  private static TabPane newGroup() {
    TabPane tabs = new TabPane();
    tabs.setMinSize(60, 40);
    return tabs;
  }
}
