package nacre.core.reload;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import nacre.core.files.LineMap;
import nacre.core.reload.FileParts.Declaration;

/** Which sub and declaration of an edited file is which of the file before. */
final class Pairing {
  /** For each of the new text, the index of the old one, or -1. */
  final int[] subs;

  final int[] declarations;

  private final FileParts before;
  private final FileParts after;

  Pairing(FileParts before, FileParts after, LineMap lines) {
    this.before = before;
    this.after = after;
    subs = new int[after.subs.size()];
    declarations = new int[after.declarations.size()];
    Arrays.fill(subs, -1);
    Arrays.fill(declarations, -1);
    pairSubs((file, index) -> List.of(role(file, index), body(file, index)));
    pairSubs(Pairing::role);
    pairSubs(Pairing::roughRole);
    pairDeclarations(lines);
  }

  /** A sub's name, or else its place in its statement. */
  private static Object role(FileParts file, int index) {
    FileParts.Sub sub = file.subs.get(index);
    if (sub.name() != null) {
      return sub.name();
    }
    FileParts.Statement statement = file.statements.get(sub.statement());
    return List.of(sub.packageName(), statement.words(), index - statement.nextSub());
  }

  /** For a statement that has changed: how it begins, and what comes just before the sub. */
  private static Object roughRole(FileParts file, int index) {
    FileParts.Sub sub = file.subs.get(index);
    if (sub.name() != null) {
      return sub.name();
    }
    return List.of(
        sub.packageName(),
        file.statements.get(sub.statement()).words().stream()
            .takeWhile(word -> !Set.of("=>", ",", "=", "sub").contains(word))
            .toList(),
        file.word(sub.header() - 3));
  }

  private static List<String> body(FileParts file, int index) {
    FileParts.Sub sub = file.subs.get(index);
    return IntStream.rangeClosed(sub.header(), sub.last()).mapToObj(file::word).toList();
  }

  /** Pairs, in order, those that are left and that both texts have equally many of. */
  private void pairSubs(BiFunction<FileParts, Integer, Object> key) {
    Set<Integer> taken = new HashSet<>(Arrays.stream(subs).boxed().toList());
    Map<Object, List<Integer>> old = new HashMap<>();
    Map<Object, List<Integer>> now = new HashMap<>();
    IntStream.range(0, before.subs.size())
        .filter(index -> !taken.contains(index))
        .forEach(i -> old.computeIfAbsent(key.apply(before, i), k -> new ArrayList<>()).add(i));
    IntStream.range(0, subs.length)
        .filter(index -> subs[index] < 0)
        .forEach(i -> now.computeIfAbsent(key.apply(after, i), k -> new ArrayList<>()).add(i));
    now.forEach(
        (each, indexes) -> {
          List<Integer> others = old.getOrDefault(each, List.of());
          for (int i = 0; others.size() == indexes.size() && i < others.size(); i++) {
            subs[indexes.get(i)] = others.get(i);
          }
        });
  }

  /** A variable is the one that its name meant in the same sub before, or the one on its line. */
  private void pairDeclarations(LineMap lines) {
    Set<Integer> taken = new HashSet<>();
    for (boolean byLine : List.of(false, true)) {
      for (int index = 0; index < declarations.length; index++) {
        Declaration now = after.declarations.get(index);
        int own = index;
        IntStream candidates =
            byLine
                ? IntStream.range(0, before.declarations.size())
                    .filter(old -> lineOf(before, old) == lines.before(lineOf(after, own)))
                : IntStream.range(now.firstSub(), now.scope().endSub)
                    .filter(sub -> subs[sub] >= 0 && meant(after, now.name(), sub) == own)
                    .map(sub -> meant(before, now.name(), subs[sub]));
        if (declarations[index] < 0) {
          declarations[index] =
              candidates
                  .filter(old -> old >= 0 && !taken.contains(old))
                  .filter(old -> isAlike(before.declarations.get(old), now))
                  .findFirst()
                  .orElse(-1);
          taken.add(declarations[index]);
        }
      }
    }
  }

  private static boolean isAlike(Declaration old, Declaration now) {
    return old.name().equals(now.name())
        && Objects.equals(old.home(), now.home())
        && old.field() == now.field()
        && old.scope().repeats == now.scope().repeats;
  }

  private static int lineOf(FileParts file, int declaration) {
    return file.lineOf(file.declarations.get(declaration).token());
  }

  /** The declaration that a name means in a sub, or -1. */
  static int meant(FileParts file, String name, int sub) {
    for (int index = file.declarations.size() - 1; index >= 0; index--) {
      Declaration each = file.declarations.get(index);
      if (each.firstSub() <= sub && sub < each.scope().endSub && each.name().equals(name)) {
        return index;
      }
    }
    return -1;
  }
}
