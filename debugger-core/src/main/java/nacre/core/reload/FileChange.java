package nacre.core.reload;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import nacre.core.files.LineMap;
import nacre.core.reload.FileParts.Declaration;
import nacre.protocol.data.SourceFile;
import nacre.protocol.message.Reload;
import nacre.protocol.message.Reload.Change;
import org.jspecify.annotations.Nullable;

/** What an edit has done to one file, in the terms that the agent needs and those of the user. */
final class FileChange {
  final SourceFile origin;
  final FileParts before;
  final FileParts after;

  /** Between the line numbers that perl gives the two texts. */
  final LineMap shownLines;

  /** Why it cannot be applied. */
  final List<String> problems = new ArrayList<>();

  /** What will not take effect. */
  final List<String> notes = new ArrayList<>();

  final List<String> changed = new ArrayList<>();
  final List<String> added = new ArrayList<>();

  private final LineMap lines;
  private final List<SubText> oldSubs;
  private final List<SubText> newSubs;
  private final Pairing pairing;
  private final Pragmas pragmas;

  /** The subs whose calls perl compiles differently now: by their prototypes, or as constants. */
  private final Set<String> reparsed = new HashSet<>();

  /** Both texts must have their braces in pairs. */
  FileChange(SourceFile origin, FileParts before, FileParts after) {
    this.origin = origin;
    this.before = before;
    this.after = after;
    lines = LineMap.between(before.lines, after.lines);
    shownLines =
        isRenumbered() ? LineMap.between(before.numbering.shown(), after.numbering.shown()) : lines;
    oldSubs = before.subs.stream().map(sub -> new SubText(before, sub)).toList();
    newSubs = after.subs.stream().map(sub -> new SubText(after, sub)).toList();
    pairing = new Pairing(before, after, lines);
    pragmas = new Pragmas(oldSubs);
  }

  /** Works the change out. Call it once. */
  Reload.Edit edit(boolean utf8) {
    findReparsed();
    List<Reload.NewSub> subs = IntStream.range(0, newSubs.size()).mapToObj(this::newSub).toList();
    noteRemoved();
    TopLevel top = new TopLevel(before, after, pairing, pragmas);
    notes.addAll(top.notes(lines));
    if (hasNewData(before, after)) {
      notes.add("Not applied: what follows __DATA__.");
    }
    return new Reload.Edit(
        origin.file(),
        after.firstPackage,
        utf8,
        joined(after.lines),
        joined(after.rest),
        isRenumbered() ? joined(after.numbering.shown()) : null,
        lineMap(before.numbering.shown(), after.numbering.shown(), shownLines),
        oldSubs.stream().map(SubText::asOld).toList(),
        before.declarations.stream().map(old -> variable(old, -1, null)).toList(),
        subs,
        IntStream.range(0, after.declarations.size())
            .mapToObj(i -> newVariable(after.declarations.get(i), pairing.declarations[i]))
            .toList(),
        top.uses,
        top.statements,
        after.numbering.otherFiles().flatMap(file -> listing(file).stream()).toList());
  }

  private Optional<Reload.Listing> listing(String file) {
    List<String> old = before.numbering.shown(file);
    List<String> now = after.numbering.shown(file);
    return old.equals(now)
        ? Optional.empty()
        : Optional.of(
            new Reload.Listing(file, joined(now), lineMap(old, now, LineMap.between(old, now))));
  }

  /** Perl's own lines of a file end there, so an old text with no data says nothing. */
  static boolean hasNewData(FileParts before, FileParts after) {
    return !before.rest.isEmpty()
        && !before.rest.equals(after.rest)
        && before.lines.get(before.lines.size() - 1).contains("__DATA__");
  }

  private boolean isRenumbered() {
    return before.numbering.hasDirectives || after.numbering.hasDirectives;
  }

  private static String joined(List<String> lines) {
    return lines.isEmpty() ? "" : String.join("\n", lines) + "\n";
  }

  private static String lineMap(List<String> old, List<String> now, LineMap moves) {
    StringJoiner map = new StringJoiner(" ");
    for (int number = 1; number <= old.size(); number++) {
      int line = moves.keeps(number) ? moves.after(number) : 0;
      boolean isSame = line > 0 && now.get(line - 1).strip().equals(old.get(number - 1).strip());
      map.add(String.valueOf(isSame ? line : -line));
    }
    return map.toString();
  }

  private Reload.Variable newVariable(Declaration declaration, int old) {
    String initial = Initials.of(after, declaration);
    if (initial == null) {
      return variable(declaration, old, null);
    }
    FileParts.Statement statement = after.statements.get(declaration.statement());
    return variable(
        declaration,
        old,
        after.code(
            initial,
            statement.first(),
            statement.packageName(),
            pragmas.choices(statement.context(), -1),
            statement.nextSub()));
  }

