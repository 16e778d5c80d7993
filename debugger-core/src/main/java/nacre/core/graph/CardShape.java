package nacre.core.graph;

import java.util.List;

/**
 * Where each row of a card is, from the card's upper left corner.
 *
 * @param cells one for each row
 * @param footer the top of the line that says how many more there are
 */
public record CardShape(double width, double height, List<Cell> cells, double footer) {
  /**
   * The place of one row.
   *
   * @param form as it is drawn: long elements are stacked, as entries are
   * @param value where its value starts
   * @param lead the corners of its arrow within the card, from the dot; empty if it has none
   */
  public record Cell(
      CardRow.Form form, double x, double y, double width, double value, List<Diagram.Point> lead) {
    public Cell {
      lead = List.copyOf(lead);
    }
  }

  public CardShape {
    cells = List.copyOf(cells);
  }

  /** The index of the row at a point: their number on the footer, and -1 anywhere else. */
  public int rowAt(double x, double y) {
    for (int i = 0; i < cells.size(); i++) {
      Cell cell = cells.get(i);
      boolean across = cell.form == CardRow.Form.LINE || (x >= cell.x && x < cell.x + cell.width);
      if (across && y >= cell.y && y < cell.y + Metrics.ROW) {
        return i;
      }
    }
    return y >= footer ? cells.size() : -1;
  }

  CardShape atLeast(double wide, double high) {
    return new CardShape(Math.max(width, wide), Math.max(height, high), cells, footer);
  }

  /** Whether it can stand in the place of another without moving any arrow. */
  boolean fitsIn(CardShape other) {
    return width <= other.width
        && footer == other.footer
        && height <= other.height
        && leads().equals(other.leads());
  }

  private List<List<Diagram.Point>> leads() {
    return cells.stream().map(Cell::lead).filter(lead -> !lead.isEmpty()).toList();
  }
}
