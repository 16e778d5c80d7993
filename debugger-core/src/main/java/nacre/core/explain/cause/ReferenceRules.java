package nacre.core.explain.cause;

import java.util.List;
import java.util.Optional;
import nacre.core.code.Mistake;
import nacre.protocol.data.Expr;
import nacre.protocol.data.Expr.Flag;
import nacre.protocol.data.Expr.Kind;
import nacre.protocol.data.Referent;
import nacre.protocol.data.Slot;

/** One level of reference too many or too few, and the wrong kind of brackets. */
final class ReferenceRules implements Trace.Rules {
  private final Scene scene;

  ReferenceRules(Scene scene) {
    this.scene = scene;
  }

  @Override
  public Optional<Mistake> at(Hop hop, Suspect suspect) {
    return Scene.first(
        () -> hop.via() == Hop.Via.START ? precedence(suspect) : Optional.empty(),
        () -> referenceToReference(hop.term(), suspect),
        () -> loopOverReference(hop, suspect),
        () -> stringified(hop, suspect),
        () -> keyForValue(hop, suspect),
        () -> calledTooSoon(hop, suspect),
        () ->
            hop.expr().is(Kind.ELEMENT)
                ? wrapped(hop.term().kid(0), suspect)
                    .or(() -> flattened(hop.term().kid(0), suspect))
                : Optional.empty(),
        () ->
            hop.via() == Hop.Via.ITERATED && Nodes.isAggregate(hop.expr().kid(0))
                ? wrapped(hop.term().kid(0), suspect)
                    .or(() -> flattened(hop.term().kid(0), suspect))
                : Optional.empty());
  }

  /** A sigil binds more tightly than a subscript after it. */
  private Optional<Mistake> precedence(Suspect suspect) {
    Term term = suspect.term();
    Term applied = term.parent().orElse(null);
    Referent target = suspect.referent().orElse(null);
    if (applied == null
        || target == null
        || !term.expr().is(Kind.VARIABLE)
        || !suspect.use().isDereference()) {
      return Optional.empty();
    }
    Term user = applied.parent().orElse(applied);
    if (applied.expr().is(Kind.DEREFERENCE, "$")
        && (user.expr().is(Kind.DEREFERENCE) || Nodes.isMethodCall(user.expr()))) {
      Term element = user.parent().filter(each -> each.expr().is(Kind.ELEMENT)).orElse(null);
      if (element == null) {
        return term.blame("%s has one `$` too many: %s is the reference itself.", applied, term);
      }
      Term meant =
          term.with(
              Expr.of(
                  Kind.ELEMENT,
                  "",
                  Expr.of(Kind.DEREFERENCE, user.expr().name(), term.expr()),
                  element.expr().kid(1)));
      boolean holdsScalar = scene.values.of(meant).filter(Suspect.Use.SCALAR::accepts).isPresent();
      return holdsScalar
          ? term.blame(
              "%s dereferences %s first, and only then takes the subscript. To dereference the element, use braces: `${ %s }`.",
              element, term, meant.perl())
          : term.blame(
              "%s dereferences twice, once with the extra `$` and once with the arrow. Write %s.",
              element, meant);
    } else if (applied.expr().has(Flag.SHARES_ARGUMENTS) && user.expr().is(Kind.DEREFERENCE)) {
      return term.blame(
          "The `&` calls %s first, and only then takes the subscript. Leave it out, and put `->(...)` after the subscript.",
          term);
    } else if (applied.expr().is(Kind.CODE_CALL) && target.className() != null) {
      return term.blame(
          "%s is an object, and `->(...)` calls a code reference. A method needs its name after the arrow.",
          term);
    }
    return Optional.empty();
  }

  private static Optional<Mistake> referenceToReference(Term term, Suspect suspect) {
    boolean isDoubled =
        suspect.referent().filter(target -> target.type().equals("REF")).isPresent()
            || suspect.value() == null;
    return isDoubled
            && suspect.use().needsReference()
            && term.expr().is(Kind.REFERENCE)
            && (term.expr().kid(0).sigil().equals("$")
                || Nodes.referenceType(term.expr().kid(0)).isPresent())
        ? term.blame(
            "%s is a reference already, so the backslash makes a reference to a reference. Leave the backslash out.",
            term.kid(0))
        : Optional.empty();
  }

  private Optional<Mistake> loopOverReference(Hop hop, Suspect suspect) {
    Term list = hop.term();
    boolean isArray =
        suspect
            .referent()
            .filter(target -> target.type().equals("ARRAY") && target.className() == null)
            .isPresent();
    if (hop.via() != Hop.Via.ITERATED || list.expr().kids().size() != 1 || !isArray) {
      return Optional.empty();
    }
    Term only = list.kid(0);
    boolean isOne = Nodes.isSingle(only.expr()) || returnsReference(only);
    return isOne
        ? list.blame(
            "%s is one value, a reference, so the loop runs once, with the whole array. Loop over %s.",
            only, Expr.of(Kind.DEREFERENCE, "@", only.expr()))
        : Optional.empty();
  }

  private boolean returnsReference(Term call) {
    List<Term> results = Nodes.isCall(call.expr()) ? scene.calls.results(call) : List.of();
    return !results.isEmpty()
        && results.stream()
            .allMatch(
                each ->
                    Nodes.items(each.expr()).size() == 1
                        && Nodes.isSingle(Nodes.items(each.expr()).get(0)));
  }

