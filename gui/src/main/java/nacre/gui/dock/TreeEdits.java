package nacre.gui.dock;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import javafx.geometry.Side;
import nacre.core.preferences.PaneTree;

/** Changes to a tree of panes. Each gives a new tree. */
final class TreeEdits {
  /** The part of the window, in percent, that a pane at its edge takes. */
  static final double EDGE_SHARE = 25;

  /** No part is made more than this many times larger or smaller than the rest of its split. */
  private static final double MOST_RATIO = 12;

  private TreeEdits() {}

  /** Takes a pane from wherever it is, and puts it in front at a destination. */
  static PaneTree move(PaneTree tree, String id, Destination to) {
    PaneTree rest = keep(tree, other -> !other.equals(id));
    PaneTree moved;
    if (to instanceof Destination.Among among) {
      moved = changeGroup(rest, among.neighbour(), group -> insert(group, id, among).withFront(id));
    } else if (to instanceof Destination.Beside beside) {
      moved = changeGroup(rest, beside.neighbour(), group -> split(group, id, beside.side(), 50));
    } else {
      moved = split(rest, id, ((Destination.Edge) to).side(), EDGE_SHARE);
    }
    return moved.panes().contains(id) ? simplify(moved) : tree;
  }

  /** Makes sure that a pane has a place, and that the centre one has its place to itself. */
  static PaneTree include(PaneTree tree, String id, Area area) {
    List<String> tabs = groupOf(tree, id).map(PaneTree::tabs).orElse(List.of());
    if (area == Area.CENTRE) {
      return tabs.size() == 1 ? tree : move(tree, id, new Destination.Edge(Side.LEFT));
    } else if (!tabs.isEmpty()) {
      return tree;
    }
    return tree.panes().contains(area.neighbour)
        ? changeGroup(
            tree,
            area.neighbour,
            group -> group.withTabs(Stream.concat(group.tabs().stream(), Stream.of(id)).toList()))
        : move(tree, id, new Destination.Edge(Side.RIGHT));
  }

  /** Leaves each pane only the first of its places, since a file may give it several. */
  static PaneTree distinct(PaneTree tree) {
    return simplify(keep(tree, new HashSet<String>()::add));
  }

  static PaneTree bringForward(PaneTree tree, String id) {
    return changeGroup(tree, id, group -> group.withFront(id));
  }

  /** Gives new shares to some parts, which are named by their {@link PaneTree#panes}. */
  static PaneTree resize(PaneTree tree, Map<List<String>, Double> shares) {
    return tree.withShare(shares.getOrDefault(tree.panes(), tree.share()))
        .withParts(tree.parts().stream().map(part -> resize(part, shares)).toList());
  }

  /** Scales a pane's part of the innermost row, or column, that it shares with an open pane. */
  static PaneTree scale(
      PaneTree tree, String id, PaneTree.Kind along, double factor, Predicate<String> open) {
    Map<List<String>, Double> change = Map.of();
    PaneTree split = tree;
    while (split.kind() != PaneTree.Kind.TABS) {
      PaneTree part =
          split.parts().stream()
              .filter(each -> each.panes().contains(id))
              .findFirst()
              .orElseThrow();
      double others =
          split.parts().stream()
              .filter(each -> !each.equals(part) && each.panes().stream().anyMatch(open))
              .mapToDouble(PaneTree::share)
              .sum();
      if (split.kind() == along && others > 0) {
        double share = Math.min(others * MOST_RATIO, part.share() * factor);
        change = Map.of(part.panes(), Math.max(others / MOST_RATIO, share));
      }
      split = part;
    }
    return resize(tree, change);
  }

  static Optional<PaneTree> groupOf(PaneTree tree, String id) {
    return tree.groups().filter(group -> group.tabs().contains(id)).findFirst();
  }

  private static PaneTree changeGroup(PaneTree tree, String id, UnaryOperator<PaneTree> change) {
    return tree.tabs().contains(id)
        ? change.apply(tree)
        : tree.withParts(tree.parts().stream().map(part -> changeGroup(part, id, change)).toList());
  }

  private static PaneTree keep(PaneTree tree, Predicate<String> wanted) {
    return tree.withTabs(tree.tabs().stream().filter(wanted).toList())
        .withParts(tree.parts().stream().map(part -> keep(part, wanted)).toList());
  }

  private static PaneTree insert(PaneTree group, String id, Destination.Among among) {
    List<String> tabs = new ArrayList<>(group.tabs());
    tabs.add(tabs.indexOf(among.neighbour()) + (among.after() ? 1 : 0), id);
    return group.withTabs(tabs);
  }

  private static PaneTree split(PaneTree tree, String id, Side side, double percent) {
    PaneTree added = PaneTree.group(percent, id);
    PaneTree rest = tree.withShare(100 - percent);
    return switch (side) {
      case LEFT -> PaneTree.row(tree.share(), added, rest);
      case RIGHT -> PaneTree.row(tree.share(), rest, added);
      case TOP -> PaneTree.column(tree.share(), added, rest);
      case BOTTOM -> PaneTree.column(tree.share(), rest, added);
    };
  }

  /**
   * Drops empty parts and splits of one part, and merges a row in a row or a column in a column.
   */
  private static PaneTree simplify(PaneTree tree) {
    List<PaneTree> parts = new ArrayList<>();
    for (PaneTree each : tree.parts()) {
      PaneTree part = simplify(each);
      if (part.kind() == tree.kind()) {
        double total = part.parts().stream().mapToDouble(PaneTree::share).sum();
        part.parts()
            .forEach(inner -> parts.add(inner.withShare(part.share() * inner.share() / total)));
      } else if (!part.panes().isEmpty()) {
        parts.add(part);
      }
    }
    return parts.size() == 1 ? parts.get(0).withShare(tree.share()) : tree.withParts(parts);
  }
}
