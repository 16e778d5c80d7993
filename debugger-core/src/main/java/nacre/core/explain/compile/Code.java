package nacre.core.explain.compile;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import nacre.core.code.Mistake;
import nacre.core.syntax.PerlLexer;
import nacre.core.syntax.Token;
import nacre.core.syntax.Token.Kind;
import nacre.protocol.data.Source;

/**
 * The tokens of a file that may not compile, by index, with their lines and brackets. An index
 * outside the file is a semicolon, so that a rule can look either way without a check.
 */
final class Code {
  static final Set<String> COMPOUND =
      Set.of("if", "elsif", "unless", "while", "until", "for", "foreach");
  private static final Set<Kind> IGNORED = EnumSet.of(Kind.COMMENT, Kind.POD, Kind.DATA);

  private final Source source;
  private final String text;
  private final List<Token> tokens = new ArrayList<>();
  private final List<Token> variables = new ArrayList<>();
  private final int[] lineEnds;
  private final int[] partners;
  private final int[] parents;

  Code(Source source) {
    this.source = source;
    text = String.join("\n", source.lines()) + "\n";
    lineEnds = IntStream.range(0, text.length()).filter(at -> text.charAt(at) == '\n').toArray();
    readTokens();
    partners = new int[size()];
    parents = new int[size()];
    pairBrackets();
  }

  /** The lexer cuts a string at each variable in it. Here a string is one token. */
  private void readTokens() {
    List<Token> all = PerlLexer.tokens(text);
    for (int i = 0; i < all.size(); i++) {
      Token token = all.get(i);
      if (token.kind() == Kind.VARIABLE) {
        variables.add(token);
      }
      Token last = tokens.isEmpty() ? null : tokens.get(size() - 1);
      boolean goesOn =
          (last != null && token.kind() == last.kind())
              || (token.kind() == Kind.VARIABLE && continuesQuote(all, i));
      if (last != null && isQuoted(last) && last.end() == token.start() && goesOn) {
        tokens.set(size() - 1, new Token(last.kind(), last.start(), token.end()));
      } else if (!IGNORED.contains(token.kind())) {
        tokens.add(token);
      }
    }
  }

  private static boolean continuesQuote(List<Token> all, int from) {
    int i = from;
    while (i + 1 < all.size()
        && all.get(i).kind() == Kind.VARIABLE
        && all.get(i).end() == all.get(i + 1).start()) {
      i++;
    }
    return isQuoted(all.get(i));
  }

  private static boolean isQuoted(Token token) {
    return token.kind() == Kind.STRING || token.kind() == Kind.REGEX;
  }

  /** A brace closes any round or square bracket that was left open inside it. */
  private void pairBrackets() {
    Arrays.fill(partners, -1);
    Deque<Integer> open = new ArrayDeque<>();
    for (int i = 0; i < size(); i++) {
      while (is(i, "}") && !open.isEmpty() && !is(open.getFirst(), "{")) {
        open.pop();
      }
      if (!open.isEmpty() && is(i, ")", "]", "}") && closes(open.getFirst(), i)) {
        partners[i] = open.pop();
        partners[partners[i]] = i;
      }
      parents[i] = open.isEmpty() ? -1 : open.getFirst();
      if (is(i, "(", "[", "{")) {
        open.push(i);
      }
    }
  }

  private boolean closes(int opener, int closer) {
    return "([{".indexOf(text(opener)) == ")]}".indexOf(text(closer));
  }

  int size() {
    return tokens.size();
  }

  IntStream all() {
    return IntStream.range(0, size());
  }

  /** The tokens that start on a line. */
  IntStream on(int line) {
    return all().filter(i -> line(i) == line);
  }

  String text(int i) {
    return has(i) ? tokens.get(i).in(text) : ";";
  }

  Kind kind(int i) {
    return has(i) ? tokens.get(i).kind() : Kind.OPERATOR;
  }

  boolean is(int i, String... any) {
    return List.of(any).contains(text(i));
  }

  int line(int i) {
    return lineAt(start(i));
  }

