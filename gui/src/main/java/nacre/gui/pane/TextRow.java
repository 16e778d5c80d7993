package nacre.gui.pane;

import java.util.ArrayList;
import java.util.List;
import javafx.scene.layout.Region;
import javafx.scene.shape.Rectangle;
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
    int last = pieces.size() - 1;
    while (last > 0 && pieces.get(last).isBlank()) {
      last--;
    }
    boolean whole = true;
    for (int i = 0; i < pieces.size(); i++) {
      Piece piece = pieces.get(i);
      // If not even an ellipsis would fit after it, it has one itself.
      double spare = i < last ? GAP + piece.getFont().getSize() + 1 : 0;
      whole &= piece.fit(whole ? Math.max(0, getWidth() - x) : 0, spare);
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

  /** One of the row's texts. */
  public final class Piece extends FittedText {
    private Piece(String styleClass) {
      getStyleClass().addAll("row-text", styleClass);
      fontProperty().subscribe(font -> requestLayout());
    }

    @Override
    public boolean show(String text) {
      boolean differs = super.show(text);
      if (differs) {
        requestLayout();
      }
      return differs;
    }
  }
}
