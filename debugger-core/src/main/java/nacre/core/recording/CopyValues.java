package nacre.core.recording;

import java.util.Optional;
import nacre.core.state.ProgramState;
import nacre.protocol.data.Contents;
import nacre.protocol.data.DebugException;
import org.jspecify.annotations.Nullable;

/** The values that a copy of the program at a recorded step has shown, if one has been opened. */
public final class CopyValues {
  private volatile @Nullable ProgramState copy;

  CopyValues() {}

  public void readFrom(ProgramState opened) {
    copy = opened;
  }

  Optional<Contents> slots(long id, long start, int count, int textLength) {
    try {
      return Optional.ofNullable(copy).map(live -> live.slots(id, start, count, textLength));
    } catch (DebugException notShownThere) {
      return Optional.empty();
    }
  }
}
