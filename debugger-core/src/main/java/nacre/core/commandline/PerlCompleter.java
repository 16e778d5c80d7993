package nacre.core.commandline;

import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import nacre.core.classes.MethodResolution;
import nacre.core.command.CommandContext;
import nacre.core.command.data.MyCommand;
import nacre.core.value.PerlText;
import nacre.protocol.data.PackageSummary;
import nacre.protocol.data.Slot;
import nacre.protocol.data.Value;
import nacre.protocol.data.Variable;
import nacre.protocol.message.Inspect.Evaluate;

/** Completes Perl from what the stopped program holds. It looks things up and never runs them. */
final class PerlCompleter {
  private static final int MOST_KEYS = 20_000;

  /** A variable and literal subscripts: all that can be looked up without running code. */
  private static final String PATH = "\\$[\\w:]+(?:(?:->)?(?:\\{[^{}]*\\}|\\[[^\\[\\]]*\\]))*";

  private static final Pattern KEY = Pattern.compile("(" + PATH + ")(->)?\\{(['\"]?[^{}$'\"]*)$");
  private static final Pattern METHOD = Pattern.compile("(" + PATH + "|[A-Za-z_][\\w:]*)->(\\w*)$");
  private static final Pattern VARIABLE = Pattern.compile("([$@%])([\\w:]*)$");
  private static final Pattern WORD = Pattern.compile("[\\w:]*$");

  private final CommandContext context;

  PerlCompleter(CommandContext context) {
    this.context = context;
  }

  Completion complete(String text) {
    Matcher key = KEY.matcher(text);
    if (key.find()) {
      boolean plainHash = key.group(2) == null && key.group(1).matches("\\$[\\w:]+");
      String hash = plainHash ? "%" + key.group(1).substring(1) : key.group(1);
      return keys(text, key.start(3), hash);
    }
    Matcher method = METHOD.matcher(text);
    if (method.find()) {
      return Completer.choose(text, method.start(2), methods(method.group(1)));
    }
    Matcher variable = VARIABLE.matcher(text);
    if (variable.find()) {
      return Completer.choose(
          text, variable.start(), variables(variable.group(1).charAt(0), variable.group(2)));
    }
    Matcher word = WORD.matcher(text);
    int start = word.find() ? word.start() : text.length();
    return Completer.choose(
        text, start, Stream.concat(names(text.substring(start), '&'), packages()));
  }

  Stream<String> packages() {
    return context.state().packages().stream().map(PackageSummary::name);
  }

  /** The names with this sigil in the package that was typed, or else the current one. */
  Stream<String> names(String typed, char sigil) {
    String qualifier = typed.substring(0, typed.contains("::") ? typed.lastIndexOf("::") + 2 : 0);
    String packageName =
        qualifier.isEmpty()
            ? context.packageName()
            : qualifier.substring(0, qualifier.length() - 2);
    Stream<String> own =
        context.state().symbols(packageName.isEmpty() ? "main" : packageName).stream()
            .flatMap(symbol -> symbol.variables().stream())
            .map(Variable::name)
            .filter(name -> fits(sigil, name) && name.substring(1).matches("\\w+"))
            .map(name -> qualifier + name.substring(1));
    // A package that is complete as it stands needs no "::" offered beside it.
    return typed.isEmpty() || sigil == '&'
        ? Stream.concat(own, typed.isEmpty() ? Stream.empty() : packages())
        : Stream.concat(own, packages().map(name -> name + "::"));
  }

  private Stream<String> variables(char sigil, String typed) {
    Stream<String> lexicals =
        Stream.concat(
                context.location().stream()
                    .flatMap(here -> context.state().lexicals(context.frame()).stream()),
                MyCommand.variables(context).stream())
            .map(Variable::name)
            .filter(name -> fits(sigil, name))
            .map(name -> name.substring(1));
    Stream<String> everywhere =
        typed.isEmpty()
            ? Stream.empty()
            : Stream.of("%ENV", "%SIG", "%INC", "@INC", "@ARGV")
                .filter(name -> fits(sigil, name))
                .map(name -> name.substring(1));
    return Stream.of(lexicals, everywhere, names(typed, sigil))
        .flatMap(names -> names)
        .map(name -> sigil + name);
  }

  /** A {@code $} also starts an element of an array or hash. */
  private static boolean fits(char sigil, String name) {
    return name.charAt(0) == sigil || (sigil == '$' && name.charAt(0) != '&');
  }

  private Completion keys(String text, int start, String hash) {
    String typed = text.substring(start);
    Stream<String> keys =
        lookUp(hash).map(Value::target).stream()
            .flatMap(target -> context.state().slots(target.id(), 0, MOST_KEYS, 0).slots().stream())
            .filter(slot -> slot.role() == Slot.Role.KEY)
            .map(Slot::name);
    if (typed.startsWith("\"")) {
      return Completer.choose(
          text, start, keys.map(key -> '"' + key.replaceAll("[\"\\\\$@]", "\\\\$0") + "\"}"));
    }
    if (typed.startsWith("'")) {
      return Completer.choose(text, start, keys.map(key -> PerlText.literal(key) + "}"));
    }
    return new Completion(
        start,
        keys.filter(key -> key.startsWith(typed))
            .map(key -> PerlText.keySubscript(key).substring(1))
            .sorted()
            .toList());
  }

  private Stream<String> methods(String invocant) {
    Optional<String> className =
        invocant.startsWith("$")
            ? lookUp(invocant)
                .map(value -> value.target() == null ? value.text() : value.target().className())
            : Optional.of(invocant);
    return className.filter(name -> !name.isEmpty()).stream()
        .flatMap(name -> MethodResolution.at(context.stop()).methods(name).stream())
        .map(MethodResolution.Method::name)
        .filter(name -> name.matches("\\w+"));
  }

  private Optional<Value> lookUp(String path) {
    return context.stop().evaluate(context.frame(), path, Evaluate.Mode.PATH).values().stream()
        .findFirst();
  }
}
