package nacre.gui.console;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;

/** The latest lines of a stream of text. Any thread may add to it; the oldest lines give way. */
final class LineBuffer {
  static final int MOST_LINES = 5000;
  private static final int MOST_CHARACTERS = 1_000_000;

  /** A longer line is broken, since it would take seconds to lay out. */
  private static final int LONGEST_LINE = 1000;

  /** Text with no line end in it, and the style class that it is shown in. */
  record Piece(String style, String text) {}

  /**
   * What a view must do to catch up.
   *
   * @param first the number of the oldest line that is still kept, counting all there have been
   * @param from the number of the first of {@code lines}, which replace all from there on
   */
  record Update(long first, long from, List<List<Piece>> lines) {}

  private final Deque<List<Piece>> lines = new ArrayDeque<>();
  private List<Piece> open = new ArrayList<>();
  private int openLength;
  private int characters;
  private long first;
  private long unchanged;

  synchronized void add(String style, String text) {
    int at = 0;
    int lineEnd = -1;
    while (at < text.length()) {
      if (lineEnd < at) {
        int found = text.indexOf('\n', at);
        lineEnd = found < 0 ? text.length() : found;
      }
      int end = Math.min(lineEnd, at + Math.max(0, LONGEST_LINE - openLength));
      if (end < lineEnd && Character.isLowSurrogate(text.charAt(end))) {
        end++;
      }
      if (end > at) {
        open.add(new Piece(style, text.substring(at, end)));
        openLength += end - at;
      }
      if (end < text.length()) {
        endLine();
      }
      at = end == lineEnd ? end + 1 : end;
    }
  }

  /** The number of the line that the next text goes into, counting all there have been. */
  synchronized long nextLine() {
    return first + lines.size();
  }

  synchronized void clear() {
    lines.clear();
    open = new ArrayList<>();
    openLength = 0;
    characters = 0;
    first = 0;
    unchanged = 0;
  }

  synchronized Update take() {
    long from = Math.max(first, unchanged);
    List<List<Piece>> changed = new ArrayList<>(lines.stream().skip(from - first).toList());
    changed.add(List.copyOf(open));
    unchanged = first + lines.size();
    return new Update(first, from, changed);
  }

  private void endLine() {
    lines.addLast(open);
    characters += openLength;
    open = new ArrayList<>(1);
    openLength = 0;
    while (lines.size() > MOST_LINES || characters > MOST_CHARACTERS) {
      for (Piece piece : lines.removeFirst()) {
        characters -= piece.text().length();
      }
      first++;
    }
  }
}
