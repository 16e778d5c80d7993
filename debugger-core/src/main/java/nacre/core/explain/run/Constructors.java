package nacre.core.explain.run;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import nacre.core.code.Mistake;
import nacre.core.explain.cause.Nodes;
import nacre.core.explain.cause.Words;
import nacre.core.recording.Recording;
import nacre.protocol.data.Expr.Flag;
import nacre.protocol.data.Expr.Kind;
import nacre.protocol.data.Value;

/** A {@code bless} that is wrong or missing, and objects that share what each should have. */
final class Constructors {
  static final Rules RULES =
      new Rules(
          List.of(
              Constructors::classInBraces,
              Constructors::strangeClass,
              Constructors::parentsObjectDropped),
          List.of(
              Constructors::noObject,
              Constructors::fixedClass,
              Constructors::sameObject,
              Constructors::sharedField,
              Constructors::fieldInClassVariable));

  private Constructors() {}

  private static boolean isBless(Site site) {
    return site.is(Kind.BUILTIN, "bless");
  }

  private static Optional<Mistake> classInBraces(Site site) {
    Site hash = site.kid(0);
    return isBless(site)
            && site.kids().size() == 1
            && hash.is(Kind.ANONYMOUS_HASH)
            && hash.kids().size() == 2
            && hash.kid(0).values().anyMatch(Values::isReference)
        ? site.mistake(
            "The braces make a new hash, with `%s` as a key, and `bless` blesses that in place of the object. Use round brackets: `bless(%1$s, %s)`.",
            hash.kid(0), hash.kid(1))
        : Optional.empty();
  }

  private static Optional<Mistake> strangeClass(Site site) {
    if (!isBless(site) || !site.isUnconditional() || !site.kid(1).is(Kind.STRING)) {
      return Optional.empty();
    }
    String named = site.kid(1).name();
    String own = site.statement.packageName();
    if (named.matches("\\$\\w+")) {
      return site.mistake(
          "In single quotes `%s` is only text, so the object gets a class of that very name. Remove the quotes.",
          named);
    }
    return site.run.defines(named)
        ? Optional.empty()
        : Names.near(named, Stream.of(own))
            .flatMap(
                near ->
                    site.mistake(
                        "The object is blessed into `%s`, which has no methods: this package is `%s`. Bless it into the class that the constructor was given.",
                        named, own));
  }

  private static Optional<Mistake> parentsObjectDropped(Site site) {
    return site.is(Kind.METHOD_CALL, "SUPER::new") && site.isVoid() && site.statement.isInSub()
        ? site.mistake(
            "`SUPER::new` makes and returns another object, which is thrown away here with all its fields. Keep it as the object: `my $self = $class->SUPER::new(…);`.")
        : Optional.empty();
  }

  private static boolean isConstructor(Call call) {
    return call.name().equals("new")
        && call.site().filter(site -> site.is(Kind.METHOD_CALL)).isPresent();
  }

  private static Optional<Mistake> noObject(Call call) {
    Value result = call.result().orElse(null);
    if (!isConstructor(call)
        || result == null
        || call.last == null
        || Values.isObject(result)
        || Values.isFalse(result)) {
      return Optional.empty();
    } else if (call.nodes().anyMatch(each -> isBless(each) && !each.executions().isEmpty())) {
      return call.last.root.mistake(
          "`new` returns the value of this statement, %s, and not the object that it blessed. End it with `return $self;`.",
          result);
    }
    return Values.isReference(result) && call.nodes().noneMatch(each -> Nodes.isCall(each.node))
        ? call.last.root.mistake(
            "`new` returns %s that was never given to `bless`, so it is no object and has no methods. Return `bless $self, $class`.",
            result)
        : Optional.empty();
  }

  private static Optional<Mistake> fixedClass(Call call) {
    Site bless = Nodes.only(call.nodes().filter(Constructors::isBless)).orElse(null);
    if (bless == null
        || !(bless.kids().size() == 1 || bless.kid(1).is(Kind.STRING))
        || !isConstructor(call)) {
      return Optional.empty();
    }
    String asked = call.invocantClass().orElse("");
    String got = call.result().filter(Values::isObject).flatMap(Words::classOf).orElse(asked);
    boolean isBlessedAgain =
        call.caller != null
            && call.caller.within != null
            && call.caller.within.nodes().anyMatch(Constructors::isBless);
    return !asked.equals(got)
            && !isBlessedAgain
            && bless.run.ancestry(call.step, asked).contains(got)
        ? bless.mistake(
            "`new` was called for %s, but made an object of class %s, because %s. The methods of %1$s are never found. Bless into the class that was passed: `bless …, $class`.",
            asked,
            got,
            bless.kids().size() == 1
                ? "`bless` with one argument uses the package that it is written in"
                : "the class is written into the `bless`")
        : Optional.empty();
  }

  /** The call before this one of the same constructor, if it was given other arguments. */
  private static Optional<Call> earlier(Call call) {
    int index = call.siblings().indexOf(call);
    return index < 1 || !isConstructor(call)
        ? Optional.empty()
        : Optional.of(call.siblings().get(index - 1));
  }

