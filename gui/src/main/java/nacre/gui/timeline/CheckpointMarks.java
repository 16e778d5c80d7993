package nacre.gui.timeline;

import java.util.List;
import javafx.scene.Node;
import javafx.scene.control.Slider;
import javafx.scene.layout.Region;
import javafx.scene.layout.StackPane;

/** The timeline's slider, over a mark for each step that can be made live. */
final class CheckpointMarks extends StackPane {
  private static final double WIDTH = 3;

  private final Slider slider;
  private List<Integer> steps = List.of();

  CheckpointMarks(Slider slider) {
    super(slider);
    this.slider = slider;
    setId("checkpoint-marks");
  }

  /** The marks are used again, since a step is quicker when it makes no nodes. */
  void show(List<Integer> marked) {
    steps = marked;
    while (getChildren().size() <= steps.size()) {
      Region mark = new Region();
      mark.getStyleClass().add("checkpoint-mark");
      mark.setManaged(false);
      getChildren().add(0, mark);
    }
    for (int i = 0; i < getChildren().size() - 1; i++) {
      getChildren().get(i).setVisible(i < steps.size());
    }
    place();
  }

  @Override
  protected void layoutChildren() {
    super.layoutChildren();
    place();
  }

  /** The middle of the thumb stays half its width from each end, and it is as wide as high. */
  private void place() {
    double thumb = slider.getHeight();
    double length = slider.getWidth() - thumb;
    for (int i = 0; i < steps.size(); i++) {
      Node mark = getChildren().get(i);
      double x = slider.getLayoutX() + thumb / 2 + length * steps.get(i) / slider.getMax();
      mark.resizeRelocate(
          snapPositionX(x - WIDTH / 2), snapPositionY(slider.getLayoutY()), WIDTH, thumb);
    }
  }
}
