package nacre.core.explain.cause;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import nacre.core.code.Mistake;
import nacre.core.value.PerlText;
import nacre.protocol.data.Expr;
import nacre.protocol.data.Expr.Kind;
import nacre.protocol.data.Slot;

/** An undef from an accessor that a library such as Moo made, whose code cannot be followed. */
final class AttributeRules implements Trace.Rules {
  private final Scene scene;

  AttributeRules(Scene scene) {
    this.scene = scene;
  }

  @Override
  public Optional<Mistake> at(Hop hop, Suspect suspect) {
    Term read = hop.term();
    if (!suspect.isUndef() || !isLibrarys(read) || read.expr().kids().size() != 1) {
      return Optional.empty();
    }
    String attribute = read.expr().name();
    List<Hop> way = scene.flow.ofReference(read.kid(0));
    Term made = way.get(way.size() - 1).term();
    List<String> passed = namesPassed(made.expr());
    if (!isLibrarys(made) || !made.expr().name().equals("new") || passed.contains(attribute)) {
      return Optional.empty();
    }
    return scene
        .values
        .slots(read.with(Expr.of(Kind.DEREFERENCE, "%", read.expr().kid(0))))
        .map(slots -> slots.stream().map(Slot::name).toList())
        .filter(kept -> !kept.contains(attribute))
        .flatMap(kept -> KeyRules.near(attribute, passed).filter(near -> !kept.contains(near)))
        .flatMap(
            near ->
                made.blame(
                    "`new` is passed %s, which it ignored, so the attribute `%s` that %s reads was never set. The two names must agree.",
                    PerlText.readableLiteral(near), attribute, read.statement()));
  }

  private boolean isLibrarys(Term call) {
    return call.expr().is(Kind.METHOD_CALL) && scene.calls.callee(call).isEmpty();
  }

  /** Named arguments come as a list or in one hash. */
  private static List<String> namesPassed(Expr call) {
    List<Expr> items = call.kid(1).is(Kind.ANONYMOUS_HASH) ? call.kid(1).kids() : call.kidsFrom(1);
    return IntStream.iterate(0, at -> at < items.size(), at -> at + 2)
        .mapToObj(items::get)
        .filter(name -> name.is(Kind.STRING))
        .map(Expr::name)
        .toList();
  }
}
