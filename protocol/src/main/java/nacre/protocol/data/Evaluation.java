package nacre.protocol.data;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The outcome of evaluating Perl.
 *
 * @param values the first of its results
 * @param list an array that holds all the results, for paging and exploring
 * @param text the results as {@code print} would write them, when that was asked for
 * @param error perl's message when it did not compile, or died
 * @param warnings what it warned
 */
public record Evaluation(
    List<Value> values,
    @Nullable Referent list,
    @Nullable String text,
    @Nullable String error,
    List<String> warnings) {
  public Evaluation {
    values = List.copyOf(values);
    warnings = List.copyOf(warnings);
  }
}
