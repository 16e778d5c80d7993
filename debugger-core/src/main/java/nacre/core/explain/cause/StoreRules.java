package nacre.core.explain.cause;

import java.util.List;
import java.util.Optional;
import nacre.core.classes.MethodResolution;
import nacre.core.code.Mistake;
import nacre.core.code.Statement;
import nacre.core.value.PerlText;
import nacre.protocol.data.Expr.Flag;
import nacre.protocol.data.Expr.Kind;
import nacre.protocol.data.Referent;

/** A key that is spelt rightly, but that nothing has stored. */
final class StoreRules {
  private final Scene scene;

  StoreRules(Scene scene) {
    this.scene = scene;
  }

  Optional<Mistake> of(Term element, String key) {
    return Scene.first(
        () -> setLater(element, key),
        () -> notKept(element, key),
        () -> methodAsKey(element, key),
        () -> notPassed(element, key),
        () -> neverStored(element, key));
  }

  private Optional<Mistake> setLater(Term element, String key) {
    Term stored =
        Nodes.only(scene.stores.ofKey(element.kid(0), key).stream())
            .filter(value -> value.parent().filter(by -> by.expr().is(Kind.ASSIGNMENT)).isPresent())
            .orElse(null);
    if (stored == null || !element.expr().kid(1).is(Kind.STRING)) {
      return Optional.empty();
    }
    Statement at = stored.statement();
    if (Nodes.identical(at.body(), element.statement().body())) {
      return scene.variables.isBefore(element.statement(), at)
              && at.around().stream().noneMatch(Nodes::isLoop)
          ? element.blame("%s is used here before it is set, at %s.", element, at)
          : Optional.empty();
    } else if (at.tree().sub() == null
        || at.isInAnonymousSub()
        || stored.subName().matches("`(new|BUILD)`")) {
      return Optional.empty();
    }
    List<Term> calls = scene.calls.callsOf(at).toList();
    if (calls.isEmpty()) {
      return element.blame(
          "Only %s sets that key, at %s, and nothing calls it.", stored.subName(), at);
    }
    return scene
        .topLevelOf(element)
        .filter(
            now ->
                calls.stream()
                    .allMatch(
                        call ->
                            !call.statement().isInSub()
                                && call.statement().file().equals(now.file())
                                && call.statement().line() > now.line()))
        .map(
            now ->
                new Mistake(
                    now.file(),
                    now.line(),
                    "This comes before the call of "
                        + stored.subName()
                        + " at line "
                        + calls.get(0).statement().line()
                        + ", and only that sets the key."));
  }

  /** The object's constructor never stored the key. */
  private Optional<Mistake> notKept(Term element, String key) {
    Term hash = element.kid(0);
    String className = scene.values.container(hash).map(Referent::className).orElse(null);
    List<Term> stored = scene.stores.ofKey(hash, key);
    if (className == null || !element.expr().kid(1).is(Kind.STRING) || stored.isEmpty()) {
      return Optional.empty();
    }
    Term constructor =
        scene
            .methods
            .find(className, "new", false)
            .map(MethodResolution.Search::sub)
            .map(Referent::label)
            .flatMap(scene::sub)
            .orElse(null);
    if (constructor == null
        || scene
            .nodesBeside(constructor)
            .anyMatch(
                each ->
                    Nodes.isCall(each.expr())
                        || (Nodes.isAggregate(each.expr())
                            && each.parent()
                                .filter(
                                    by ->
                                        by.expr().is(Kind.ANONYMOUS_HASH)
                                            || by.expr().is(Kind.REFERENCE))
                                .isPresent()))) {
      return Optional.empty();
    }
    Term value = stored.get(0);
    String owner = value.statement().packageName();
    if (value.subName().equals("`new`")
        && !Nodes.identical(value.statement().tree(), constructor.statement().tree())
        && scene.methods.order(className).contains(owner)) {
      return constructor.blame(
          "This `new` replaces that of %s, which sets the key at %s, and Perl does not call that by itself. Begin with `$class->SUPER::new(...)`.",
          owner, value.statement());
    }
    return value
        .parent()
        .filter(call -> call.expr().is(Kind.METHOD_CALL, "new") && stored.size() == 1)
        .flatMap(
            call ->
                constructor.blame(
                    "`new` is passed %s at %s, but never stores it in the object.",
                    PerlText.readableLiteral(key), call.statement()));
  }

