package nacre.core.value;

import java.util.regex.Pattern;

/** Writes the program's strings so that they stay text, in Perl source or on a screen. */
public final class PerlText {
  private static final Pattern BARE_KEY =
      Pattern.compile("[A-Za-z_][A-Za-z0-9_]*|0|[1-9][0-9]{0,14}");

  private PerlText() {}

  /** A Perl literal, in printable ASCII, whose value is exactly this string. */
  public static String literal(String text) {
    return quote(text, false);
  }

  /** Like {@link #literal}, but characters that are safe to show stand as themselves. */
  public static String readableLiteral(String text) {
    return quote(text, true);
  }

  /** The subscript that selects a hash key: {@code {name}} or {@code {'two words'}}. */
  public static String keySubscript(String key) {
    return "{" + (BARE_KEY.matcher(key).matches() ? key : literal(key)) + "}";
  }

  /** The program's text, made safe to show and cut to fit on a line. */
  public static String oneLine(String text, int length) {
    String cut = text.length() > length ? text.substring(0, length) + "…" : text;
    return printable(cut).replace('\n', ' ');
  }

  /** The text with each control character but tab and newline replaced by its Perl escape. */
  public static String printable(String text) {
    StringBuilder out = new StringBuilder(text.length());
    text.codePoints()
        .forEach(
            c -> {
              if (c == '\n' || c == '\t' || isVisible(c)) {
                out.appendCodePoint(c);
              } else {
                out.append(escape(c));
              }
            });
    return out.toString();
  }

  private static String quote(String text, boolean unicode) {
    if (text.codePoints().allMatch(c -> standsAsItself(c, unicode))) {
      return "'" + text.replace("\\", "\\\\").replace("'", "\\'") + "'";
    }
    StringBuilder out = new StringBuilder("\"");
    text.codePoints()
        .forEach(
            c -> {
              if (!standsAsItself(c, unicode)) {
                out.append(escape(c));
              } else {
                out.append("\\\"$@".indexOf(c) >= 0 ? "\\" : "").appendCodePoint(c);
              }
            });
    return out.append('"').toString();
  }

  private static boolean standsAsItself(int c, boolean unicode) {
    return isVisible(c) && (unicode || c < 0x7f);
  }

  private static boolean isVisible(int c) {
    return switch (Character.getType(c)) {
      case Character.CONTROL,
          Character.SURROGATE,
          Character.LINE_SEPARATOR,
          Character.PARAGRAPH_SEPARATOR ->
          false;
      // The joiners belong to ordinary words and emoji; other format characters reorder text.
      case Character.FORMAT -> c == 0x200c || c == 0x200d;
      default -> true;
    };
  }

  private static String escape(int c) {
    return switch (c) {
      case '\n' -> "\\n";
      case '\t' -> "\\t";
      case '\r' -> "\\r";
      case 0x1b -> "\\e";
      default -> "\\x{" + Integer.toHexString(c) + "}";
    };
  }
}
