package nacre.gui.stack;

import java.util.List;
import nacre.protocol.data.Frame;

/** One line of the list: a frame, a run of folded frames, or with none, the way to more. */
record StackEntry(List<Frame> frames, boolean folded) {}
