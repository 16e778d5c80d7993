package nacre.core.explain.run;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiPredicate;
import nacre.core.code.Mistake;
import nacre.core.explain.cause.Nodes;
import nacre.core.value.PerlText;
import nacre.protocol.data.Expr;
import nacre.protocol.data.Expr.Kind;
import nacre.protocol.data.Slot;
import nacre.protocol.data.Value;

/**
 * Text that is compared as a number, numbers that are compared as text, and lines with their ends.
 */
final class Comparisons {
  static final Rules RULES =
      new Rules(
          List.of(
              Comparisons::textAsNumbers,
              Comparisons::numbersAsText,
              Comparisons::sortedWrongly,
              Comparisons::unchomped,
              Comparisons::unchompedKey,
              Comparisons::wholeArrays,
              Comparisons::indexAsTruth),
          List.of());

  private static final Map<String, String> FOR_TEXT =
      Map.of("==", "eq", "!=", "ne", "<", "lt", ">", "gt", "<=", "le", ">=", "ge", "<=>", "cmp");
  private static final Map<String, String> FOR_NUMBERS =
      Map.of("lt", "<", "gt", ">", "le", "<=", "ge", ">=");

  private Comparisons() {}

  /** The first run at which both operands are known, and pass a test. */
  private static Optional<List<Value>> operands(Site site, BiPredicate<Value, Value> test) {
    return site.executions().stream()
        .map(run -> site.kids().stream().flatMap(each -> run.before(each).stream()).toList())
        .filter(pair -> pair.size() == 2 && test.test(pair.get(0), pair.get(1)))
        .findFirst();
  }

  private static Optional<Mistake> textAsNumbers(Site site) {
    String instead = site.is(Kind.OPERATOR) ? FOR_TEXT.get(site.name()) : null;
    if (instead == null) {
      return Optional.empty();
    }
    Optional<Value> written =
        site.kids().stream()
            .filter(each -> each.is(Kind.STRING))
            .flatMap(Site::values)
            .filter(Values::isWord)
            .findFirst();
    return written
        .or(
            () ->
                operands(
                        site,
                        (a, b) -> site.isUnconditional() && Values.isWord(a) && Values.isWord(b))
                    .map(pair -> pair.get(0)))
        .flatMap(
            word ->
                site.mistake(
                    "`%s` compares numbers, and %s counts as 0, as any other word does. Compare strings with `%s`.",
                    site.name(), word, instead));
  }

  private static Optional<Mistake> numbersAsText(Site site) {
    String instead = site.is(Kind.OPERATOR) ? FOR_NUMBERS.get(site.name()) : null;
    if (instead == null
        || !site.isUnconditional()
        || site.kids().stream().flatMap(Site::values).anyMatch(value -> !Values.isNumber(value))) {
      return Optional.empty();
    }
    return operands(
            site,
            (a, b) ->
                Integer.signum(a.text().compareTo(b.text()))
                    != Double.compare(Values.number(a), Values.number(b)))
        .flatMap(
            pair ->
                site.mistake(
                    "`%s` compares text, letter by letter, which puts %s and %s in the wrong order. Compare numbers with `%s`.",
                    site.name(), pair.get(0), pair.get(1), instead));
  }

  private static Optional<Mistake> sortedWrongly(Site site) {
    if (!site.is(Kind.BUILTIN, "sort") || !site.isUnconditional()) {
      return Optional.empty();
    }
    Expr order =
        site.node.kid(0).is(Kind.BLOCK)
            ? site.node
                .kid(0)
                .all()
                .filter(each -> each.is(Kind.OPERATOR))
                .findFirst()
                .orElse(site.node)
            : Expr.of(Kind.OPERATOR, "cmp");
    boolean isPlain = order.kids().stream().allMatch(each -> each.is(Kind.VARIABLE));
    List<Site> sorted = site.kids().stream().filter(each -> !each.is(Kind.BLOCK)).toList();
    if (order.name().matches("[<>]=?|[lg][te]")) {
      return site.mistake(
          "`sort` needs -1, 0 or 1 from its block, and `%s` gives only true or false. Use `<=>` for numbers, or `cmp` for text.",
          order.name());
    }
    List<List<Value>> lists = site.executions().stream().map(run -> valuesOf(run, sorted)).toList();
    List<Value> all = lists.stream().flatMap(List::stream).toList();
    if (!isPlain || all.size() < 2) {
      return Optional.empty();
    } else if (order.is(Kind.OPERATOR, "<=>") && all.stream().allMatch(Values::isWord)) {
      return site.mistake(
          "`<=>` compares numbers, and words such as %s all count as 0, so nothing is sorted. Use `cmp`.",
          all.get(0));
    }
    boolean isShownBoth =
        site.run
            .sites()
            .anyMatch(
                each ->
                    each.is(Kind.BUILTIN, "sort")
                        && each.lastKid().isLike(site.lastKid())
                        && each.node.all().anyMatch(node -> node.is(Kind.OPERATOR, "<=>")));
    return order.is(Kind.OPERATOR, "cmp")
            && !isShownBoth
            && all.stream().allMatch(Values::isNumber)
            && lists.stream().anyMatch(Comparisons::ordersDiffer)
        ? site.mistake(
            "This `sort` compares its numbers as text, so that 10 comes before 9. Write `sort { $a <=> $b }`.")
        : Optional.empty();
  }

