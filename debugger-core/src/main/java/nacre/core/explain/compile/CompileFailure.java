package nacre.core.explain.compile;

import java.util.List;
import java.util.Optional;
import nacre.core.code.Mistake;
import nacre.core.recording.RecordedState;
import nacre.core.recording.Recording;
import nacre.core.selection.Selection;
import nacre.core.session.Target;
import nacre.core.state.ProgramState;
import nacre.protocol.data.DebugException;
import nacre.protocol.data.Source;
import nacre.protocol.data.SourceFile;
import nacre.protocol.data.StopInfo;

/** Gathers the message and the source of a compile error, wherever it was met. */
public final class CompileFailure {
  private static final int MOST_FILES = 100;

  private CompileFailure() {}

  /** Of a program that ended because it did not compile. */
  public static Optional<Mistake> of(Selection selection) {
    return selection
        .target()
        .flatMap(Target::compileFailure)
        .flatMap(failure -> CompileErrors.explain(failure.message(), failure.sources()));
  }

  /** At the step of a recording that stands for the error, and at the end that follows it. */
  public static Optional<Mistake> of(Recording recording, int step) {
    boolean isEnd = step > 0 && recording.state(step).location().isEmpty();
    RecordedState state = recording.state(isEnd ? step - 1 : step);
    return Optional.ofNullable(state.stop().thrown())
        .filter(thrown -> state.stop().phase().equals("START") && state.depth() == 1)
        .filter(thrown -> state.stop().reason() == StopInfo.Reason.DIE)
        .flatMap(thrown -> explain(state, thrown.text()));
  }

  /** Of an exception, such as that of a {@code require}, at a stop or a recorded step. */
  public static Optional<Mistake> of(ProgramState state, String message) {
    return CompileErrors.isOne(message) ? explain(state, message) : Optional.empty();
  }

  private static Optional<Mistake> explain(ProgramState state, String message) {
    try {
      List<Source> sources =
          state.files().stream()
              .filter(file -> !file.library())
              .limit(MOST_FILES)
              .map(SourceFile::file)
              .map(state::source)
              .toList();
      return CompileErrors.explain(message, sources);
    } catch (DebugException noSource) {
      return Optional.empty();
    }
  }
}
