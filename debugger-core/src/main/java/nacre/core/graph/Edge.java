package nacre.core.graph;

/**
 * An arrow from a row of one card to another card.
 *
 * @param row the index of the row that holds the reference; -1 for the card as a whole
 */
public record Edge(String from, int row, String to, Kind kind) {
  /** The sorts of arrow. */
  public enum Kind {
    STRONG,
    WEAK,
    /** A strong reference that is part of a cycle. */
    CYCLE,
    /** A reference that is gone. It is not drawn, but keeps a freed card where it was. */
    FORMER
  }
}
