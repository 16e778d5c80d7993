package nacre.protocol.data;

import java.util.List;
import java.util.Objects;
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
  public record Difference(String path, Value got, Value expected) {
    public Difference {
      Objects.requireNonNull(path);
      StepSnapshot.check(Objects.requireNonNull(got));
      StepSnapshot.check(Objects.requireNonNull(expected));
    }
  }

  public Failure {
    differences = StepSnapshot.listed(differences);
    StepSnapshot.check(got);
    StepSnapshot.check(expected);
  }

  /** The same on a stack of which only so many frames are known. */
  public Failure within(int depth) {
    return frame >= 0 && frame < depth
        ? this
        : new Failure(name, 0, got, operator, expected, differences);
  }
}