  int lastLine(int i) {
    return lineAt(has(i) ? tokens.get(i).end() - 1 : start(i));
  }

  int start(int i) {
    return has(i) ? tokens.get(i).start() : i < 0 ? 0 : text.length() - 1;
  }

  int lineAt(int offset) {
    int found = Arrays.binarySearch(lineEnds, offset);
    return found < 0 ? -found : found + 1;
  }

  /** Whether nothing lies between a token and the next. */
  boolean touchesNext(int i) {
    return has(i) && has(i + 1) && tokens.get(i).end() == start(i + 1);
  }

  boolean leadsLine(int i) {
    return i == 0 || lastLine(i - 1) < line(i);
  }

  /** The bracket that goes with this one; -1 if there is none. */
  int partner(int i) {
    return has(i) ? partners[i] : -1;
  }

  /** The bracket that a token is inside; -1 at the top level. */
  int parent(int i) {
    return has(i) ? parents[i] : -1;
  }

  /** The index of the token that has an offset in it. */
  int at(int offset) {
    return all().filter(i -> tokens.get(i).end() > offset).findFirst().orElse(size());
  }

  /** Every variable, with those inside strings. */
  List<Token> variables() {
    return variables;
  }

  String source() {
    return text;
  }

  List<String> lines() {
    return source.lines();
  }

  int indentation(int line) {
    String whole = line <= lines().size() ? lines().get(line - 1).replace("\t", "    ") : "";
    return whole.length() - whole.stripLeading().length();
  }

  /** Whether a brace opens statements that need no semicolon after them. */
  boolean opensBlock(int brace) {
    int before = brace - 1;
    if (is(before, ")")) {
      before = partner(before) - 1;
      return !is(before, "sub");
    } else if (kind(before) == Kind.STRING) {
      return kind(before - 1) == Kind.DEFINITION;
    }
    return is(before, ";", "else", "continue", "try", "catch", "finally", "BEGIN", "END", "INIT")
        || kind(before) == Kind.DEFINITION
        || (is(before, "{", "}") && leadsLine(brace) && holdsStatements(parent(brace)))
        || (is(before, ":") && kind(before - 1) == Kind.WORD);
  }

  /** Whether what a bracket holds is statements, and not a list. The top level does. */
  boolean holdsStatements(int bracket) {
    return bracket < 0
        || (is(bracket, "{")
            && (is(bracket - 1, "sub", "do", "eval", ")")
                || kind(bracket - 1) == Kind.STRING
                || opensBlock(bracket)));
  }

  boolean startsStatement(int i) {
    return is(i - 1, ";", "{") || (is(i - 1, "}") && opensBlock(partner(i - 1)));
  }

  /** The keyword, such as {@code if}, whose condition or list a round bracket opens; or -1. */
  int keywordOf(int bracket) {
    int i = bracket - 1;
    i -= kind(i) == Kind.VARIABLE ? 1 : 0;
    i -= is(i, "my", "our") && i < bracket - 1 ? 1 : 0;
    return is(bracket, "(") && COMPOUND.contains(text(i)) ? i : -1;
  }

  /** The name of the sub that a token is in. */
  Optional<Integer> subAround(int i) {
    for (int brace = parent(i); brace >= 0; brace = parent(brace)) {
      int name = brace - 1;
      name = is(name, ")") ? partner(name) - 1 : kind(name) == Kind.STRING ? name - 1 : name;
      if (is(brace, "{") && kind(name) == Kind.DEFINITION && is(name - 1, "sub")) {
        return Optional.of(name);
      }
    }
    return Optional.empty();
  }

  /** The tokens that name the subs, or the packages, of the file. */
  IntStream definitions(String keyword) {
    return all().filter(i -> kind(i) == Kind.DEFINITION && is(i - 1, keyword));
  }

  @SuppressWarnings("AnnotateFormatMethod")
  Optional<Mistake> mistake(int line, String format, Object... parts) {
    return Optional.of(new Mistake(source.origin().file(), line, format.formatted(parts)));
  }

  private boolean has(int i) {
    return i >= 0 && i < size();
  }
}
