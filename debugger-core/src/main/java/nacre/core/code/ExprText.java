package nacre.core.code;

import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.Set;
import nacre.core.value.PerlText;
import nacre.protocol.data.Expr;
import nacre.protocol.data.Expr.Flag;
import nacre.protocol.data.Expr.Kind;

/** Writes an expression as Perl on one line, in the spelling that perlref recommends. */
public final class ExprText {
  private static final Set<Kind> COMPOUND = Set.of(Kind.OPERATOR, Kind.ASSIGNMENT, Kind.MATCH);

  private final String packageName;

  private ExprText(String packageName) {
    this.packageName = packageName;
  }

  /** As it would be written in a package, whose own names need no qualifying. */
  public static String of(Expr expr, String packageName) {
    return PerlText.printable(new ExprText(packageName).text(expr));
  }

  private String text(Expr expr) {
    String name = expr.name();
    return switch (expr.kind()) {
      case BLOCK -> "{ " + joined(expr.kids(), "; ") + " }";
      case STATEMENT -> new ExprText(name).joined(expr.kids(), "; ");
      case SIGNATURE -> expr.kids().stream().map(Expr::name).collect(joining(", ", "(", ")"));
      case IF, WHILE -> conditional(expr);
      case FOREACH -> "for " + joined(expr.kids(), " ");
      case RETURN ->
          ("return " + (expr.kids().size() > 1 ? list(expr.kids()) : items(expr))).strip();
      case VARIABLE -> declarator(expr) + expr.sigil() + bareName(expr);
      case NUMBER -> name;
      case STRING -> expr.has(Flag.BAREWORD) ? name : PerlText.readableLiteral(name);
      case INTERPOLATION -> "\"" + interpolated(expr) + "\"";
      case ELEMENT -> declarator(expr) + element(expr);
      case SLICE -> slice(expr);
      case DEREFERENCE -> name + braced(expr.kid(0));
      case REFERENCE -> "\\" + operand(expr.kid(0));
      case LIST -> declaredList(expr);
      case ANONYMOUS_ARRAY -> "[" + items(expr) + "]";
      case ANONYMOUS_HASH -> expr.kids().isEmpty() ? "{}" : "{ " + pairs(expr.kids()) + " }";
      case ANONYMOUS_SUB -> "sub {...}";
      case ASSIGNMENT -> side(expr.kid(0), true) + " " + name + " " + side(expr.kid(1), false);
      case CALL, CODE_CALL, METHOD_CALL, DYNAMIC_METHOD_CALL -> call(expr);
      case OPERATOR -> operator(expr);
      case MATCH -> match(expr);
      case BUILTIN -> builtin(expr);
      case OTHER -> "...";
    };
  }

  private String joined(List<Expr> exprs, String between) {
    return exprs.stream().map(this::text).collect(joining(between));
  }

  private String items(Expr expr) {
    return joined(expr.kids(), ", ");
  }

  private String list(List<Expr> items) {
    StringBuilder text = new StringBuilder("(");
    for (int at = 0; at < items.size(); at++) {
      Expr item = items.get(at);
      text.append(text(item));
      if (at < items.size() - 1) {
        text.append(item.is(Kind.STRING) && item.has(Flag.BAREWORD) ? " => " : ", ");
      }
    }
    return text + ")";
  }

  private String pairs(List<Expr> items) {
    if (items.size() % 2 != 0) {
      return joined(items, ", ");
    }
    StringBuilder text = new StringBuilder();
    for (int at = 0; at < items.size(); at += 2) {
      text.append(at == 0 ? "" : ", ").append(key(items.get(at)));
      text.append(items.get(at).is(Kind.STRING) ? " => " : ", ").append(text(items.get(at + 1)));
    }
    return text.toString();
  }

  private String declaredList(Expr list) {
    boolean isMy =
        !list.kids().isEmpty()
            && list.kids().stream().allMatch(kid -> declarator(kid).equals("my "));
    return isMy
        ? list.kids().stream().map(Expr::name).collect(joining(", ", "my (", ")"))
        : list(list.kids());
  }

  /** A side of an assignment, without parentheses that would change nothing. */
  private String side(Expr expr, boolean isTarget) {
    Expr only = expr.kid(0);
    boolean isPlain =
        only.sigil().matches("[@%]")
            || (!isTarget && (only.is(Kind.BUILTIN) || only.kind().name().endsWith("CALL")));
    return text(expr.is(Kind.LIST) && expr.kids().size() == 1 && isPlain ? only : expr);
  }

  private static String declarator(Expr expr) {
    if (expr.has(Flag.LOCAL)) {
      return "local ";
    }
    return expr.has(Flag.DECLARED) ? (expr.slot() > 0 ? "my " : "our ") : "";
  }

  private String bareName(Expr variable) {
    return unqualified(variable.name().substring(variable.sigil().length()));
  }

  private String unqualified(String name) {
    String prefix = packageName + "::";
    return name.startsWith(prefix) && name.indexOf("::", prefix.length()) < 0
        ? name.substring(prefix.length())
        : name;
  }

