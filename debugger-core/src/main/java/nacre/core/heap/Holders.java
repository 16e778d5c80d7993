package nacre.core.heap;

import java.util.List;

/**
 * What keeps a value alive.
 *
 * @param paths the strong ones shortest first, and then the weak
 * @param omitted about how many more paths there are
 * @param unseen how many references to it lie where no walk can go, such as in XS code
 */
public record Holders(List<Holder> paths, int omitted, int unseen, boolean leaked) {
  /** How a path holds the value. */
  public enum Hold {
    STRONG,
    /** The path goes through the value itself, or starts at something that no variable leads to. */
    CYCLE,
    /** The path starts at something that is held where no walk can go. */
    UNROOTED,
    WEAK
  }

  /**
   * One path to the value.
   *
   * @param perl whether the text, evaluated in the frame, gives a reference to the value
   * @param frame that of the variable that it starts from, or -1 when any frame will do
   */
  public record Holder(Hold hold, String text, boolean perl, int frame) {}

  public Holders {
    paths = List.copyOf(paths);
  }
}