  private static boolean isOutside(Site variable) {
    return variable.is(Kind.VARIABLE)
        && (variable.node.has(Flag.CAPTURED) || variable.name().contains("::"));
  }

  private static Optional<Mistake> sameObject(Call call) {
    Site bless = Nodes.only(call.nodes().filter(Constructors::isBless)).orElse(null);
    Call before = earlier(call).orElse(null);
    if (bless == null || before == null || bless.executions().size() < 2) {
      return Optional.empty();
    }
    long id = call.result().map(Values::id).orElse(0L);
    Recording recording = bless.run.recording;
    boolean isSame =
        id != 0
            && before.result().map(Values::id).orElse(0L) == id
            && recording.state(call.step).birthOf(id).orElse(call.step) <= before.step;
    return isSame && call.nodes().noneMatch(Site::isTested)
        ? bless.mistake(
            "Each call of `new` blesses the same %s, which was made outside the sub, so all the objects are one. Make a fresh one inside `new`, as with `my $self = {};`.",
            call.result().map(Value::target).map(Words::noun).orElse("value"))
        : Optional.empty();
  }

  /**
   * An array or hash from outside the constructor, into which a method then puts one object's data.
   */
  private static Optional<Mistake> sharedField(Call call) {
    if (earlier(call).isEmpty()) {
      return Optional.empty();
    }
    Map<String, Long> mine = fields(call);
    Map<String, Long> theirs = fields(earlier(call).orElseThrow());
    Set<Long> passed =
        call.frame().arguments().stream().map(Values::id).collect(Collectors.toSet());
    for (Site change :
        call.first
            .run
            .sites()
            .filter(each -> each.is(Kind.DEREFERENCE) && each.isModified())
            .toList()) {
      Site field = change.kid(0);
      Long id = mine.get(field.kid(1).name());
      if (id != null
          && id.equals(theirs.get(field.kid(1).name()))
          && !passed.contains(id)
          && !change.executions().isEmpty()
          && field.values().anyMatch(value -> Values.id(value) == id)
          && call.first.run.recording.state(call.step).birthOf(id).orElse(call.step)
              <= earlier(call).orElseThrow().step) {
        return Nodes.only(
                call.nodes().filter(Constructors::isOutside).filter(each -> !each.isModified()))
            .filter(
                source ->
                    !source.name().matches("(?i).*(shared|cache|registry|all|global|pool|log).*"))
            .flatMap(
                source ->
                    source.mistake(
                        "Every object gets the same reference in its field `%s`, from `%s`, so what %s changes for one object changes for all. Give each its own, with `[]` or `{}` inside `new`.",
                        field.kid(1).name(), source, change.placeFrom(source)));
      }
    }
    return Optional.empty();
  }

  /** The references in the object that a call returned, by key. */
  private static Map<String, Long> fields(Call call) {
    Map<String, Long> fields = new HashMap<>();
    Execution after = call.caller == null ? null : call.caller.next;
    if (after != null) {
      call.result().flatMap(after::slots).stream()
          .flatMap(List::stream)
          .filter(slot -> Values.isReference(slot.value()) && !Values.isObject(slot.value()))
          .forEach(slot -> fields.put(slot.name(), Values.id(slot.value())));
    }
    return fields;
  }

  private static Optional<Mistake> fieldInClassVariable(Call call) {
    Call before = earlier(call).orElse(null);
    if (before == null || before.argument(1).equals(call.argument(1))) {
      return Optional.empty();
    }
    return call.nodes()
        .filter(
            each -> isOutside(each) && each.isAssigned() && each.user().is(Kind.ASSIGNMENT, "="))
        .filter(
            each ->
                !each.node.has(Flag.LOCAL)
                    && each.isUnconditional()
                    && !each.name().matches("(?i).*(last|latest|current|prev).*"))
        .flatMap(
            variable ->
                variable
                    .reads()
                    .filter(use -> !use.sharesSubWith(variable))
                    .filter(
                        use ->
                            use.executions().stream()
                                .anyMatch(
                                    run ->
                                        run.step > call.step
                                            && run.within != null
                                            && isOn(run.within, before)
                                            && !isOn(run.within, call)))
                    .flatMap(
                        use ->
                            variable
                                .mistake(
                                    "`%s` is one variable for the whole class, so each `new` overwrites it, and at %s an earlier object reads a later one's value. %s",
                                    variable,
                                    use.placeFrom(variable),
                                    Names.isInvocant(variable.name())
                                        ? "Declare it with `my` in each sub, and have each method take it with `shift`."
                                        : "Keep it in the object: `$self->{"
                                            + variable.word()
                                            + "}`.")
                                .stream()))
        .findFirst();
  }

  private static boolean isOn(Call method, Call constructor) {
    return method
        .argument(0)
        .filter(Values::isObject)
        .map(Values::id)
        .filter(id -> constructor.result().map(Values::id).equals(Optional.of(id)))
        .isPresent();
  }
}