  private String braced(Expr reference) {
    return reference.is(Kind.VARIABLE) && reference.sigil().equals("$")
        ? text(reference)
        : "{" + text(reference) + "}";
  }

  private String key(Expr key) {
    if (!key.is(Kind.STRING)) {
      return text(key);
    }
    String subscript = PerlText.keySubscript(key.name());
    return subscript.substring(1, subscript.length() - 1);
  }

  private String element(Expr element) {
    Expr container = element.kid(0);
    String subscript =
        container.sigil().equals("%")
            ? "{" + key(element.kid(1)) + "}"
            : "[" + text(element.kid(1)) + "]";
    if (container.is(Kind.VARIABLE)) {
      return "$" + bareName(container) + subscript;
    }
    Expr reference = container.kid(0);
    return operand(reference) + (reference.is(Kind.ELEMENT) ? "" : "->") + subscript;
  }

  private String slice(Expr slice) {
    Expr container = slice.kid(0);
    String indexes = items(slice.kid(1));
    return slice.name()
        + (container.is(Kind.VARIABLE) ? bareName(container) : braced(container.kid(0)))
        + (container.sigil().equals("%") ? "{" + indexes + "}" : "[" + indexes + "]");
  }

  private String interpolated(Expr string) {
    if (string.is(Kind.STRING)) {
      return string.name().replace("\n", "\\n").replace("\t", "\\t");
    }
    return string.kids().stream()
        .map(
            part ->
                part.is(Kind.STRING)
                    ? part.name().replaceAll("[\"$@]", "\\\\$0").replace("\n", "\\n")
                    : text(part.is(Kind.BUILTIN, "join") ? part.lastKid() : part))
        .collect(joining());
  }

  private String call(Expr call) {
    int first = call.is(Kind.CALL) ? 0 : call.is(Kind.DYNAMIC_METHOD_CALL) ? 2 : 1;
    List<Expr> arguments = call.kidsFrom(first);
    if (call.has(Flag.SHARES_ARGUMENTS)) {
      return "&" + (call.is(Kind.CALL) ? unqualified(call.name()) : braced(call.kid(0)));
    } else if (call.is(Kind.CALL)) {
      return unqualified(call.name()) + list(arguments);
    } else if (call.is(Kind.CODE_CALL)) {
      return operand(call.kid(0)) + "->" + list(arguments);
    }
    return operand(call.kid(0))
        + "->"
        + (call.is(Kind.METHOD_CALL) ? call.name() : text(call.kid(1)))
        + (arguments.isEmpty() ? "" : list(arguments));
  }

  private String operand(Expr expr) {
    return COMPOUND.contains(expr.kind()) && expr.kids().size() > 1
        ? "(" + text(expr) + ")"
        : text(expr);
  }

  private String operator(Expr expr) {
    String first = operand(expr.kid(0));
    if (expr.kids().size() == 1) {
      return expr.has(Flag.POSTFIX) ? first + expr.name() : expr.name() + first;
    } else if (expr.name().equals("?:")) {
      return first + " ? " + operand(expr.kid(1)) + " : " + operand(expr.kid(2));
    }
    return expr.kids().stream().map(this::operand).collect(joining(" " + expr.name() + " "));
  }

  private String match(Expr match) {
    String pattern = "/" + interpolated(match.kid(1)) + "/";
    return operand(match.kid(0))
        + " =~ "
        + (match.name().equals("m") ? pattern : match.name() + pattern + ".../");
  }

  private String conditional(Expr expr) {
    String condition = text(expr.kid(0));
    if (!expr.kid(1).is(Kind.BLOCK) && expr.kids().size() == 2) {
      return text(expr.kid(1)) + " " + expr.name() + " " + condition;
    }
    String otherwise = expr.kids().size() > 2 ? " else " + text(expr.kid(2)) : "";
    return expr.name() + " (" + condition + ") " + text(expr.kid(1)) + otherwise;
  }

  private String builtin(Expr call) {
    String name = call.name();
    Expr first = call.kid(0);
    if (name.equals("$#")) {
      return name + (first.is(Kind.VARIABLE) ? bareName(first) : braced(first.kid(0)));
    } else if (name.equals("readline") && !call.kids().isEmpty()) {
      return "<" + handle(first) + ">";
    } else if (call.kids().isEmpty() || (name.equals("shift") && first.is(Kind.VARIABLE, "@_"))) {
      return name;
    } else if (call.has(Flag.HAS_HANDLE) || first.is(Kind.BLOCK)) {
      return (name + " " + handle(first) + " " + joined(call.kidsFrom(1), ", ")).strip();
    }
    return name + list(call.kids());
  }

  private String handle(Expr handle) {
    if (!handle.sigil().equals("*")) {
      return text(handle);
    }
    return handle.is(Kind.VARIABLE) ? bareName(handle) : braced(handle.kid(0));
  }
}
