package nacre.core.reload;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import nacre.core.files.SourceText;
import nacre.core.syntax.PerlLexer;
import nacre.core.syntax.Token;
import org.jspecify.annotations.Nullable;

/** A Perl file taken apart into its subs, and the declarations and statements outside them. */
final class FileParts {
  private static final Set<String> DECLARATORS = Set.of("my", "our", "state");
  private static final Set<String> PHASES = Set.of("BEGIN", "END", "INIT", "CHECK", "UNITCHECK");
  private static final Set<String> LOOPS = Set.of("for", "foreach", "while", "until");
  private static final Set<String> BLOCK_HEADS =
      Set.of("if", "elsif", "else", "unless", "continue", "package", "class", "method", "ADJUST");

  /**
   * A sub that is inside no other. Its places are indexes of tokens.
   *
   * @param name with its package, unless it is lexical; none if it is anonymous
   * @param header the first token after its name
   * @param last its closing brace
   * @param statement the index of the statement that an anonymous one is part of
   * @param context the {@code use} and {@code no} statements that are in force
   */
  record Sub(
      @Nullable String name,
      boolean lexical,
      boolean async,
      String packageName,
      int header,
      int brace,
      int last,
      int statement,
      List<String> context) {}

  /** A statement outside subs, or the head of a block. Its words leave out the bodies of subs. */
  record Statement(
      int first,
      int last,
      List<String> words,
      String packageName,
      List<String> context,
      int nextSub) {}

  /** A variable or lexical sub that is declared outside subs. */
  record Declaration(
      String name, @Nullable String home, int token, int statement, int firstSub, Scope scope) {}

  /** A pair of braces, or the file. */
  static final class Scope {
    final int depth;
    final boolean repeats;
    private final @Nullable Scope parent;
    private final boolean holdsStatements;
    private String packageName;
    private List<String> context;
    private int parentheses;

    /** The first sub after it. */
    int endSub;

    private Scope(@Nullable Scope parent, boolean holdsStatements, boolean repeats) {
      this.parent = parent;
      this.holdsStatements = holdsStatements;
      this.repeats = repeats || (parent != null && parent.repeats);
      depth = parent == null ? 0 : parent.depth + 1;
      packageName = parent == null ? "main" : parent.packageName;
      context = parent == null ? List.of() : parent.context;
    }
  }

  final String text;

  /** As far as perl reads. */
  final List<String> lines;

  final List<Token> tokens;
  final List<Sub> subs = new ArrayList<>();
  final List<Statement> statements = new ArrayList<>();
  final List<Declaration> declarations = new ArrayList<>();

  /** The line of a brace that has no partner, or 0. */
  int unmatched;

  /** Whether it has a {@code #line} directive. */
  boolean renumbers;

  private final int[] lineStarts;
  private Scope scope = new Scope(null, true, false);

  /** The scope of the block whose head is being read. */
  private @Nullable Scope coming;

  private final List<String> words = new ArrayList<>();
  private int first;
  private int subsBefore;

  FileParts(List<String> all) {
    text = String.join("\n", all) + "\n";
    lineStarts =
        IntStream.range(0, text.length())
            .filter(at -> at == 0 || text.charAt(at - 1) == '\n')
            .toArray();
    List<Token> code = new ArrayList<>();
    int count = all.size();
    for (Token token : PerlLexer.tokens(text)) {
      if (token.kind() == Token.Kind.KEYWORD && token.in(text).matches("__(?:END|DATA)__")) {
        count = lineAt(token.start());
        break;
      } else if (token.kind() == Token.Kind.COMMENT) {
        renumbers |=
            SourceText.renumbers(all.subList(lineAt(token.start()) - 1, lineAt(token.start())));
      } else if (token.kind() != Token.Kind.POD) {
        code.add(token);
      }
    }
    lines = List.copyOf(all.subList(0, count));
    tokens = code;
    read();
  }

  int lineAt(int offset) {
    int found = Arrays.binarySearch(lineStarts, offset);
    return found < 0 ? -found - 1 : found + 1;
  }

  int lineOf(int token) {
    return lineAt(tokens.get(token).start());
  }

  /** A token's text. A part of a string is in quotes, so that it is never taken for code. */
  String word(int index) {
    if (index < 0 || index >= tokens.size()) {
      return ";";
    }
    Token token = tokens.get(index);
    return isQuoted(index) ? "'" + token.in(text) : token.in(text);
  }

  boolean isQuoted(int index) {
    return is(index, Token.Kind.STRING) || is(index, Token.Kind.REGEX);
  }

  boolean is(int index, Token.Kind kind) {
    return index >= 0 && index < tokens.size() && tokens.get(index).kind() == kind;
  }

  boolean isKeyword(int index, String keyword) {
    return is(index, Token.Kind.KEYWORD) && word(index).equals(keyword);
  }

  /** The text from one token to another, inclusive. */
  String between(int from, int to) {
    return text.substring(tokens.get(from).start(), tokens.get(to).end());
  }

  /** The bodies of the here-documents that some tokens open on the line of their last. */
  String hereDocuments(int from, int to) {
    int lineEnd = text.indexOf('\n', tokens.get(to).end());
    boolean opensOne =
        IntStream.rangeClosed(from, to)
            .anyMatch(at -> word(at).startsWith("'<<") && lineOf(at) == lineOf(to));
    int end = lineEnd;
    for (int at = to + 1; opensOne && at < tokens.size() && tokens.get(at).start() <= end; at++) {
      end = Math.max(end, tokens.get(at).end());
    }
    return opensOne ? text.substring(lineEnd, end) : "";
  }

