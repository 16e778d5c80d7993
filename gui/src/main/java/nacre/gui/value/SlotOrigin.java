package nacre.gui.value;

import nacre.core.state.ProgramState;
import nacre.protocol.data.Value;

/** The slot that a value was read from, so that a string that was cut short can be read whole. */
public record SlotOrigin(long id, long index) {
  private static final int LONGEST = 10_000_000;

  Value reread(ProgramState state) {
    return state.slots(id, index, 1, LONGEST).slots().get(0).value();
  }
}