  /** The items of a list that is made of constants, arrays and the keys or values of hashes. */
  private static List<Value> valuesOf(Execution run, List<Site> list) {
    List<Value> values = new ArrayList<>();
    for (Site item : list) {
      boolean isKeys = item.is(Kind.BUILTIN, "keys");
      Site whole = isKeys || item.is(Kind.BUILTIN, "values") ? item.kid(0) : item;
      Optional<List<Value>> found =
          whole.isAggregate()
              ? run.slots(whole)
                  .map(
                      slots ->
                          slots.stream()
                              .map(
                                  slot ->
                                      isKeys
                                          ? new Value(
                                              Value.Kind.STRING, slot.name(), 0, Set.of(), null)
                                          : slot.value())
                              .toList())
              : run.before(item).map(List::of);
      if (found.isEmpty()) {
        return List.of();
      }
      values.addAll(found.get());
    }
    return values;
  }

  /** Large numbers are as a rule addresses or ids, which are sorted only to have some order. */
  private static boolean ordersDiffer(List<Value> numbers) {
    List<Double> asText =
        numbers.stream().sorted(Comparator.comparing(Value::text)).map(Values::number).toList();
    return !asText.equals(asText.stream().sorted().toList())
        && asText.stream().anyMatch(each -> each < 1e6);
  }

  private static Optional<Mistake> unchomped(Site site) {
    if (!site.is(Kind.OPERATOR, "eq", "ne")) {
      return Optional.empty();
    }
    for (Site line : site.kids()) {
      Site other = site.kid(1 - line.index());
      boolean isRead = readAt(line).isPresent();
      for (Execution run : site.executions()) {
        String text = run.before(line).map(Value::text).orElse("");
        String wanted = run.before(other).filter(Values::isPlain).map(Value::text).orElse("\n");
        if (text.endsWith("\n")
            && !wanted.endsWith("\n")
            && !wanted.isEmpty()
            && !line.is(Kind.STRING)
            && (text.stripTrailing().equals(wanted) || (isRead && other.is(Kind.STRING)))) {
          return site.mistake(
              "`%s` is %s, with its newline still on, so it never equals %s. `chomp` it%s.",
              line,
              run.before(line).orElseThrow(),
              run.before(other).orElseThrow(),
              readAt(line)
                  .map(read -> " after " + read.placeFrom(site) + " reads it")
                  .orElse(" where it is read"));
        }
      }
    }
    return Optional.empty();
  }

  private static Optional<Site> readAt(Site variable) {
    return Nodes.only(variable.mentions().stream().filter(Site::isModified))
        .filter(each -> each.user().kid(1).is(Kind.BUILTIN, "readline"));
  }

  private static Optional<Mistake> unchompedKey(Site site) {
    if (!site.is(Kind.ELEMENT) || site.kid(0).isArray() || site.isModified()) {
      return Optional.empty();
    }
    for (Execution run : site.executions()) {
      String key = run.before(site.kid(1)).filter(Values::isPlain).map(Value::text).orElse("");
      String twin = key.endsWith("\n") ? key.stripTrailing() : key + "\n";
      List<String> keys =
          key.isBlank()
              ? List.of()
              : run.slots(site.kid(0)).orElse(List.of()).stream().map(Slot::name).toList();
      if (keys.contains(twin) && !keys.contains(key)) {
        return site.mistake(
            "The key %s is not found, but %s is there: one of them still has its newline. `chomp` the line where it is read.",
            PerlText.readableLiteral(key), PerlText.readableLiteral(twin));
      }
    }
    return Optional.empty();
  }

  private static Optional<Mistake> wholeArrays(Site site) {
    return site.is(Kind.OPERATOR, "eq", "ne")
            && site.kid(0).isArray()
            && site.kid(1).isArray()
            && site.executions().stream().anyMatch(run -> differOnlyInElements(run, site))
            && site.run.bodyOf(site.statement).stream()
                .flatMap(Site::nodes)
                .noneMatch(each -> each.is(Kind.ELEMENT) && each.kid(0).isLike(site.kid(0)))
        ? site.mistake(
            "In a comparison an array gives only its size, so `%s` and `%s` pass for equal although their elements differ. Compare them element by element.",
            site.kid(0), site.kid(1))
        : Optional.empty();
  }

  private static boolean differOnlyInElements(Execution run, Site site) {
    List<Value> left = valuesOf(run, List.of(site.kid(0)));
    List<Value> right = valuesOf(run, List.of(site.kid(1)));
    return left.size() == right.size() && !left.equals(right);
  }

  private static Optional<Mistake> indexAsTruth(Site site) {
    if (!site.is(Kind.BUILTIN, "index")
        || !site.parent().is(Kind.IF, "if")
        || site.index() != 0
        || site.kids().size() != 2
        || !site.isUnconditional()) {
      return Optional.empty();
    }
    boolean isPrefixTest = site.parent().kids().size() == 2 && !site.parent().kid(1).is(Kind.BLOCK);
    return operands(
            site,
            (text, part) ->
                !isPrefixTest
                    && Values.isPlain(text)
                    && !text.isTruncated()
                    && !text.text().contains(part.text()))
        .flatMap(
            pair ->
                site.mistake(
                    "`index` gives a position, and -1 when there is none, as for %s here. That is true, and position 0 is false. Test `index(…) >= 0`.",
                    pair.get(1)));
  }
}
