package nacre.core.explain.cause;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import nacre.core.code.ExprReader;
import nacre.core.code.Mistake;
import nacre.protocol.data.Expr;
import nacre.protocol.data.Expr.Kind;
import nacre.protocol.data.Referent;

/** A {@code bless} that is missing, or is given the wrong things. */
final class BlessRules implements Trace.Rules {
  private final Scene scene;

  BlessRules(Scene scene) {
    this.scene = scene;
  }

  @Override
  public Optional<Mistake> at(Hop hop, Suspect suspect) {
    if (suspect.use() != Suspect.Use.OBJECT) {
      return Optional.empty();
    }
    Term term = hop.term();
    boolean isUnblessed =
        suspect.isReference() && suspect.referent().map(Referent::className).isEmpty();
    if (term.expr().is(Kind.BUILTIN, "bless")) {
      return arguments(term).or(() -> wrongClass(term, suspect));
    } else if (hop.via() == Hop.Via.RETURNED
        && suspect.referent().map(Referent::className).isPresent()) {
      return Nodes.only(blesses(term))
          .flatMap(bless -> arguments(bless).or(() -> wrongClass(bless, suspect)));
    } else if (hop.via() == Hop.Via.RETURNED && isUnblessed && !term.expr().is(Kind.ASSIGNMENT)) {
      return unblessed(term);
    }
    return Optional.empty();
  }

  private Stream<Term> blesses(Term inside) {
    return scene.nodesBeside(inside).filter(each -> each.expr().is(Kind.BUILTIN, "bless"));
  }

  /** What can be seen to be wrong in the way that one is written. */
  Optional<Mistake> arguments(Term bless) {
    Expr thing = bless.expr().kid(0);
    Expr className = bless.expr().kid(1);
    if (Nodes.isAggregate(thing)) {
      return bless.blame(
          "`bless` is given %s itself, where it needs a reference to it. Write `bless %s, ...`.",
          thing, bless.perl(Nodes.referenceTo(thing)));
    } else if (thing.is(Kind.ANONYMOUS_HASH)
        && bless.expr().kids().size() == 1
        && isClass(bless.with(thing.lastKid()))
        && thing.kids().size() == 2
        && !Nodes.isConstant(thing.kid(0))) {
      return bless.blame(
          "The braces make a new hash of %s and %s, so `bless` gets that as its one argument. Use parentheses: `bless(%s, %s)`.",
          thing.kid(0), thing.kid(1), bless.perl(thing.kid(0)), bless.perl(thing.kid(1)));
    } else if (isClass(bless.kid(0)) || (thing.is(Kind.STRING) && !Nodes.isConstant(className))) {
      return bless.expr().kids().size() == 1 || isClass(bless.kid(1))
          ? bless.blame(
              "`bless` is given the name of the class, but no reference to make the object of. Write `bless {}, %s`.",
              bless.perl(thing))
          : bless.blame(
              "The arguments of `bless` are swapped: the reference comes first, and then the class. Write `bless %s, %s`.",
              bless.perl(className), bless.perl(thing));
    }
    return Optional.empty();
  }

  /** Whether it is the first argument of a sub that was called on a class, or is named as that. */
  private boolean isClass(Term term) {
    Parameters.Parameter first = scene.calls.parameters(term.statement()).at(0).orElse(null);
    if (first == null
        || !Nodes.same(first.variable(), term.expr())
        || scene.variables.writes(term).size() > 1) {
      return false;
    }
    return scene
            .values
            .of(term)
            .map(
                value ->
                    value.target() == null && value.text().equals(term.statement().packageName()))
            .orElse(false)
        || first.isClass();
  }

