package nacre.gui.source;

import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javafx.css.PseudoClass;
import javafx.geometry.VPos;
import javafx.scene.Node;
import javafx.scene.Parent;
import javafx.scene.control.Control;
import javafx.scene.control.Label;
import javafx.scene.layout.Pane;
import javafx.scene.layout.Region;
import javafx.scene.shape.Circle;
import javafx.scene.shape.Path;
import javafx.scene.shape.PathElement;
import javafx.scene.shape.Polygon;
import javafx.scene.shape.Rectangle;
import javafx.scene.text.Text;
import javafx.scene.text.TextFlow;
import nacre.core.breakpoint.Breakpoint;
import nacre.gui.breakpoint.BreakpointMark;
import nacre.gui.pane.Controls;
import org.jspecify.annotations.Nullable;

/**
 * What stands beside one line: its number, breakpoint and arrow on the left, values after its end,
 * and a problem beneath it. None of that is part of the text, so none is selected or saved.
 */
final class GutterCell extends Pane {
  private static final PseudoClass CURRENT = PseudoClass.getPseudoClass("current");
  private static final PseudoClass CALLER = PseudoClass.getPseudoClass("caller");
  private static final PseudoClass JUST_RUN = PseudoClass.getPseudoClass("just-run");
  private static final PseudoClass FAULTY = PseudoClass.getPseudoClass("faulty");
  private static final PseudoClass BREAKABLE = PseudoClass.getPseudoClass("breakable");

  private final int line;
  private final EditorMarks marks;
  private final Region editor;
  private final Rectangle back = new Rectangle();
  private final Text number;
  private @Nullable Circle dot;
  private @Nullable BreakpointMark mark;
  private @Nullable Polygon arrow;
  private @Nullable ValuesTag values;
  private @Nullable Label problem;
  private @Nullable Path matches;
  private boolean unplaced;

  GutterCell(int line, int digits, EditorMarks marks, Region editor) {
    this.editor = editor;
    this.line = line;
    this.marks = marks;
    String written = Integer.toString(line);
    number = new Text(" ".repeat(Math.max(0, digits - written.length())) + written);
    number.setTextOrigin(VPos.TOP);
    number.getStyleClass().add("line-number");
    getStyleClass().add("gutter");
    back.getStyleClass().add("gutter-back");
    back.setManaged(false);
    getChildren().addAll(back, number);
    layoutXProperty().addListener((property, before, now) -> placeBeside());
    setPickOnBounds(false);
  }

  void draw() {
    Parent box = getParent();
    if (box == null) {
      return;
    }
    int perls = marks.lines.before(line);
    boolean here = marks.current > 0 && marks.lines.after(marks.current) == line;
    String trouble = marks.problemAt(line);
    boolean restyled = turn(box, CURRENT, here && marks.innermost);
    restyled |= turn(box, CALLER, here && !marks.innermost);
    boolean ran = !here && marks.justRun > 0 && marks.lines.after(marks.justRun) == line;
    restyled |= turn(box, JUST_RUN, ran);
    restyled |= turn(box, FAULTY, !trouble.isEmpty());
    boolean breakable = marks.document != null && marks.document.isBreakable(perls);
    number.pseudoClassStateChanged(BREAKABLE, breakable);
    Breakpoint breakpoint = marks.breakpointsAt(line).stream().findFirst().orElse(null);
    dot = part(dot, breakable && breakpoint == null, GutterCell::newDot);
    mark = part(mark, breakpoint != null, BreakpointMark::new);
    if (mark != null && breakpoint != null) {
      mark.show(breakpoint);
    }
    arrow = part(arrow, here || ran, GutterCell::newArrow);
    String shown = marks.values.getOrDefault(perls, "");
    values = part(values, !shown.isEmpty(), ValuesTag::new);
    unplaced |= values != null && values.show(shown);
    problem = part(problem, !trouble.isEmpty(), GutterCell::newProblem);
    if (problem != null && !problem.getText().equals(trouble)) {
      problem.setText(trouble);
      unplaced = true;
    }
    if (marks.search != null || matches != null) {
      requestLayout();
    }
    number.setAccessibleText("Line " + line + (here ? ", current" : ran ? ", just run" : ""));
    if (restyled) {
      // A new background has the line measured again, which can then be done along with the rest.
      box.applyCss();
    }
    if (unplaced && !isNeedsLayout()) {
      layoutChildren();
    }
  }

