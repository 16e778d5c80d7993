package nacre.core.explain.run;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import nacre.core.code.Mistake;
import nacre.core.explain.cause.Nodes;
import nacre.protocol.data.Expr.Flag;
import nacre.protocol.data.Expr.Kind;

/** A scalar that was given a count, a truth or a last item, where the data was wanted. */
final class ScalarContext {
  static final Rules RULES =
      new Rules(
          List.of(
              ScalarContext::commaList,
              ScalarContext::arrayAsField,
              ScalarContext::truthForCapture,
              ScalarContext::countForText,
              ScalarContext::lengthOfArray),
          List.of(ScalarContext::listReturned));

  private ScalarContext() {}

  private static Optional<Mistake> commaList(Site site) {
    Site list = site.kid(1);
    return site.isScalarAssignment()
            && list.is(Kind.LIST)
            && !list.kids().isEmpty()
            && list.kids().stream()
                .limit(list.kids().size() - 1L)
                .flatMap(Site::nodes)
                .noneMatch(ScalarContext::hasEffect)
        ? site.mistake(
            "`%s` is one scalar, so of the list in round brackets it keeps only the last item, `%s`. To keep them all, make an array reference with square brackets%s.",
            site.kid(0),
            list.lastKid(),
            site.kid(0).is(Kind.ELEMENT) ? "" : ", or assign to an array")
        : Optional.empty();
  }

  private static boolean hasEffect(Site site) {
    return site.isModified()
        || Nodes.isCall(site.node)
        || site.is(Kind.BUILTIN)
        || site.is(Kind.MATCH);
  }

  private static Optional<Mistake> arrayAsField(Site site) {
    Site target = site.kid(0);
    Site array = site.kid(1);
    if (!site.isScalarAssignment() || !array.isAggregate()) {
      return Optional.empty();
    }
    String key = target.is(Kind.ELEMENT) ? target.kid(1).name() : target.word();
    List<Site> uses = usesOf(target).toList();
    boolean isDereferenced = uses.stream().anyMatch(use -> use.parent().is(Kind.DEREFERENCE));
    boolean isNamedAlike =
        target.is(Kind.ELEMENT)
            && Names.isInvocant(Nodes.root(target.node).name())
            && (key.equals(array.word()) || array.is(Kind.VARIABLE, "@_"))
            && !Names.isCount(key)
            && uses.stream().noneMatch(use -> use.isCalculated() || use.isTested());
    return (isDereferenced && uses.stream().noneMatch(Site::isAssigned)) || isNamedAlike
        ? site.mistake(
            "`%s` is one scalar, so it gets the size of `%s`, and not its contents. Store a reference: `%s`.",
            target, array, (array.isArray() ? "[%s]" : "{%s}").formatted(array.perl()))
        : Optional.empty();
  }

  /**
   * The other mentions of a variable, or of the same key or of any element of the same container.
   */
  private static Stream<Site> usesOf(Site target) {
    Stream<Site> uses =
        !target.is(Kind.ELEMENT)
            ? target.mentions().stream()
            : target.kid(1).is(Kind.STRING)
                ? target
                    .run
                    .sites()
                    .filter(each -> each.is(Kind.ELEMENT) && each.kid(1).isLike(target.kid(1)))
                : target.kid(0).mentions().stream()
                    .map(Site::parent)
                    .filter(each -> each.is(Kind.ELEMENT));
    return uses.filter(each -> !each.equals(target));
  }

  /** Whether a variable is used, and only ever as text. */
  private static boolean isOnlyText(Site variable) {
    return variable.isScalarVariable()
        && variable.reads().findAny().isPresent()
        && variable
            .reads()
            .allMatch(
                use ->
                    use.isShown()
                        || use.parent().is(Kind.RETURN)
                        || use.parent().is(Kind.OPERATOR, "eq", "ne"))
        && !variable
            .word()
            .matches(
                "(?i).*(match|found|valid|changed|replace|subst|removed|hits|times|vowels|success|flag).*")
        && !Names.isCount(variable.word());
  }

  private static Optional<Mistake> truthForCapture(Site site) {
    Site match = site.kid(1);
    return site.isScalarAssignment()
            && match.is(Kind.MATCH, "m")
            && match.kid(1).name().matches("(?s).*(?<!\\\\)\\((?!\\?).*")
            && isOnlyText(site.kid(0))
            && site.kid(0)
                .reads()
                .anyMatch(
                    use -> !use.parent().is(Kind.RETURN) || !match.kid(1).name().contains("|"))
            && site.run.bodyOf(site.statement).stream()
                .flatMap(Site::nodes)
                .noneMatch(each -> each.is(Kind.VARIABLE, "$1"))
        ? site.mistake(
            "In scalar context a match gives only true or false, so `%s` does not get what was captured. Put it in brackets to make a list: `my (%1$s) = …`.",
            site.kid(0))
        : Optional.empty();
  }

