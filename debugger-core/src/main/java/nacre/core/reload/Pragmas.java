package nacre.core.reload;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import nacre.protocol.message.Reload;

/**
 * Chooses where new code gets its pragmas from. Modules such as Moose turn pragmas on and cannot be
 * used twice, so they are copied from a sub that was compiled after the same statements.
 */
final class Pragmas {
  /** Perl keeps their handlers only while it compiles, so they are always used again. */
  private static final Set<String> OF_CONSTANTS =
      Set.of("bigint", "bignum", "bigrat", "bigfloat", "charnames");

  private static final Set<String> LEXICAL =
      Set.of(
          ("strict warnings feature experimental stable utf8 integer bytes re overloading locale"
                  + " filetest strictures common::sense indirect autovivification"
                  + " Syntax::Keyword::Try Feature::Compat::Try Future::AsyncAwait")
              .split(" "));

  private static final int MOST_CHOICES = 4;

  private final List<SubText> oldSubs;

  Pragmas(List<SubText> oldSubs) {
    this.oldSubs = oldSubs;
  }

  /** Whether using a module, or a version of perl, affects only the scope that it is used in. */
  static boolean isPragma(String module) {
    return LEXICAL.contains(module) || OF_CONSTANTS.contains(module) || module.matches("v?5.*");
  }

  static String moduleOf(String statement) {
    return statement.replaceFirst("(?s)\\A\\w+\\s*([\\w:.]*).*", "$1");
  }

  /** For code after some {@code use} statements, which was the old sub of an index, or -1. */
  List<Reload.Pragmas> choices(List<String> context, int own) {
    List<Reload.Pragmas> choices = new ArrayList<>();
    IntStream.range(0, oldSubs.size())
        .filter(index -> index == own || !oldSubs.get(index).beginsWithPragma())
        .filter(index -> index == own || missing(contextOf(index), context).isEmpty())
        .boxed()
        .sorted(
            Comparator.comparing((Integer index) -> !contextOf(index).equals(context))
                .thenComparing(index -> oldSubs.get(index).beginsWithPragma())
                .thenComparing(index -> index != own)
                .thenComparing(index -> -contextOf(index).size()))
        .limit(MOST_CHOICES)
        .forEach(index -> choices.add(new Reload.Pragmas(index, again(context, contextOf(index)))));
    choices.add(new Reload.Pragmas(-1, again(context, List.of())));
    return choices;
  }

  /** The pragmas that one context has and another lacks. */
  static List<String> missing(List<String> context, List<String> other) {
    return context.stream()
        .filter(statement -> !other.contains(statement) && isPragma(moduleOf(statement)))
        .toList();
  }

  private List<String> contextOf(int index) {
    return oldSubs.get(index).sub.context();
  }

  /** Once one pragma has to be used again, so do the later ones, which may undo a part of it. */
  private static String again(List<String> context, List<String> copied) {
    List<String> missing = missing(context, copied);
    int from = missing.isEmpty() ? context.size() : context.indexOf(missing.get(0));
    return IntStream.range(0, context.size())
        .filter(
            index -> {
              String module = moduleOf(context.get(index));
              return index >= from ? isPragma(module) : OF_CONSTANTS.contains(module);
            })
        .mapToObj(index -> context.get(index) + ";\n")
        .collect(Collectors.joining());
  }
}
