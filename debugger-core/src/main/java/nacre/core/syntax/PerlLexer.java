package nacre.core.syntax;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Splits Perl into tokens without running it. Like perl, it keeps track of whether a term or an
 * operator is due, which is what tells a pattern from a division and a hash from a modulus.
 */
public final class PerlLexer {
  private static final String NAME = "[\\p{L}_]\\w*+(?:::\\w*+)*+";
  private static final String VARIABLE_NAME =
      "(?:::)?+[\\p{L}_]\\w*+(?:::\\w*+|'[\\p{L}_]\\w*+)*+|::|\\d++|\\^[A-Z]|\\{\\^?\\w++}";
  private static final Pattern WORD = pattern("(?:::)?" + NAME);
  private static final Pattern OLD_PACKAGE = pattern("'" + NAME);
  private static final Pattern VARIABLE = pattern("(?:\\$#|[$@%&*])\\$*(?:" + VARIABLE_NAME + ")");
  private static final Pattern CAST = pattern("(?:\\$#|[$@%&*])\\$*+(?=\\{)");
  private static final Pattern SPECIAL =
      pattern("\\$#[-+]|\\$[^\\s\\w{}]|[@%][-+!]|\\*[^\\s\\w{*$]");
  private static final Pattern POSTFIX = pattern("(?:\\$#|[$@%&*])\\*");
  private static final Pattern NUMBER =
      pattern(
          "0[xX][\\p{XDigit}_]++|0[bBoO][0-7_]++|v?\\d++(?:\\.\\d[\\d_]*+){2,}|v\\d++\\.\\d++"
              + "|(?:\\d[\\d_]*+(?:\\.(?!\\.)[\\d_]*+)?|\\.\\d[\\d_]*+)(?:[eE][-+]?\\d++)?");
  private static final Pattern OPERATOR =
      Pattern.compile("(?s)->|=>|\\+\\+|--|&&|\\|\\||//|\\*\\*|<<|\\.\\.\\.?|<=>|.");
  private static final Pattern HEREDOC =
      pattern("<<(~?)(?:[ \\t]*+([\"'`])([^\\n]*?)\\2|(\\\\?)([\\p{L}_]\\w*+))");
  private static final Pattern READLINE = pattern("<<>>|<[^\\n<>=;]*+>");
  private static final Pattern FILE_TEST = pattern("-[rwxoRWXOezsfdlpSbctugkTBAMC]\\b(?!\\s*=>)");
  private static final Pattern FAT_COMMA = pattern("[ \\t]*+=>");
  private static final Pattern CLOSES = pattern("\\s*+}");
  private static final Pattern PROTOTYPE = pattern("\\([\\s$@%&*;+_\\\\\\[\\]]*+\\)");
  private static final Pattern ATTRIBUTE_ARGUMENT =
      pattern("(?<=\\w)\\((?:[^()\\n]|\\([^()\\n]*+\\))*+\\)");
  private static final Pattern FORMAT = pattern("[ \\t]*+[\\w:]*+[ \\t]*+=[ \\t]*+\\r?\\n");
  private static final Pattern DECLARES =
      pattern("\\s++(?:" + NAME + "\\s*+(?:[{(:;]|v?\\d)|[$@%]\\w)");

  private final Scanner in;

  /** Whether more lines may follow, such as the end of a heredoc. */
  private final boolean mayGoOn;

  /** For each open brace, whether a term is due once it closes. */
  private final Deque<Boolean> braces = new ArrayDeque<>();

  private boolean termDue = true;
  private boolean inSubHeader;
  private boolean inAttributes;
  private boolean nameDue;
  private String previous = ";";
  private Token.Kind previousKind = Token.Kind.OPERATOR;

  private PerlLexer(String text, boolean mayGoOn) {
    in = new Scanner(text);
    this.mayGoOn = mayGoOn;
  }

  /** The tokens in order. White space between them belongs to none. */
  public static List<Token> tokens(String text) {
    return read(text, false).tokens;
  }

  static Scanner read(String text, boolean mayGoOn) {
    PerlLexer lexer = new PerlLexer(text, mayGoOn);
    while (lexer.in.at < text.length()) {
      lexer.next();
    }
    return lexer.in;
  }

