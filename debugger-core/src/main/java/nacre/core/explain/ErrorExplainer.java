package nacre.core.explain;

import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import nacre.core.code.Mistake;
import nacre.core.explain.cause.Causes;
import nacre.core.explain.cause.Diagnosis;
import nacre.core.explain.compile.CompileErrors;
import nacre.core.explain.compile.CompileFailure;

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
    return Optional.of(
            facts.get().causes().apply(text).stream()
                .limit(MOST_TOLD)
                .map(Diagnosis::text)
                .collect(Collectors.joining(" ")))
        .filter(found -> !found.isEmpty());
  }
}
