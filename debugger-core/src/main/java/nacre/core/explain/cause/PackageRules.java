package nacre.core.explain.cause;

import java.util.Optional;
import nacre.core.code.Mistake;
import nacre.protocol.data.Expr.Flag;
import nacre.protocol.data.Expr.Kind;
import nacre.protocol.data.Referent;
import nacre.protocol.data.Value;

/** A package variable that was taken for one of another package, or for a lexical. */
final class PackageRules {
  private final Scene scene;

  PackageRules(Scene scene) {
    this.scene = scene;
  }

  Optional<Mistake> otherPackage(Term variable) {
    String name = variable.expr().sigil() + Nodes.word(variable.expr().name());
    String home = Nodes.packageOf(variable.expr().name());
    if (variable.expr().slot() > 0) {
      return Optional.empty();
    }
    return Nodes.only(
            scene.ownPackages().stream()
                .filter(
                    other ->
                        !other.equals(home)
                            && scene
                                .stashes
                                .value(other, name)
                                .filter(PackageRules::isSet)
                                .isPresent()))
        .flatMap(
            other ->
                variable.blame(
                    "This is `%s%s::%s`, which nothing sets. The one with a value is in package %s%s, so name it in full: `%s%s::%s`.",
                    name.charAt(0),
                    home,
                    name.substring(1),
                    other,
                    scene.methods.order(home).contains(other)
                            || scene.methods.order(other).contains(home)
                        ? ", and variables are not inherited as methods are"
                        : "",
                    name.charAt(0),
                    other,
                    name.substring(1)));
  }

  /**
   * The variable has an assignment in its own package, but the value that was meant is a
   * subclass's.
   */
  Optional<Mistake> notInherited(Term variable) {
    String home = Nodes.packageOf(variable.expr().name());
    String name = variable.expr().sigil() + Nodes.word(variable.expr().name());
    return variable.expr().slot() > 0
        ? Optional.empty()
        : scene
            .calls
            .invocation(variable)
            .flatMap(call -> call.value(0))
            .flatMap(Words::classOf)
            .filter(
                other ->
                    !other.equals(home)
                        && scene.stashes.value(other, name).filter(PackageRules::isSet).isPresent())
            .flatMap(
                other ->
                    variable.blame(
                        "This is always %s's own %s: variables are not inherited or overridden as methods are. Make it a method that %s overrides.",
                        home, variable, other));
  }

  Optional<Mistake> outOfScope(Term variable) {
    if (variable.expr().slot() > 0) {
      return Optional.empty();
    }
    String name = variable.expr().sigil() + Nodes.word(variable.expr().name());
    String home = Nodes.packageOf(variable.expr().name());
    return scene
        .ownNodes()
        .filter(
            each ->
                each.expr().is(Kind.VARIABLE, name)
                    && each.expr().slot() > 0
                    && (each.expr().has(Flag.DECLARED)
                        || !each.statement().file().equals(variable.statement().file())))
        .filter(
            each ->
                each.statement().packageName().equals(home)
                    || each.statement().file().equals(variable.statement().file()))
        .findFirst()
        .flatMap(
            lexical ->
                home.equals(variable.statement().packageName())
                    ? variable.blame(
                        "The `my %s` of %s cannot be seen here, so this is a package variable that nothing sets. Declare it where both places see it, or pass its value.",
                        name, lexical.statement())
                    : variable.blame(
                        "The %s of %s is a `my` variable, which is in no package, so %s is another that nothing sets. Declare it with `our`.",
                        lexical, lexical.statement(), variable));
  }

  private static boolean isSet(Value value) {
    Referent whole = value.target();
    return (value.kind() == Value.Kind.AGGREGATE && whole != null)
        ? whole.size() > 0
        : value.kind() != Value.Kind.UNDEF;
  }
}
