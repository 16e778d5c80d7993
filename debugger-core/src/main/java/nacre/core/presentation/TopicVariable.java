package nacre.core.presentation;

import java.util.Optional;
import nacre.core.state.ProgramState;
import nacre.protocol.data.StopInfo;
import nacre.protocol.data.Variable;

/** {@code $_}, which is shown with the lexicals while the current line uses it. */
public final class TopicVariable {
  private TopicVariable() {}

  /** Only the innermost frame is sure to see the value that {@code $_} has now. */
  public static Optional<Variable> inUse(StopInfo stop, ProgramState state, int frame) {
    return frame == 0 && stop.usesTopic()
        ? state.specials(0).stream().filter(variable -> variable.name().equals("$_")).findFirst()
        : Optional.empty();
  }
}
