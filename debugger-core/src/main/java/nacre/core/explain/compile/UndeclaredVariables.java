package nacre.core.explain.compile;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import nacre.core.code.Mistake;
import nacre.core.explain.compile.Declarations.Declaration;
import nacre.core.heap.NearNames;
import nacre.core.syntax.Token;
import nacre.core.syntax.Token.Kind;

/** Why {@code strict} refused a variable. */
final class UndeclaredVariables {
  private static final Set<String> INVOCANTS = Set.of("$self", "$class", "$this");
  private static final Pattern SUBSCRIPT =
      Pattern.compile("\\{[^{}\\n]{1,30}}|\\[[^\\]\\n]{1,30}]");

  private final Code code;
  private final Declarations declarations;
  private final String name;
  private final String word;
  private final Token use;
  private final int at;
  private final int line;

  private UndeclaredVariables(Code code, String name, Token use) {
    this.code = code;
    this.name = name;
    this.use = use;
    declarations = new Declarations(code);
    word = name.substring(1);
    at = code.at(use.start());
    line = code.lineAt(use.start());
  }

  /** Perl names the line on which a string or a statement ends, so the use may be above it. */
  static Optional<Mistake> explain(Code code, ErrorMessage error) {
    return error
        .match("(?:Global symbol|Variable) \"([$@%](\\w+))\"")
        .flatMap(
            found ->
                Stream.of(0, 1, -1, 2, 3, 4, 5, 6, 7, 8, 9, 10)
                    .flatMap(above -> uses(code, found.group(1), error.line() - above))
                    .findFirst()
                    .flatMap(use -> new UndeclaredVariables(code, found.group(1), use).explain()));
  }

  private static Stream<Token> uses(Code code, String name, int line) {
    return code.variables().stream()
        .filter(use -> code.lineAt(use.start()) == line && variableOf(code, use).equals(name))
        .filter(use -> !code.is(code.at(use.start()) - 1, "my", "our"));
  }

  /** The variable that perl looks for: {@code $h{k}} is a part of {@code %h}. */
  private static String variableOf(Code code, Token use) {
    String text = use.in(code.source());
    String word = text.replaceAll("[$@%&#{}]", "");
    char next = code.source().charAt(use.end());
    if (text.matches("(\\$#|[$@%&])\\$.*")) {
      return "$" + word;
    } else if (next == '[' || text.startsWith("$#")) {
      return "@" + word;
    }
    return (next == '{' ? '%' : text.charAt(0)) + word;
  }

  private Optional<Mistake> explain() {
    return parameter()
        .or(this::unbracketedList)
        .or(this::otherSigil)
        .or(this::address)
        .or(this::invocant)
        .or(this::outOfScope)
        .or(this::nearName)
        .or(this::declaredLater)
        .or(this::neverDeclared);
  }

  private Optional<Mistake> parameter() {
    return declarations
        .named(name)
        .filter(each -> each.isParameter() && each.isVisibleAt(at))
        .findFirst()
        .flatMap(
            each -> {
              int open = code.parent(each.token());
              String list =
                  code.source().substring(code.start(open), code.start(code.partner(open)) + 1);
              return code.mistake(
                  code.line(open),
                  "Without the feature `signatures`, `%s` after `sub` is a prototype, which declares no parameters. Add `use feature 'signatures';`, or drop it and begin the sub with `my %1$s = @_;`.",
                  list);
            });
  }

  private Optional<Mistake> unbracketedList() {
    int first = at;
    while (code.is(first - 1, ",") && code.kind(first - 2) == Kind.VARIABLE) {
      first -= 2;
    }
    return first < at && code.is(first - 1, "my", "our") && code.startsStatement(first - 1)
        ? code.mistake(
            line,
            "Without brackets, `%s` declares only `%s`, and not `%s`. Put the list in brackets: `%1$s (%2$s, …)`.",
            code.text(first - 1),
            code.text(first),
            name)
        : Optional.empty();
  }

