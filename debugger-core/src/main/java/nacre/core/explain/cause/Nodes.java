package nacre.core.explain.cause;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import nacre.protocol.data.Expr;
import nacre.protocol.data.Expr.Kind;

/** Questions about a node that need nothing but the node. */
public final class Nodes {
  private static final Set<Kind> CALLS =
      Set.of(Kind.CALL, Kind.CODE_CALL, Kind.METHOD_CALL, Kind.DYNAMIC_METHOD_CALL);
  private static final Set<String> LIST_BUILTINS =
      Set.of(
          "map",
          "grep",
          "sort",
          "reverse",
          "split",
          "keys",
          "values",
          "each",
          "splice",
          "readline",
          "unpack",
          "localtime",
          "gmtime",
          "stat",
          "caller",
          "glob",
          "readdir",
          "lslice",
          "eval");

  private Nodes() {}

  public static boolean isCall(Expr node) {
    return CALLS.contains(node.kind());
  }

  public static boolean isMethodCall(Expr node) {
    return node.is(Kind.METHOD_CALL) || node.is(Kind.DYNAMIC_METHOD_CALL);
  }

  /** A whole array or hash. */
  public static boolean isAggregate(Expr node) {
    return !node.is(Kind.SLICE) && node.sigil().matches("[@%]");
  }

  public static boolean isConstant(Expr node) {
    return node.is(Kind.STRING) || node.is(Kind.NUMBER);
  }

  public static boolean isScalarVariable(Expr node) {
    return node.is(Kind.VARIABLE) && node.sigil().equals("$");
  }

  public static boolean isLoop(Expr node) {
    return node.is(Kind.FOREACH) || node.is(Kind.WHILE);
  }

  /** Whether it gives exactly one value in a list. */
  public static boolean isSingle(Expr node) {
    return switch (node.kind()) {
      case VARIABLE, DEREFERENCE -> !isAggregate(node);
      case NUMBER, STRING, INTERPOLATION, ELEMENT, REFERENCE -> true;
      case ANONYMOUS_ARRAY, ANONYMOUS_HASH, ANONYMOUS_SUB -> true;
      case OPERATOR ->
          !Set.of("..", "x").contains(node.name())
              && (!node.name().equals("?:") || node.kidsFrom(1).stream().allMatch(Nodes::isSingle));
      case BUILTIN -> !LIST_BUILTINS.contains(node.name());
      default -> false;
    };
  }

  /** The type of reference that it makes, if it makes one. */
  public static Optional<String> referenceType(Expr node) {
    return switch (node.kind()) {
      case ANONYMOUS_ARRAY -> Optional.of("ARRAY");
      case ANONYMOUS_HASH -> Optional.of("HASH");
      case ANONYMOUS_SUB -> Optional.of("CODE");
      case REFERENCE ->
          Optional.ofNullable(
              Map.of("@", "ARRAY", "%", "HASH", "&", "CODE", "$", "SCALAR")
                  .get(node.kid(0).sigil()));
      default -> Optional.empty();
    };
  }

  /** What a sub gets in {@code @_}, the invocant included. */
  public static List<Expr> arguments(Expr call) {
    return switch (call.kind()) {
      case CODE_CALL -> call.kidsFrom(1);
      case DYNAMIC_METHOD_CALL ->
          Stream.concat(Stream.of(call.kid(0)), call.kidsFrom(2).stream()).toList();
      default -> call.kids();
    };
  }

  /** The items of a list, or else the node alone. */
  static List<Expr> items(Expr node) {
    return node.is(Kind.LIST) || node.is(Kind.RETURN) ? node.kids() : List.of(node);
  }

  /** A name without its sigil and its package. */
  public static String word(String name) {
    return name.replaceFirst("^[$@%&*]", "").replaceFirst(".*::", "");
  }

  public static String packageOf(String name) {
    int colons = name.lastIndexOf("::");
    return colons < 0 ? "main" : name.substring(0, colons).replaceFirst("^[$@%&*]", "");
  }

  /** The variable that an element or a dereference starts from. */
  public static Expr root(Expr node) {
    return node.is(Kind.ELEMENT) || node.is(Kind.DEREFERENCE) ? root(node.kid(0)) : node;
  }

  /** Whether both are written alike. */
  public static boolean same(Expr one, Expr other) {
    return one.is(other.kind(), other.name())
        && one.kids().size() == other.kids().size()
        && IntStream.range(0, one.kids().size()).allMatch(at -> same(one.kid(at), other.kid(at)));
  }

  /** Records are equal by their contents, but two nodes that are written alike are two places. */
  @SuppressWarnings("ReferenceEquality")
  public static boolean identical(Object one, Object other) {
    return one == other;
  }

  static boolean contains(Expr outer, Expr node) {
    return outer.all().anyMatch(each -> identical(each, node));
  }

  public static Expr referenceTo(Expr node) {
    return node.is(Kind.DEREFERENCE) ? node.kid(0) : Expr.of(Kind.REFERENCE, "", plain(node));
  }

  /** Without its {@code my} or {@code local}. */
  public static Expr plain(Expr node) {
    return node.is(Kind.VARIABLE)
        ? new Expr(Kind.VARIABLE, node.name(), List.of(), 0, node.slot(), null, Set.of())
        : node;
  }

  /** The one of some things that are all alike. With two that differ, either may be innocent. */
  public static <T> Optional<T> only(Stream<T> things) {
    List<T> all = things.limit(2).toList();
    return all.size() == 1 ? Optional.of(all.get(0)) : Optional.empty();
  }
}