  private void next() {
    int start = in.at;
    char c = in.charAt(start);
    if (c == '\n') {
      in.heredocBodies();
      in.at++;
    } else if (Character.isWhitespace(c) || c == '\uFEFF') {
      in.at++;
    } else if (c == '#') {
      in.emit(Token.Kind.COMMENT, in.endOfLine(start));
    } else if (c == '=' && startsLine(start) && Character.isLetter(in.charAt(start + 1))) {
      boolean stray = isCut(in.text.substring(start, in.endOfLine(start)));
      in.emit(Token.Kind.POD, stray ? in.endOfLine(start) : in.endOfLineThat(PerlLexer::isCut));
    } else {
      boolean named = nameDue;
      nameDue = false;
      code(c, named);
      Token last = in.tokens.get(in.tokens.size() - 1);
      previousKind = last.kind();
      previous = last.end() - start > 40 ? "" : in.text.substring(start, last.end());
    }
  }

  private void code(char c, boolean named) {
    if (c == '"' || c == '\'' || c == '`') {
      in.string();
      termDue = false;
    } else if (term(c)) {
      termDue = false;
    } else {
      Matcher word = in.match(WORD, in.at);
      if (word == null) {
        operator();
      } else {
        word(word.group(), named);
      }
    }
  }

  private boolean term(char c) {
    if (c == '$' || c == '@' || (termDue && "%&*".indexOf(c) >= 0)) {
      return variable();
    }
    if (Character.isDigit(c) || c == 'v' || (c == '.' && termDue)) {
      return in.take(NUMBER, Token.Kind.NUMBER);
    }
    if (c == '/' && (termDue || looksLikeArgument())) {
      in.quoteLike("");
      return true;
    }
    if (c == '<') {
      return heredoc() || (termDue && in.take(READLINE, Token.Kind.STRING));
    }
    return c == '('
        && inSubHeader
        && (in.take(PROTOTYPE, Token.Kind.STRING)
            || (inAttributes && in.take(ATTRIBUTE_ARGUMENT, Token.Kind.STRING)));
  }

  private boolean variable() {
    Token.Kind kind = Token.Kind.VARIABLE;
    // In a signature, a sigil alone stands for an argument that is ignored.
    boolean placeholder = inSubHeader && ",)=".indexOf(in.charAt(in.at + 1)) >= 0;
    return (previous.equals("->") && in.take(POSTFIX, kind))
        || in.take(VARIABLE, kind)
        || in.take(CAST, kind)
        || (!placeholder && in.take(SPECIAL, kind));
  }

  /** After an unknown word, {@code ok /x/} has a pattern; {@code PI / 2} and {@code n/2} do not. */
  private boolean looksLikeArgument() {
    return previousKind == Token.Kind.WORD
        && !previous.equals(previous.toUpperCase(Locale.ROOT))
        && in.charAt(in.at - 1) == ' '
        && " =/".indexOf(in.charAt(in.at + 1)) < 0
        && in.text.substring(in.at + 1, in.endOfLine(in.at)).contains("/");
  }

  private boolean heredoc() {
    Matcher found = in.match(HEREDOC, in.at);
    if (found == null) {
      return false;
    }
    String tag = found.group(2) == null ? found.group(5) : found.group(3);
    // "print $fh <<END" is a heredoc and "$n <<BITS" is a shift: only the former has an end.
    boolean mayEndLater =
        mayGoOn
            && (previousKind == Token.Kind.VARIABLE
                || previousKind == Token.Kind.WORD
                || previous.equals("}"));
    if (!termDue
        && !mayEndLater
        && in.endOfLineThat(line -> line.strip().equals(tag)) == in.text.length()) {
      if (!in.text.endsWith("\n" + tag)) {
        return false;
      }
    }
    boolean literal = "'".equals(found.group(2)) || "\\".equals(found.group(4));
    in.expectHeredoc(tag, !found.group(1).isEmpty(), !literal);
    in.emit(Token.Kind.STRING, found.end());
    return true;
  }

