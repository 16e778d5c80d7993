package nacre.core.explain.cause;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import nacre.core.code.Mistake;
import nacre.core.heap.NearNames;
import nacre.protocol.data.Expr;
import nacre.protocol.data.Expr.Flag;
import nacre.protocol.data.Expr.Kind;

/** A variable that nothing has assigned, because another was meant or it is too early. */
final class VariableRules implements Trace.Rules {
  private final Scene scene;

  VariableRules(Scene scene) {
    this.scene = scene;
  }

  @Override
  public Optional<Mistake> at(Hop hop, Suspect suspect) {
    Term term = hop.term();
    if (!suspect.isUndef()) {
      return Optional.empty();
    } else if (term.expr().is(Kind.ELEMENT) || Nodes.isAggregate(term.expr())) {
      Term root = term.with(Nodes.root(term.expr()));
      boolean isEmpty =
          scene
                  .values
                  .container(term.expr().is(Kind.ELEMENT) ? term.kid(0) : term)
                  .filter(all -> all.size() == 0)
                  .isPresent()
              || scene.values.of(term).isEmpty();
      return root.expr().is(Kind.VARIABLE)
              && isEmpty
              && (root.expr().sigil().equals("$")
                  || scene.stores.fillers(root).isEmpty()
                  || Nodes.isAggregate(root.expr()))
          ? unassigned(root, true)
          : Optional.empty();
    }
    return Nodes.isScalarVariable(term.expr())
            && hop.via() != Hop.Via.ITERATED
            && scene.calls.parameters(term.statement()).takenBy(term.expr()).isEmpty()
        ? unassigned(term, false)
        : Optional.empty();
  }

  /** A container may have been filled through a reference, or made by being used. */
  private Optional<Mistake> unassigned(Term variable, boolean isContainer) {
    String name = variable.expr().name();
    if (variable.expr().slot() == 0 && (!name.contains("::") || name.matches(".*::[ab]"))) {
      return new MatchRules(scene).special(variable);
    }
    List<Term> writes =
        Stream.concat(
                scene.variables.writes(variable).stream()
                    .filter(write -> !isEmptying(write.by()) && !isOnlyUpdate(write.by()))
                    .map(Variables.Write::whole),
                isContainer ? elementWrites(variable) : Stream.empty())
            .toList();
    if (writes.isEmpty()) {
      return Scene.first(
          () -> besideAssignment(variable),
          () -> shadowed(variable),
          () -> neverShifted(variable),
          () -> otherSigil(variable),
          () -> new PackageRules(scene).otherPackage(variable),
          () -> new PackageRules(scene).outOfScope(variable),
          () -> nearName(variable),
          () ->
              isContainer
                      || !scene.code.isWhole()
                      || (variable.expr().has(Flag.CAPTURED)
                          && scene.variables.declaration(variable).isEmpty())
                  ? Optional.empty()
                  : neverAssigned(variable));
    }
    return Scene.first(
        () -> new OrderRules(scene).of(variable, writes),
        () -> new PackageRules(scene).notInherited(variable));
  }

  private static boolean isEmptying(Expr by) {
    return by.is(Kind.ASSIGNMENT, "=")
        && (by.kid(1).is(Kind.BUILTIN, "undef")
            || (by.kid(1).is(Kind.LIST)
                && by.kid(1).kids().isEmpty()
                && Nodes.isAggregate(by.kid(0).kid(0))));
  }

  private static boolean isOnlyUpdate(Expr by) {
    return by.is(Kind.MATCH) || by.name().matches("chom?p|shift|pop");
  }

  private Stream<Term> elementWrites(Term variable) {
    return scene
        .variables
        .uses(variable)
        .flatMap(
            use ->
                use.neighbours()
                    .filter(
                        by ->
                            by.expr().is(Kind.ASSIGNMENT)
                                || by.expr().name().matches("push|unshift|\\+\\+|--"))
                    .filter(
                        by ->
                            Nodes.contains(by.expr().kid(0), use.expr()) && !isEmptying(by.expr()))
                    .filter(
                        by ->
                            !by.expr().is(Kind.ASSIGNMENT)
                                || Nodes.items(by.expr().kid(0)).stream()
                                    .noneMatch(target -> Nodes.identical(target, use.expr()))));
  }

