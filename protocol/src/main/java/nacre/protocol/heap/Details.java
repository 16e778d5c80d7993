package nacre.protocol.heap;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What there is to know about a value besides its contents.
 *
 * @param references how many strong references the program has to it
 * @param operators those that its class overloads
 * @param fields how many fields it has outside its referent
 */
public record Details(
    Instance instance,
    int references,
    List<String> operators,
    int fields,
    @Nullable String prototype,
    @Nullable Handle handle) {
  /**
   * An open file handle.
   *
   * @param line how many lines have been read from it
   * @param position in bytes; negative when it has none
   */
  public record Handle(
      int descriptor, String mode, List<String> layers, long line, long position) {}
}
