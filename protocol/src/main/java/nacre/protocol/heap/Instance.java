package nacre.protocol.heap;

import java.util.List;
import nacre.protocol.data.Referent;
import org.jspecify.annotations.Nullable;

/**
 * A value that has been given a number, which no other value of its process has had.
 *
 * @param blessings each time that it was seen to be blessed, oldest first
 */
public record Instance(Referent referent, long number, List<Blessing> blessings) {
  /**
   * One call of {@code bless}.
   *
   * @param library the installed package that made the call, when the place is the user's call of
   *     it
   */
  public record Blessing(String className, String file, int line, @Nullable String library) {}

  public Instance {
    blessings = List.copyOf(blessings);
  }

  /** Perl that gives a numbered value for as long as it lives. */
  public static String nameOf(long number) {
    return "$DB::object{" + number + "}";
  }

  /** Perl that gives it for as long as it lives. */
  public String name() {
    return nameOf(number);
  }
}