  private Optional<Mistake> unblessed(Term returned) {
    Term value = returned.expr().is(Kind.RETURN) ? returned.kid(0) : returned;
    List<Term> blesses = blesses(returned).toList();
    Term call = returned.call();
    boolean isConstructor =
        returned.subName().equals("`new`")
            || scene
                .calls
                .parameters(returned.statement())
                .at(0)
                .filter(Parameters.Parameter::isClass)
                .isPresent();
    if (blesses.isEmpty()) {
      List<Hop> way = scene.flow.ofReference(value);
      Hop made = way.get(way.size() - 1);
      boolean isMadeHere =
          Nodes.referenceType(made.expr()).isPresent()
              && Nodes.identical(made.term().statement().body(), returned.statement().body());
      return isConstructor && isMadeHere && call != null
          ? returned.blame(
              "%s returns %s without ever giving it to `bless`, so it is no object. Write `return bless %s, $class`.",
              returned.subName(),
              value,
              value.expr().is(Kind.ANONYMOUS_HASH) ? "{ ... }" : value.perl())
          : Optional.empty();
    }
    Term bless = blesses.get(0);
    if (blesses.size() > 1 || Nodes.contains(value.expr(), bless.expr())) {
      return Optional.empty();
    } else if (scene.variables.isBefore(returned.statement(), bless.statement())) {
      return returned.blame(
          "%s returns here, before the `bless` at %s has run.",
          returned.subName(), bless.statement());
    }
    return arguments(bless)
        .or(
            () ->
                Nodes.same(bless.expr().kid(0), value.expr())
                    ? replaced(bless, value)
                    : bless.blame(
                        "`bless` is given %s, but %s returns %s, which is something else. Bless what is returned.",
                        bless.kid(0), returned.subName(), value));
  }

  private Optional<Mistake> replaced(Term bless, Term variable) {
    return scene.variables.writes(variable).stream()
        .filter(
            write ->
                write.isAssignment()
                    && scene.variables.isBefore(bless.statement(), write.statement()))
        .findFirst()
        .flatMap(
            write ->
                write
                    .whole()
                    .blame(
                        "This replaces the reference that was blessed at %s with a new one, which is not blessed.",
                        bless.statement()));
  }

  /** The object is of a class that lacks the method. */
  private Optional<Mistake> wrongClass(Term bless, Suspect suspect) {
    String actual = suspect.referent().map(Referent::className).orElse(null);
    Optional<Invocation> call = scene.calls.invocation(bless);
    Optional<String> asked =
        call.filter(Invocation::hasArrow).flatMap(each -> each.value(0)).flatMap(Words::classOf);
    Expr given = bless.expr().kid(1);
    if (asked.isPresent() && asked.get().equals(actual)) {
      return Optional.empty();
    } else if (given.is(Kind.OTHER) || given.is(Kind.STRING)) {
      String used = given.is(Kind.STRING) ? given.name() : bless.statement().packageName();
      return asked
          .filter(name -> !name.equals(used))
          .flatMap(
              name ->
                  bless.blame(
                      "%s, so the object is of class %s although %s was called on %s. Bless into the first argument: `bless %s, $class`.",
                      given.is(Kind.STRING)
                          ? "`bless` is given the fixed name " + bless.perl(given)
                          : "`bless` is given no class, and uses the current package",
                      used,
                      bless.subName(),
                      name,
                      bless.expr().kid(0).is(Kind.VARIABLE) ? bless.kid(0).perl() : "..."));
    }
    boolean isMain = actual == null || actual.equals("main");
    Trace trace =
        Trace.of(
            scene,
            new Suspect(
                bless.kid(1),
                Suspect.Use.CLASS,
                isMain ? ExprReader.UNDEF : Suspects.text(String.valueOf(actual))));
    return trace
        .mistake()
        .filter(
            found ->
                actual != null
                    || isNeverSet(bless.kid(1))
                    || call.filter(each -> !each.hasArrow()).isPresent())
        .map(
            found ->
                new Mistake(
                    found.file(),
                    found.line(),
                    found.text()
                        + bless.words(
                            " So `bless` at %s put the object into %s.",
                            bless.statement(), actual == null ? "the wrong class" : actual)));
  }

  private boolean isNeverSet(Term className) {
    return className.expr().is(Kind.VARIABLE) && scene.variables.writes(className).isEmpty();
  }

  /**
   * The one {@code bless} that can have made an object of a class, when its way here is not known.
   */
  Optional<Mistake> ofClass(Suspect suspect, String method) {
    return Nodes.only(
        scene
            .ownNodes()
            .filter(
                each ->
                    each.expr().is(Kind.BUILTIN, "bless")
                        && scene.stashes.subs(each.statement().packageName()).containsKey(method))
            .flatMap(bless -> wrongClass(bless, suspect).stream()));
  }
}
