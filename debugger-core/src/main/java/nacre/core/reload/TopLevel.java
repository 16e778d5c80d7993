package nacre.core.reload;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import nacre.core.files.LineMap;
import nacre.core.reload.FileParts.Statement;
import nacre.core.syntax.Token;
import nacre.protocol.message.Reload;

/** What an edit has done to the statements outside subs, none of which runs again. */
final class TopLevel {
  /** Perl acts on these as it reads them, even after an error. */
  private static final Set<String> NEVER_COMPILED =
      Set.of("use", "no", "class", "role", "field", "method", "apply", "inherit");

  final List<Reload.Use> uses = new ArrayList<>();

  /** The new ones that can be compiled by themselves. */
  final List<Reload.Code> statements = new ArrayList<>();

  private final FileParts before;
  private final FileParts after;
  private final Pairing pairing;
  private final Pragmas pragmas;
  private final SortedSet<Integer> unapplied = new TreeSet<>();
  private final SortedSet<Integer> newPragmas = new TreeSet<>();
  private final Set<Integer> newLines = new TreeSet<>();

  /** The old ones that the new text does not have. */
  private final Map<List<Object>, List<Statement>> left = new HashMap<>();

  TopLevel(FileParts before, FileParts after, Pairing pairing, Pragmas pragmas) {
    this.before = before;
    this.after = after;
    this.pairing = pairing;
    this.pragmas = pragmas;
    for (Statement old : before.statements) {
      left.computeIfAbsent(key(before, old), unused -> new ArrayList<>()).add(old);
    }
    for (int index = 0; index < after.statements.size(); index++) {
      List<Statement> same = left.getOrDefault(key(after, after.statements.get(index)), List.of());
      read(index, same.isEmpty());
      if (!same.isEmpty()) {
        same.remove(0);
      }
    }
    // Of several statements that differ only in their subs, any may be the new one.
    IntStream.range(0, after.subs.size())
        .filter(index -> pairing.subs[index] < 0 && after.subs.get(index).name() == null)
        .mapToObj(index -> after.statements.get(after.subs.get(index).statement()))
        .forEach(statement -> unapplied.add(after.lineOf(statement.first())));
  }

  List<String> notes(LineMap lines) {
    List<String> notes = new ArrayList<>();
    if (!unapplied.isEmpty()) {
      notes.add(
          "Not applied: " + named(unapplied) + ". Code outside subs changes only with a restart.");
    }
    if (!newPragmas.isEmpty()) {
      notes.add("The pragma on " + named(newPragmas) + " holds only for the subs that changed.");
    }
    SortedSet<Integer> removed =
        left.values().stream()
            .flatMap(List::stream)
            .map(old -> before.lineOf(old.first()))
            .filter(line -> !lines.keeps(line) || !newLines.contains(lines.after(line)))
            .collect(Collectors.toCollection(TreeSet::new));
    if (!removed.isEmpty()) {
      notes.add("Not removed: the code outside subs that was on " + named(removed) + ".");
    }
    return notes;
  }

  private static String named(SortedSet<Integer> lines) {
    return (lines.size() == 1 ? "line " : "lines ")
        + ReloadReport.list(lines.stream().map(String::valueOf).toList());
  }

  private static List<Object> key(FileParts file, Statement statement) {
    return List.of(
        statement.words(),
        statement.packageName(),
        file.hereDocuments(statement.first(), statement.last()));
  }

  private void read(int index, boolean isNew) {
    Statement statement = after.statements.get(index);
    int line = after.lineOf(statement.first());
    String head = statement.words().get(0);
    String module = after.word(statement.first() + 1);
    boolean isPragma = (head.equals("use") || head.equals("no")) && Pragmas.isPragma(module);
    boolean isConstant = module.equals("constant");
    boolean isImport =
        head.equals("use")
            && (isConstant
                ? isNew ? isNewConstant(statement) : isWrittenOut(statement)
                : !isPragma && Character.isUpperCase(module.charAt(0)));
    if (isImport) {
      uses.add(new Reload.Use(module, code(statement, isNew || isConstant), isNew));
    }
    if (!isNew) {
      return;
    }
    newLines.add(line);
    if (isPragma) {
      newPragmas.add(line);
    } else if (!isImport && !declaresOnly(index) && !opensPlainBlock(statement)) {
      unapplied.add(line);
      if (!after.word(statement.last()).equals("{")
          && !NEVER_COMPILED.contains(head)
          && !isKeywordSub(index)
          && !after.is(head.equals("has") ? statement.first() + 1 : -1, Token.Kind.VARIABLE)) {
        statements.add(code(statement, true));
      }
    }
  }

  private boolean isKeywordSub(int statement) {
    return after.subs.stream()
        .anyMatch(sub -> sub.statement() == statement && !sub.keyword().equals("sub"));
  }

  private static boolean opensPlainBlock(Statement statement) {
    return Set.of("{", "package").contains(statement.words().get(0));
  }

  /** Whether a {@code use constant} would give the same values again. */
  private boolean isWrittenOut(Statement statement) {
    return IntStream.rangeClosed(statement.first() + 2, statement.last())
        .allMatch(at -> Initials.isLiteral(after, at));
  }

  /** A constant that the old text had may have been copied into any code. */
  private boolean isNewConstant(Statement statement) {
    String name = after.word(statement.first() + 2);
    return name.matches("\\w+")
        && IntStream.range(0, before.tokens.size()).noneMatch(at -> before.word(at).equals(name));
  }

  /** Whether all that it does is to make new variables, as the agent does for the subs. */
  private boolean declaresOnly(int statement) {
    int[] own =
        IntStream.range(0, after.declarations.size())
            .filter(index -> after.declarations.get(index).statement() == statement)
            .toArray();
    return own.length > 0
        && IntStream.of(own)
            .allMatch(
                index ->
                    pairing.declarations[index] < 0
                        && Initials.of(after, after.declarations.get(index)) != null);
  }

  private Reload.Code code(Statement statement, boolean isCompiled) {
    return after.code(
        after.between(statement.first(), statement.last())
            + ";"
            + after.hereDocuments(statement.first(), statement.last()),
        statement.first(),
        statement.packageName(),
        isCompiled ? pragmas.choices(statement.context(), -1) : List.of(),
        statement.nextSub());
  }
}
