package nacre.gui.pane;

import javafx.geometry.Point2D;
import javafx.geometry.VPos;
import javafx.scene.text.Font;
import javafx.scene.text.Text;
import org.jspecify.annotations.Nullable;

/** Text in one style, which ends in an ellipsis where it does not fit. It is unmanaged. */
public class FittedText extends Text {
  private String whole = "";
  private boolean keepsEnd;
  private @Nullable Fit fit;

  private record Fit(String text, Font font, double room, double spare, boolean end) {}

  public FittedText() {
    setManaged(false);
    setTextOrigin(VPos.TOP);
  }

  /** Whether the ellipsis takes the place of its start. */
  public void keepEnd(boolean keeps) {
    keepsEnd = keeps;
  }

  /** Sets the text that the next fitting will show, and returns whether it is a new one. */
  public boolean show(String text) {
    boolean differs = !text.equals(whole);
    whole = text;
    return differs;
  }

  boolean isBlank() {
    return whole.isEmpty();
  }

  /**
   * Shows as much as there is room for, and returns whether it has no ellipsis.
   *
   * @param spare room that must be left over for it to go without one
   */
  public boolean fit(double room, double spare) {
    return fit(room, spare, keepsEnd);
  }

  /** Shows as much of its end as there is room for. */
  void fitEnd(double room) {
    fit(room, 0, true);
  }

  /** The room that it needs to go without an ellipsis. */
  double wholeWidth() {
    if (!getText().equals(whole)) {
      fit = null;
      setText(whole);
    }
    return getLayoutBounds().getWidth();
  }

  private boolean fit(double room, double spare, boolean end) {
    Fit wanted = new Fit(whole, getFont(), room, spare, end);
    if (!wanted.equals(fit)) {
      fit = wanted;
      setText(whole);
      double width = getLayoutBounds().getWidth();
      if (!isBlank() && width + spare > room) {
        setText(cut(width, room - getFont().getSize(), end));
      }
    }
    return getText().equals(whole);
  }

  private String cut(double width, double kept, boolean end) {
    if (kept < 0) {
      return "";
    } else if (kept >= width) {
      return whole + "…";
    }
    int edge = hitTest(new Point2D(end ? width - kept : kept, 1)).getCharIndex();
    edge = Math.min(edge, whole.length() - 1);
    if (edge > 0 && Character.isLowSurrogate(whole.charAt(edge))) {
      edge--;
    }
    return end
        ? "…" + whole.substring(whole.offsetByCodePoints(edge, 1))
        : whole.substring(0, edge) + "…";
  }
}