  /** The bracket that closes the one at an index, or -1. */
  int closing(int open) {
    String opener = word(open);
    String closer = opener.equals("{") ? "}" : ")";
    int depth = 0;
    for (int at = open; at < tokens.size(); at++) {
      depth += word(at).equals(opener) ? 1 : word(at).equals(closer) ? -1 : 0;
      if (depth == 0) {
        return at;
      }
    }
    return -1;
  }

  private void read() {
    List<Integer> open = new ArrayList<>();
    int at = 0;
    while (at < tokens.size() && unmatched == 0) {
      if (words.isEmpty()) {
        first = at;
        subsBefore = subs.size();
        coming = LOOPS.contains(word(at)) ? new Scope(scope, true, true) : null;
      }
      if (isKeyword(at, "sub") && !PHASES.contains(word(at + 1))) {
        at = sub(at);
      } else if (words.isEmpty() && word(at).startsWith("'\n")) {
        at = skipHereDocuments(at);
      } else if (word(at).equals("{")) {
        open.add(at);
        openBrace(at);
      } else if (word(at).equals("}") && open.isEmpty()) {
        unmatched = lineOf(at);
      } else if (word(at).equals("}")) {
        open.remove(open.size() - 1);
        closeBrace(at);
      } else {
        token(at);
      }
      at++;
    }
    endStatement(tokens.size() - 1);
    scope.endSub = subs.size();
    if (unmatched == 0 && !open.isEmpty()) {
      unmatched = lineOf(open.get(open.size() - 1));
    }
  }

  private int skipHereDocuments(int from) {
    int at = from;
    while (at + 1 < tokens.size() && tokens.get(at + 1).start() == tokens.get(at).end()) {
      at++;
    }
    return at;
  }

  private void token(int at) {
    String word = word(at);
    scope.parentheses += word.equals("(") ? 1 : word.equals(")") ? -1 : 0;
    if (word.equals(";") && scope.holdsStatements && scope.parentheses <= 0) {
      endStatement(at - 1);
      return;
    }
    words.add(word);
    if (is(at, Token.Kind.KEYWORD) && DECLARATORS.contains(word)) {
      int last = word(at + 1).equals("(") ? closing(at + 1) : at + 1;
      for (int each = at + 1; each <= last; each++) {
        if (is(each, Token.Kind.VARIABLE)) {
          declare(word(each), word.equals("our") ? scope.packageName : null, each);
        }
      }
    }
  }

  private void declare(String name, @Nullable String home, int token) {
    Scope owner = coming == null || !scope.holdsStatements ? scope : coming;
    declarations.add(new Declaration(name, home, token, statements.size(), subs.size(), owner));
  }

  private void openBrace(int at) {
    int labelled = words.size() > 1 && words.get(1).equals(":") ? 2 : 0;
    String head = words.size() > labelled ? words.get(labelled) : "";
    boolean isBlock =
        scope.holdsStatements
            && scope.parentheses <= 0
            && (head.isEmpty()
                || LOOPS.contains(head)
                || BLOCK_HEADS.contains(head)
                || PHASES.contains(words.get(words.size() - 1)));
    if (!isBlock) {
      scope = new Scope(scope, false, !word(at - 1).equals("do"));
      words.add("{");
      return;
    }
    Scope block = coming == null ? new Scope(scope, true, LOOPS.contains(head)) : coming;
    if ((head.equals("package") || head.equals("class")) && words.size() > 1) {
      block.packageName = words.get(1);
    }
    words.add("{");
    endStatement(at);
    scope = block;
  }

  private void closeBrace(int at) {
    if (scope.holdsStatements) {
      endStatement(at - 1);
    } else {
      words.add("}");
    }
    scope.endSub = subs.size();
    scope = scope.parent == null ? scope : scope.parent;
  }

  private void endStatement(int last) {
    if (words.isEmpty()) {
      return;
    }
    statements.add(
        new Statement(
            first, last, List.copyOf(words), scope.packageName, scope.context, subsBefore));
    String head = words.get(0);
    if (head.equals("use") || head.equals("no")) {
      List<String> context = new ArrayList<>(scope.context);
      context.add(between(first, last));
      scope.context = List.copyOf(context);
    } else if (head.equals("package") && words.size() > 1 && !word(last).equals("{")) {
      scope.packageName = words.get(1);
    }
    scope.parentheses = 0;
    words.clear();
  }

  /** Reads a sub from its keyword, and returns its last token. */
  private int sub(int keyword) {
    boolean isNamed = is(keyword + 1, Token.Kind.DEFINITION);
    int header = keyword + (isNamed ? 2 : 1);
    int brace = header;
    while (brace >= 0 && !word(brace).equals("{") && !word(brace).equals(";")) {
      int end = word(brace).equals("(") ? closing(brace) : brace;
      brace = end < 0 ? -1 : end + 1;
    }
    if (brace < 0 || word(brace).equals(";")) {
      words.add("sub");
      return keyword;
    }
    int last = closing(brace);
    if (last < 0) {
      unmatched = lineOf(brace);
      return brace;
    }
    boolean async = word(keyword - 1).equals("async");
    boolean lexical = isNamed && Set.of("my", "state").contains(word(keyword - 1));
    String name = isNamed ? word(keyword + 1).replace("'", "::") : null;
    if (name != null && !lexical) {
      name = name.startsWith("::") ? "main" + name : name;
      name = name.contains("::") ? name : scope.packageName + "::" + name;
    }
    subs.add(
        new Sub(
            name,
            lexical,
            async,
            scope.packageName,
            header,
            brace,
            last,
            statements.size(),
            scope.context));
    if (lexical) {
      declare("&" + name, null, keyword + 1);
    }
    if (!isNamed) {
      words.add("sub");
    } else if (scope.holdsStatements
        && words.size() == 1
        && (async || DECLARATORS.contains(word(first)))) {
      words.clear();
    }
    return last;
  }
}
