package nacre.core.heap;

import java.util.List;
import java.util.Optional;
import nacre.protocol.heap.ClassFacts;
import org.jspecify.annotations.Nullable;

/**
 * How perl finds a method.
 *
 * @param heading a sentence about where the search starts, and its order
 * @param steps each place that it looks, in order
 * @param winner the sub that would run, if any
 * @param verdict a sentence about the outcome
 */
public record MethodLookup(
    String heading, List<Step> steps, ClassFacts.@Nullable Method winner, String verdict) {
  /** What perl finds in one place. */
  public enum Finding {
    NOTHING("no"),
    NO_PACKAGE("no such package"),
    STUB("declared, but has no body"),
    FOUND("found"),
    /** It has the method too, but perl has stopped looking. */
    OVERRIDDEN("overridden");

    private final String words;

    Finding(String words) {
      this.words = words;
    }

    public String words() {
      return words;
    }
  }

  /** One class that is searched for a method, which may be {@code AUTOLOAD}. */
  public record Step(
      String className, String method, Finding finding, ClassFacts.@Nullable Code code) {
    /** Where its sub starts, if it has one that someone wrote. */
    public String place() {
      return code == null ? "" : HeapText.place(code);
    }

    /** The class, with the method when the search has turned to {@code AUTOLOAD}. */
    public String label() {
      return method.equals("AUTOLOAD") ? className + " (AUTOLOAD)" : className;
    }
  }

  public MethodLookup {
    steps = List.copyOf(steps);
  }

  /** Where the search ends with a sub to run, if it does. */
  public Optional<Step> found() {
    return steps.stream()
        .filter(step -> winner != null && step.finding() == Finding.FOUND)
        .findFirst();
  }
}