  private Optional<Mistake> otherSigil() {
    Matcher found = SUBSCRIPT.matcher(code.source()).region(use.end(), code.source().length());
    String subscript = found.lookingAt() ? found.group() : "";
    String written = use.in(code.source()) + subscript;
    return visible()
        .filter(each -> each.name().substring(1).equals(word) && !each.name().equals(name))
        .reduce((earlier, later) -> later)
        .flatMap(
            other ->
                code.mistake(
                    line,
                    "`%s` %s `%s`, but line %d declares %s `%s`, which is another variable. %s",
                    written,
                    subscript.isEmpty() ? "means " + noun(name) : "is a part of " + noun(name),
                    name,
                    code.line(other.token()),
                    noun(other.name()),
                    other.name(),
                    advice(other.name(), subscript)));
  }

  private String advice(String declared, String subscript) {
    String after = code.source().substring(use.end());
    boolean isHash = declared.startsWith("%");
    if (declared.startsWith("$")) {
      return !subscript.isEmpty() && use.in(code.source()).startsWith("$")
          ? "To go through the reference in it, write `%s->%s`.".formatted(declared, subscript)
          : "To go through a reference in it, write `%s%s`."
              .formatted(use.in(code.source()).replace(word, ""), declared + subscript);
    } else if (after.startsWith(isHash ? "->{" : "->[")) {
      return "It is no reference, so leave out the arrow: `$%s%s`."
          .formatted(word, isHash ? "{…}" : "[…]");
    } else if (!subscript.isEmpty()) {
      return "Its elements take %s: `$%s%s%s%s`."
          .formatted(
              isHash ? "braces" : "square brackets",
              word,
              isHash ? "{" : "[",
              subscript.substring(1, subscript.length() - 1),
              isHash ? "}" : "]");
    }
    return "Write `%s` for all of it, or `$%s%s` for one element."
        .formatted(declared, word, isHash ? "{key}" : "[index]");
  }

  private static String noun(String variable) {
    return switch (variable.charAt(0)) {
      case '%' -> "the hash";
      case '@' -> "the array";
      default -> "the scalar";
    };
  }

  private Optional<Mistake> address() {
    return isInString()
            && name.startsWith("@")
            && Character.isLetterOrDigit(code.source().charAt(use.start() - 1))
        ? code.mistake(
            line,
            "Inside double quotes `%s` is an array. For the sign itself write `\\@`, or use single quotes.",
            name)
        : Optional.empty();
  }

  /** A sub that reads no arguments, and is a method by the name that it uses or by its calls. */
  private Optional<Mistake> invocant() {
    int sub = code.subAround(at).orElse(-1);
    if (sub < 0 || !name.startsWith("$") || nearest().isPresent()) {
      return Optional.empty();
    }
    boolean isCalledOnIt =
        code.all()
            .anyMatch(
                i -> code.is(i, name) && code.is(i + 1, "->") && code.is(i + 2, code.text(sub)));
    boolean readsArguments =
        code.all()
            .filter(i -> i > sub && code.subAround(i).orElse(-1) == sub)
            .anyMatch(i -> code.is(i, "shift", "@_") || (code.is(i, "$_") && code.is(i + 1, "[")));
    if (code.is(at + 1, "=") || !(INVOCANTS.contains(name) || (isCalledOnIt && !readsArguments))) {
      return Optional.empty();
    } else if (name.equals("$self") && code.is(sub, "new")) {
      return Optional.empty();
    }
    return INVOCANTS.contains(name)
        ? code.mistake(
            line,
            "`%s` never takes `%s` from its arguments. Perl passes the invocant as the first of them, and does not name it: begin the sub with `my %2$s = shift;`.",
            code.text(sub),
            name)
        : code.mistake(
            line,
            "`%s` is the caller's variable, which `%s` cannot see. A method gets its object as its first argument: begin the sub with `my $self = shift;`, and use `$self`.",
            name,
            code.text(sub));
  }

