package nacre.core.recording;

import java.util.ArrayDeque;
import java.util.Deque;
import nacre.core.files.Encoding;
import org.jspecify.annotations.Nullable;

/** One of the program's streams, cut at the marks that the agent writes into it at each step. */
final class MarkedStream {
  private static final int MOST_KEPT = 4_000_000;

  private final String mark;
  private final boolean isBytes;
  private final Deque<String> closed = new ArrayDeque<>();
  private final StringBuilder open = new StringBuilder();
  private String undecided = "";
  private long kept;
  private volatile boolean isAbandoned;

  /**
   * @param isBytes whether each char is one byte, yet to be decoded
   */
  MarkedStream(int number, boolean isBytes) {
    this.mark = "\0nacre" + number + "\0";
    this.isBytes = isBytes;
  }

  /** Takes more of the stream, and returns it without marks. */
  String take(String more) {
    String text = undecided + more;
    StringBuilder plain = new StringBuilder();
    int from = 0;
    for (int at = text.indexOf(mark); at >= 0; at = text.indexOf(mark, from)) {
      keep(text.substring(from, at), plain);
      closed.add(open.toString());
      open.setLength(0);
      from = at + mark.length();
    }
    int end = text.lastIndexOf('\0');
    end = end >= from && mark.startsWith(text.substring(end)) ? end : text.length();
    keep(text.substring(from, end), plain);
    undecided = text.substring(end);
    return plain.toString();
  }

  /** At the end of the stream, returns what looked like the start of a mark. */
  String finish() {
    StringBuilder plain = new StringBuilder();
    keep(undecided, plain);
    undecided = "";
    return plain.toString();
  }

  /** No more of it will be read, so its marks are not to be waited for. */
  void abandon() {
    isAbandoned = true;
  }

  boolean hasMark() {
    return isAbandoned || !closed.isEmpty();
  }

  /** The text before the next mark, or all so far if no mark has come; none if there is no text. */
  @Nullable String next() {
    String text = closed.poll();
    if (text == null) {
      text = open.toString();
      open.setLength(0);
    }
    return text.isEmpty() ? null : isBytes ? Encoding.printed(text) : text;
  }

  private void keep(String text, StringBuilder plain) {
    plain.append(text);
    if (kept + text.length() <= MOST_KEPT) {
      open.append(text);
    } else if (kept <= MOST_KEPT) {
      open.append(text, 0, (int) (MOST_KEPT - kept)).append("\n(The rest was not recorded.)\n");
    }
    kept += text.length();
  }
}
