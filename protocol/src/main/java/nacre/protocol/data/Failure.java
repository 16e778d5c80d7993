package nacre.protocol.data;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A test's assertion that has failed.
 *
 * @param frame the one whose line the test's output names
 * @param got none, like {@code expected}, unless it compared two values in a way that is known
 * @param operator how it compared them, unless that was for being the same
 * @param differences where two structures differ, as far as the test library has looked
 */
public record Failure(
    @Nullable String name,
    int frame,
    @Nullable Value got,
    @Nullable String operator,
    @Nullable Value expected,
    List<Difference> differences) {
  /** One place in both structures, such as <code>{tags}[1]</code>. */
  public record Difference(String path, Value got, Value expected) {}

  public Failure {
    differences = List.copyOf(differences);
  }
}