  private Optional<Mistake> outOfScope() {
    return declarations
        .named(name)
        .filter(each -> each.token() < at && !each.isVisibleAt(at))
        .filter(
            each -> code.subAround(each.token()).equals(code.subAround(at)) || nearest().isEmpty())
        .reduce((earlier, later) -> later)
        .flatMap(
            each -> {
              int declared = code.line(each.token());
              Optional<Integer> sub = code.subAround(each.token());
              if (at < each.from()) {
                return code.mistake(
                    line,
                    "`%s` is used in the statement that declares it, and a variable can be seen only from the next statement on. Declare it in a statement of its own.",
                    name);
              } else if (sub.isPresent() && !sub.equals(code.subAround(at))) {
                return code.mistake(
                    line,
                    "`%s` is declared at line %d inside `%s`, and exists only there. Pass its value as an argument, or return it.",
                    name,
                    declared,
                    code.text(sub.get()));
              }
              return code.mistake(
                  line,
                  "`%s` is declared at line %d, and exists only until its block ends at line %d. To use its value afterwards, declare a variable before that block, and assign to it inside without `my`.",
                  name,
                  declared,
                  code.line(each.to()));
            });
  }

  private Optional<Declaration> nearest() {
    List<String> near =
        NearNames.of(
            word,
            visible()
                .filter(each -> each.name().charAt(0) == name.charAt(0))
                .map(each -> each.name().substring(1)));
    return visible()
        .filter(each -> !near.isEmpty() && each.name().equals(name.charAt(0) + near.get(0)))
        .findFirst();
  }

  private Optional<Mistake> nearName() {
    return nearest()
        .filter(each -> declarations.named(name).noneMatch(this::isLaterInScope))
        .flatMap(
            each ->
                code.mistake(
                    line,
                    "`%s` is not declared, but line %d declares `%s`. Is it misspelt?",
                    name,
                    code.line(each.token()),
                    each.name()));
  }

  private boolean isLaterInScope(Declaration each) {
    return each.token() > at && code.parent(each.from()) < at;
  }

  private Optional<Mistake> declaredLater() {
    return declarations
        .named(name)
        .filter(this::isLaterInScope)
        .findFirst()
        .flatMap(
            each ->
                code.mistake(
                    line,
                    "`%s` is declared only later, at line %d, and cannot be seen above that. %s",
                    name,
                    code.line(each.token()),
                    code.subAround(at).equals(code.subAround(each.token()))
                        ? "Move the declaration up."
                        : "Pass it to the sub as an argument."));
  }

  private Optional<Mistake> neverDeclared() {
    if (Set.of("@ISA", "@EXPORT", "@EXPORT_OK", "$VERSION", "$AUTOLOAD").contains(name)) {
      return code.mistake(
          line, "`%s` has to be a package variable. Declare it with `our %1$s`.", name);
    } else if (code.is(at - 1, "local")) {
      return code.mistake(
          line,
          "`local` does not declare `%s`. Use `my`, or declare a package variable with `our` first.",
          name);
    } else if (code.is(at - 1, "for", "foreach")) {
      return code.mistake(
          line, "The loop's variable is not declared. Write `%s my %s`.", code.text(at - 1), name);
    }
    int list = code.is(code.parent(at), "(") ? code.partner(code.parent(at)) : at;
    boolean isAssigned = !isInString() && (code.is(at + 1, "=") || code.is(list + 1, "="));
    return isAssigned && code.text(at).equals(name)
        ? code.mistake(
            line, "`%s` is assigned, but never declared. Put `my` before its first use.", name)
        : code.mistake(
            line,
            "Nothing declares `%s` where line %d can see it, or gives it a value.",
            name,
            line);
  }

  private boolean isInString() {
    return code.kind(at) != Kind.VARIABLE;
  }

  private Stream<Declaration> visible() {
    return declarations.all().filter(each -> each.isVisibleAt(at));
  }
}
