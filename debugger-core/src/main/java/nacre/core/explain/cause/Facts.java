package nacre.core.explain.cause;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import nacre.core.value.PerlText;
import nacre.core.value.ValueText;
import nacre.protocol.data.Expr;
import nacre.protocol.data.Expr.Kind;
import nacre.protocol.data.Frame;
import nacre.protocol.data.Referent;
import nacre.protocol.data.Slot;
import nacre.protocol.data.Value;

/** Says what a suspect is and where it came from. Nothing here is a guess. */
final class Facts {
  private static final int KEYS_LISTED = 5;

  private Facts() {}

  static String of(Suspect suspect, Symptom symptom) {
    Term term = suspect.term();
    Value value = suspect.value();
    if (suspect.use().isDereference()) {
      return misused(suspect);
    } else if (symptom.type() == Symptom.Type.NO_METHOD) {
      return is(suspect) + ", which Perl took for the name of a class. No such package is loaded.";
    } else if (suspect.use() == Suspect.Use.OBJECT) {
      return Nodes.isCall(term.expr()) || value == null
          ? term.words(
              "%s returned %s, so `%s` cannot be called on it.",
              term,
              value == null ? "a reference that is not blessed" : "no object",
              symptom.part(0))
          : is(suspect) + ", so it has no methods.";
    } else if (symptom.type() == Symptom.Type.DIVISION_BY_ZERO && Nodes.isAggregate(term.expr())) {
      return term.words("%s is empty, so the divisor is 0.", term);
    }
    if (symptom.type() == Symptom.Type.DIVISION_BY_ZERO && Nodes.isConstant(term.expr())) {
      return term.words("The divisor is written as %s.", term);
    }
    return Nodes.isConstant(term.expr())
        ? term.words("%s is not a number.", term)
        : is(suspect)
            + (symptom.type() == Symptom.Type.NOT_NUMERIC ? ", which is not a number." : ".");
  }

  private static String is(Suspect suspect) {
    Term term = suspect.term();
    return term.words(
        "%s %s %s",
        term,
        Nodes.isCall(term.expr()) ? "returned" : "is",
        Objects.requireNonNullElse(suspect.value(), "a reference"));
  }

  /** Of one that is dereferenced as what it is not. */
  static String misused(Suspect suspect) {
    Term term = suspect.term();
    String needed = suspect.use().noun;
    if (suspect.value() == null) {
      return term.words("%s is a reference, but not to %s.", term, needed);
    }
    Frame frame = Optional.ofNullable(term.view()).flatMap(View::frame).orElse(null);
    if (frame != null
        && frame.method()
        && suspect.isText()
        && !term.subName().equals("`new`")
        && frame.arguments().stream()
            .limit(1)
            .anyMatch(first -> first.target() == null && first.text().equals(suspect.text()))
        && term.perl().matches("\\$(self|this|_\\[0])|shift")) {
      return term.words(
          "%s is the class name %s, and not %s: `%s` was called on the class, but needs an object.",
          term, suspect.value(), needed, String.valueOf(frame.location().sub()));
    }
    return suspect
        .referent()
        .map(
            target ->
                term.words(
                    "%s refers to %s%s, but is used as %s.",
                    term,
                    target.type().equals("REF")
                        ? "another reference"
                        : Words.withArticle(Words.noun(target)),
                    target.className() == null ? "" : " of class " + target.className(),
                    needed))
        .orElseGet(() -> is(suspect) + ", and not a reference to " + needed + ".");
  }

  static String origin(Scene scene, Suspect suspect, List<Hop> hops) {
    Hop last = hops.get(hops.size() - 1);
    Term start = suspect.term();
    String absence = suspect.isUndef() ? absence(scene, last, start.statement().file()) : "";
    if (hops.size() == 1) {
      return absence;
    }
    Term origin = last.term();
    String file = start.statement().file();
    String implied =
        hops.stream().allMatch(hop -> hop.term().statement().file().equals(file)) ? file : "";
    String place = Words.place(origin.statement().file(), origin.line(), implied);
    List<String> between =
        hops.stream()
            .filter(hop -> !Nodes.identical(hop.term().statement(), start.statement()))
            .map(hop -> Words.place(hop.term().statement().file(), hop.term().line(), implied))
            .filter(other -> !other.equals(place))
            .distinct()
            .limit(3)
            .toList();
    String what =
        scene
            .calls
            .parameters(origin.statement())
            .takenBy(origin.expr())
            .map(
                parameter ->
                    "the "
                        + Words.ordinal(parameter.index())
                        + " argument of "
                        + origin.subName()
                        + ", taken")
            .orElseGet(
                () ->
                    Calls.fallsThrough(origin.expr())
                        ? "the end of " + origin.subName()
                        : (last.via() == Hop.Via.ITERATED ? "the loop over " : "")
                            + Words.code(origin.perl()));
    return ("It comes from "
            + what
            + " at "
            + place
            + (between.isEmpty() ? "" : ", by way of " + Words.listed(between, "and"))
            + ". "
            + absence)
        .strip();
  }

