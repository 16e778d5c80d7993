package nacre.core.explain.cause;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import nacre.core.code.ExprReader;
import nacre.protocol.data.Expr;
import nacre.protocol.data.Expr.Kind;
import nacre.protocol.data.Value;
import org.jspecify.annotations.Nullable;

/** Finds which expression of a statement a message is about. */
final class Suspects {
  private static final Pattern SYMBOL =
      Pattern.compile(".*\\((\\W{1,3}|x)\\).*|string (\\w\\w)|string comparison \\((cmp)\\)");
  private static final Pattern NAMED =
      Pattern.compile("(?s)[$@%]+\\{?([\\w:]+|.)}?(?:->)?(?:[\\[{]\"?(.*?)\"?[]}])?");

  private final Values values;
  private final List<Term> nodes;

  /** The nodes are those of the statements on the message's line. */
  Suspects(Values values, List<Term> nodes) {
    this.values = values;
    this.nodes = nodes;
  }

  Optional<Suspect> of(Symptom symptom) {
    return switch (symptom.type()) {
      case UNDEFINED_INVOCANT ->
          having(invocants(symptom.part(0)), Suspect.Use.OBJECT, ExprReader.UNDEF);
      case EMPTY_INVOCANT ->
          choose(
              invocants(symptom.part(0)),
              Suspect.Use.OBJECT,
              value ->
                  value.target() == null
                      && value.kind() != Value.Kind.UNDEF
                      && value.text().isEmpty(),
              text(""));
      case UNBLESSED ->
          choose(
              invocants(symptom.part(0)),
              Suspect.Use.OBJECT,
              value -> value.target() != null && value.target().className() == null,
              null);
      case NO_METHOD ->
          choose(
              invocants(symptom.part(0)),
              Suspect.Use.OBJECT,
              value -> symptom.part(1).equals(Words.classOf(value).orElse(value.text())),
              symptom.part(2).isEmpty() ? null : text(symptom.part(1)));
      case STRING_AS_REFERENCE ->
          use(symptom.part(1))
              .flatMap(use -> having(dereferenced(use), use, text(symptom.part(0))));
      case UNDEF_AS_REFERENCE ->
          use(symptom.part(0)).flatMap(use -> having(dereferenced(use), use, ExprReader.UNDEF));
      case WRONG_REFERENCE ->
          use(symptom.part(0))
              .flatMap(
                  use ->
                      choose(
                          dereferenced(use),
                          use,
                          value -> value.target() != null && !use.accepts(value),
                          null));
      case UNINITIALIZED -> uninitialized(symptom.part(0), symptom.part(1));
      case NOT_NUMERIC -> notNumeric(symptom.part(0), symptom.part(1));
      case DIVISION_BY_ZERO -> divisor(symptom.part(0).equals("modulus") ? "%" : "/");
      default -> Optional.empty();
    };
  }

  private static Optional<Suspect.Use> use(String type) {
    String name = type.equals("subroutine") ? "CODE" : type;
    return Stream.of(Suspect.Use.values())
        .filter(use -> use.isDereference() && use.name().equals(name))
        .findFirst();
  }

  static Value text(String text) {
    return new Value(
        text.matches("-?\\d+") ? Value.Kind.NUMBER : Value.Kind.STRING, text, 0, Set.of(), null);
  }

  private Stream<Term> invocants(String method) {
    return nodes.stream()
        .filter(
            call ->
                call.expr().is(Kind.METHOD_CALL)
                    ? Nodes.word(call.expr().name()).equals(Nodes.word(method))
                    : call.expr().is(Kind.DYNAMIC_METHOD_CALL)
                        && values.text(call.kid(1)).orElse(method).equals(method))
        .map(call -> call.kid(0));
  }

  private Stream<Term> dereferenced(Suspect.Use use) {
    return nodes.stream()
        .filter(
            each ->
                each.expr().is(Kind.DEREFERENCE, use.sigil)
                    || (use == Suspect.Use.CODE && each.expr().is(Kind.CODE_CALL)))
        .map(each -> each.kid(0));
  }

  private Optional<Suspect> having(Stream<Term> candidates, Suspect.Use use, Value told) {
    return choose(candidates, use, value -> isTold(value, told), told);
  }

  /** Perl cuts a string in a message at 32 characters. */
  private static boolean isTold(Value value, Value told) {
    return value.target() == null
        && (value.kind() == Value.Kind.UNDEF) == (told.kind() == Value.Kind.UNDEF)
        && (told.text().length() < 30
            ? value.text().equals(told.text())
            : value.text().startsWith(told.text()));
  }

  /**
   * The one that is seen to fit, or else the one that cannot be read, whose value the message
   * tells.
   */
  private Optional<Suspect> choose(
      Stream<Term> candidates, Suspect.Use use, Predicate<Value> fits, @Nullable Value told) {
    List<Term> terms = distinct(candidates);
    List<Suspect> seen = seen(terms, use, fits);
    if (!seen.isEmpty()) {
      return Nodes.only(seen.stream());
    }
    return Nodes.only(
        terms.stream()
            .filter(each -> values.of(each).isEmpty())
            .filter(each -> !each.expr().is(Kind.OTHER))
            .map(each -> new Suspect(each, use, told))
            .filter(each -> each.mayComeFrom(each.term().expr())));
  }

  private List<Suspect> seen(List<Term> terms, Suspect.Use use, Predicate<Value> fits) {
    return terms.stream()
        .flatMap(
            term ->
                values.of(term).filter(fits).map(value -> new Suspect(term, use, value)).stream())
        .toList();
  }

