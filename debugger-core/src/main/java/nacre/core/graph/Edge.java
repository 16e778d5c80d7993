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
    /** No reference: it joins a variable's name to the array or hash that it is. */
    NAME,
    /** From a class to one in its {@code @ISA}. */
    PARENT,
    /** The same, where the search for the running method went that way. */
    LOOKUP,
    /** A reference that is gone. It is not drawn, but keeps a freed card where it was. */
    FORMER
  }
}