  /** Why there is nothing at the place where an undef came from. */
  private static String absence(Scene scene, Hop hop, String file) {
    Term term = hop.term();
    Expr node = term.expr();
    if (node.is(Kind.ELEMENT) && scene.values.isMissing(term)) {
      return node.kid(0).sigil().equals("%") ? missingKey(scene, term) : missingIndex(scene, term);
    } else if (node.is(Kind.RETURN)) {
      return Stream.concat(term.statement().around().stream(), term.statement().nodes())
          .filter(outer -> outer.is(Kind.IF) && Nodes.contains(outer.kid(1), node))
          .reduce((outer, inner) -> inner)
          .map(
              test ->
                  term.words(
                      "That runs when %s is %s.",
                      test.kid(0), test.name().equals("if") ? "true" : "false"))
          .orElse("");
    } else if (node.is(Kind.BUILTIN, "readline")) {
      return "That gives undef at the end of the input.";
    } else if (node.is(Kind.VARIABLE) && node.slot() > 0) {
      return Nodes.only(scene.variables.writes(term).stream())
          .filter(write -> scene.history.hasNotRun(write.statement(), term.view()))
          .map(
              write ->
                  "Its only assignment, at "
                      + Words.place(write.statement().file(), write.statement().line(), file)
                      + ", has not run.")
          .orElse("");
    }
    return "";
  }

  private static String missingKey(Scene scene, Term element) {
    String key = scene.values.text(element.kid(1)).orElse("");
    List<String> keys =
        scene.values.slots(element.kid(0)).orElse(List.of()).stream().map(Slot::name).toList();
    String start = "There is no key " + PerlText.readableLiteral(key);
    Optional<String> near =
        KeyRules.near(key, keys).filter(found -> element.expr().kid(1).is(Kind.STRING));
    if (near.isPresent()) {
      return start + ". Did you mean " + PerlText.readableLiteral(near.get()) + "?";
    } else if (keys.size() > KEYS_LISTED || Nodes.root(element.expr()).name().equals("%ENV")) {
      return start + ".";
    }
    return start
        + (keys.isEmpty()
            ? ": the hash is empty."
            : ", only "
                + PerlText.oneLine(
                    Words.listed(keys.stream().map(PerlText::readableLiteral).toList(), "and"), 100)
                + ".");
  }

  private static String missingIndex(Scene scene, Term element) {
    long size = scene.values.container(element.kid(0)).map(Referent::size).orElse(0L);
    return size == 0
        ? element.words("%s is empty.", element.kid(0))
        : element.words(
            "The index is %s, but %s has %s, so its last index is %s.",
            scene.values.text(element.kid(1)).orElse(""),
            element.kid(0),
            ValueText.count(size, "element"),
            size - 1);
  }

  /** What can be said of a reference when no mistake was found on its way. */
  static String hint(Suspect suspect) {
    Referent target = suspect.referent().orElse(null);
    if (target != null && suspect.use() == Suspect.Use.OBJECT && target.className() == null) {
      return " It was never given to `bless`: did its constructor leave that out?";
    }
    String proper =
        target == null || !suspect.use().isDereference()
            ? null
            : Map.of("HASH", "->{key}", "ARRAY", "->[index]", "CODE", "->()").get(target.type());
    return proper == null ? "" : " It takes `" + suspect.term().perl() + proper + "`.";
  }

  /** What a recording adds, where the code alone leaves more than one way. */
  static String recorded(Scene scene, Suspect suspect, List<Hop> hops) {
    Term last = hops.get(hops.size() - 1).term();
    boolean isOpen =
        last.expr().is(Kind.VARIABLE)
            || Nodes.isCall(last.expr())
            || (last.expr().is(Kind.ELEMENT) && !scene.values.isMissing(last));
    return !isOpen || Nodes.isCall(suspect.term().expr())
        ? ""
        : scene
            .history
            .origin(suspect.term())
            .filter(hop -> hop.line() != last.line() || !hop.file().equals(last.statement().file()))
            .map(
                hop ->
                    " The recording follows it back to "
                        + Words.place(hop.file(), hop.line(), suspect.term().statement().file())
                        + ": "
                        + hop.words()
                        + ".")
            .orElse("");
  }
}
