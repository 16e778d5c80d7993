package nacre.core.replay;

import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import nacre.core.recording.RecordedState;
import nacre.core.session.Stop;
import nacre.protocol.data.DebugException;
import nacre.protocol.data.Evaluation;
import nacre.protocol.message.Inspect.Evaluate;
import org.jspecify.annotations.Nullable;

/**
 * Runs Perl at a recorded step whose stop has a copy of the program. A clone of the copy is opened
 * when the recording first cannot answer, and answers everything from then on.
 */
final class PastCopy {
  private static final String REMARK =
      "That ran in a copy of the past, which is thrown away. To go on from here, rewind first.";

  private final RecordedState state;
  private final Supplier<Stop> open;
  private @Nullable Stop opened;

  PastCopy(RecordedState state, Supplier<Stop> open) {
    this.state = state;
    this.open = open;
  }

  Evaluation evaluate(int frame, String perl, Evaluate.Mode mode) {
    if (!isOpen()) {
      Evaluation recorded = state.evaluate(frame, perl, mode);
      if (recorded.error() == null) {
        return recorded;
      }
    }
    try {
      Evaluation result = copy().evaluateTyped(frame, perl, mode);
      return mode == Evaluate.Mode.STATEMENT ? withRemark(result) : result;
    } catch (DebugException e) {
      if (e.code() != DebugException.Code.ENDED) {
        throw e;
      }
      forget();
      throw new DebugException(
          DebugException.Code.INVALID,
          "The copy that this ran in has ended. The program is as it was.",
          e);
    }
  }

  private synchronized boolean isOpen() {
    return opened != null;
  }

  private synchronized Stop copy() {
    if (opened == null) {
      opened = open.get();
      state.results().readFrom(opened.state());
    }
    return opened;
  }

  private synchronized void forget() {
    opened = null;
  }

  private static Evaluation withRemark(Evaluation result) {
    List<String> warnings = Stream.concat(result.warnings().stream(), Stream.of(REMARK)).toList();
    return new Evaluation(result.values(), result.list(), result.text(), result.error(), warnings);
  }
}
