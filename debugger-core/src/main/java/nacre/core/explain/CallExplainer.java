package nacre.core.explain;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import nacre.core.classes.MethodResolution;
import nacre.core.classes.Stashes;
import nacre.core.code.ProgramCode;
import nacre.core.explain.cause.Words;
import nacre.protocol.data.Expr;
import nacre.protocol.data.Frame;
import nacre.protocol.data.Referent;
import nacre.protocol.data.Value;
import nacre.protocol.data.Variable;
import org.jspecify.annotations.Nullable;

/** Says how the running sub came to be called, when its caller's text and its arguments agree. */
final class CallExplainer {
  private static final String TIE_METHODS =
      "FETCH|STORE|DELETE|EXISTS|CLEAR|FIRSTKEY|NEXTKEY|FETCHSIZE|STORESIZE|PUSH|POP|SHIFT|UNSHIFT";

  private final StopFacts facts;
  private final MethodResolution methods;
  private final Stashes stashes;
  private final Frame frame;
  private final Frame caller;
  private final String sub;
  private final String name;
  private final String call;

  private CallExplainer(StopFacts facts, Frame frame, Frame caller, String sub) {
    this.facts = facts;
    this.frame = frame;
    this.caller = caller;
    this.sub = sub;
    methods = facts.methods();
    stashes = methods.stashes();
    name = sub.replaceFirst("\\[.*", "").replaceFirst(".*::", "");
    call = caller.library() ? "" : withArrows(facts.statement(caller));
  }

  /** Only perl can tell whether {@code new Cat(...)} is a method call. */
  private String withArrows(String text) {
    if (!Pattern.compile("(?<![\\w>$])(?<!sub )" + Pattern.quote(name) + "\\s+[\\w$]")
        .matcher(text)
        .find()) {
      return text;
    }
    return new ProgramCode(facts.state())
        .at(caller.location()).stream()
            .flatMap(
                statement ->
                    statement
                        .nodes()
                        .filter(node -> node.is(Expr.Kind.METHOD_CALL, name))
                        .map(statement::text))
            .reduce((one, other) -> one + "; " + other)
            .orElse(text);
  }

  static Optional<String> explain(StopFacts facts) {
    List<Frame> frames =
        facts.frames().stream().dropWhile(each -> each.kind() == Frame.Kind.EVAL_BLOCK).toList();
    String sub = frames.size() < 2 ? null : frames.get(0).location().sub();
    if (sub == null || frames.get(0).kind() != Frame.Kind.SUB) {
      return Optional.empty();
    }
    CallExplainer calls = new CallExplainer(facts, frames.get(0), frames.get(1), sub);
    return calls
        .destructor()
        .or(calls::autoload)
        .or(calls::method)
        .or(calls::operator)
        .or(calls::tie)
        .or(calls::closure)
        .or(calls::function);
  }

  private Optional<String> invocantClass() {
    return frame.arguments().stream().findFirst().flatMap(Words::classOf);
  }

  /** Perl calls a destructor inside an eval of its own. */
  private Optional<String> destructor() {
    if (!name.equals("DESTROY") || caller.kind() != Frame.Kind.EVAL_BLOCK || call.contains(name)) {
      return Optional.empty();
    }
    String why =
        facts.phase().equals("DESTRUCT")
            ? "The program has ended with this %s object still alive"
            : "The last strong reference to this %s object has gone";
    return invocantClass()
        .map(
            className ->
                why.formatted(className) + ", so Perl calls `" + sub + "` before it frees it.");
  }

  private Optional<String> method() {
    Matcher arrow = arrow(name);
    String className = invocantClass().orElse(null);
    if (className == null || arrow == null || isCalledAsFunction()) {
      return Optional.empty();
    }
    boolean above = arrow.group(2) != null;
    String home = caller.location().packageName();
    return methods
        .find(above ? home : className, name, above)
        .filter(search -> search.sub() != null && sub.equals(search.sub().label()))
        .filter(search -> !mayHaveReblessed(requireNonNull(search.sub())))
        .map(
            search ->
                written(arrow, name)
                    + " found `"
                    + name
                    + "` in "
                    + search.owner()
                    + (above ? ", above " + home : "")
                    + (search.passed().isEmpty()
                        ? ""
                        : ", after looking in " + Words.classes(search.passed(), "and"))
                    + "; "
                    + firstArgument(arrow)
                    + " is the first argument.");
  }

  private Optional<String> autoload() {
    String className = invocantClass().orElse(null);
    if (!name.equals("AUTOLOAD") || className == null) {
      return Optional.empty();
    }
    String home = sub.substring(0, sub.lastIndexOf("::"));
    String asked = stashes.value(home, "$AUTOLOAD").map(Value::text).orElse("");
    String method = asked.replaceFirst(".*::", "");
    Matcher arrow = asked.equals(className + "::" + method) ? arrow(method) : null;
    return arrow == null
        ? Optional.empty()
        : methods
            .find(className, method, false)
            .filter(search -> search.owner() == null)
            .map(
                search ->
                    "%s found no `%s` in %s, so Perl called `%s` with `$AUTOLOAD` set to '%s'."
                        .formatted(
                            written(arrow, method),
                            method,
                            Words.classes(search.passed(), "or"),
                            sub,
                            asked));
  }

