package nacre.core.syntax;

import java.util.Arrays;
import java.util.List;

/** A file's lines, with their tokens and outline. Lines count from 1, and offsets from 0. */
public final class Listing {
  private final List<String> lines;
  private final String text;
  private final int[] starts;
  private final List<Token> tokens;
  private final Outline outline;

  public Listing(List<String> given) {
    lines = given.isEmpty() ? List.of("") : List.copyOf(given);
    text = String.join("\n", lines);
    starts = new int[lines.size() + 1];
    for (int i = 0; i < lines.size(); i++) {
      starts[i + 1] = starts[i] + lines.get(i).length() + 1;
    }
    tokens = PerlLexer.tokens(text);
    outline = new Outline(text, tokens);
  }

  public List<String> lines() {
    return lines;
  }

  public String text() {
    return text;
  }

  public List<Token> tokens() {
    return tokens;
  }

  public Outline outline() {
    return outline;
  }

  /** The offset at which a line starts. */
  public int startOf(int line) {
    return starts[Math.max(0, Math.min(lines.size(), line - 1))];
  }

  public int lineAt(int offset) {
    int found = Arrays.binarySearch(starts, offset);
    return Math.min(lines.size(), found >= 0 ? found + 1 : -found - 1);
  }

  /** Where the program is when it is stopped on a line: before all that the line declares. */
  public int statementOf(int line) {
    String source = lines.get(Math.max(0, Math.min(lines.size(), line) - 1));
    return startOf(line) + source.length() - source.stripLeading().length();
  }
}
