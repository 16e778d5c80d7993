package nacre.core.explain.cause;

import java.util.List;
import java.util.Optional;
import nacre.core.code.ExprReader;
import nacre.core.code.Mistake;
import nacre.core.heap.NearNames;
import nacre.core.value.PerlText;
import nacre.protocol.data.Expr;
import nacre.protocol.data.Expr.Kind;
import nacre.protocol.data.Referent;
import nacre.protocol.data.Slot;
import nacre.protocol.data.Value;

/** A key that a hash does not have. */
final class KeyRules implements Trace.Rules {
  private final Scene scene;

  KeyRules(Scene scene) {
    this.scene = scene;
  }

  @Override
  public Optional<Mistake> at(Hop hop, Suspect suspect) {
    Term element = hop.term();
    if (!element.expr().is(Kind.ELEMENT) || !suspect.isUndef()) {
      return Optional.empty();
    }
    Term hash = element.kid(0);
    if (hash.expr().is(Kind.DEREFERENCE) && isMadeByUse(hash)) {
      Optional<Mistake> outer =
          Trace.of(scene, new Suspect(hash.kid(0), Suspect.Use.DEFINED, ExprReader.UNDEF))
              .mistake()
              .or(() -> nearSibling(hash.kid(0)));
      if (outer.isPresent()) {
        return outer;
      }
    }
    if (!hash.expr().sigil().equals("%")) {
      return Optional.empty();
    }
    String key = scene.values.text(element.kid(1)).orElse(null);
    List<String> keys =
        scene.values.slots(hash).orElse(List.of()).stream().map(Slot::name).toList();
    if (key == null || !scene.values.isMissing(element)) {
      return key != null && scene.values.of(element).isEmpty()
          ? nearInCode(element, key).or(() -> new StoreRules(scene).notPassed(element, key))
          : weakened(element);
    }
    return Scene.first(
        () -> overloaded(hash),
        () -> lineEnd(element, key, keys),
        () -> missingSigil(element, keys),
        () -> nearKey(element, key, keys),
        () -> outOfStep(hash, key, keys),
        () -> wrongKey(element, key),
        () -> new StoreRules(scene).of(element, key));
  }

  /** Perl makes an empty hash or array where an undef is dereferenced on the way to an element. */
  private boolean isMadeByUse(Term container) {
    return scene
            .values
            .container(container)
            .filter(all -> all.size() == 0 && all.className() == null)
            .isPresent()
        || scene
            .values
            .of(container.kid(0))
            .filter(value -> value.kind() == Value.Kind.UNDEF)
            .isPresent();
  }

  private Optional<Mistake> nearSibling(Term element) {
    return element.expr().is(Kind.ELEMENT) && element.expr().kid(0).sigil().equals("%")
        ? scene
            .values
            .text(element.kid(1))
            .flatMap(
                key ->
                    scene
                        .values
                        .slots(element.kid(0))
                        .flatMap(
                            slots ->
                                nearKey(element, key, slots.stream().map(Slot::name).toList())))
        : Optional.empty();
  }

  private Optional<Mistake> overloaded(Term hash) {
    return scene
        .values
        .container(hash)
        .map(Referent::overloadedBy)
        .map(owner -> scene.stashes.subs(owner).get("(%{}"))
        .map(Referent::label)
        .flatMap(
            sub ->
                Nodes.only(
                    scene.code.ofSub(sub).stream()
                        .flatMap(each -> Term.of(each, each.expr()).neighbours())
                        .filter(
                            each ->
                                each.expr().is(Kind.RETURN)
                                    || Nodes.identical(
                                        each.statement().body().lastKid().kid(0), each.expr()))))
        .filter(
            result ->
                scene
                    .calls
                    .parameters(result.statement())
                    .at(0)
                    .filter(
                        first -> Nodes.same(first.variable(), Nodes.items(result.expr()).get(0)))
                    .isPresent())
        .flatMap(
            result ->
                result.blame(
                    "%s overloads `%{}` but returns the object itself, so Perl uses the object's own hash. Return the hash that it should stand for, and reach that under `no overloading`.",
                    result.subName()));
  }

  private Optional<Mistake> lineEnd(Term element, String key, List<String> keys) {
    if (!key.equals(key.strip()) && keys.contains(key.strip())) {
      List<Hop> way =
          scene.flow.of(new Suspect(element.kid(1), Suspect.Use.DEFINED, Suspects.text(key)));
      Term read = way.get(way.size() - 1).term();
      return (read.expr().is(Kind.BUILTIN, "readline") ? read : element)
          .blame(
              key.endsWith("\n")
                  ? "The key %s still has its line end. `chomp` it after reading it."
                  : "The key %s has white space around it, which the key in the hash has not. Trim it first.",
              element.kid(1));
    }
    return keys.stream()
        .filter(other -> other.endsWith("\n") && other.strip().equals(key))
        .findFirst()
        .flatMap(
            other ->
                Nodes.only(scene.stores.fillers(element.kid(0)).stream())
                    .orElse(element)
                    .blame(
                        "The keys were stored with their line ends, as in %s. `chomp` each line before using it.",
                        PerlText.readableLiteral(other)));
  }

  private Optional<Mistake> missingSigil(Term element, List<String> keys) {
    Expr key = element.expr().kid(1);
    View view = element.view();
    if (view == null || !key.is(Kind.STRING)) {
      return Optional.empty();
    }
    String name = "$" + Nodes.word(key.name());
    if (view.lexicals().stream()
        .anyMatch(
            each ->
                each.name().equals(name)
                    && each.value().target() == null
                    && keys.contains(each.value().text()))) {
      return element.blame(
          "The key is the text %s, and not the value of `%s`. Write `{%s}`.",
          PerlText.readableLiteral(key.name()), name, name);
    }
    return scene.state.symbols(element.statement().packageName()).stream()
        .filter(
            symbol ->
                symbol.name().equals(key.name())
                    && symbol.constant() != null
                    && keys.contains(symbol.constant().text()))
        .findFirst()
        .flatMap(
            symbol ->
                element.blame(
                    "A bare word in braces is a string, so this does not use the constant. Write `{%s()}`.",
                    key.name()));
  }