  /** Perl passes an overloaded operator both operands, and whether they were swapped. */
  private Optional<String> operator() {
    if (frame.argumentCount() < 3 || call.isEmpty() || isMentioned()) {
      return Optional.empty();
    }
    for (String className : invocantClass().map(methods::certainOrder).orElse(List.of())) {
      List<String> operators =
          stashes.subs(className).entrySet().stream()
              .filter(entry -> entry.getKey().startsWith("("))
              .filter(entry -> sub.equals(entry.getValue().label()))
              .map(entry -> Words.code(entry.getKey().substring(1)))
              .toList();
      if (operators.size() == 1) {
        return Optional.of(
            "%s overloads %s, so Perl called `%s` in place of that operator."
                .formatted(className, operators.get(0), name.equals("__ANON__") ? "sub" : sub));
      }
    }
    return Optional.empty();
  }

  private Optional<String> tie() {
    if (!name.matches(TIE_METHODS) || call.isEmpty() || isMentioned() || call.contains("->$")) {
      return Optional.empty();
    }
    return invocantClass()
        .filter(
            className ->
                methods.certainOrder(className).stream()
                    .flatMap(each -> stashes.subs(each).keySet().stream())
                    .anyMatch(method -> method.startsWith("TIE")))
        .map(
            className ->
                "Line %d uses a variable that is tied to this %s object, so Perl called `%s`."
                    .formatted(caller.location().line(), className, sub));
  }

  private Optional<String> closure() {
    List<String> held =
        facts.state().lexicals(frame.index()).stream()
            .filter(variable -> variable.scope() == Variable.Scope.CAPTURED)
            .map(CallExplainer::withValue)
            .sorted()
            .toList();
    return !name.equals("__ANON__") || held.isEmpty()
        ? Optional.empty()
        : Optional.of(
            "This sub is a closure: from the place where it was made, it keeps "
                + Words.listed(held, "and")
                + ".");
  }

  /** Worth a word only when the sub expects an invocant. */
  private Optional<String> function() {
    boolean expects =
        facts.state().lexicals(frame.index()).stream()
            .anyMatch(
                each ->
                    each.scope() == Variable.Scope.MY && each.name().matches("\\$(self|class)"));
    if (!expects || frame.method() || !isCalledAsFunction() || arrow(name) != null) {
      return Optional.empty();
    }
    return Optional.of(
        "`%s` was called with no arrow, so Perl added no class or object: %s."
            .formatted(
                sub,
                frame.arguments().isEmpty()
                    ? "it has no arguments"
                    : "its first argument is " + Words.describe(frame.arguments().get(0))));
  }

  /** The one call of this method in the caller's statement that fits the first argument. */
  private @Nullable Matcher arrow(String method) {
    Pattern pattern =
        Pattern.compile(
            "(?:(?<![\\w>$:}\\]])("
                + StopFacts.PATH
                + "|[A-Za-z_][\\w:]*))?\\s*->\\s*(SUPER::)?"
                + Pattern.quote(method)
                + "\\b");
    Map<String, Matcher> calls = new HashMap<>();
    for (Matcher each = pattern.matcher(call); each.find(); ) {
      Matcher copy = pattern.matcher(call);
      if (copy.find(each.start())) {
        calls.put(each.group(), copy);
      }
    }
    if (calls.size() > 1) {
      calls.values().removeIf(each -> each.group(1) != null && isAnother(each.group(1)));
    }
    return calls.size() == 1 ? calls.values().iterator().next() : null;
  }

  private boolean isAnother(String invocant) {
    return !frame.arguments().isEmpty()
        && (invocant.startsWith("$")
            ? facts.read(caller, invocant).filter(v -> !isFirstArgument(v)).isPresent()
            : !invocant.equals(frame.arguments().get(0).text()));
  }

  private boolean isFirstArgument(Value value) {
    Value first = frame.arguments().get(0);
    return (value.target() == null || first.target() == null)
        ? value.kind() == first.kind() && value.text().equals(first.text())
        : value.target().id() == first.target().id();
  }

  private static String written(Matcher arrow, String method) {
    String rest = "->" + requireNonNullElse(arrow.group(2), "") + method;
    return Words.code(requireNonNullElse(arrow.group(1), "") + rest);
  }

  private String firstArgument(Matcher arrow) {
    Value first = frame.arguments().get(0);
    if (arrow.group(1) != null && arrow.group(1).startsWith("$")) {
      return Words.code(arrow.group(1));
    }
    return first.target() == null ? "the class name " + Words.describe(first) : "the object";
  }

  private boolean isMentioned() {
    return Pattern.compile("\\b" + Pattern.quote(name) + "\\b").matcher(call).find();
  }

  private boolean isCalledAsFunction() {
    String plain = call.replaceAll("->\\s*[\\w:]+|\\bsub\\s+\\w+", "");
    return Pattern.compile("(?<![\\w$@%])" + Pattern.quote(name) + "\\s*\\(").matcher(plain).find();
  }

  /** The search began at the class that the object had when the call was made. */
  private boolean mayHaveReblessed(Referent code) {
    Matcher place = Pattern.compile(":(\\d{1,9})-\\d+$").matcher(String.valueOf(code.place()));
    return frame.arguments().get(0).target() != null
        && place.find()
        && facts
            .lines(frame, Integer.parseInt(place.group(1)), frame.location().line() - 1)
            .stream()
            .anyMatch(text -> text.matches(".*\\bbless\\W+(self|_)\\b.*"));
  }

  private static String withValue(Variable variable) {
    Value value = variable.value();
    return Words.code(variable.name())
        + (value.kind() == Value.Kind.AGGREGATE ? "" : " (now " + Words.describe(value) + ")");
  }
}