  /** Returns whether that changes anything. */
  private static boolean turn(Node node, PseudoClass state, boolean on) {
    boolean was = node.getPseudoClassStates().contains(state);
    node.pseudoClassStateChanged(state, on);
    return was != on;
  }

  /**
   * Most lines need few parts, and each costs time whenever its line scrolls into view. They are
   * unmanaged, or each change would have the text area measure its lines again.
   */
  private <N extends Node> @Nullable N part(@Nullable N old, boolean wanted, Supplier<N> make) {
    if (!wanted) {
      if (old != null) {
        getChildren().remove(old);
      }
      return null;
    }
    if (old != null) {
      return old;
    }
    N part = make.get();
    part.setManaged(false);
    getChildren().add(part.isMouseTransparent() ? 0 : getChildren().size(), part);
    if (part instanceof Control) {
      part.applyCss();
    }
    unplaced = true;
    return part;
  }

  private static Circle newDot() {
    Circle dot = new Circle();
    dot.getStyleClass().add("line-dot");
    dot.setAccessibleText("Click to set a breakpoint");
    return dot;
  }

  private static Polygon newArrow() {
    Polygon arrow = new Polygon();
    arrow.getStyleClass().add("line-arrow");
    return arrow;
  }

  private static Label newProblem() {
    Label label = Controls.label("", "line-problem");
    label.setMouseTransparent(true);
    return label;
  }

  private double rowHeight() {
    return Math.ceil(number.getLayoutBounds().getHeight()) + 2;
  }

  @Override
  protected double computePrefWidth(double height) {
    return snapSizeX(number.getLayoutBounds().getWidth() + 1.9 * rowHeight());
  }

  @Override
  protected double computePrefHeight(double width) {
    return 0;
  }

  @Override
  protected void layoutChildren() {
    unplaced = false;
    double row = rowHeight();
    double width = number.getLayoutBounds().getWidth();
    back.setWidth(getWidth());
    back.setHeight(getHeight());
    number.relocate(row, 1);
    if (dot != null) {
      dot.setRadius(row / 8);
      dot.setCenterX(row * 0.475);
      dot.setCenterY(row / 2);
    }
    if (mark != null) {
      double size = Math.round(row * 0.75);
      mark.resizeRelocate(Math.rint(row * 0.1), Math.rint((row - size) / 2), size, size);
    }
    if (arrow != null) {
      double left = row * 1.2 + width;
      arrow.getPoints().setAll(left, row * 0.2, left + row * 0.5, row * 0.5, left, row * 0.8);
    }
    placeBeside();
  }

  private void placeMatches(TextFlow text) {
    if (matches == null && marks.search != null) {
      matches = new Path();
      matches.getStyleClass().add("search-matches");
      matches.setManaged(false);
      matches.setMouseTransparent(true);
      getChildren().add(0, matches);
    }
    if (matches != null) {
      String source =
          text.getChildren().stream()
              .filter(Text.class::isInstance)
              .map(part -> ((Text) part).getText())
              .collect(Collectors.joining());
      List<PathElement> shapes =
          Stream.ofNullable(marks.search)
              .flatMap(pattern -> pattern.matcher(source).results())
              .flatMap(found -> Stream.of(text.rangeShape(found.start(), found.end())))
              .toList();
      matches.getElements().setAll(shapes);
      matches.setTranslateX(getWidth() + text.getInsets().getLeft() - getLayoutX());
      matches.setTranslateY(text.getInsets().getTop());
    }
  }

  /** The gutter stays put when the text scrolls sideways, but values must move with their line. */
  private void placeBeside() {
    double row = rowHeight();
    boolean bare = values == null && problem == null && matches == null && marks.search == null;
    if (bare
        || getParent() == null
        || !(getParent().lookup(".paragraph-text") instanceof TextFlow text)) {
      return;
    }
    placeMatches(text);
    if (values != null) {
      double x = getWidth() + text.prefWidth(-1) + row - getLayoutX();
      values.place(x, editor.getWidth() - x, row);
    }
    if (problem != null) {
      double room = editor.getWidth() - getWidth() - row;
      double width = Math.min(problem.prefWidth(-1), Math.max(0, room));
      double top = Math.max(row, getHeight() - text.getInsets().getBottom()) + 2;
      problem.resizeRelocate(
          getWidth() + 4, top, width, Math.min(problem.prefHeight(width), getHeight() - top - 1));
    }
  }
}
