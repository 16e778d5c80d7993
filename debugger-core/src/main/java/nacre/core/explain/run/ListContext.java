package nacre.core.explain.run;

import java.util.List;
import java.util.Optional;
import nacre.core.code.Mistake;
import nacre.core.explain.cause.Nodes;
import nacre.protocol.data.Context;
import nacre.protocol.data.Expr.Flag;
import nacre.protocol.data.Expr.Kind;

/** A list with more or fewer items than its place has room for. */
final class ListContext {
  static final Rules RULES =
      new Rules(
          List.of(
              ListContext::shiftedPairs,
              ListContext::reversedString,
              ListContext::firstForCount,
              ListContext::timeAsList,
              ListContext::loopOverHash),
          List.of());

  private ListContext() {}

  private static Optional<Mistake> shiftedPairs(Site site) {
    Site list = site.parent();
    boolean isHash =
        list.is(Kind.ANONYMOUS_HASH)
            || (list.is(Kind.LIST)
                && list.index() == 1
                && list.parent().isListAssignment()
                && list.parent().kid(0).kid(0).node.sigil().equals("%"));
    boolean isNamedArgument =
        Nodes.isCall(list.node)
            && list.kid(site.index() - 1).node.has(Flag.BAREWORD)
            && site.index() > 1
            && list.word().equals("new");
    boolean isValue = isNamedArgument ? site.index() % 2 == 0 : isHash && site.index() % 2 == 1;
    if (!isValue
        || !list.kid(site.index() - 1).is(Kind.STRING)
        || list.kids().stream().limit(site.index() - 1L).anyMatch(Site::isAggregate)) {
      return Optional.empty();
    }
    Site key = list.kid(site.index() - 1);
    if ((site.isArray() && !site.is(Kind.VARIABLE, "@_"))
        || (site.is(Kind.VARIABLE) && site.isAggregate() && !site.isArray())) {
      return site.values()
          .filter(value -> Values.size(value) != 1 || !site.isArray())
          .findFirst()
          .flatMap(
              value ->
                  site.mistake(
                      "`%s` is flattened into the list, so its items become further keys and values, and not the value of `%s`. Use a reference: `\\%1$s`.",
                      site, key.name()));
    }
    return site.executions().stream()
        .flatMap(run -> run.calls.stream())
        .filter(
            call ->
                call.returned != null
                    && call.returned.count() == 0
                    && call.site().equals(Optional.of(site)))
        .filter(call -> site.index() < list.kids().size() - 1)
        .findFirst()
        .flatMap(
            call ->
                site.mistake(
                    "`%s` returned an empty list, so `%s` gets the next key as its value, and the pairs after it are out of step. Write `scalar(%1$s)`.",
                    site, key.name()));
  }

  private static Optional<Mistake> reversedString(Site site) {
    return site.is(Kind.BUILTIN, "reverse")
            && site.kids().size() == 1
            && site.node.context() == Context.LIST
            && Nodes.isSingle(site.kid(0).node)
        ? site.mistake(
            "In list context `reverse` turns a list round, and this list has the one item `%s`. %s",
            site.kid(0),
            site.kid(0).values().anyMatch(Values::isReference)
                ? "Dereference it first."
                : "To reverse its characters, write `scalar reverse`.")
        : Optional.empty();
  }

  private static Optional<Mistake> firstForCount(Site site) {
    Site target = site.kid(0).kid(0);
    Site array = site.kid(1).kid(0);
    return site.isListAssignment()
            && site.kid(0).kids().size() == 1
            && site.kid(1).kids().size() == 1
            && target.isScalarVariable()
            && target.word().matches("count|size|length|how_many|num_\\w+s")
            && array.isArray()
            && !array.name().matches("@_|@ARGV")
            && array.values().anyMatch(value -> Values.size(value) > 1)
        ? site.mistake(
            "The brackets around `%s` make this a list assignment, so it gets the first element of `%s`, and not its size. Remove them.",
            target, array)
        : Optional.empty();
  }

  private static Optional<Mistake> timeAsList(Site site) {
    return site.is(Kind.BUILTIN, "localtime", "gmtime")
            && site.parent().is(Kind.BUILTIN, "print", "say")
        ? site.mistake(
            "`%s` gives list context, in which `%s` is nine numbers. For the date as text, write `scalar %2$s`.",
            site.parent().name(), site.name())
        : Optional.empty();
  }

  private static Optional<Mistake> loopOverHash(Site site) {
    Site hash = site.kid(1).kid(0);
    return site.is(Kind.FOREACH)
            && site.kid(1).kids().size() == 1
            && hash.isAggregate()
            && !hash.isArray()
            && site.deepNodes()
                .anyMatch(
                    each ->
                        each.is(Kind.ELEMENT)
                            && each.kid(0).isLike(hash)
                            && each.kid(1).isLike(site.kid(0))
                            && each.values().anyMatch(Values::isUndef))
        ? site.mistake(
            "A hash in a list gives its values as well as its keys, and the loop takes each for a key. Write `keys %s`.",
            hash)
        : Optional.empty();
  }
}