  private static Optional<Mistake> stringified(Hop hop, Suspect suspect) {
    Term term = hop.term();
    if (term.expr().is(Kind.INTERPOLATION)
        && suspect.text().matches("(?s).*(\\(0x\\p{XDigit}*.*|=[A-Z]+)")
        && term.expr().kids().stream()
            .anyMatch(part -> part.is(Kind.STRING) && part.name().matches("(?s)->\\w.*"))) {
      return term.blame(
          "A method is not called inside a string: the object is turned into text, and the arrow stays as it is. Call it outside the quotes.");
    } else if (!suspect.isText()
        || !suspect.text().matches("([\\w:]+=)?[A-Z]+\\(0x\\p{XDigit}+\\)?")) {
      return Optional.empty();
    } else if (term.expr().is(Kind.INTERPOLATION)) {
      return term.blame(
          "The quotes turn the reference into a string, which cannot be turned back. Leave them out.");
    }
    return hop.via() == Hop.Via.ITERATED
            && term.expr().all().anyMatch(node -> node.is(Kind.BUILTIN, "keys"))
        ? term.blame(
            "The keys of a hash are strings, so a reference that was used as a key is one no longer. Keep the reference as the value.")
        : Optional.empty();
  }

  private static Optional<Mistake> calledTooSoon(Hop hop, Suspect suspect) {
    Term term = hop.term();
    if (suspect.use() != Suspect.Use.CODE || hop.via() == Hop.Via.START) {
      return Optional.empty();
    }
    Expr call = term.expr().is(Kind.REFERENCE) ? term.expr().kid(0) : term.expr();
    boolean isPlainCall =
        call.is(Kind.CALL) && (call.kids().isEmpty() || term.expr().is(Kind.REFERENCE));
    if (isPlainCall) {
      return term.blame(
          "This calls `%s` at once, and keeps its result. A reference to the sub is `\\&%s`, with no parentheses.",
          Nodes.word(call.name()), Nodes.word(call.name()));
    } else if (call.is(Kind.METHOD_CALL) && hop.via() != Hop.Via.PART) {
      return term.blame(
          "This calls the method at once, and keeps its result. To call it later, wrap it: `sub { %s }`.",
          term.perl(call));
    }
    return call.is(Kind.STRING)
        ? term.blame(
                "%s is only the name of a sub. A reference to the sub is `\\&%s`.",
                term, call.name())
            .filter(found -> call.name().matches("\\w+"))
        : Optional.empty();
  }

  /** An array or hash that was given a reference in place of its contents. */
  private Optional<Mistake> wrapped(Term container, Suspect suspect) {
    List<Slot> slots = scene.values.slots(container).orElse(List.of());
    boolean isHash = container.expr().sigil().equals("%");
    boolean isWrapped =
        slots.size() == 1
            && (isHash
                ? slots.get(0).name().matches("HASH\\(0x.*")
                : Suspect.Use.ARRAY.accepts(slots.get(0).value())
                    && !Suspect.Use.OBJECT.accepts(slots.get(0).value()));
    if (!isWrapped || suspect.isText()) {
      return Optional.empty();
    }
    return Nodes.only(scene.stores.fillers(container).stream())
        .filter(
            filler -> filler.expr().is(Kind.ASSIGNMENT, "=") && filler.expr().kid(0).is(Kind.LIST))
        .flatMap(
            filler ->
                new PairRules(scene)
                    .referenceForContents(
                        scene.flow.seenFrom(container, filler), container.expr()));
  }

  /** An array that was meant to hold rows has their items instead. */
  private Optional<Mistake> flattened(Term container, Suspect suspect) {
    if (!suspect.isText()
        || (suspect.use() != Suspect.Use.ARRAY && suspect.use() != Suspect.Use.HASH)
        || !container.expr().sigil().equals("@")) {
      return Optional.empty();
    }
    String brackets = suspect.use() == Suspect.Use.HASH ? "{ ... }" : "[ ... ]";
    for (Term filler : scene.stores.fillers(container)) {
      List<Expr> contents = Stores.contents(filler.expr());
      boolean isPush = filler.expr().is(Kind.BUILTIN);
      for (Expr item : contents) {
        if (Nodes.isAggregate(item)
            && item.sigil().equals(suspect.use().sigil)
            && !item.name().equals("@_")
            && (isPush || contents.size() > 1 || item.sigil().equals("%"))) {
          return filler.blame(
              "%s is flattened into %s, which gets its items one by one. To keep it whole, store a reference: %s.",
              item, container, Nodes.referenceTo(item));
        } else if (item.has(Flag.GROUPED)) {
          return filler.blame(
              "Parentheses inside a list are flattened into it, so %s gets the items one by one. Use `%s` for each nested structure.",
              container, brackets);
        }
      }
    }
    return Optional.empty();
  }

  private static Optional<Mistake> keyForValue(Hop hop, Suspect suspect) {
    Term list = hop.term();
    if (hop.via() != Hop.Via.ITERATED
        || !suspect.isText()
        || !suspect.use().needsReference()
        || list.expr().kids().size() != 1) {
      return Optional.empty();
    }
    Expr items = list.expr().kid(0);
    if (items.sigil().equals("%")) {
      return list.blame(
          "A loop over %s gets its keys and its values by turns. Loop over `values %s`.",
          items, list.perl(items));
    }
    Expr keys = items.is(Kind.BUILTIN, "sort") ? items.lastKid() : items;
    return keys.is(Kind.BUILTIN, "keys") && suspect.term().expr().is(Kind.VARIABLE)
        ? suspect
            .term()
            .blame(
                "%s is a key of %s, which is only a string. Its value is %s.",
                suspect.term(),
                keys.kid(0),
                Expr.of(Kind.ELEMENT, "", keys.kid(0), suspect.term().expr()))
        : Optional.empty();
  }
}
