package nacre.gui.stack;

import java.util.List;
import java.util.Map;
import nacre.protocol.data.Frame;
import nacre.protocol.data.Value;

/** One line of the list: a frame, a run of folded frames, or with none, the way to more. */
record StackEntry(List<Frame> frames, boolean folded, Map<Value, String> previews) {
  StackEntry(List<Frame> frames, boolean folded) {
    this(frames, folded, Map.of());
  }
}
