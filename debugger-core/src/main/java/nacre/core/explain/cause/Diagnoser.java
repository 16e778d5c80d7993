package nacre.core.explain.cause;

import java.util.List;
import java.util.Optional;
import nacre.core.code.Mistake;
import nacre.core.code.Statement;
import nacre.protocol.data.Expr.Kind;

/** Puts one symptom to the rules that may know it. */
final class Diagnoser {
  private final Scene scene;
  private final Symptom symptom;
  private final View view;
  private final List<Term> nodes;

  Diagnoser(Scene scene, Symptom symptom, View view, List<Statement> statements) {
    this.scene = scene;
    this.symptom = symptom;
    this.view = view;
    nodes =
        statements.stream()
            .flatMap(each -> new Term(each, each.expr(), view, null).neighbours())
            .toList();
  }

  Optional<Diagnosis> diagnose() {
    Optional<Suspect> suspect = new Suspects(scene.values, nodes).of(symptom);
    return switch (symptom.type()) {
      case NO_METHOD -> noMethod(suspect);
      case NO_SUB -> noSub();
      case STUB -> told("", new SubRules(scene).stub(nodes));
      case WRONG_REFERENCE ->
          suspect
              .filter(each -> each.value() != null)
              .map(this::traced)
              .or(() -> told("", new SubRules(scene).stub(nodes)))
              .or(() -> suspect.map(this::traced));
      case BLESS_NON_REFERENCE, BLESS_INTO_REFERENCE, BLESS_INTO_NOTHING -> badBless();
      case ODD_LIST -> told("", new PairRules(scene).oddList(nodes));
      case ARGUMENT_COUNT, ODD_ARGUMENTS ->
          told("", new SignatureRules(scene).signature(symptom, view));
      case CLOSED_HANDLE, WRONG_DIRECTION -> told("", new HandleRules(scene).of(symptom, nodes));
      case READ_ONLY, DEEP_RECURSION, REFERENCE_AS_INDEX, FORMAT_ARGUMENTS ->
          told("", new StatementRules(scene).of(symptom, nodes));
      case NOT_NUMERIC ->
          suspect
              .map(this::traced)
              .or(() -> told("", new OperatorRules(scene).numericSort(symptom, nodes)));
      case NO_OPERATOR ->
          told("", new OverloadRules(scene).missing(symptom.part(0), symptom.part(1)));
      case UNINITIALIZED ->
          suspect.or(() -> new OverloadRules(scene).conversion(nodes)).map(this::traced);
      default -> suspect.map(this::traced);
    };
  }

  private Optional<Diagnosis> told(String facts, Optional<Mistake> mistake) {
    return facts.isEmpty() && mistake.isEmpty()
        ? Optional.empty()
        : Optional.of(new Diagnosis(symptom.file(), symptom.line(), facts, mistake));
  }

  private Diagnosis traced(Suspect suspect) {
    return traced(suspect, Facts.of(suspect, symptom));
  }

  private Diagnosis traced(Suspect suspect, String facts) {
    Trace trace = Trace.of(scene, suspect);
    String hint = trace.mistake().isEmpty() ? Facts.hint(suspect) : "";
    Optional<Mistake> mistake =
        trace
            .mistake()
            .or(
                () ->
                    hint.isEmpty() || !suspect.use().isDereference()
                        ? Optional.empty()
                        : suspect
                            .term()
                            .blame(
                                "It is used with the brackets or the sigil of another kind of reference."));
    return new Diagnosis(
        symptom.file(),
        symptom.line(),
        (facts + hint + " " + Facts.origin(scene, suspect, trace.hops())).strip()
            + (mistake.isEmpty() ? Facts.recorded(scene, suspect, trace.hops()) : ""),
        mistake);
  }

  private Optional<Diagnosis> noMethod(Optional<Suspect> suspect) {
    MethodRules rules = new MethodRules(scene, symptom, suspect.orElse(null));
    boolean isData =
        suspect
            .filter(
                each ->
                    each.isText()
                        && !Nodes.isConstant(each.term().expr())
                        && !symptom.part(2).isEmpty())
            .isPresent();
    if (isData) {
      return suspect
          .map(this::traced)
          .map(
              found ->
                  found.mistake().isPresent()
                      ? found
                      : new Diagnosis(found.file(), found.line(), found.facts(), rules.mistake()));
    }
    Optional<Diagnosis> traced =
        suspect
            .filter(each -> !Nodes.isConstant(each.term().expr()))
            .map(each -> traced(each, rules.facts()));
    Optional<Mistake> misspelt = rules.nearName();
    return misspelt.isPresent()
        ? told(rules.facts() + rules.hint(), misspelt)
        : traced
            .filter(found -> found.mistake().isPresent())
            .or(() -> rules.mistake().flatMap(found -> told(rules.facts(), Optional.of(found))))
            .or(
                () ->
                    suspect
                        .filter(each -> !Nodes.isConstant(each.term().expr()))
                        .map(each -> traced(each, rules.facts() + rules.hint())))
            .or(() -> told(rules.facts() + rules.hint(), Optional.empty()));
  }

  /** Without strict, a string that is called is taken for the name of a sub. */
  private Optional<Diagnosis> noSub() {
    String name = symptom.part(0);
    SubRules rules = new SubRules(scene);
    return nodes.stream()
        .filter(each -> each.expr().is(Kind.CODE_CALL))
        .flatMap(
            call ->
                scene
                    .values
                    .of(call.kid(0))
                    .filter(
                        value -> value.target() == null && value.text().equals(Nodes.word(name)))
                    .map(value -> new Suspect(call.kid(0), Suspect.Use.CODE, value))
                    .stream())
        .findFirst()
        .map(suspect -> traced(suspect, Facts.misused(suspect)))
        .or(() -> told("", rules.stub(nodes)))
        .or(() -> told(rules.facts(name), rules.missing(name, nodes)));
  }

  private Optional<Diagnosis> badBless() {
    return Nodes.only(nodes.stream().filter(each -> each.expr().is(Kind.BUILTIN, "bless")))
        .flatMap(
            bless -> {
              Optional<Mistake> written = new BlessRules(scene).arguments(bless);
              if (written.isPresent()) {
                return told("", written);
              }
              boolean isThing = symptom.type() == Symptom.Type.BLESS_NON_REFERENCE;
              Term operand = bless.kid(isThing ? 0 : 1);
              return scene
                  .values
                  .of(operand)
                  .map(
                      value ->
                          traced(
                              new Suspect(
                                  operand, isThing ? Suspect.Use.HASH : Suspect.Use.CLASS, value),
                              operand.words(
                                  "%s is %s, where `bless` needs %s.",
                                  operand,
                                  value,
                                  isThing ? "a reference" : "the name of a class")));
            });
  }
}
