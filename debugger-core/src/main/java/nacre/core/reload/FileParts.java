package nacre.core.reload;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import nacre.core.syntax.Token;
import org.jspecify.annotations.Nullable;

/** A Perl file taken apart into its subs, and the declarations and statements outside them. */
final class FileParts extends Tokens {
  static final Set<String> DECLARATORS = Set.of("my", "our", "state");

  private static final Set<String> LOOPS = Set.of("for", "foreach", "while", "until");
  private static final Set<String> CONDITIONS = Set.of("if", "elsif", "unless");
  private static final Set<String> PACKAGES = Set.of("package", "class", "role");

  /** Whether these are keywords or subs that take blocks depends on the modules in use. */
  private static final Set<String> MAY_END_IN_BRACE =
      Set.of("try", "defer", "given", "match", "field", "has");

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
      String keyword,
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

  /** A variable, field or lexical sub that is declared outside subs. */
  record Declaration(
      String name,
      @Nullable String home,
      boolean field,
      int token,
      int statement,
      int firstSub,
      Scope scope) {}

  /** A pair of braces, or the file. */
  static final class Scope {
    final boolean repeats;
    private final @Nullable Scope parent;
    private final boolean holdsStatements;
    private String packageName;
    private boolean hasPackage;
    private boolean isClass;
    private List<String> context;
    private int parentheses;

    /** The first sub after it. */
    int endSub;

    private Scope(@Nullable Scope parent, boolean holdsStatements, boolean repeats) {
      this.parent = parent;
      this.holdsStatements = holdsStatements;
      this.repeats = repeats || (parent != null && parent.repeats);
      hasPackage = parent != null && parent.hasPackage;
      isClass = parent != null && parent.isClass;
      packageName = parent == null ? "main" : parent.packageName;
      context = parent == null ? List.of() : parent.context;
    }
  }

  final List<Sub> subs = new ArrayList<>();

  /** Those that no {@code package} statement applies to. */
  final List<Sub> inFirstPackage = new ArrayList<>();

  final String firstPackage;

  final List<Statement> statements = new ArrayList<>();
  final List<Declaration> declarations = new ArrayList<>();

  /** The line of a brace that has no partner, or 0. */
  int unmatched;

  private Scope scope = new Scope(null, true, false);

  /** The scope of the block whose head is being read. */
  private @Nullable Scope coming;

  private final List<String> words = new ArrayList<>();
  private int first;
  private int subsBefore;

  /** Takes perl's name for the file, and the package that it begins in. */
  FileParts(String name, String firstPackage, List<String> all) {
    super(name, all);
    this.firstPackage = firstPackage;
    scope.packageName = firstPackage;
    read();
  }

  private void read() {
    List<Integer> open = new ArrayList<>();
    int at = 0;
    while (at < tokens.size() && unmatched == 0) {
      if (words.isEmpty()) {
        first = at;
        subsBefore = subs.size();
        coming = scopeOfBlockAt(word(at + 1).equals(":") ? at + 2 : at);
      }
      Optional<SubHead> head = SubHead.at(this, at, words, scope.isClass);
      if (head.isPresent()) {
        at = sub(head.get());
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

  /** The variables in the head of such a block belong to it. */
  private @Nullable Scope scopeOfBlockAt(int head) {
    boolean isLoop = LOOPS.contains(word(head));
    return isLoop || CONDITIONS.contains(word(head)) ? new Scope(scope, true, isLoop) : null;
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
          declare(word(each), word.equals("our") ? scope.packageName : null, false, each);
        }
      }
    } else if (words.size() == 2 && isField(first)) {
      declare(word, null, true, at);
    }
  }

  /** Object::Pad used to write {@code has} for {@code field}. */
  private boolean isField(int at) {
    return scope.isClass
        && (word(at).equals("field") || word(at).equals("has"))
        && is(at + 1, Token.Kind.VARIABLE);
  }

  private void declare(String name, @Nullable String home, boolean field, int token) {
    Scope owner = coming == null || !scope.holdsStatements ? scope : coming;
    declarations.add(
        new Declaration(name, home, field, token, statements.size(), subs.size(), owner));
  }

  private void openBrace(int at) {
    int labelled = words.size() > 1 && words.get(1).equals(":") ? 2 : 0;
    String head = words.size() > labelled ? words.get(labelled) : "";
    boolean isBlock =
        scope.holdsStatements
            && scope.parentheses <= 0
            && (head.isEmpty()
                || coming != null
                || head.equals("else")
                || head.equals("continue")
                || namesPackage()
                || SubHead.PHASES.contains(words.get(words.size() - 1)));
    if (!isBlock) {
      scope = new Scope(scope, false, !word(at - 1).equals("do"));
      words.add("{");
      return;
    }
    Scope block = coming == null ? new Scope(scope, true, head.equals("continue")) : coming;
    enterPackage(block);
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
    if (scope.holdsStatements && scope.parentheses <= 0 && !words.isEmpty() && endsHere(at)) {
      endStatement(at);
    }
  }

  /** Whether a statement with a keyword that is not perl's ends at a brace, with no semicolon. */
  private boolean endsHere(int brace) {
    String next = word(brace + 1);
    return next.equals("package")
        || next.equals("use")
        || (MAY_END_IN_BRACE.contains(words.get(0))
            && isName(brace + 1)
            && !Set.of("catch", "finally", "or", "and").contains(next));
  }

  private boolean namesPackage() {
    return words.size() > 1
        && PACKAGES.contains(words.get(0))
        && isName(first + 1)
        && !words.contains("=>");
  }

  private void enterPackage(Scope from) {
    if (namesPackage()) {
      from.packageName = words.get(1);
      from.hasPackage = true;
      from.isClass = !words.get(0).equals("package");
    }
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
    } else if (!word(last).equals("{")) {
      enterPackage(scope);
    }
    scope.parentheses = 0;
    words.clear();
  }

  /** Reads a sub, and returns its last token. */
  private int sub(SubHead head) {
    int last = closing(head.brace());
    if (last < 0) {
      unmatched = lineOf(head.brace());
      return head.brace();
    }
    boolean isVariable = is(head.name(), Token.Kind.VARIABLE);
    boolean isWrapper = SubHead.WRAPPERS.contains(head.keyword());
    String name =
        head.name() < 0 || isVariable || isWrapper ? null : word(head.name()).replace("'", "::");
    boolean lexical =
        name != null && SubHead.isPrefix(words) && Set.of("my", "state").contains(word(first));
    if (name != null && !lexical) {
      name = name.startsWith("::") ? "main" + name : name;
      name = name.contains("::") ? name : scope.packageName + "::" + name;
    }
    subs.add(
        new Sub(
            name,
            lexical,
            head.keyword(),
            scope.packageName,
            head.header(),
            head.brace(),
            last,
            statements.size(),
            scope.context));
    if (!scope.hasPackage) {
      inFirstPackage.add(subs.get(subs.size() - 1));
    }
    if (lexical || isVariable) {
      declare(lexical ? "&" + name : word(head.name()), null, false, head.name());
    }
    if (isVariable || isWrapper || SubHead.CLASS_BLOCKS.contains(head.keyword())) {
      words.add(head.keyword());
      words.add(word(head.header() - 1));
      endStatement(last);
    } else if (name == null) {
      words.add("sub");
    } else if (scope.holdsStatements && SubHead.isPrefix(words)) {
      words.clear();
    }
    return last;
  }
}
