package nacre.core.commandline;

import java.util.List;

/** Texts, sorted, that could each replace a line's characters from {@code start} to the cursor. */
public record Completion(int start, List<String> candidates) {
  public Completion {
    candidates = List.copyOf(candidates);
  }
}
