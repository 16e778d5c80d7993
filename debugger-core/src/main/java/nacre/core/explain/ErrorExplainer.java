package nacre.core.explain;

import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import nacre.core.code.Mistake;
import nacre.core.explain.cause.Causes;
import nacre.core.explain.cause.Diagnosis;
import nacre.core.explain.compile.CompileErrors;
import nacre.core.explain.compile.CompileFailure;
import nacre.core.recording.RecordedState;
import nacre.core.state.ProgramState;
import nacre.core.value.PerlText;

/** Says what lies behind an exception or a warning, whether of compiling or of running. */
final class ErrorExplainer {
  /** One statement can give a warning for each of its operands, and then die. */
  private static final int MOST_TOLD = 2;

  private ErrorExplainer() {}

  /** The program is not asked anything about a message that is not perl's own. */
  static Optional<String> explain(Supplier<StopFacts> facts, String text) {
    if (CompileErrors.isOne(text)) {
      return CompileFailure.of(facts.get().state(), text).map(Mistake::sentence);
    } else if (!Causes.knows(text)) {
      return Optional.empty();
    }
    StopFacts known = facts.get();
    List<Diagnosis> causes = known.causes().apply(text);
    Optional<String> bySource =
        causes.isEmpty() || lacksTrees(known.state(), causes.get(0).file())
            ? ErrorsBySource.explain(known, text).map(PerlText::printable)
            : Optional.empty();
    return bySource
        .or(
            () ->
                Optional.of(
                    causes.stream()
                        .limit(MOST_TOLD)
                        .map(Diagnosis::text)
                        .collect(Collectors.joining(" "))))
        .filter(found -> !found.isEmpty());
  }

  /** A live program always has them, and is not made to build them a second time. */
  private static boolean lacksTrees(ProgramState state, String file) {
    return state instanceof RecordedState && state.code(file).isEmpty();
  }
}
