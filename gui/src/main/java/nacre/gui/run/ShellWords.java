package nacre.gui.run;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import nacre.core.system.Windows;

/** Splits and joins words as a shell does, with quotes but no expansion. */
final class ShellWords {
  private static final Pattern PLAIN = Pattern.compile("[^\\s'\"]+");

  /** On Windows a backslash is part of a path, as in {@code \\server\share\}. */
  private static final boolean ESCAPES = !Windows.IS_HOST;

  private ShellWords() {}

  /** Fails if a quote is left open. */
  static List<String> split(String line) {
    return split(line, ESCAPES);
  }

  /**
   * @param escapes whether a backslash escapes a quote, a space or a backslash
   */
  static List<String> split(String line, boolean escapes) {
    List<String> words = new ArrayList<>();
    StringBuilder word = null;
    char quote = 0;
    for (int i = 0; i < line.length(); i++) {
      char c = line.charAt(i);
      if (quote == 0 && Character.isWhitespace(c)) {
        if (word != null) {
          words.add(word.toString());
        }
        word = null;
        continue;
      }
      word = word == null ? new StringBuilder() : word;
      String escapable = quote == 0 ? "'\" \\" : quote == '"' ? "\"\\" : "";
      if (escapes
          && c == '\\'
          && i + 1 < line.length()
          && escapable.indexOf(line.charAt(i + 1)) >= 0) {
        word.append(line.charAt(++i));
      } else if (quote == 0 ? c == '\'' || c == '"' : c == quote) {
        quote = quote == 0 ? c : 0;
      } else {
        word.append(c);
      }
    }
    if (quote != 0) {
      throw new IllegalArgumentException("A " + quote + " quote is not closed in: " + line);
    }
    if (word != null) {
      words.add(word.toString());
    }
    return words;
  }

  static String join(List<String> words) {
    return join(words, ESCAPES);
  }

  static String join(List<String> words, boolean escapes) {
    String apostrophe = escapes ? "'\\''" : "'\"'\"'";
    return words.stream()
        .map(
            word ->
                PLAIN.matcher(word).matches() && !(escapes && word.contains("\\"))
                    ? word
                    : "'" + word.replace("'", apostrophe) + "'")
        .collect(Collectors.joining(" "));
  }
}