  private static Reload.Variable variable(
      Declaration declaration, int old, Reload.@Nullable Code initial) {
    return new Reload.Variable(
        declaration.name(),
        declaration.home(),
        declaration.field(),
        declaration.firstSub(),
        declaration.scope().endSub,
        declaration.scope().repeats,
        old,
        initial);
  }

  private void findReparsed() {
    for (int index = 0; index < newSubs.size(); index++) {
      SubText now = newSubs.get(index);
      String name = now.sub.name();
      if (name == null || pairing.subs[index] < 0) {
        continue;
      }
      SubText old = oldSubs.get(pairing.subs[index]);
      boolean isConstant = old.prototype().equals("()") && old.sub.last() - old.sub.brace() <= 4;
      if (!old.prototype().equals(now.prototype())
          || (isConstant && !old.words.equals(now.words))) {
        reparsed.add(name.substring(name.lastIndexOf(':') + 1));
        notes.add(
            (isConstant ? "Perl may have copied the old value of " : "The old prototype of ")
                + name
                + (isConstant ? " into" : " still holds for")
                + " code that is outside the subs of this file.");
      }
    }
  }

  private Reload.NewSub newSub(int index) {
    SubText now = newSubs.get(index);
    int oldIndex = pairing.subs[index];
    SubText old = oldIndex < 0 ? null : oldSubs.get(oldIndex);
    String label = label(now);
    Change change = old != null ? compare(old, now, index) : Change.CHANGED;
    if (old == null && now.sub.name() == null) {
      change = Change.SAME;
    }
    if (change == Change.CHANGED) {
      (old == null ? added : changed).add(label);
      if (now.hasNamedSub()) {
        problems.add(label + " has a named sub inside it, which cannot be compiled twice.");
      }
      if (!now.attributes.equals(old == null ? List.of() : old.attributes)) {
        notes.add("The attributes of " + label + " are not applied. They need a restart.");
      }
    }
    Reload.Code code =
        after.code(
            now.code,
            now.sub.header(),
            now.sub.packageName(),
            change == Change.SAME ? List.of() : pragmas.choices(now.sub.context(), oldIndex),
            index);
    return new Reload.NewSub(
        now.sub.name(),
        label,
        now.sub.lexical(),
        oldIndex,
        change,
        now.sub.keyword(),
        now.prototype(),
        !now.prototype().isEmpty() && isPredeclared(now),
        now.spans().get(0),
        now.signatureOffset(),
        now.bodyOffset(),
        change == Change.SAME ? null : code,
        old == null || change == Change.SAME ? List.of() : now.statesSharedWith(old),
        old == null || change != Change.CHANGED ? List.of() : now.innerSubsSharedWith(old));
  }

  private boolean isPredeclared(SubText text) {
    String name = after.word(text.sub.header() - 1);
    return after.statements.stream()
        .anyMatch(each -> Collections.indexOfSubList(each.words(), List.of("sub", name)) == 0);
  }

  private Change compare(SubText old, SubText now, int index) {
    if (!old.words.equals(now.words)
        || now.words.stream().anyMatch(reparsed::contains)
        || meansAnotherVariable(now, index)) {
      return Change.CHANGED;
    }
    boolean hasMoved = !old.place().equals(now.place()) || !old.code.equals(now.code);
    return hasMoved && !now.hasNamedSub() && !now.runsWhenCompiled() && !now.hasState()
        ? Change.MOVED
        : Change.SAME;
  }

  /** Whether a name in it has a new declaration, or has lost one. */
  private boolean meansAnotherVariable(SubText now, int index) {
    return now.variables().stream()
        .anyMatch(
            name -> {
              int declaration = Pairing.meant(after, name, index);
              int old = Pairing.meant(before, name, pairing.subs[index]);
              return declaration < 0
                  ? old >= 0
                  : old < 0 || pairing.declarations[declaration] != old;
            });
  }

  private static String label(SubText text) {
    String keyword = text.sub.keyword();
    String kind =
        SubHead.CLASS_BLOCKS.contains(keyword)
            ? keyword + " block"
            : keyword.endsWith("method") ? "method" : "sub";
    return text.sub.name() == null
        ? "the " + kind + " at line " + text.firstLine()
        : text.sub.name();
  }

  private void noteRemoved() {
    Set<Integer> kept = Arrays.stream(pairing.subs).boxed().collect(Collectors.toSet());
    for (int index = 0; index < oldSubs.size(); index++) {
      String name = oldSubs.get(index).sub.name();
      if (name != null && !kept.contains(index)) {
        notes.add(name + " is gone from the file, but stays in the program.");
      }
    }
  }
}
