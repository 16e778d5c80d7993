package nacre.core.explain.cause;

import java.util.List;
import java.util.Optional;
import nacre.core.code.ExprReader;
import nacre.core.state.ProgramState;
import nacre.protocol.data.Frame;
import nacre.protocol.data.Variable;

/**
 * A frame of the program at one moment, in which expressions can be read.
 *
 * @param step where the moment is in the recording, if there is one
 */
record View(ProgramState state, int index, int step) {
  ExprReader reader() {
    return new ExprReader(state, index);
  }

  Optional<Frame> frame() {
    return state.stack(index, 1).frames().stream().findFirst();
  }

  View outer() {
    return new View(state, index + 1, step);
  }

  /** The frame of the sub or file itself, outside any of its eval blocks. */
  View activation() {
    return frame().filter(frame -> frame.kind() == Frame.Kind.EVAL_BLOCK).isPresent()
        ? outer().activation()
        : this;
  }

  List<Variable> lexicals() {
    return state.lexicals(index);
  }
}
