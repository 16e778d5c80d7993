package nacre.gui.source;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javafx.css.PseudoClass;
import javafx.scene.Node;
import javafx.scene.Parent;
import javafx.scene.control.Label;
import javafx.scene.layout.Pane;
import javafx.scene.layout.Region;
import javafx.scene.shape.Path;
import javafx.scene.shape.PathElement;
import javafx.scene.text.Text;
import javafx.scene.text.TextFlow;
import nacre.gui.breakpoint.BreakpointMark;
import nacre.gui.pane.Controls;
import org.fxmisc.richtext.CodeArea;
import org.jspecify.annotations.Nullable;

/**
 * What stands beside one line: its number, breakpoint and arrow on the left, values after its end,
 * and a problem beneath it. None of that is part of the text, so none is selected or saved.
 */
final class GutterCell extends Pane {
  private static final PseudoClass CURRENT = PseudoClass.getPseudoClass("current");
  private static final PseudoClass CALLER = PseudoClass.getPseudoClass("caller");
  private static final PseudoClass FAULTY = PseudoClass.getPseudoClass("faulty");
  private static final PseudoClass BREAKABLE = PseudoClass.getPseudoClass("breakable");

  private final int line;
  private final Marks marks;
  private final Region back = new Region();
  private final Label number;
  private final BreakpointMark mark = new BreakpointMark();
  private final Region arrow = new Region();
  private @Nullable Label values;
  private @Nullable Label problem;
  private @Nullable Path matches;

  GutterCell(int line, int digits, Marks marks) {
    this.line = line;
    this.marks = marks;
    String written = Integer.toString(line);
    number =
        Controls.label(" ".repeat(Math.max(0, digits - written.length())) + written, "line-number");
    getStyleClass().add("gutter");
    back.getStyleClass().add("gutter-back");
    arrow.getStyleClass().add("line-arrow");
    getChildren().addAll(back, number, mark, arrow);
    parentProperty().addListener((property, before, now) -> draw());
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
    box.pseudoClassStateChanged(CURRENT, here && marks.innermost);
    box.pseudoClassStateChanged(CALLER, here && !marks.innermost);
    box.pseudoClassStateChanged(FAULTY, !trouble.isEmpty());
    boolean breakable = marks.document != null && marks.document.isBreakable(perls);
    number.pseudoClassStateChanged(BREAKABLE, breakable);
    mark.show(marks.breakpointsAt(line).stream().findFirst().orElse(null), breakable);
    arrow.setVisible(here);
    values = label(values, "inline-values", marks.values.getOrDefault(perls, ""));
    problem = label(problem, "line-problem", trouble);
    if (marks.search != null || matches != null) {
      requestLayout();
    }
    number.setAccessibleText("Line " + line + (here ? ", current" : ""));
  }

  private @Nullable Label label(@Nullable Label old, String styleClass, String text) {
    if (old != null && old.getText().equals(text)) {
      return old;
    }
    if (text.isEmpty()) {
      getChildren().remove(old);
      return null;
    }
    Label label = old == null ? Controls.label(text, styleClass) : old;
    if (old == null) {
      label.setMouseTransparent(true);
      getChildren().add(0, label);
    }
    label.setText(text);
    return label;
  }

  @Override
  protected double computePrefWidth(double height) {
    return snapSizeX(number.prefWidth(-1) + 1.9 * number.prefHeight(-1));
  }

  @Override
  protected double computePrefHeight(double width) {
    return 0;
  }

  @Override
  protected void layoutChildren() {
    double row = number.prefHeight(-1);
    double width = number.prefWidth(-1);
    back.resizeRelocate(0, 0, getWidth(), getHeight());
    double size = Math.round(row * 0.75);
    mark.resizeRelocate(Math.rint(row * 0.2), Math.rint((row - size) / 2), size, size);
    number.resizeRelocate(row, 0, width, row);
    arrow.resizeRelocate(row * 1.2 + width, row * 0.2, row * 0.5, row * 0.6);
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
    double row = number.prefHeight(-1);
    if (getParent() == null || !(getParent().lookup(".paragraph-text") instanceof TextFlow text)) {
      return;
    }
    placeMatches(text);
    if (values != null) {
      values.resizeRelocate(
          getWidth() + text.prefWidth(-1) + row - getLayoutX(), 0, values.prefWidth(-1), row);
    }
    if (problem != null) {
      Node area = getParent();
      while (area != null && !(area instanceof CodeArea)) {
        area = area.getParent();
      }
      double room = area == null ? 0 : area.getLayoutBounds().getWidth() - getWidth() - row;
      double width = Math.min(problem.prefWidth(-1), Math.max(0, room));
      problem.resizeRelocate(
          getWidth() + 4,
          row + 2,
          width,
          Math.min(problem.prefHeight(width), getHeight() - row - 3));
    }
  }
}
