package nacre.core.files;

import com.github.difflib.DiffUtils;
import com.github.difflib.patch.AbstractDelta;
import com.github.difflib.patch.Chunk;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Which line of an edited text is which line of the text before. Lines count from 1. */
public final class LineMap {
  /** Between a text and itself. */
  public static final LineMap SAME = new LineMap(List.of(), List.of());

  /**
   * A changed stretch that is larger than this is paired in order, without looking for likeness.
   */
  private static final int MOST_PAIRS = 10_000;

  private final int[] forward;
  private final int[] backward;

  private LineMap(List<String> before, List<String> after) {
    forward = new int[before.size() + 1];
    backward = new int[after.size() + 1];
  }

  public static LineMap between(List<String> before, List<String> after) {
    if (before.equals(after)) {
      return SAME;
    }
    LineMap map = new LineMap(before, after);
    for (AbstractDelta<String> delta : DiffUtils.diff(before, after, true).getDeltas()) {
      Chunk<String> old = delta.getSource();
      Chunk<String> now = delta.getTarget();
      boolean inOrder = old.size() == now.size() || (long) old.size() * now.size() > MOST_PAIRS;
      if (inOrder) {
        for (int i = 0; i < Math.min(old.size(), now.size()); i++) {
          map.pair(old.getPosition() + i, now.getPosition() + i);
        }
      } else {
        map.pairAlike(old, 0, old.size(), now, 0, now.size());
      }
    }
    map.pairMoved(before, after);
    return map;
  }

  /** Where a line went. For one that was deleted, the line that took its place. */
  public int after(int line) {
    if (forward.length == 1 && backward.length == 1) {
      return line;
    }
    for (int old = Math.max(1, line); old < forward.length; old++) {
      if (forward[old] != 0) {
        return forward[old];
      }
    }
    return Math.max(1, backward.length - 1);
  }

  /** Where a line came from; 0 for one that is new. */
  public int before(int line) {
    if (forward.length == 1 && backward.length == 1) {
      return line;
    }
    return line < backward.length ? backward[line] : 0;
  }

  /** Whether a line is still there, changed or not. */
  public boolean keeps(int line) {
    return before(after(line)) == line;
  }

  /**
   * A diff sees a sub that was moved as deleted, but a line that each text has once is the same
   * line.
   */
  private void pairMoved(List<String> before, List<String> after) {
    Map<String, Integer> now = singleLines(after);
    Map<Integer, Integer> moved = new TreeMap<>();
    singleLines(before)
        .forEach(
            (text, old) -> {
              Integer index = now.get(text);
              if (index != null && forward[old + 1] != index + 1) {
                moved.put(old, index);
              }
            });
    moved.forEach(this::pairAnew);
    // The lines around it, such as "return;", have gone with it.
    moved.forEach(
        (old, index) -> {
          for (int step : List.of(-1, 1)) {
            for (int i = old + step, j = index + step;
                isSame(before, i, after, j) && !moved.containsKey(i) && !before.get(i).isBlank();
                i += step, j += step) {
              pairAnew(i, j);
            }
          }
        });
  }

  private void pairAnew(int oldIndex, int newIndex) {
    backward[forward[oldIndex + 1]] = 0;
    forward[backward[newIndex + 1]] = 0;
    pair(oldIndex, newIndex);
  }

  private static boolean isSame(List<String> before, int i, List<String> after, int j) {
    return i >= 0
        && j >= 0
        && i < before.size()
        && j < after.size()
        && before.get(i).strip().equals(after.get(j).strip());
  }

  /** The index of each line that has a word in it, and that the text has only once. */
  private static Map<String, Integer> singleLines(List<String> lines) {
    Map<String, Integer> found = new HashMap<>();
    for (int i = 0; i < lines.size(); i++) {
      found.merge(lines.get(i).strip(), i, (first, second) -> -1);
    }
    found
        .entrySet()
        .removeIf(
            line -> line.getValue() < 0 || line.getKey().chars().noneMatch(Character::isLetter));
    return found;
  }

  private void pair(int oldIndex, int newIndex) {
    forward[oldIndex + 1] = newIndex + 1;
    backward[newIndex + 1] = oldIndex + 1;
  }

  /** Pairs the two lines that are most alike, and then does the same above and below them. */
  private void pairAlike(
      Chunk<String> old, int oldFrom, int oldTo, Chunk<String> now, int newFrom, int newTo) {
    int best = -1;
    int bestOld = 0;
    int bestNew = 0;
    for (int i = oldFrom; i < oldTo; i++) {
      for (int j = newFrom; j < newTo; j++) {
        int score = similarity(old.getLines().get(i).strip(), now.getLines().get(j).strip());
        if (score > best) {
          best = score;
          bestOld = i;
          bestNew = j;
        }
      }
    }
    if (best >= 0) {
      pair(old.getPosition() + bestOld, now.getPosition() + bestNew);
      pairAlike(old, oldFrom, bestOld, now, newFrom, bestNew);
      pairAlike(old, bestOld + 1, oldTo, now, bestNew + 1, newTo);
    }
  }

  private static int similarity(String one, String other) {
    int most = Math.min(one.length(), other.length());
    int head = 0;
    while (head < most && one.charAt(head) == other.charAt(head)) {
      head++;
    }
    int tail = 0;
    while (head + tail < most
        && one.charAt(one.length() - 1 - tail) == other.charAt(other.length() - 1 - tail)) {
      tail++;
    }
    return head + tail;
  }
}
