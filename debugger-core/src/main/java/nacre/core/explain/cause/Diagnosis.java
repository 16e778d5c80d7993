package nacre.core.explain.cause;

import java.util.Optional;
import nacre.core.code.Mistake;
import nacre.core.value.PerlText;

/**
 * What is known of one exception or warning. Perl in its text stands between backticks.
 *
 * @param file with {@code line}, where perl complained
 * @param facts sentences that say what the value is and where it came from
 * @param mistake none when it would be a guess
 */
public record Diagnosis(String file, int line, String facts, Optional<Mistake> mistake) {
  public String text() {
    return PerlText.printable(
        (facts
                + mistake
                    .map(
                        found ->
                            " "
                                + new Mistake(
                                        Words.fileName(found.file()), found.line(), found.text())
                                    .sentence())
                    .orElse(""))
            .strip());
  }
}