  private void word(String word, boolean named) {
    int end = in.at + word.length();
    boolean key =
        in.match(FAT_COMMA, end) != null
            || ((previous.equals("{") || previous.equals("-")) && in.match(CLOSES, end) != null);
    if (named) {
      in.emit(Token.Kind.DEFINITION, withOldPackage(end));
      termDue = true;
    } else if (previous.equals("->") || key) {
      in.emit(Token.Kind.WORD, end);
      termDue = false;
    } else if (Keywords.QUOTES.contains(word)) {
      in.quoteLike(word);
      termDue = false;
    } else if (word.equals("__END__") || word.equals("__DATA__")) {
      in.emit(Token.Kind.KEYWORD, end);
      data();
    } else if (word.equals("format") && startsStatement() && in.match(FORMAT, end) != null) {
      in.emit(Token.Kind.KEYWORD, end);
      in.emit(Token.Kind.STRING, in.endOfLineThat(line -> line.stripTrailing().equals(".")));
    } else {
      plainWord(word, end);
    }
  }

  private void plainWord(String word, int end) {
    String bare = word.startsWith("CORE::") ? word.substring("CORE::".length()) : word;
    boolean declarator =
        (word.equals("method") || word.equals("class") || word.equals("field"))
            && startsStatement()
            && in.match(DECLARES, end) != null;
    if (declarator || Keywords.KEYWORDS.contains(bare)) {
      in.emit(Token.Kind.KEYWORD, end);
      inSubHeader |= word.equals("sub") || word.equals("method");
      nameDue = word.equals("sub") || word.equals("package") || declarator;
      termDue = !Keywords.COMPLETE.contains(bare);
    } else if (Keywords.BUILTINS.contains(bare)) {
      in.emit(Token.Kind.BUILTIN, end);
      termDue = !Keywords.COMPLETE.contains(bare);
    } else {
      in.emit(Token.Kind.WORD, withOldPackage(end));
      // As in "croak %$args" or "f &g": a sigil that touches what follows starts an argument.
      termDue =
          in.charAt(in.at) == ' '
              && "%&*".indexOf(in.charAt(in.at + 1)) >= 0
              && in.match(VARIABLE, in.at + 1) != null;
    }
  }

  private int withOldPackage(int end) {
    Matcher more = in.match(OLD_PACKAGE, end);
    return more == null ? end : more.end();
  }

  private void operator() {
    if (termDue && in.take(FILE_TEST, Token.Kind.BUILTIN)) {
      return;
    }
    int start = in.at;
    in.take(OPERATOR, Token.Kind.OPERATOR);
    inAttributes = inSubHeader && in.charAt(start) == ':';
    switch (in.text.substring(start, in.at)) {
      case "{" -> {
        braces.push(opensBlock());
        inSubHeader = false;
        termDue = true;
      }
      case "}" -> termDue = braces.isEmpty() || braces.pop();
      case ")", "]" -> termDue = false;
      case "++", "--" -> {}
      case ";" -> {
        inSubHeader = false;
        termDue = true;
      }
      default -> termDue = true;
    }
  }

  private boolean opensBlock() {
    return switch (previousKind) {
      case VARIABLE -> false;
      case OPERATOR -> previous.equals(")") || previous.equals(":") || startsStatement();
      default -> !previous.equals("do") && !previous.equals("eval");
    };
  }

  private boolean startsStatement() {
    return termDue && (previous.equals(";") || previous.equals("{") || previous.equals("}"));
  }

  /** Perl reads no further, but POD is often kept there. */
  private void data() {
    while (in.at < in.text.length()) {
      int pod = in.text.indexOf("\n=", in.at);
      in.emit(Token.Kind.DATA, pod < 0 ? in.text.length() : pod + 1);
      if (Character.isLetter(in.charAt(in.at + 1))) {
        in.emit(Token.Kind.POD, in.endOfLineThat(PerlLexer::isCut));
      }
    }
  }

  private boolean startsLine(int offset) {
    return offset == 0 || in.charAt(offset - 1) == '\n';
  }

  private static boolean isCut(String line) {
    return line.startsWith("=cut") && (line.length() == 4 || !Character.isLetter(line.charAt(4)));
  }

  private static Pattern pattern(String regex) {
    return Pattern.compile(regex, Pattern.UNICODE_CHARACTER_CLASS);
  }
}
