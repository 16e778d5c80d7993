package nacre.core.reload;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import nacre.core.syntax.Token;
import nacre.protocol.message.Reload;

/** What the text of one sub says. */
final class SubText {
  private static final Set<String> PERLS_ATTRIBUTES =
      Set.of("lvalue", "method", "prototype", "common");
  private static final Pattern PROTOTYPE =
      Pattern.compile("(?:\\A\\s*|\\bprototype)(\\([\\s$@%&*;+_\\\\\\[\\]]*\\))");

  final FileParts.Sub sub;

  /** Its tokens, which are the same whatever its layout and comments. */
  final List<String> words;

  /** Those that a module handles. They are left out of the code, so that it does so only once. */
  final List<String> attributes = new ArrayList<>();

  /** All that follows its name. */
  final String code;

  private final FileParts file;
  private final int start;

  SubText(FileParts file, FileParts.Sub sub) {
    this.file = file;
    this.sub = sub;
    start = file.tokens.get(sub.header()).start();
    String documents = file.hereDocuments(sub.header(), sub.last());
    words =
        new ArrayList<>(
            IntStream.rangeClosed(sub.header(), sub.last()).mapToObj(file::word).toList());
    words.add(documents);
    words.add(sub.keyword());
    words.add(sub.packageName());
    code = withoutAttributes(file.between(sub.header(), sub.last())) + documents;
  }

  int firstLine() {
    return file.lineOf(sub.header() - 1);
  }

  Numbering.Place place() {
    return file.numbering.of(file.lineOf(sub.header()));
  }

  Reload.OldSub asOld() {
    return new Reload.OldSub(sub.name(), sub.lexical(), spans());
  }

  List<Reload.Span> spans() {
    return file.numbering.spans(firstLine(), lastLine());
  }

  /** The offset in its code that follows the opening parenthesis of its signature, or -1. */
  int signatureOffset() {
    int at = sub.header();
    while (at < sub.brace()) {
      if (file.word(at).equals("(") || file.word(at).startsWith("'(")) {
        boolean isArgument =
            at > sub.header() && file.tokens.get(at - 1).end() == file.tokens.get(at).start();
        if (!isArgument) {
          return offsetOf(at) + 1;
        }
        at = file.isQuoted(at) ? at : Math.max(at, file.closing(at));
      }
      at++;
    }
    return -1;
  }

  int bodyOffset() {
    return offsetOf(sub.brace()) + 1;
  }

  private int offsetOf(int token) {
    return file.text.codePointCount(start, file.tokens.get(token).start());
  }

  int lastLine() {
    return file.lineOf(sub.last());
  }

  /** With its parentheses, or empty. Where signatures are on, {@code ()} is not really one. */
  String prototype() {
    Matcher found =
        PROTOTYPE.matcher(file.text.substring(start, file.tokens.get(sub.brace()).start()));
    return found.find() ? found.group(1) : "";
  }

  /** Whether its first statement has other pragmas than the sub itself. */
  boolean beginsWithPragma() {
    return Set.of("use", "no", "BEGIN").contains(file.word(sub.brace() + 1));
  }

  /** Whether compiling it would define another sub. */
  boolean hasNamedSub() {
    return inBody()
        .anyMatch(
            at ->
                (file.isKeyword(at, "sub") || file.isKeyword(at, "method"))
                    && file.is(at + 1, Token.Kind.DEFINITION)
                    && !Set.of("my", "state").contains(file.word(at - 1)));
  }

  /** Whether compiling it would run code, other than a pragma's. */
  boolean runsWhenCompiled() {
    return inBody()
        .anyMatch(
            at ->
                Set.of("BEGIN", "END").contains(file.word(at))
                    || (file.isKeyword(at, "use") && !Pragmas.isPragma(file.word(at + 1))));
  }

  /** The variables that it uses and does not seem to declare. */
  Set<String> variables() {
    Set<String> used = new HashSet<>();
    Set<String> declared = new HashSet<>();
    int declaringTo = sub.brace();
    for (int at = sub.header(); at < sub.last(); at++) {
      if (file.isKeyword(at, "my") || file.isKeyword(at, "state") || file.isKeyword(at, "our")) {
        declaringTo = file.word(at + 1).equals("(") ? file.closing(at + 1) : at + 1;
      } else if (file.is(at, Token.Kind.VARIABLE)) {
        String word = file.word(at);
        char next = file.text.charAt(file.tokens.get(at).end());
        String sigil = next == '[' ? "@" : next == '{' ? "%" : word.substring(0, 1);
        (at <= declaringTo ? declared : used).add(sigil + word.substring(1));
      }
    }
    used.removeAll(declared);
    return used;
  }

  boolean hasState() {
    return inBody().anyMatch(at -> file.isKeyword(at, "state"));
  }

