package nacre.core.reload;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import nacre.protocol.message.Reload;

/**
 * Chooses where new code gets its pragmas from. Modules such as Moose turn pragmas on and cannot be
 * used twice, so they are copied from a sub that was compiled after the same statements.
 */
final class Pragmas {
  /** What these leave with a statement is not enough to compile by, so they are used again. */
  private static final Set<String> UNCOPIED =
      Set.of(
          ("bigint bignum bigrat bigfloat charnames builtin autodie autobox autobox::Core"
                  + " Function::Parameters")
              .split(" "));

  private static final Pattern MODULE = Pattern.compile("\\w+\\s*([\\w:.]*)");
  private static final Pattern VERSION = Pattern.compile("v?5(?:\\.0?(\\d\\d))?.*");

  /** From this release of perl on, {@code use VERSION} also imports from {@code builtin}. */
  private static final int FIRST_WITH_BUILTINS = 39;

  private static final Set<String> LEXICAL =
      Set.of(
          ("strict warnings feature experimental stable utf8 integer bytes re overloading locale"
                  + " filetest strictures common::sense indirect autovivification"
                  + " Syntax::Keyword::Try Feature::Compat::Try Future::AsyncAwait"
                  + " Object::Pad Feature::Compat::Class")
              .split(" "));

  private static final int MOST_CHOICES = 4;

  private final List<SubText> oldSubs;

  /** Most subs of a file have the same context. */
  private final Map<List<String>, List<Integer>> bestFor = new HashMap<>();

  private final Map<List<List<String>>, String> statementsFor = new HashMap<>();

  Pragmas(List<SubText> oldSubs) {
    this.oldSubs = oldSubs;
  }

  /** Whether using a module, or a version of perl, affects only the scope that it is used in. */
  static boolean isPragma(String module) {
    return LEXICAL.contains(module)
        || UNCOPIED.contains(module)
        || VERSION.matcher(module).matches();
  }

  private static String moduleOf(String statement) {
    Matcher found = MODULE.matcher(statement);
    return found.lookingAt() ? found.group(1) : "";
  }

  /** For code after some {@code use} statements, which was the old sub of an index, or -1. */
  List<Reload.Pragmas> choices(List<String> context, int own) {
    Stream<Integer> others = bestFor.computeIfAbsent(context, this::best).stream();
    List<Reload.Pragmas> choices = new ArrayList<>();
    Stream.concat(own < 0 ? Stream.empty() : Stream.of(own), others)
        .distinct()
        .sorted(order(context, own))
        .forEach(index -> choices.add(new Reload.Pragmas(index, then(context, contextOf(index)))));
    choices.add(new Reload.Pragmas(-1, then(context, List.of())));
    return choices;
  }

  private List<Integer> best(List<String> context) {
    return IntStream.range(0, oldSubs.size())
        .filter(index -> !oldSubs.get(index).beginsWithPragma())
        .filter(index -> missing(contextOf(index), context).isEmpty())
        .boxed()
        .sorted(order(context, -1))
        .limit(MOST_CHOICES)
        .toList();
  }

  private Comparator<Integer> order(List<String> context, int own) {
    return Comparator.comparing((Integer index) -> !contextOf(index).equals(context))
        .thenComparing(index -> oldSubs.get(index).beginsWithPragma())
        .thenComparing(index -> index != own)
        .thenComparing(index -> -contextOf(index).size());
  }

  private String then(List<String> context, List<String> copied) {
    return statementsFor.computeIfAbsent(List.of(context, copied), key -> again(context, copied));
  }

  /** The pragmas that one context has and another lacks. */
  private static List<String> missing(List<String> context, List<String> other) {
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
        .mapToObj(index -> again(context.get(index), index >= from))
        .collect(Collectors.joining());
  }

  private static String again(String statement, boolean isDue) {
    String module = moduleOf(statement);
    if (isDue ? isPragma(module) : UNCOPIED.contains(module)) {
      return statement + ";\n";
    }
    Matcher version = VERSION.matcher(module);
    boolean hasBuiltins =
        version.matches()
            && version.group(1) != null
            && Integer.parseInt(version.group(1)) >= FIRST_WITH_BUILTINS;
    return hasBuiltins ? "use builtin ':5." + version.group(1) + "';\n" : "";
  }
}
