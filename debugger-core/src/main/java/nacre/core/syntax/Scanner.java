package nacre.core.syntax;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A place in Perl source, the tokens found before it, and the ways to read quoted text. */
final class Scanner {
  private static final Pattern INTERPOLATED =
      Pattern.compile(
          "\\\\.|([$@]\\$*+(?:[\\p{L}_]\\w*+(?:::\\w++)*+|\\{\\w++})|\\$\\d++)",
          Pattern.DOTALL | Pattern.UNICODE_CHARACTER_CLASS);
  private static final Pattern FLAGS = Pattern.compile("[a-z]*+");
  private static final Pattern GAP = Pattern.compile("\\s++(?:#[^\\n]*+\\s*+)*+");

  final String text;
  final List<Token> tokens = new ArrayList<>();
  int at;

  /** The quote or here-document that the text ends in, if any. */
  @Nullable String unclosed;

  private final Map<Pattern, Matcher> matchers = new HashMap<>();
  private final List<Heredoc> heredocs = new ArrayList<>();

  private record Heredoc(String tag, boolean indented, boolean interpolates) {}

  Scanner(String text) {
    this.text = text;
  }

  /** The character at an offset, or NUL outside the text. */
  char charAt(int offset) {
    return offset >= 0 && offset < text.length() ? text.charAt(offset) : '\0';
  }

  @Nullable Matcher match(Pattern pattern, int offset) {
    Matcher matcher = matchers.computeIfAbsent(pattern, unused -> pattern.matcher(text));
    matcher.region(offset, text.length()).useTransparentBounds(true).useAnchoringBounds(false);
    return matcher.lookingAt() ? matcher : null;
  }

  /** Makes a token of what a pattern matches here, if it does. */
  boolean take(Pattern pattern, Token.Kind kind) {
    Matcher found = match(pattern, at);
    if (found != null) {
      emit(kind, found.end());
    }
    return found != null;
  }

  void emit(Token.Kind kind, int end) {
    if (end > at) {
      tokens.add(new Token(kind, at, end));
      at = end;
    }
  }

  int endOfLine(int offset) {
    int end = text.indexOf('\n', offset);
    return end < 0 ? text.length() : end;
  }

  /** The end of the first whole line after this one that passes a test, or of the text. */
  int endOfLineThat(Predicate<String> closes) {
    int end = endOfLine(at);
    while (end < text.length()) {
      int start = end + 1;
      end = endOfLine(start);
      if (closes.test(text.substring(start, charAt(end - 1) == '\r' ? end - 1 : end))) {
        break;
      }
    }
    return end;
  }

  /** Reads {@code '...'}, {@code "..."} or {@code `...`}. */
  void string() {
    delimited(Token.Kind.STRING, at, charAt(at) != '\'');
  }

  /** Reads {@code q}, {@code m}, {@code s} and their like; an empty operator is a bare slash. */
  void quoteLike(String operator) {
    boolean pattern = !operator.startsWith("q") || operator.equals("qr");
    Token.Kind kind = pattern ? Token.Kind.REGEX : Token.Kind.STRING;
    emit(kind, at + operator.length());
    skipGap();
    char open = charAt(at);
    boolean interpolates = open != '\'' && !Set.of("q", "qw", "tr", "y").contains(operator);
    delimited(kind, at, interpolates);
    if (Set.of("s", "tr", "y").contains(operator)) {
      boolean paired = closer(open) != open;
      if (paired) {
        skipGap();
      }
      delimited(kind, paired ? at : at - 1, interpolates);
    }
    if (pattern) {
      take(FLAGS, kind);
    }
  }

  void expectHeredoc(String tag, boolean indented, boolean interpolates) {
    heredocs.add(new Heredoc(tag, indented, interpolates));
  }

  /** At the end of a line, reads the bodies of the heredocs that it opened. */
  void heredocBodies() {
    for (Heredoc doc : heredocs) {
      int end =
          endOfLineThat(line -> (doc.indented() ? line.stripLeading() : line).equals(doc.tag()));
      if (end == text.length() && unclosed == null) {
        unclosed = "<<" + doc.tag();
      }
      quoted(Token.Kind.STRING, end, doc.interpolates());
    }
    heredocs.clear();
  }

  private void skipGap() {
    Matcher gap = match(GAP, at);
    if (gap != null) {
      int end = gap.end();
      emit(gap.group().isBlank() ? Token.Kind.STRING : Token.Kind.COMMENT, end);
    }
  }

  private void delimited(Token.Kind kind, int opening, boolean interpolates) {
    char open = charAt(opening);
    char close = closer(open);
    int depth = 1;
    int end = opening + 1;
    while (end < text.length() && depth > 0) {
      char c = text.charAt(end++);
      if (c == close) {
        depth--;
      } else if (c == open) {
        depth++;
      } else if (c == '\\') {
        end++;
      } else if (c == '\n' && !heredocs.isEmpty()) {
        // A heredoc's body starts on the next line even when that is inside another quote.
        quoted(kind, end - 1, interpolates);
        heredocBodies();
        end = at;
      }
    }
    if (depth > 0 && unclosed == null) {
      unclosed = open == '\0' ? "quote" : String.valueOf(open);
    }
    end = Math.min(end, text.length());
    quoted(kind, end - 1, interpolates);
    emit(kind, end);
  }

  private void quoted(Token.Kind kind, int end, boolean interpolates) {
    if (interpolates && end > at) {
      Matcher found = INTERPOLATED.matcher(text).region(at, end);
      while (found.find()) {
        if (found.start(1) >= 0) {
          emit(kind, found.start());
          emit(Token.Kind.VARIABLE, found.end());
        }
      }
    }
    emit(kind, end);
  }

  private static char closer(char open) {
    int pair = "([{<".indexOf(open);
    return pair < 0 ? open : ")]}>".charAt(pair);
  }
}