  private Optional<Mistake> neverAssigned(Term variable) {
    boolean isPassed =
        scene
            .variables
            .uses(variable)
            .anyMatch(
                use ->
                    use.parent()
                            .filter(by -> Nodes.isCall(by.expr()) && !Nodes.isMethodCall(by.expr()))
                            .isPresent()
                        && !Nodes.identical(use.expr(), variable.expr()));
    Term declared = scene.variables.declaration(variable).orElse(variable);
    if (variable.expr().slot() == 0
        && !scene.ownPackages().contains(Nodes.packageOf(variable.expr().name()))) {
      return Optional.empty();
    }
    return isPassed
        ? copied(variable).or(() -> declared.blame("Nothing ever assigns a value to %s.", variable))
        : declared.blame("Nothing ever assigns a value to %s.", variable);
  }

  /** A sub assigns to its own copy of the argument. */
  private Optional<Mistake> copied(Term variable) {
    return scene
        .variables
        .uses(variable)
        .flatMap(
            use ->
                use.parent().filter(by -> by.expr().is(Kind.CALL)).stream()
                    .flatMap(
                        call ->
                            scene.calls.callee(call).stream()
                                .limit(1)
                                .flatMap(
                                    first ->
                                        scene
                                            .calls
                                            .parameters(first)
                                            .at(call.expr().kids().indexOf(use.expr()))
                                            .stream())))
        .flatMap(
            taken -> scene.variables.writes(taken.taker().with(taken.variable())).stream().skip(1))
        .findFirst()
        .flatMap(
            write ->
                write
                    .whole()
                    .blame(
                        "This changes only the sub's own copy of its argument, so the caller's %s is never set. Return the value, and assign that.",
                        variable));
  }

  private Stream<Term> namesakes(Term variable) {
    String name = variable.expr().sigil() + Nodes.word(variable.expr().name());
    return scene
        .variables
        .declarations(variable.statement().file())
        .filter(each -> each.expr().name().equals(name) && !scene.variables.isSame(variable, each));
  }

  private boolean isAssigned(Term variable) {
    return !scene.variables.writes(variable).isEmpty()
        || elementWrites(variable).findAny().isPresent();
  }

  private Optional<Mistake> shadowed(Term variable) {
    Term own = scene.variables.declaration(variable).orElse(null);
    if (own == null) {
      return Optional.empty();
    }
    List<Term> others = namesakes(variable).filter(this::isAssigned).toList();
    return others.stream()
        .filter(
            inner ->
                (scene.variables.isBefore(own.statement(), inner.statement())
                        && Variables.encloses(own.statement(), inner.statement())
                        && !scene.variables.isBefore(variable.statement(), inner.statement()))
                    || (!own.statement().isInSub()
                        && inner.statement().isInSub()
                        && scene.calls.parameters(inner.statement()).all().stream()
                            .noneMatch(each -> Nodes.identical(each.variable(), inner.expr()))))
        .findFirst()
        .flatMap(
            inner ->
                inner.statement().expr().kid(0).is(Kind.FOREACH)
                    ? inner.blame(
                        "The loop has a %s of its own, which ends with it. The one that is declared at %s is never set.",
                        inner, own.statement())
                    : inner.blame(
                        "`my` makes a second %s, which ends with its block, so the one that is declared at %s is never set. Leave out this `my`.",
                        inner, own.statement()))
        .or(
            () ->
                others.stream()
                    .filter(
                        outer ->
                            (scene.variables.isBefore(outer.statement(), own.statement())
                                    && Variables.encloses(outer.statement(), own.statement()))
                                || (!outer.statement().isInSub()
                                    && outer.statement().around().size() == 1
                                    && own.statement().isInSub()
                                    && outer.statement().line() < own.statement().line()))
                    .findFirst()
                    .flatMap(
                        outer ->
                            own.blame(
                                "`my` makes a new %s, with no value, which hides the one that is set at %s. Leave out this `my`.",
                                own, outer.statement())));
  }

