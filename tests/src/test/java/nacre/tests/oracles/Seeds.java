package nacre.tests.oracles;

import java.util.stream.LongStream;

/**
 * The seeds of a random test. {@code -Dnacre.seeds=500} tries more of them, and {@code
 * -Dnacre.seed=17} starts at another.
 */
public final class Seeds {
  private Seeds() {}

  public static long first() {
    return Long.getLong("nacre.seed", 1);
  }

  public static LongStream orUsually(int count) {
    return LongStream.range(first(), first() + Integer.getInteger("nacre.seeds", count));
  }
}
