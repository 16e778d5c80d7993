package nacre.core.recording;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import nacre.protocol.data.Location;
import nacre.protocol.data.StepSnapshot;
import org.jspecify.annotations.Nullable;

/**
 * A frame at one step, and through {@code outer} the whole stack. Steps share the frames that
 * stayed as they were.
 *
 * @param depth how many frames there are with this one
 * @param step the latest step at which it ran, or was first seen
 * @param variables none when they were not recorded
 */
record Activation(
    StepSnapshot.Level call,
    int line,
    @Nullable List<StepSnapshot.Binding> variables,
    int depth,
    int step,
    @Nullable Activation outer) {

  Location location() {
    return onLine(call.location(), line);
  }

  static Location onLine(Location at, int line) {
    return new Location(at.file(), line, at.packageName(), at.sub(), at.code());
  }

  /** A stack whose frames last ran when those of another did, or else at a step. */
  static @Nullable Activation renumbered(
      @Nullable Activation stack, @Nullable Activation like, int step) {
    Deque<Activation> frames = new ArrayDeque<>();
    for (; stack != null; stack = stack.outer) {
      Activation same = atDepth(like, stack.depth);
      like = same == null ? like : same;
      int ran = same == null ? step : same.step;
      frames.push(new Activation(stack.call, stack.line, stack.variables, stack.depth, ran, null));
    }
    Activation outer = null;
    for (Activation each : frames) {
      outer = new Activation(each.call, each.line, each.variables, each.depth, each.step, outer);
    }
    return outer;
  }

  /** The frame of a stack that has this depth, if there is one. */
  static @Nullable Activation atDepth(@Nullable Activation stack, int depth) {
    while (stack != null && stack.depth > depth) {
      stack = stack.outer;
    }
    return stack != null && stack.depth == depth ? stack : null;
  }
}
