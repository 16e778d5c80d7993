package nacre.gui.pane;

import java.util.ArrayList;
import java.util.List;
import javafx.geometry.Point2D;
import javafx.geometry.VPos;
import javafx.scene.layout.Region;
import javafx.scene.shape.Rectangle;
import javafx.scene.text.Font;
import javafx.scene.text.Text;
import org.jspecify.annotations.Nullable;

/**
 * Pieces of text side by side, for cells that change at every step. When room runs short, the last
 * ones give way first. A new text costs far less than a label's, and lays out nothing around it: so
 * the row is unmanaged, and its holder must give it a size.
 */
public final class TextRow extends Region {
  private static final double GAP = 6;

  private final List<Piece> pieces = new ArrayList<>();
  private @Nullable Piece lit;
  private @Nullable Rectangle light;

  public TextRow() {
    setManaged(false);
  }

  public Piece add(String styleClass) {
    Piece piece = new Piece(styleClass);
    pieces.add(piece);
    getChildren().add(piece);
    return piece;
  }

  /** Puts a patch of colour behind one piece, or none. */
  public void highlight(@Nullable Piece piece) {
    if (piece != null && light == null) {
      light = new Rectangle();
      light.getStyleClass().add("row-highlight");
      light.setManaged(false);
      getChildren().add(0, light);
    }
    if (light != null && light.isVisible() != (piece != null)) {
      light.setVisible(piece != null);
    }
    if (piece != null && !piece.equals(lit)) {
      requestLayout();
    }
    lit = piece;
  }

  @Override
  protected void layoutChildren() {
    double x = 0;
    for (Piece piece : pieces) {
      piece.fit(Math.max(0, getWidth() - x));
      double width = snapSizeX(piece.getLayoutBounds().getWidth());
      double height = snapSizeY(piece.getLayoutBounds().getHeight());
      double y = snapPositionY((getHeight() - height) / 2);
      piece.relocate(x, y);
      if (light != null && piece.equals(lit)) {
        light.relocate(x, y);
        light.setWidth(width);
        light.setHeight(height);
      }
      x += width == 0 ? 0 : width + GAP;
    }
  }

  /** Text in one style, which ends in an ellipsis where it does not fit. */
  public final class Piece extends Text {
    private String whole = "";
    private boolean keepsEnd;
    private @Nullable Fit fit;

    private record Fit(String text, Font font, double room) {}

    private Piece(String styleClass) {
      getStyleClass().addAll("row-text", styleClass);
      setManaged(false);
      setTextOrigin(VPos.TOP);
      fontProperty().subscribe(font -> requestLayout());
    }

    /** Has the ellipsis take the place of its start. */
    public Piece keepingItsEnd() {
      keepsEnd = true;
      return this;
    }

    public void show(String text) {
      if (!text.equals(whole)) {
        whole = text;
        requestLayout();
      }
    }

    private void fit(double room) {
      Fit wanted = new Fit(whole, getFont(), room);
      if (!wanted.equals(fit)) {
        fit = wanted;
        setText(whole);
        double width = getLayoutBounds().getWidth();
        if (width > room) {
          setText(cut(width, room - getFont().getSize()));
        }
      }
    }

    private String cut(double width, double kept) {
      if (kept < 0) {
        return "";
      }
      int edge = hitTest(new Point2D(keepsEnd ? width - kept : kept, 1)).getCharIndex();
      edge = Math.min(edge, whole.length() - 1);
      if (edge > 0 && Character.isLowSurrogate(whole.charAt(edge))) {
        edge--;
      }
      return keepsEnd
          ? "…" + whole.substring(whole.offsetByCodePoints(edge, 1))
          : whole.substring(0, edge) + "…";
    }
  }
}
