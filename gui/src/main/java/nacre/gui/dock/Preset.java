package nacre.gui.dock;

import static nacre.core.preferences.PaneTree.column;
import static nacre.core.preferences.PaneTree.group;
import static nacre.core.preferences.PaneTree.row;

import java.util.Set;
import nacre.core.preferences.PaneTree;

/** The layouts that Nacre offers. Each has a place for the panes that it leaves closed. */
public enum Preset {
  OVERVIEW(
      "Overview",
      "Show the source with the call stack, the lexicals, the symbol tables and the graph.",
      column(
          100,
          row(60, group(54, "source"), group(46, "graph", "class", "memory")),
          row(
              40,
              group(22, "stack", "breakpoints"),
              group(28, "lexicals", "watches"),
              group(21, "symbols", "objects"),
              group(29, "console", "output", "inspector"))),
      Set.of()),
  DEBUGGING(
      "Debugging",
      "Give most of the window to the source and the variables.",
      row(
          100,
          column(
              62,
              row(72, group(55, "source"), group(45, "graph", "class", "memory")),
              row(28, group(50, "console"), group(50, "output"))),
          column(
              38,
              group(46, "lexicals", "symbols", "objects"),
              group(27, "watches", "inspector"),
              group(27, "stack", "breakpoints"))),
      Set.of("graph", "class", "memory", "objects", "inspector")),
  OBJECTS(
      "Objects",
      "Show a large graph, with the live objects and the Inspector.",
      row(
          100,
          column(
              38,
              group(46, "source"),
              group(32, "lexicals", "watches", "stack", "breakpoints"),
              group(22, "console", "output")),
          column(
              62,
              group(62, "graph", "class", "memory"),
              row(38, group(42, "objects", "symbols"), group(58, "inspector")))),
      Set.of()),
  TEACHING(
      "Teaching",
      "Show the source and the graph, with the output, the call stack and the lexicals.",
      row(
          100,
          column(48, group(74, "source"), group(26, "output", "console")),
          column(
              52,
              group(66, "graph", "class", "memory"),
              row(
                  34,
                  group(42, "stack", "breakpoints"),
                  group(58, "lexicals", "watches", "symbols", "objects", "inspector")))),
      Set.of("class", "memory", "breakpoints", "watches", "symbols", "objects", "inspector"));

  private final String title;
  private final String tip;

  @SuppressWarnings("ImmutableEnumChecker") // A tree copies its lists.
  final PaneTree panes;

  @SuppressWarnings("ImmutableEnumChecker") // Made by Set.of.
  final Set<String> hidden;

  Preset(String title, String tip, PaneTree panes, Set<String> hidden) {
    this.title = title;
    this.tip = tip;
    this.panes = panes;
    this.hidden = hidden;
  }

  public String title() {
    return title;
  }

  /** A sentence that says what it shows. */
  public String tip() {
    return tip;
  }
}
