package nacre.core.explain.cause;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import nacre.core.code.Mistake;
import nacre.protocol.data.Expr;
import nacre.protocol.data.Expr.Kind;
import nacre.protocol.data.Referent;

/** An index that is past the end of its array. */
final class IndexRules implements Trace.Rules {
  private final Scene scene;

  IndexRules(Scene scene) {
    this.scene = scene;
  }

  @Override
  public Optional<Mistake> at(Hop hop, Suspect suspect) {
    Term element = hop.term();
    if (suspect.isUndef() && hop.expr().is(Kind.MATCH) && !hop.isScalar()) {
      return new MatchRules(scene).failed(element, hop.position());
    } else if (suspect.isUndef() && hop.expr().is(Kind.BUILTIN, "split") && hop.position() > 0) {
      return separator(element);
    } else if (!suspect.isUndef()
        || !hop.expr().is(Kind.ELEMENT)
        || !hop.expr().kid(0).sigil().equals("@")
        || !scene.values.isMissing(element)) {
      return Optional.empty();
    }
    long size = scene.values.container(element.kid(0)).map(Referent::size).orElse(0L);
    boolean isOnePast = size > 0 && scene.values.integer(element.kid(1)).equals(Optional.of(size));
    return Scene.first(
        () -> itemAsIndex(element),
        () -> isOnePast ? loopBound(element) : Optional.empty(),
        () -> filler(element, size),
        () -> isOnePast ? sizeAsIndex(element) : Optional.empty());
  }

  private Stream<Term> loops(Term element) {
    return scene
        .nodesBeside(element)
        .filter(
            each ->
                Nodes.isLoop(each.expr()) && Nodes.contains(each.expr().lastKid(), element.expr()));
  }

  private Optional<Mistake> itemAsIndex(Term element) {
    return loops(element)
        .filter(
            loop ->
                loop.expr().is(Kind.FOREACH)
                    && Nodes.same(loop.expr().kid(0), element.expr().kid(1))
                    && Nodes.same(loop.expr().kid(1).kid(0), element.expr().kid(0)))
        .findFirst()
        .flatMap(
            loop ->
                element.blame(
                    "The loop sets %s to each element of %s, and not to its index. Use %s itself.",
                    element.kid(1), element.kid(0), element.kid(1)));
  }

  private Optional<Mistake> loopBound(Term element) {
    Expr index = element.expr().kid(1);
    Expr counter = index.is(Kind.OPERATOR, "+") ? index.kid(0) : index;
    Expr last = Expr.of(Kind.BUILTIN, "$#", element.expr().kid(0));
    for (Term loop : loops(element).toList()) {
      Expr test = loop.expr().kid(0);
      Expr range = loop.expr().kid(1).kid(0);
      boolean isRange =
          loop.expr().is(Kind.FOREACH)
              && Nodes.same(test, counter)
              && range.is(Kind.OPERATOR, "..");
      boolean isCounted =
          loop.expr().is(Kind.WHILE)
              && test.is(Kind.OPERATOR)
              && Nodes.same(test.kid(0), counter)
              && test.name().matches("<=?");
      if ((isRange || isCounted) && index.is(Kind.OPERATOR, "+")) {
        return loop.blame(
            "On the loop's last turn %s is one past the end of the array. Stop one turn sooner.",
            index);
      } else if (isRange) {
        return loop.blame(
            "The range %s goes one past the end, since indexes start at 0. Write `0 .. %s`.",
            range, loop.perl(last));
      } else if (isCounted && test.name().equals("<=")) {
        return loop.blame(
            "%s lets the index go one past the end, since indexes start at 0. Use `<`.", test);
      }
    }
    return Optional.empty();
  }

  private Optional<Mistake> sizeAsIndex(Term element) {
    List<Hop> way =
        scene.flow.of(
            new Suspect(
                element.kid(1),
                Suspect.Use.NUMBER,
                scene.values.text(element.kid(1)).map(Suspects::text).orElse(null)));
    Expr origin = way.get(way.size() - 1).expr();
    Expr counted = origin.is(Kind.BUILTIN, "scalar") ? origin.kid(0) : origin;
    Expr last = Expr.of(Kind.ELEMENT, "", element.expr().kid(0), Expr.of(Kind.NUMBER, "-1"));
    if (Nodes.same(counted, element.expr().kid(0))) {
      return element.blame(
          "The index is the size of the array, which is one more than its last index. The last element is %s.",
          last);
    }
    return origin.is(Kind.NUMBER) && !origin.name().equals("1")
        ? way.get(way.size() - 1)
            .term()
            .blame(
                "Indexes start at 0, so %s is one past the end. The last element is %s.",
                origin, last)
        : Optional.empty();
  }

  private Optional<Mistake> filler(Term element, long size) {
    Term array = element.kid(0);
    if (array.expr().is(Kind.VARIABLE, "@ARGV")
        && size > 0
        && scene.values.integer(element.kid(1)).equals(Optional.of(size))) {
      return element
          .blame("`@ARGV` does not hold the program's name: the first argument is `$ARGV[0]`.")
          .filter(found -> scene.ownNodes().noneMatch(each -> each.perl().equals("$ARGV[0]")));
    }
    return Nodes.only(scene.stores.fillers(array).stream())
        .filter(
            filler -> filler.expr().kid(0).is(Kind.LIST) && filler.expr().kid(1).kids().size() == 1)
        .map(filler -> scene.flow.seenFrom(array, filler).kid(1).kid(0))
        .flatMap(
            value -> {
              if (value.expr().is(Kind.BUILTIN, "shift") && size == 1) {
                return value.blame(
                    "`shift` takes one argument, so %s gets one element. Assign `@_` to take them all.",
                    array);
              }
              return value.expr().is(Kind.BUILTIN, "split") ? separator(value) : Optional.empty();
            });
  }

  private Optional<Mistake> separator(Term split) {
    Expr pattern = split.expr().kid(0);
    if (!pattern.is(Kind.STRING)) {
      return Optional.empty();
    } else if (pattern.name().matches("[.|]")) {
      return split.blame(
          "`split` takes a pattern, in which `%s` has a meaning of its own. Write `/\\%s/`.",
          pattern.name(), pattern.name());
    }
    return scene
        .values
        .text(split.kid(1))
        .filter(
            text ->
                pattern.name().matches("[,;:=/-]")
                    && !text.contains(pattern.name())
                    && !text.isBlank())
        .flatMap(
            text ->
                split.blame(
                    "%s is %s, which has no %s to split at.",
                    split.kid(1), Suspects.text(text), pattern));
  }
}
