package nacre.core.command.source;

import static nacre.core.command.CommandContext.mistake;

import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;

/** Compiles the patterns that commands take, which users write as Perl reads them. */
public final class PerlPattern {
  private static final Pattern QUANTIFIER = Pattern.compile("\\{\\d+(,\\d*)?\\}");
  private static final Pattern POSIX_CLASS = Pattern.compile("\\[:(\\^?)([a-z]+):\\]");

  private PerlPattern() {}

  /** Fails with a sentence for the user when the pattern is malformed. */
  public static Pattern compile(String perl, int flags) {
    try {
      return Pattern.compile(translate(perl), flags);
    } catch (PatternSyntaxException e) {
      throw mistake(e.getDescription() + " in regex m/" + perl + "/");
    }
  }

  /** Java refuses a brace that quantifies nothing, nests brackets, and names classes otherwise. */
  private static String translate(String perl) {
    StringBuilder out = new StringBuilder();
    int classStart = -1;
    for (int i = 0; i < perl.length(); i++) {
      char c = perl.charAt(i);
      Matcher posix = POSIX_CLASS.matcher(perl).region(i, perl.length());
      if (c == '\\' && i + 1 < perl.length()) {
        int end = escapeEnd(perl, i);
        out.append(perl, i, end);
        i = end - 1;
      } else if (classStart >= 0 && posix.lookingAt()) {
        out.append(posixClass(posix.group(2), !posix.group(1).isEmpty()));
        i = posix.end() - 1;
      } else if (classStart >= 0) {
        boolean closes = c == ']' && i > classStart;
        out.append(!closes && "[]&".indexOf(c) >= 0 ? "\\" : "").append(c);
        classStart = closes ? -1 : classStart;
      } else if (c == '[') {
        classStart = perl.startsWith("^", i + 1) ? i + 2 : i + 1;
        out.append(c);
      } else {
        boolean literal =
            c == '{' && (i == 0 || !QUANTIFIER.matcher(perl).region(i, perl.length()).lookingAt());
        out.append(literal ? "\\" : "").append(c);
      }
    }
    return out.toString();
  }

  private static int escapeEnd(String perl, int at) {
    char kind = perl.charAt(at + 1);
    if (kind == 'Q') {
      int end = perl.indexOf("\\E", at);
      return end < 0 ? perl.length() : end + 2;
    }
    boolean braced = "xpPN".indexOf(kind) >= 0 && perl.startsWith("{", at + 2);
    return braced ? Math.max(perl.indexOf('}', at) + 1, at + 2) : at + 2;
  }

  private static String posixClass(String name, boolean negated) {
    String java =
        switch (name) {
          case "word" -> "";
          case "ascii" -> "ASCII";
          case "xdigit" -> "XDigit";
          default -> name.substring(0, 1).toUpperCase(Locale.ROOT) + name.substring(1);
        };
    if (java.isEmpty()) {
      return negated ? "\\W" : "\\w";
    }
    return (negated ? "\\P{" : "\\p{") + java + "}";
  }
}