  private Optional<Mistake> neverShifted(Term variable) {
    boolean isInvocant =
        Nodes.word(variable.expr().name()).matches("self|this|class")
            && variable.expr().sigil().equals("$");
    return isInvocant
            && variable.statement().isInSub()
            && scene
                .calls
                .parameters(variable.statement())
                .at(0)
                .filter(Parameters.Parameter::isInvocant)
                .isEmpty()
            && !(variable.subName().equals("`new`") && !variable.perl().equals("$class"))
        ? variable.blame(
            "%s never takes %s from its arguments, and Perl does not set it by itself. Begin the sub with `my %s = shift`.",
            variable.subName(), variable, variable.perl())
        : Optional.empty();
  }

  private Stream<Term> assignedNearby(Term variable) {
    return scene.code.in(variable.statement().file()).stream()
        .flatMap(each -> Term.of(each, each.expr()).neighbours())
        .filter(
            each ->
                each.expr().is(Kind.VARIABLE) && !each.expr().name().equals(variable.expr().name()))
        .filter(
            each ->
                each.expr().slot() == 0
                    || !each.statement().isInSub()
                    || Nodes.identical(each.statement().tree(), variable.statement().tree()));
  }

  private Optional<Mistake> otherSigil(Term variable) {
    String word = Nodes.word(variable.expr().name());
    Term use = variable.parent().filter(by -> by.expr().is(Kind.DEREFERENCE)).orElse(variable);
    String needed = use.expr().sigil();
    return assignedNearby(variable)
        .filter(
            other ->
                Nodes.word(other.expr().name()).equals(word)
                    && other.expr().sigil().matches("[$@%]")
                    && !other.expr().sigil().equals(variable.expr().sigil()))
        .filter(this::isAssigned)
        .findFirst()
        .flatMap(
            other -> {
              String subscript =
                  (needed.equals("$") || !other.expr().sigil().equals("$")
                              ? other.expr().sigil()
                              : needed)
                          .equals("%")
                      ? "{...}"
                      : "[...]";
              return variable.blame(
                  "This uses %s, which nothing sets. %s is a different variable, and its elements are written `$%s%s%s`.",
                  variable, other, word, other.expr().sigil().equals("$") ? "->" : "", subscript);
            });
  }

  private Optional<Mistake> nearName(Term variable) {
    String sigil = variable.expr().sigil();
    List<Term> others =
        assignedNearby(variable).filter(other -> other.expr().sigil().equals(sigil)).toList();
    return NearNames.of(
            Nodes.word(variable.expr().name()),
            others.stream().map(other -> Nodes.word(other.expr().name())))
        .stream()
        .flatMap(
            near ->
                others.stream()
                    .filter(
                        other -> Nodes.word(other.expr().name()).equals(near) && isAssigned(other))
                    .limit(1))
        .filter(other -> variable.expr().slot() == 0 || other.expr().slot() == 0)
        .findFirst()
        .flatMap(
            other ->
                scene.variables.uses(other).count() == 1
                        && scene.variables.uses(variable).count() > 1
                    ? other.blame(
                        "This sets %s, which is used nowhere else, so %s is never set. Did you mean %s?",
                        other, variable, variable)
                    : variable.blame(
                        "Nothing ever sets %s. Did you mean %s? `use strict` catches such slips.",
                        variable, other));
  }

  /** As in {@code $x, $y = f()}. */
  private Optional<Mistake> besideAssignment(Term variable) {
    return scene
        .variables
        .uses(variable)
        .filter(
            use ->
                use.parent()
                    .filter(
                        list ->
                            list.expr().is(Kind.LIST)
                                && Nodes.identical(list.statement().expr().kid(0), list.expr())
                                && list.expr().lastKid().is(Kind.ASSIGNMENT))
                    .isPresent())
        .findFirst()
        .flatMap(
            use ->
                use.blame(
                    "Only the last variable is assigned, and %s is left as it was. Put parentheses around the variables to assign a list to them.",
                    use));
  }
}