  private static Optional<Mistake> countForText(Site site) {
    Site outer = site.parent();
    boolean isKept = outer.isScalarAssignment() && site.index() == 1;
    boolean isText =
        isKept
            && (isOnlyText(outer.kid(0))
                || (outer.kid(0).isLike(site.kid(0)) && !outer.kid(0).isDeclared()));
    if (site.is(Kind.BUILTIN, "chomp") && (isText || site.isShown())) {
      return site.mistake(
          "`chomp` changes its variable, and returns only how many characters it removed. Call it in a statement of its own, or as `chomp(my $line = …)`.");
    } else if (site.is(Kind.MATCH, "s") && !site.node.has(Flag.COPIES) && isText) {
      return site.mistake(
          "`s///` changes `%s` itself, and `%s` gets only the number of replacements. %s",
          site.kid(0),
          outer.kid(0),
          outer.kid(0).isLike(site.kid(0))
              ? "Leave out the assignment."
              : "Add the flag `/r` to get the changed text.");
    } else if (site.is(Kind.BUILTIN, "sort") && isKept) {
      return site.mistake(
          "`sort` gives nothing useful in scalar context. Assign it to an array, or write `my (%s) = sort …` for the first item.",
          outer.kid(0));
    }
    Site pushed = site.user().kid(0).kid(0);
    return site.is(Kind.BUILTIN, "push", "unshift")
            && site.user().isListAssignment()
            && pushed.isArray()
        ? site.mistake(
            "`%s` changes its array and returns the new size, so `%s` becomes that one number. Leave out the assignment.",
            site.name(), pushed)
        : Optional.empty();
  }

  private static Optional<Mistake> lengthOfArray(Site site) {
    boolean isWidth =
        site.ancestors()
            .anyMatch(
                each ->
                    each.is(Kind.ASSIGNMENT)
                        && each.kid(0).perl().matches("(?i).*(width|digits|pad).*"));
    return site.is(Kind.BUILTIN, "length") && site.kid(0).isAggregate() && !isWidth
        ? site.mistake(
            "`length` is for strings, so this is the number of digits in the size of `%s`. The size itself is `scalar(%s%1$s)`.",
            site.kid(0), site.kid(0).isArray() ? "" : "keys ")
        : Optional.empty();
  }

  private static Optional<Mistake> listReturned(Call call) {
    Site site = call.site().filter(each -> each.parent().isScalarAssignment()).orElse(null);
    if (site == null
        || call.last == null
        || call.nodes().anyMatch(each -> each.is(Kind.BUILTIN, "wantarray"))) {
      return Optional.empty();
    }
    Site end = call.last.root.kid(0);
    List<Site> values = end.is(Kind.RETURN) ? end.kids() : end.items();
    Site target = site.parent().kid(0);
    if (values.size() > 1
        && values.stream().allMatch(each -> Nodes.isSingle(each.node))
        && !target.word().equals(values.get(values.size() - 1).word())) {
      return site.mistake(
          "`%s` returns a list of %d values at %s, and the scalar `%s` keeps only the last. Assign to a list: `my (%4$s, …) = …`.",
          call.name(), values.size(), end.placeFrom(site), target);
    } else if (values.size() != 1 || !values.get(0).isAggregate() || !target.isScalarVariable()) {
      return Optional.empty();
    }
    String stem = target.word().replaceFirst("s$", "");
    boolean isNamedAsData =
        stem.matches("first|list|result|item|data")
            || (stem.length() > 2
                && (call.name().contains(stem) || values.get(0).perl().contains(stem)));
    boolean isSaidAsCount =
        target
            .reads()
            .anyMatch(
                use ->
                    use.parent().kid(use.index() + 1).name().matches("(?s) \\p{L}+s\\b.*")
                        || use.parent().kids().stream()
                            .anyMatch(each -> each.is(Kind.STRING) && Names.isCount(each.name())));
    return target.reads().anyMatch(use -> use.parent().is(Kind.DEREFERENCE))
            || (isNamedAsData && isOnlyText(target) && !isSaidAsCount)
        ? site.mistake(
            "`%s` returns `%s`, which in scalar context is its size, so `%s` gets a count. Assign to an array or to `my (%3$s)`, or return a reference.",
            call.name(), values.get(0), target)
        : Optional.empty();
  }
}
