package nacre.protocol.data;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One level of the call stack. Frame 0 is the innermost, and the next frame's location is where
 * this one was called from.
 *
 * @param location the statement that this frame is running
 * @param detail the text of a string eval, or the name given to {@code require} or {@code do}
 * @param arguments the first of the arguments as they were passed, even after {@code shift}
 * @param argumentCount how many were passed; -1 when the frame has no {@code @_} of its own
 * @param method whether the first argument is an object or class whose method this sub is
 * @param library whether its file lies in one of perl's own library folders
 */
public record Frame(
    int index,
    Kind kind,
    Location location,
    Context context,
    @Nullable String detail,
    List<Value> arguments,
    int argumentCount,
    boolean method,
    boolean library) {
  /** What made the frame. */
  public enum Kind {
    MAIN,
    SUB,
    EVAL_BLOCK,
    EVAL_STRING,
    REQUIRE,
    FORMAT
  }

  public Frame {
    arguments = List.copyOf(arguments);
  }
}