  /** Its anonymous subs that another version has in the same order, each after the same words. */
  List<Reload.Code> innerSubsSharedWith(SubText old) {
    List<Integer> mine = innerSubs();
    List<Integer> theirs = old.innerSubs();
    return IntStream.range(0, mine.size() == theirs.size() ? mine.size() : 0)
        .filter(i -> wordsBefore(mine.get(i)).equals(old.wordsBefore(theirs.get(i))))
        .mapToObj(i -> innerCode(mine.get(i) + 1))
        .toList();
  }

  private List<Integer> innerSubs() {
    return inBody()
        .filter(at -> file.isKeyword(at, "sub") && endOfInner(at + 1) > at)
        .boxed()
        .toList();
  }

  /** Those of its statement, from the nearest back. */
  private List<String> wordsBefore(int token) {
    return IntStream.iterate(token - 1, at -> at - 1)
        .mapToObj(file::word)
        .takeWhile(word -> !word.equals(";") && !word.equals("{"))
        .toList();
  }

  /** The closing brace after a signature, if any, and a block. Otherwise -1. */
  private int endOfInner(int header) {
    int brace = file.word(header).equals("(") ? file.closing(header) + 1 : header;
    return file.word(brace).equals("{") ? file.closing(brace) : -1;
  }

  private Reload.Code innerCode(int header) {
    int last = endOfInner(header);
    String text = file.between(header, last) + file.hereDocuments(header, last);
    return file.code(text, header, sub.packageName(), List.of(), 0);
  }

  /** The statements that declare a {@code state} variable as another version of the sub does. */
  List<Reload.State> statesSharedWith(SubText old) {
    List<List<String>> before = old.states().stream().map(old::statementAt).toList();
    List<Reload.State> shared = new ArrayList<>();
    for (int at : states()) {
      List<String> statement = statementAt(at);
      String name = file.word(at + 1);
      if (before.contains(statement) && isOnlyOne(name) && old.isOnlyOne(name)) {
        int end = at + statement.size();
        String written = file.between(at, end - 1);
        boolean isLast = file.word(end).equals("}") || file.word(end + 1).equals("}");
        shared.add(
            new Reload.State(
                name,
                offsetOf(at),
                written.codePointCount(0, written.length()),
                (isLast ? name : "() = \\" + name) + written.replaceAll("[^\n]", "")));
      }
    }
    return shared;
  }

  private boolean isOnlyOne(String name) {
    return inBody()
            .filter(at -> file.word(at).equals(name))
            .filter(at -> Set.of("my", "state", "our").contains(file.word(at - 1)))
            .count()
        == 1;
  }

  /** Where a statement of this sub, and not of one inside it, begins with {@code state}. */
  private List<Integer> states() {
    List<Integer> found = new ArrayList<>();
    int at = sub.brace() + 1;
    while (at < sub.last()) {
      if (file.isKeyword(at, "sub")) {
        while (at < sub.last() && !file.word(at).equals("{")) {
          at++;
        }
        at = Math.max(at, file.closing(at));
      } else if (file.isKeyword(at, "state")
          && Set.of(";", "{", "}").contains(file.word(at - 1))
          && file.is(at + 1, Token.Kind.VARIABLE)
          && statementAt(at).stream().noneMatch(word -> word.startsWith("'<<"))) {
        found.add(at);
      }
      at++;
    }
    return found;
  }

  private List<String> statementAt(int from) {
    int end = from;
    while (end < sub.last() && !file.word(end).equals(";") && !file.word(end).equals("}")) {
      end = (file.word(end).equals("{") ? Math.max(end, file.closing(end)) : end) + 1;
    }
    return IntStream.range(from, end).mapToObj(file::word).toList();
  }

  private IntStream inBody() {
    return IntStream.range(sub.brace(), sub.last());
  }

  private String withoutAttributes(String written) {
    StringBuilder kept = new StringBuilder(written);
    int colon = -1;
    int at = sub.header();
    while (at < sub.brace()) {
      String word = file.word(at);
      int end = at;
      if (word.equals("(")) {
        end = file.closing(at);
      } else if (word.equals(":")) {
        colon = at;
      } else if (!file.isQuoted(at)) {
        if (file.tokens.get(at + 1).start() == file.tokens.get(at).end()) {
          end = file.word(at + 1).equals("(") ? Math.max(at, file.closing(at + 1)) : at;
          end = file.word(at + 1).startsWith("'(") ? at + 1 : end;
        }
        if (!PERLS_ATTRIBUTES.contains(word)) {
          attributes.add(file.between(at, end));
          boolean isFollowed = PERLS_ATTRIBUTES.contains(file.word(end + 1));
          int from = colon == at - 1 && !isFollowed ? colon : at;
          for (int i = file.tokens.get(from).start(); i < file.tokens.get(end).end(); i++) {
            kept.setCharAt(i - start, written.charAt(i - start) == '\n' ? '\n' : ' ');
          }
        }
      }
      at = Math.max(at, end) + 1;
    }
    return kept.toString();
  }
}
