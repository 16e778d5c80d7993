package nacre.core.explain.cause;

import java.util.List;
import java.util.Optional;
import nacre.core.classes.MethodResolution;
import nacre.core.code.Mistake;
import nacre.protocol.data.Expr;
import nacre.protocol.data.Expr.Flag;
import nacre.protocol.data.Expr.Kind;
import nacre.protocol.data.Referent;
import org.jspecify.annotations.Nullable;

/**
 * A reference that is of another kind than it is used as, with nothing on its way to explain that.
 */
final class BracketRules {
  private final Scene scene;

  BracketRules(Scene scene) {
    this.scene = scene;
  }

  /** When nothing on its way explains it, the use does not fit what the value is. */
  Optional<Mistake> wrongBrackets(List<Hop> hops, Suspect suspect) {
    Term term = suspect.term();
    Referent target = suspect.referent().orElse(null);
    Hop origin = hops.get(hops.size() - 1);
    if (origin.via() == Hop.Via.STORED
        && Nodes.isConstant(origin.expr())
        && suspect.use().isDereference()
        && term.expr().is(Kind.ELEMENT)
        && !suspect.text().isEmpty()) {
      return term.blame(
          "One level too many is taken: %s is the plain value that %s stores, with nothing inside it. Use it as it is, or store a reference there.",
          term, origin.term().statement());
    } else if (target == null || !suspect.use().isDereference()) {
      return target != null && target.className() == null
          ? plainData(term, target)
          : Optional.empty();
    }
    Term applied = term.parent().orElse(term);
    Term element = applied.parent().filter(each -> each.expr().is(Kind.ELEMENT)).orElse(null);
    Term made = hops.get(hops.size() - 1).term();
    boolean isPairs =
        made.expr().is(Kind.ANONYMOUS_ARRAY)
            && made.expr().kid(0).has(Flag.BAREWORD)
            && made.expr().kids().size() % 2 == 0;
    if (suspect.use() == Suspect.Use.HASH && target.type().equals("ARRAY")) {
      if (isPairs
          || (made.expr().is(Kind.ANONYMOUS_ARRAY)
              && made.expr().kids().isEmpty()
              && element != null
              && element.expr().kid(1).is(Kind.STRING)
              && target.size() == 0)) {
        return made.blame("Square brackets make an array. For a hash, use braces: `{ ... }`.");
      }
      boolean holdsHashes =
          scene
              .values
              .of(
                  term.with(
                      Expr.of(
                          Kind.ELEMENT,
                          "",
                          Expr.of(Kind.DEREFERENCE, "@", term.expr()),
                          Expr.of(Kind.NUMBER, "0"))))
              .filter(Suspect.Use.HASH::accepts)
              .isPresent();
      return holdsHashes
          ? term.blame(
              "A level is left out: the hashes are the elements of that array. Choose one first, as in `%s->[0]{...}`, or loop over %s.",
              term.perl(), Expr.of(Kind.DEREFERENCE, "@", term.expr()))
          : Optional.empty();
    } else if (suspect.use() == Suspect.Use.ARRAY && target.type().equals("HASH")) {
      return made.expr().is(Kind.ANONYMOUS_HASH)
              && target.className() == null
              && (made.expr().kids().isEmpty()
                  ? target.size() == 0
                  : made.expr().kids().stream().noneMatch(kid -> kid.has(Flag.BAREWORD))
                      && made.expr().kid(0).is(Kind.NUMBER))
          ? made.blame("Braces make a hash. For an array, use square brackets: `[ ... ]`.")
          : inner(term, element);
    }
    return Optional.empty();
  }

  /** The array that was meant is the one that a hash holds. */
  private Optional<Mistake> inner(Term hash, @Nullable Term element) {
    Term whole = hash.with(Expr.of(Kind.DEREFERENCE, "%", hash.expr()));
    Optional<Expr> sliced =
        hash.parent().flatMap(Term::parent).map(Term::expr).filter(by -> by.is(Kind.SLICE));
    return Nodes.only(
            scene.values.slots(whole).orElse(List.of()).stream()
                .filter(slot -> Suspect.Use.ARRAY.accepts(slot.value())))
        .filter(slot -> sliced.isEmpty())
        .map(slot -> Expr.of(Kind.ELEMENT, "", whole.expr(), Expr.of(Kind.STRING, slot.name())))
        .flatMap(
            array ->
                hash.blame(
                    "A level is left out: the array is inside that hash, at %s. Write %s.",
                    array,
                    element == null
                        ? Expr.of(Kind.DEREFERENCE, "@", array)
                        : Expr.of(
                            Kind.ELEMENT,
                            "",
                            Expr.of(Kind.DEREFERENCE, "@", array),
                            element.expr().kid(1))));
  }

  /** A method is called on what was never meant to be an object. */
  private Optional<Mistake> plainData(Term invocant, Referent target) {
    String method =
        invocant
            .parent()
            .filter(call -> call.expr().is(Kind.METHOD_CALL))
            .map(call -> call.expr().name())
            .orElse("");
    Term element =
        invocant.with(
            Expr.of(
                Kind.ELEMENT,
                "",
                Expr.of(Kind.DEREFERENCE, "%", invocant.expr()),
                Expr.of(Kind.STRING, method)));
    if (method.isEmpty()) {
      return Optional.empty();
    } else if (scene.values.of(element).isPresent()
        && !scene.values.isMissing(element)
        && scene.ownPackages().stream()
            .noneMatch(each -> scene.stashes.subs(each).containsKey(method))) {
      return invocant.blame(
          "`%s` is a key of that hash, and a key goes in braces: %s.", method, element);
    } else if (!target.type().equals("ARRAY")) {
      return Optional.empty();
    }
    Expr all = Expr.of(Kind.DEREFERENCE, "@", invocant.expr());
    Term first = invocant.with(Expr.of(Kind.ELEMENT, "", all, Expr.of(Kind.NUMBER, "0")));
    if (scene
        .values
        .of(first)
        .flatMap(Words::classOf)
        .flatMap(className -> scene.methods.find(className, method, false))
        .map(MethodResolution.Search::owner)
        .isPresent()) {
      return invocant.blame(
          "The objects that have `%s` are the elements of that array. Choose one, as in %s, or loop over %s.",
          method, first, all);
    }
    return method.matches("push|pop|shift|unshift|join|length|size|count")
        ? invocant.blame(
            "Arrays have no methods in Perl. Give %s to a function, such as `push` or `scalar`.",
            all)
        : Optional.empty();
  }
}