  /** Keys that differ only in a number are a series, and no slip. */
  static Optional<String> near(String key, List<String> keys) {
    return NearNames.of(key, keys.stream()).stream()
        .filter(other -> !other.replaceAll("\\d", "").equals(key.replaceAll("\\d", "")))
        .findFirst();
  }

  private Optional<Mistake> nearKey(Term element, String key, List<String> keys) {
    return near(key, keys)
        .filter(near -> element.expr().kid(1).is(Kind.STRING) || near.equalsIgnoreCase(key))
        .flatMap(near -> misspelt(element, key, near));
  }

  /**
   * The spelling that is used only once is the slip. With nothing to choose by, both places are
   * named.
   */
  private Optional<Mistake> misspelt(Term element, String key, String near) {
    Term stored = Nodes.only(scene.stores.ofKey(element.kid(0), near).stream()).orElse(null);
    String wanted = PerlText.readableLiteral(key);
    String there = PerlText.readableLiteral(near);
    if (stored == null || !element.expr().kid(1).is(Kind.STRING)) {
      return element.blame(
          "The key is written %s, but the hash has %s.%s",
          wanted, there, near.equalsIgnoreCase(key) ? " Capital letters count in a key." : "");
    }
    return mentions(near) == 1 && mentions(key) > 1
        ? stored.blame(
            "This stores the value under %s, but %s reads %s.", there, element.statement(), wanted)
        : element.blame(
            "The key is spelt %s here, but %s at %s, where it is stored. The two must agree.",
            wanted, there, stored.statement());
  }

  private long mentions(String key) {
    return scene.ownNodes().filter(each -> each.expr().is(Kind.STRING, key)).count();
  }

  /** The hash cannot be read, but no code stores this key. */
  private Optional<Mistake> nearInCode(Term element, String key) {
    if (!element.expr().kid(1).is(Kind.STRING)
        || !scene.stores.ofKey(element.kid(0), key).isEmpty()) {
      return Optional.empty();
    }
    return NearNames.of(
            key,
            scene.ownNodes().map(Term::expr).filter(node -> node.is(Kind.STRING)).map(Expr::name))
        .stream()
        .filter(near -> !scene.stores.ofKey(element.kid(0), near).isEmpty())
        .findFirst()
        .flatMap(near -> misspelt(element, key, near));
  }

  /** The key has become a value, or a reference has become a key. */
  private Optional<Mistake> outOfStep(Term hash, String key, List<String> keys) {
    boolean isValue =
        scene.values.slots(hash).orElse(List.of()).stream()
            .anyMatch(slot -> slot.value().text().equals(key));
    if (keys.stream().anyMatch(other -> other.matches("(.*=)?[A-Z]+\\(0x.*"))) {
      Optional<Mistake> braces =
          Nodes.only(
              scene
                  .ownNodes()
                  .filter(each -> each.expr().is(Kind.BUILTIN, "bless"))
                  .flatMap(bless -> new BlessRules(scene).arguments(bless).stream()));
      if (braces.isPresent()) {
        return braces;
      }
      isValue = true;
    }
    if (!isValue) {
      return Optional.empty();
    }
    Optional<Term> filler =
        hash.expr().is(Kind.VARIABLE)
            ? Nodes.only(scene.stores.fillers(hash).stream())
                .map(each -> scene.flow.seenFrom(hash, each))
            : maker(hash);
    return filler.flatMap(each -> new PairRules(scene).oddList(each.neighbours().toList()));
  }

  private Optional<Term> maker(Term hash) {
    List<Hop> way = scene.flow.ofReference(hash.kid(0));
    Term made = way.get(way.size() - 1).term();
    if (made.expr().is(Kind.BUILTIN, "bless") && !made.expr().kid(0).is(Kind.ANONYMOUS_HASH)) {
      way = scene.flow.ofReference(made.kid(0));
      made = way.get(way.size() - 1).term();
    }
    return Optional.of(made)
        .filter(each -> each.expr().all().anyMatch(node -> node.is(Kind.ANONYMOUS_HASH)));
  }

  /** The key is a value that went wrong earlier. */
  private Optional<Mistake> wrongKey(Term element, String key) {
    return Nodes.isConstant(element.expr().kid(1))
        ? Optional.empty()
        : Trace.of(scene, new Suspect(element.kid(1), Suspect.Use.DEFINED, Suspects.text(key)))
            .mistake();
  }

  private Optional<Mistake> weakened(Term element) {
    Expr key = element.expr().kid(1);
    return Nodes.only(
            scene
                .ownNodes()
                .filter(
                    call ->
                        Nodes.word(call.expr().name()).equals("weaken")
                            && key.is(Kind.STRING)
                            && Nodes.same(call.expr().kid(0).kid(1), key)))
        .filter(
            call ->
                scene.stores.ofKey(element.kid(0), key.name()).stream()
                    .noneMatch(value -> value.expr().is(Kind.BUILTIN, "undef")))
        .filter(
            call ->
                call.neighbours().noneMatch(each -> each.expr().is(Kind.IF))
                    && call.statement().around().stream().noneMatch(outer -> outer.is(Kind.IF)))
        .flatMap(
            call ->
                call.blame(
                    "This makes the reference weak, so it becomes undef when the last other reference to its object goes. Keep a strong one for as long as the object is needed."));
  }
}
