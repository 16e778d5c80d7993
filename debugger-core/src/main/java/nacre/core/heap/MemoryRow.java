package nacre.core.heap;

/**
 * One line of a listing of memory.
 *
 * @param name a variable or path, a class, or a few words
 * @param note what else there is to say, such as which variable shares it; may be empty
 * @param count how many values, objects or cycles it stands for
 * @param own the bytes of the values themselves, with their plain elements
 * @param retained the bytes that would be freed with them
 * @param growth in bytes, since the measure that it was compared with
 */
public record MemoryRow(
    Kind kind,
    String name,
    String note,
    int count,
    long own,
    long retained,
    long growth,
    Subject subject) {
  /** What a row stands for. */
  public enum Kind {
    VARIABLE,
    /** Values that several variables lead to, so that none of them retains these. */
    SHARED,
    /** Identical cycles that have leaked. */
    CYCLE,
    /** Values of one class or type that are held where no walk can go. */
    UNROOTED,
    CLASS,
    SITE,
    /** One value inside another row. */
    PART,
    /** The parts that are not listed. */
    REST
  }

  /** The values behind a row, and the way to the largest. */
  public static final class Subject {
    final int node;
    final RetainerPath path;
    final int frame;
    final int[] members;
    final int listed;

    /**
     * The members are those that the row opens into, of which some may have been listed above it.
     */
    Subject(int node, RetainerPath path, int frame, int[] members, int listed) {
      this.node = node;
      this.path = path;
      this.frame = frame;
      this.members = members;
      this.listed = listed;
    }
  }

  /** The way to its value, or to the largest of them. */
  public String path() {
    return subject.path.name();
  }

  /** Whether the path can be evaluated, in the row's frame. */
  public boolean isPerl() {
    return subject.path.isPerl();
  }

  /** The frame of the variable that the path starts from, or -1 when any will do. */
  public int frame() {
    return subject.frame;
  }

  public boolean hasParts() {
    return subject.members.length > 0;
  }
}