  private static List<Term> distinct(Stream<Term> terms) {
    Map<String, Term> byText = new LinkedHashMap<>();
    terms.forEach(term -> byText.putIfAbsent(term.perl(), term));
    return List.copyOf(byText.values());
  }

  /** Perl warns of each operand in turn, so any that is undef is one that it warns of. */
  private Optional<Suspect> uninitialized(String name, String operator) {
    Matcher named = NAMED.matcher(name);
    boolean isNamed = named.matches();
    List<Term> operands =
        distinct(
            operands(operator)
                .flatMap(this::elements)
                .filter(
                    each ->
                        !isNamed
                            || Nodes.word(Nodes.root(each.expr()).name())
                                .equals(Nodes.word(named.group(1))))
                .filter(
                    each ->
                        !isNamed
                            || named.group(2) == null
                            || values
                                .text(each.kid(1))
                                .filter(key -> key.matches("\\w+") && !key.equals(named.group(2)))
                                .isEmpty())
                .filter(
                    each ->
                        isNamed
                            || !Nodes.isScalarVariable(each.expr())
                            || each.expr().slot() == 0));
    return seen(operands, Suspect.Use.DEFINED, value -> value.kind() == Value.Kind.UNDEF).stream()
        .findFirst()
        .or(
            () ->
                having(
                    operands.stream()
                        .filter(
                            each ->
                                !each.expr().is(Kind.OPERATOR) && !Nodes.isAggregate(each.expr())),
                    Suspect.Use.DEFINED,
                    ExprReader.UNDEF));
  }

  /** An array stands for its first element that is undef. */
  private Stream<Term> elements(Term operand) {
    if (!operand.expr().sigil().equals("@") || !Nodes.isAggregate(operand.expr())) {
      return Stream.of(operand);
    }
    return values.slots(operand).stream()
        .flatMap(List::stream)
        .filter(
            slot ->
                slot.value().kind() == Value.Kind.UNDEF
                    || slot.value().kind() == Value.Kind.EMPTY_SLOT)
        .limit(1)
        .map(
            slot ->
                operand.with(
                    Expr.of(Kind.ELEMENT, "", operand.expr(), Expr.of(Kind.NUMBER, slot.name()))));
  }

  private Optional<Suspect> notNumeric(String quoted, String operator) {
    Value told = text(quoted.replace("\\n", "\n").replace("\\t", "\t").replace("\\r", "\r"));
    List<Term> operands = distinct(operands(operator));
    return seen(operands, Suspect.Use.NUMBER, value -> isTold(value, told)).stream()
        .findFirst()
        .or(() -> having(operands.stream(), Suspect.Use.NUMBER, told));
  }

  private Optional<Suspect> divisor(String symbol) {
    Stream<Term> divisors = operators(symbol).map(each -> each.kid(1));
    return Nodes.only(
            distinct(divisors).stream()
                .filter(
                    each -> values.text(each).filter(text -> !text.matches("0*\\.?0*")).isEmpty()))
        .map(
            each ->
                new Suspect(
                    each,
                    Suspect.Use.NUMBER,
                    values.of(each).filter(value -> value.target() == null).orElse(text("0"))));
  }

  private Stream<Term> operators(String symbol) {
    return nodes.stream()
        .filter(
            each ->
                each.expr().is(Kind.OPERATOR, symbol)
                    || each.expr().is(Kind.ASSIGNMENT, symbol + "="));
  }

  /** Those of the operators that perl describes in these words. */
  private Stream<Term> operands(String description) {
    Matcher symbol = SYMBOL.matcher(description);
    String words = description.replaceFirst("^integer ", "");
    if (words.matches("(hash|array) (element|slice|or hash lookup)|exists|delete")) {
      return nodes.stream().filter(each -> each.expr().is(Kind.ELEMENT)).map(each -> each.kid(1));
    } else if (words.matches("(hash|array|scalar) dereference")) {
      return nodes.stream()
          .filter(each -> each.expr().is(Kind.DEREFERENCE))
          .map(each -> each.kid(0));
    }
    Stream<Term> users;
    if (words.matches("concatenation.*|string|regexp compilation|substitution iterator")) {
      users =
          Stream.concat(
              operators("."),
              nodes.stream()
                  .filter(
                      each ->
                          each.expr().is(Kind.INTERPOLATION)
                              || each.expr().is(Kind.BUILTIN, "sprintf")));
    } else if (words.matches("(pattern match|substitution|transliteration).*")) {
      users = nodes.stream().filter(each -> each.expr().is(Kind.MATCH));
    } else if (symbol.matches()) {
      users =
          operators(
              IntStream.rangeClosed(1, 3)
                  .mapToObj(symbol::group)
                  .filter(Objects::nonNull)
                  .findFirst()
                  .orElse(""));
    } else if (words.matches("range.*|foreach loop entry")) {
      users = operators("..");
    } else if (words.matches("(list|hash) assignment|anonymous hash.*")) {
      return Stream.empty();
    } else {
      String name = words.replaceFirst(" .*", "");
      users =
          nodes.stream()
              .filter(
                  each ->
                      each.expr().is(Kind.BUILTIN, name)
                          || (name.equals("join") && each.expr().is(Kind.INTERPOLATION)));
    }
    return users.flatMap(
        user ->
            user.expr().kidsFrom(user.expr().name().matches("[-+.]=") ? 1 : 0).stream()
                .map(user::with));
  }
}
