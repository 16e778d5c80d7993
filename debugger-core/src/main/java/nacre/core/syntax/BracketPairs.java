package nacre.core.syntax;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Set;
import java.util.function.IntFunction;

/** Pairs the brackets among tokens. */
final class BracketPairs {
  static final Set<String> OPENING = Set.of("(", "[", "{");
  static final Set<String> CLOSING = Set.of(")", "]", "}");

  private BracketPairs() {}

  /** For each token, the index of its partner, or its own if it has none. */
  static int[] partners(int count, IntFunction<String> word) {
    int[] partners = new int[count];
    Deque<Integer> open = new ArrayDeque<>();
    for (int i = 0; i < count; i++) {
      partners[i] = i;
      if (OPENING.contains(word.apply(i))) {
        open.push(i);
      } else if (CLOSING.contains(word.apply(i)) && !open.isEmpty()) {
        partners[i] = open.pop();
        partners[partners[i]] = i;
      }
    }
    return partners;
  }
}