  private Optional<String> className(Term element) {
    return scene
        .values
        .container(element.kid(0))
        .map(Referent::className)
        .filter(name -> element.expr().kid(1).is(Kind.STRING));
  }

  private Optional<Mistake> methodAsKey(Term element, String key) {
    return className(element)
        .flatMap(name -> scene.methods.find(name, key, false))
        .map(MethodResolution.Search::sub)
        .map(Referent::label)
        .flatMap(scene.code::sub)
        .filter(
            method ->
                method
                    .body()
                    .all()
                    .noneMatch(
                        node -> node.is(Kind.STRING, key) || Nodes.identical(node, element.expr())))
        .flatMap(
            method ->
                element.blame(
                    "`%s` is a method, and braces look up a key. Call it, outside any quotes: `%s->%s`.",
                    key, element.kid(0).kid(0).perl(), key));
  }

  /** The hash is a sub's named arguments, and the call has no such name. */
  Optional<Mistake> notPassed(Term element, String key) {
    Term hash = element.kid(0);
    boolean isArguments =
        element.expr().kid(1).is(Kind.STRING)
            && hash.expr().is(Kind.VARIABLE)
            && scene.calls.parameters(element.statement()).all().stream()
                .anyMatch(each -> Nodes.same(each.variable(), hash.expr()));
    return scene
        .calls
        .invocation(element)
        .filter(
            call ->
                isArguments
                    && call.arguments().stream().skip(1).allMatch(Nodes::isSingle)
                    && call.arguments().stream()
                        .noneMatch(each -> each.is(Kind.STRING, key) || Nodes.isAggregate(each)))
        .flatMap(
            call ->
                call.call()
                    .blame(
                        "%s reads the named argument %s at %s, but this call does not pass it.",
                        element.subName(), PerlText.readableLiteral(key), element.statement()));
  }

  private Optional<Mistake> neverStored(Term element, String key) {
    List<String> classes = className(element).map(scene.methods::order).orElse(List.of());
    if (classes.isEmpty()
        || !scene.code.isWhole()
        || !scene.ownPackages().containsAll(classes)
        || !scene.stores.ofKey(element.kid(0), key).isEmpty()) {
      return Optional.empty();
    }
    List<Term> nodes =
        scene.ownNodes().filter(each -> classes.contains(each.statement().packageName())).toList();
    boolean takesAnyKey =
        nodes.stream()
            .map(Term::expr)
            .anyMatch(
                node ->
                    (node.is(Kind.ASSIGNMENT)
                            && node.kid(0)
                                .all()
                                .anyMatch(
                                    target ->
                                        target.is(Kind.SLICE)
                                            || (target.is(Kind.ELEMENT)
                                                && !Nodes.isConstant(target.kid(1)))))
                        || ((node.is(Kind.ANONYMOUS_HASH) || node.is(Kind.REFERENCE))
                            && node.kids().stream().anyMatch(Nodes::isAggregate))
                        || (node.is(Kind.BUILTIN, "push")
                            && node.kid(0).all().anyMatch(part -> part.is(Kind.STRING, key))));
    if (takesAnyKey) {
      return Optional.empty();
    }
    String quoted = PerlText.readableLiteral(key);
    return nodes.stream()
        .filter(
            each ->
                each.expr().has(Flag.DECLARED)
                    && Nodes.word(each.expr().name()).equals(key)
                    && !Nodes.identical(each.statement().body(), element.statement().body()))
        .findFirst()
        .flatMap(
            own ->
                own.blame(
                    "Nothing ever stores %s in the object: %s is only a variable of this code. Store it in the object's hash.",
                    quoted, own))
        .or(
            () ->
                element.blame(
                    "Nothing ever stores %s in the object. Set it in the constructor.", quoted));
  }
}
