package nacre.core.preferences;

import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * How a window is divided: a group of tabs, or a row or column of further trees.
 *
 * @param share its size, relative to the others in its row or column
 * @param parts what a row or column holds
 * @param tabs the ids of a group's panes, open or not
 * @param front the one of them that was last on top
 */
public record PaneTree(
    Kind kind, double share, List<PaneTree> parts, List<String> tabs, @Nullable String front) {
  /** The sorts of tree. */
  public enum Kind {
    ROW,
    COLUMN,
    TABS
  }

  /** What a file leaves out takes its default. */
  public PaneTree {
    Objects.requireNonNull(kind);
    share = share > 0 && Double.isFinite(share) ? share : 1;
    parts = parts == null || kind == Kind.TABS ? List.of() : List.copyOf(parts);
    tabs = tabs == null || kind != Kind.TABS ? List.of() : List.copyOf(tabs);
    front = front != null && tabs.contains(front) ? front : null;
  }

  public static PaneTree row(double share, PaneTree... parts) {
    return new PaneTree(Kind.ROW, share, List.of(parts), List.of(), null);
  }

  public static PaneTree column(double share, PaneTree... parts) {
    return new PaneTree(Kind.COLUMN, share, List.of(parts), List.of(), null);
  }

  public static PaneTree group(double share, String... tabs) {
    return new PaneTree(Kind.TABS, share, List.of(), List.of(tabs), null);
  }

  /** The ids of all its panes, which tell it from every other part of the same window. */
  public List<String> panes() {
    return groups().flatMap(group -> group.tabs.stream()).toList();
  }

  /** Its groups of tabs, from the top left. */
  public Stream<PaneTree> groups() {
    return kind == Kind.TABS ? Stream.of(this) : parts.stream().flatMap(PaneTree::groups);
  }

  public PaneTree withShare(double other) {
    return new PaneTree(kind, other, parts, tabs, front);
  }

  public PaneTree withParts(List<PaneTree> others) {
    return new PaneTree(kind, share, others, tabs, front);
  }

  public PaneTree withTabs(List<String> others) {
    return new PaneTree(kind, share, parts, others, front);
  }

  public PaneTree withFront(String id) {
    return new PaneTree(kind, share, parts, tabs, id);
  }
}
