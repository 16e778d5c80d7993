package nacre.gui.pane;

import java.util.ArrayList;
import java.util.List;
import javafx.scene.layout.Region;
import javafx.scene.shape.Rectangle;
import org.jspecify.annotations.Nullable;

/**
 * Pieces of text side by side, for cells that change at every step. When room runs short, the last
 * ones give way first, but a file and line at the very end is kept. A new text costs far less than
 * a label's, and lays out nothing around it: so the row is unmanaged, and its holder must give it a
 * size.
 */
public final class TextRow extends Region {
  private static final double GAP = 6;

  /** The most of a row that a place takes from what is before it. */
  private static final double PLACE_SHARE = 0.65;

  /** The most of a row that a piece leaves for the last. */
  private static final double NOTE_SHARE = 0.3;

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
    int last = lastBefore(pieces.size());
    Piece place = pieces.get(pieces.size() - 1);
    double kept = Math.min(place.roomToKeep(), getWidth() * PLACE_SHARE);
    double end = kept == 0 ? getWidth() : getWidth() - snapSizeX(kept) - GAP - 2;
    int lastToGiveWay = kept == 0 ? last : lastBefore(last);
    boolean whole = true;
    for (int i = 0; i < pieces.size(); i++) {
      Piece piece = pieces.get(i);
      if (kept > 0 && i == last) {
        piece.fitEnd(Math.max(0, getWidth() - x));
      } else if (piece.leavesRoom && kept == 0 && i < last) {
        double left = Math.min(pieces.get(last).wholeWidth() + 2, getWidth() * NOTE_SHARE) + GAP;
        piece.fit(whole ? Math.max(0, end - x - left) : 0, 0);
      } else {
        // If not even an ellipsis would fit after it, it has one itself.
        double spare = i < lastToGiveWay ? GAP + piece.getFont().getSize() + 1 : 0;
        whole &= piece.fit(whole ? Math.max(0, end - x) : 0, spare);
      }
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

  /** The last piece before an index that has any text, or else the first. */
  private int lastBefore(int index) {
    int last = index - 1;
    while (last > 0 && pieces.get(last).isBlank()) {
      last--;
    }
    return last;
  }

  /** One of the row's texts. */
  public final class Piece extends FittedText {
    /** The part of its text that is a file's name and line, without any folders. */
    private double placePart;

    private boolean leavesRoom;

    private Piece(String styleClass) {
      getStyleClass().addAll("row-text", styleClass);
      fontProperty().subscribe(font -> requestLayout());
    }

    @Override
    public boolean show(String text) {
      boolean differs = super.show(text);
      if (differs) {
        placePart =
            SourceLine.isPlace(text)
                ? 1 - Math.max(0, text.lastIndexOf('/') - 3.0) / text.length()
                : 0;
        requestLayout();
      }
      return differs;
    }

    /** Has it cut short before the last piece is, for a text whose end says little. */
    public void leaveRoom(boolean on) {
      if (on != leavesRoom) {
        leavesRoom = on;
        requestLayout();
      }
    }

    private double roomToKeep() {
      return placePart == 0 ? 0 : wholeWidth() * placePart;
    }
  }
}
