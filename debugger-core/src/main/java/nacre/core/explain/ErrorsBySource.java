package nacre.core.explain;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import nacre.core.classes.MethodResolution;
import nacre.core.classes.Stashes;
import nacre.core.explain.cause.Words;
import nacre.core.heap.NearNames;
import nacre.protocol.data.Frame;
import nacre.protocol.data.PackageSummary;
import nacre.protocol.data.Referent;
import nacre.protocol.data.Slot;
import nacre.protocol.data.Value;

/**
 * Finds the value behind one of the classic errors with objects in the text of the statement. That
 * is all that a recording of stops has, or one of the first release.
 */
final class ErrorsBySource {
  private static final Pattern MESSAGE =
      Pattern.compile("(?m)^((?:Can't|Not an?) .*?) at (.+?) line (\\d{1,9})\\b");
  private static final Pattern NO_METHOD =
      Pattern.compile(
          "Can't locate object method \"(\\w+)\" via package \"([^\"]*)\"( \\(perhaps.*)?");
  private static final Pattern NO_OBJECT =
      Pattern.compile("Can't call method \"(\\w+)\" (on unblessed|on an undefined|without a).*");
  private static final Pattern STRING_AS_REFERENCE =
      Pattern.compile("Can't use string \\(\"(.*)\"\\) as an? (HASH|ARRAY) ref .*");
  private static final Pattern WRONG_REFERENCE =
      Pattern.compile("Not an? (HASH|ARRAY|CODE) reference");

  private record Suspect(String perl, Value value) {}

  private final StopFacts facts;
  private final Frame frame;
  private final String statement;
  private final MethodResolution methods;
  private final Stashes stashes;

  private ErrorsBySource(StopFacts facts, Frame frame) {
    this.facts = facts;
    this.frame = frame;
    statement = facts.statement(frame);
    methods = facts.methods();
    stashes = methods.stashes();
  }

  /** Nothing unless the message names a statement that the stop is in. */
  static Optional<String> explain(StopFacts facts, String text) {
    Matcher message = MESSAGE.matcher(text.substring(Math.max(0, text.length() - 2000)));
    if (!message.find()) {
      return Optional.empty();
    }
    return facts.frames().stream()
        .filter(frame -> frame.location().file().equals(message.group(2)))
        .filter(frame -> frame.location().line() == Integer.parseInt(message.group(3)))
        .findFirst()
        .flatMap(frame -> new ErrorsBySource(facts, frame).of(message.group(1)));
  }

  private Optional<String> of(String error) {
    Matcher method = NO_METHOD.matcher(error);
    Matcher object = NO_OBJECT.matcher(error);
    Matcher string = STRING_AS_REFERENCE.matcher(error);
    Matcher reference = WRONG_REFERENCE.matcher(error);
    if (method.matches()) {
      return noMethod(method.group(1), method.group(2), method.group(3) != null);
    } else if (object.matches()) {
      return noObject(object.group(1), object.group(2));
    } else if (string.matches()) {
      return stringAsReference(string.group(1), string.group(2));
    }
    return reference.matches() ? wrongReference(reference.group(1)) : Optional.empty();
  }

  private Optional<String> noMethod(String method, String className, boolean isUnknown) {
    Optional<Suspect> invocant =
        only(
            invocants(method)
                .filter(
                    one -> className.equals(Words.classOf(one.value).orElse(one.value.text()))));
    if (isUnknown) {
      return Optional.of(
          invocant
              .map(
                  one ->
                      is(one)
                          + ", which Perl took for the name of a class. No such package is loaded.")
              .orElse(
                  "No package "
                      + className
                      + " is loaded. Check its spelling, or add `use "
                      + className
                      + ";`."));
    }
    return methods
        .find(className, method, false)
        .filter(search -> search.owner() == null)
        .map(
            search ->
                invocant.map(one -> is(one) + ", and there").orElse("There")
                    + " is no `%s` in %s.".formatted(method, Words.listed(search.passed(), "or"))
                    + elsewhere(method, className, search.passed()));
  }

  private String elsewhere(String method, String className, List<String> searched) {
    List<String> near =
        NearNames.of(
            method, searched.stream().flatMap(each -> stashes.subs(each).keySet().stream()));
    if (!near.isEmpty()) {
      return " Did you mean `" + near.get(0) + "`?";
    }
    List<String> owners =
        facts.state().packages().stream()
            .filter(each -> !each.library() && stashes.subs(each.name()).containsKey(method))
            .map(PackageSummary::name)
            .toList();
    if (owners.size() != 1) {
      return "";
    }
    String owner = owners.get(0);
    return methods.certainOrder(owner).contains(className)
        ? " Its subclass %s has one: was the object blessed into the wrong class?".formatted(owner)
        : " %s has one, but %s does not inherit from it.".formatted(owner, className);
  }

  private Optional<String> noObject(String method, String how) {
    Predicate<Value> fits =
        switch (how) {
          case "on unblessed" ->
              value -> value.target() != null && value.target().className() == null;
          case "on an undefined" -> value -> value.kind() == Value.Kind.UNDEF;
          default -> value -> value.kind() == Value.Kind.STRING && value.text().isEmpty();
        };
    Optional<Suspect> found = only(invocants(method).filter(one -> fits.test(one.value)));
    if (found.isEmpty()) {
      return chained(
          method, how.equals("on unblessed") ? "a reference that is not blessed" : "no object");
    }
    Suspect suspect = found.get();
    String start = is(suspect) + ", so it has no methods. ";
    return Optional.of(
        (start
                + (how.equals("on unblessed")
                    ? "It was never given to `bless`: did its constructor leave that out?"
                    : missingKey(suspect.perl).or(this::noArguments).orElse("")))
            .strip());
  }

