package nacre.gui.stack;

import java.util.List;
import java.util.Map;
import nacre.protocol.data.Frame;
import nacre.protocol.data.Value;

/** One line of the list. */
sealed interface StackEntry {
  /** A frame. One that scheduled a callback has returned since, and has no index. */
  record Call(Frame frame, Map<Value, String> previews) implements StackEntry {
    boolean isLive() {
      return frame.index() >= 0;
    }
  }

  /** A run of library frames. */
  record Folded(List<Frame> frames) implements StackEntry {}

  /** The line above the frames that scheduled a callback. */
  record Heading(String text) implements StackEntry {}

  /** The way to more frames. */
  record More() implements StackEntry {}
}
