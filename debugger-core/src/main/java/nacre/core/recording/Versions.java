package nacre.core.recording;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Something that changes from step to step, kept only at the steps where it did. */
final class Versions<V> {
  private int[] steps = new int[1];
  private final List<@Nullable V> values = new ArrayList<>(1);

  /** Steps come in order. Null means that it is gone. */
  void put(int step, @Nullable V value) {
    int count = values.size();
    if (count > 0 && steps[count - 1] == step) {
      values.set(count - 1, value);
      return;
    }
    if (count == steps.length) {
      steps = Arrays.copyOf(steps, 2 * count);
    }
    steps[count] = step;
    values.add(value);
  }

  @Nullable V at(int step) {
    int index = indexAt(step);
    return index < 0 ? null : values.get(index);
  }

  /** The latest step, up to this one, that has a version; -1 for none. */
  int since(int step) {
    int index = indexAt(step);
    return index < 0 ? -1 : steps[index];
  }

  private int indexAt(int step) {
    int found = Arrays.binarySearch(steps, 0, values.size(), step);
    return found >= 0 ? found : -found - 2;
  }
}