  /** As in {@code $a->b->c}, when that is the only call of the method. */
  private Optional<String> chained(String method, String what) {
    String arrow = "\\s*->\\s*" + method + "\\b";
    Matcher chain =
        Pattern.compile("((?:" + StopFacts.PATH + "|[\\w:]+)(?:->\\w+(?:\\([^()]*\\))?)+)" + arrow)
            .matcher(statement);
    return chain.find() && Pattern.compile(arrow).matcher(statement).results().count() == 1
        ? Optional.of(
            "`%s` returned %s, so `%s` cannot be called on it."
                .formatted(chain.group(1), what, method))
        : Optional.empty();
  }

  private Optional<String> missingKey(String perl) {
    Matcher keyed = Pattern.compile("(.*?)(->)?\\{\\s*['\"]?(\\w+)['\"]?\\s*}").matcher(perl);
    if (!keyed.matches()) {
      return Optional.empty();
    }
    boolean isNamed = keyed.group(2) == null && keyed.group(1).matches("\\$\\w+");
    String key = keyed.group(3);
    return facts
        .read(frame, isNamed ? "%" + keyed.group(1).substring(1) : keyed.group(1))
        .map(Value::target)
        .map(hash -> facts.state().slots(hash.id(), 0, 500, 0))
        .filter(all -> all.slots().size() >= all.referent().size())
        .map(all -> all.slots().stream().map(Slot::name).toList())
        .filter(keys -> !keys.contains(key))
        .map(
            keys ->
                "There is no key '"
                    + key
                    + NearNames.of(key, keys.stream()).stream()
                        .findFirst()
                        .map(near -> "'. Did you mean '" + near + "'?")
                        .orElse("'."));
  }

  private Optional<String> noArguments() {
    return frame.argumentCount() == 0
        ? Optional.of(
            "`"
                + frame.location().sub()
                + "` was called with no arguments: was the arrow left out?")
        : Optional.empty();
  }

  private Optional<String> stringAsReference(String text, String type) {
    String thing = type.equals("HASH") ? "a hash" : "an array";
    return only(dereferenced(type)
            .filter(one -> one.value.target() == null && one.value.text().equals(text)))
        .map(
            one -> {
              boolean isFirst =
                  !frame.arguments().isEmpty() && frame.arguments().get(0).text().equals(text);
              String sub = Words.code(String.valueOf(frame.location().sub()));
              if (isFirst && frame.method()) {
                return "`%s` is the class name '%s', and not %s: %s was called on the class, but needs an object."
                    .formatted(one.perl, text, thing, sub);
              }
              return is(one)
                  + ", and not a reference to "
                  + thing
                  + (isFirst && one.perl.equals("$self")
                      ? ". That is the first argument of " + sub + ": was it called with no object?"
                      : ".");
            });
  }

  private Optional<String> wrongReference(String type) {
    Map<String, String> use = Map.of("HASH", "->{key}", "ARRAY", "->[index]", "CODE", "->()");
    return only(dereferenced(type)
            .filter(one -> one.value.target() != null && !one.value.target().type().equals(type)))
        .map(
            one -> {
              Referent target = requireNonNull(one.value.target());
              String real = Words.noun(target);
              String advice = use.get(target.type());
              return "`%s` refers to %s %s%s, but is used as %s.%s"
                  .formatted(
                      one.perl,
                      real.equals("array") ? "an" : "a",
                      real,
                      target.className() == null ? "" : " of class " + target.className(),
                      Map.of("HASH", "a hash", "ARRAY", "an array", "CODE", "a sub").get(type),
                      advice == null ? "" : " It takes `" + one.perl + advice + "`.");
            });
  }

  private Stream<Suspect> invocants(String method) {
    return suspects("(" + StopFacts.PATH + ")\\s*->\\s*" + method + "\\b");
  }

  /** The paths that the statement uses as references of a type, with every start of each. */
  private Stream<Suspect> dereferenced(String type) {
    String opening = Map.of("HASH", "{", "ARRAY", "[", "CODE", "(").getOrDefault(type, "");
    String sigil = Map.of("HASH", "%", "ARRAY", "@", "CODE", "&").getOrDefault(type, "");
    List<String> paths = new ArrayList<>();
    for (Matcher path = Pattern.compile(StopFacts.PATH).matcher(statement); path.find(); ) {
      for (int end = path.start() + 2; end <= path.end(); end++) {
        String start = statement.substring(path.start(), end);
        boolean isNested = start.endsWith("}") || start.endsWith("]");
        if (statement.startsWith("->" + opening, end)
            || statement.startsWith("->" + sigil + "*", end)
            || (isNested && statement.startsWith(opening, end))) {
          paths.add(start);
        }
      }
    }
    return Stream.concat(
        read(paths.stream()),
        suspects(Pattern.quote(sigil) + "(?:\\{\\s*(" + StopFacts.PATH + ")\\s*}|(\\$\\w+))"));
  }

  private Stream<Suspect> suspects(String pattern) {
    return read(
        Pattern.compile(pattern)
            .matcher(statement)
            .results()
            .map(found -> found.group(found.group(1) == null ? 2 : 1)));
  }

  private Stream<Suspect> read(Stream<String> paths) {
    return paths.flatMap(
        perl -> facts.read(frame, perl).map(value -> new Suspect(perl, value)).stream());
  }

  /** With two that fit, either may be innocent. */
  private static Optional<Suspect> only(Stream<Suspect> suspects) {
    List<Suspect> all = suspects.distinct().toList();
    return all.size() == 1 ? Optional.of(all.get(0)) : Optional.empty();
  }

  private static String is(Suspect suspect) {
    return Words.code(suspect.perl) + " is " + Words.describe(suspect.value);
  }
}
