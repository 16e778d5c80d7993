package nacre.core.explain.cause;

import java.util.List;
import java.util.Optional;
import nacre.core.code.Mistake;
import nacre.core.value.ValueText;
import nacre.protocol.data.Expr;
import nacre.protocol.data.Expr.Flag;
import nacre.protocol.data.Expr.Kind;
import nacre.protocol.data.Referent;
import nacre.protocol.data.Value;

/** A list where one value is taken, and the reverse. */
final class ContextRules implements Trace.Rules {
  private final Scene scene;

  ContextRules(Scene scene) {
    this.scene = scene;
  }

  @Override
  public Optional<Mistake> at(Hop hop, Suspect suspect) {
    if (hop.via() == Hop.Via.START) {
      return Optional.empty();
    } else if (hop.isScalar()) {
      return Scene.first(
          () -> arrayAsCount(hop, suspect),
          () -> listAsLast(hop, suspect),
          () -> operatorAsCount(hop, suspect));
    }
    return Scene.first(
        () -> flattenedValue(hop, suspect),
        () -> tooFewValues(hop, suspect),
        () -> firstOfList(hop, suspect));
  }

  private static Optional<Mistake> arrayAsCount(Hop hop, Suspect suspect) {
    Term term = hop.term();
    if (!Nodes.isAggregate(term.expr())
        || (!suspect.use().needsReference()
            && suspect.use() != Suspect.Use.CLASS
            && !(isKey(suspect) && term.expr().name().equals("@_")))) {
      return Optional.empty();
    } else if (term.expr().name().equals("@_") && hop.via() == Hop.Via.ASSIGNED) {
      String name = term.parent().map(by -> by.kid(0).perl()).orElse("$x");
      return term.blame(
          "`@_` in scalar context is the number of arguments, and not the first of them. Write `my (%s) = @_`, or use `shift`.",
          name);
    }
    return term.blame(
        "%s is in scalar context here, so it gives its size and not its contents. Take a reference: %s.",
        term, Nodes.referenceTo(term.expr()));
  }

  private static Optional<Mistake> listAsLast(Hop hop, Suspect suspect) {
    Term term = hop.term();
    boolean isList = term.expr().is(Kind.LIST) || term.expr().is(Kind.RETURN);
    if (!isList || !suspect.use().isDereference()) {
      return Optional.empty();
    } else if (term.expr().kids().isEmpty()) {
      return term.expr().is(Kind.LIST)
          ? term.blame(
              "`()` is an empty list, which gives a scalar undef. A new reference is `%s`.",
              brackets(suspect))
          : Optional.empty();
    }
    return term.expr().kids().size() == 1 && !term.expr().has(Flag.GROUPED)
        ? Optional.empty()
        : term.blame(
            "Parentheses make a list, and a list in scalar context keeps only its last value. For a reference to %s, use `%s`.",
            suspect.use().noun, brackets(suspect));
  }

  private static String brackets(Suspect suspect) {
    return suspect.use() == Suspect.Use.HASH ? "{ ... }" : "[ ... ]";
  }

  private static Optional<Mistake> operatorAsCount(Hop hop, Suspect suspect) {
    Term term = hop.term();
    Expr node = term.expr();
    if (node.is(Kind.BUILTIN)
        && node.name().matches("map|grep|split|keys|values|sort")
        && (suspect.use().needsReference() || node.name().equals("sort"))) {
      return term.blame(
          "`%s` is in scalar context here, where it gives %s. %s",
          node.name(),
          node.name().equals("sort") ? "nothing" : "a count and not the items",
          suspect.use() == Suspect.Use.ARRAY && !node.name().equals("grep")
              ? "Put it in `[ ... ]` for a reference to them."
              : "Assign it to a list, as in `my ($first) = ...`, or put it in `[ ... ]` for a reference to all.");
    } else if (node.is(Kind.BUILTIN, "chomp")) {
      return term.blame(
          "`chomp` returns how many characters it removed, and changes its argument in place. Assign first, and then `chomp` the variable.");
    } else if (node.is(Kind.MATCH, "s") && !node.has(Flag.COPIES)) {
      return term.blame(
          "`s///` returns how many changes it made, and changes its subject in place. Add `/r` to get the new string.");
    } else if (node.is(Kind.MATCH, "m")
        && node.kid(1).name().contains("(")
        && (suspect.use() == Suspect.Use.NUMBER || isKey(suspect))) {
      return term.blame(
          "In scalar context a match gives only whether it succeeded. For what it captured, assign it to a list: `my ($x) = ...`.");
    }
    return Optional.empty();
  }

  /** As in <code>{ items => @items }</code>. */
  private static Optional<Mistake> flattenedValue(Hop hop, Suspect suspect) {
    Term term = hop.term();
    if (hop.via() != Hop.Via.STORED || !suspect.use().isDereference()) {
      return Optional.empty();
    } else if (Nodes.isAggregate(term.expr())) {
      return term.blame(
          "%s is flattened into the list, so its key gets only its first item. A value has to be a reference: %s.",
          term, Nodes.referenceTo(term.expr()));
    }
    return term.expr().has(Flag.GROUPED)
        ? term.blame(
            "Parentheses inside a list are flattened into it, so the key gets only %s. Use `%s` for a nested structure.",
            term, brackets(suspect))
        : Optional.empty();
  }

  private Optional<Mistake> tooFewValues(Hop hop, Suspect suspect) {
    Term term = hop.term();
    List<Expr> items = term.expr().kids();
    boolean isList = term.expr().is(Kind.LIST) || term.expr().is(Kind.RETURN);
    if (!isList
        || !suspect.isUndef()
        || hop.via() == Hop.Via.ITERATED
        || items.isEmpty()
        || items.size() > hop.position()
        || !items.stream().allMatch(Nodes::isSingle)) {
      return Optional.empty();
    } else if (items.size() == 1 && items.get(0).is(Kind.BUILTIN, "shift")) {
      return term.blame(
          "`shift` takes one argument, so only the first variable gets a value. Assign `@_` to take them all.");
    }
    Term only = term.kid(0);
    boolean isArray =
        Nodes.referenceType(only.expr())
            .or(() -> scene.values.of(only).map(Value::target).map(Referent::type))
            .equals(Optional.of("ARRAY"));
    if (items.size() == 1 && isArray) {
      return term.blame(
          "%s is one value, a reference, so only the first variable of the list gets anything. Dereference it with `@{ ... }` for its items.",
          only);
    }
    return items.size() == 1 && only.expr().is(Kind.BUILTIN, "undef")
        ? Optional.empty()
        : term.blame(
            "This gives %s, but a %s is taken from it.",
            "only " + ValueText.count(items.size(), "value"), Words.ordinal(hop.position()));
  }

  /** A sub returns a whole array, of which the caller takes one item for a reference. */
  private static Optional<Mistake> firstOfList(Hop hop, Suspect suspect) {
    Term term = hop.term();
    boolean isReturned =
        hop.via() == Hop.Via.RETURNED
            || term.parent().filter(by -> by.expr().is(Kind.RETURN)).isPresent();
    return isReturned
            && suspect.isText()
            && term.expr().sigil().equals(suspect.use().sigil)
            && Nodes.isAggregate(term.expr())
        ? term.blame(
            "%s returns the items of %s, but its caller expects a reference. Return %s.",
            term.subName(), term, Nodes.referenceTo(term.expr()))
        : Optional.empty();
  }

  /** A defined value is suspected only when it is a key that is missing. */
  private static boolean isKey(Suspect suspect) {
    return suspect.use() == Suspect.Use.DEFINED && suspect.isText();
  }
}
