package nacre.protocol.data;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A node of an expression tree. It is what perl compiled, with perl's optimisations undone, so it
 * is the same for {@code $$x[0]} and {@code $x->[0]}, and on every perl. It is written to
 * recordings.
 *
 * @param line of a statement, and of some conditions; else 0
 * @param slot a lexical variable's place in its sub's pad, which tells it from others of its name;
 *     0 for a package variable. Of a statement, a number that tells it from others on its line
 * @param context none when it is the caller's, or perl does not say
 */
public record Expr(
    Kind kind,
    String name,
    List<Expr> kids,
    int line,
    int slot,
    @Nullable Context context,
    Set<Flag> flags) {

  /** What a node is. Each comment gives its name, and then its kids. */
  public enum Kind {
    /** Its statements. The step of a C-style {@code for} follows them, bare. */
    BLOCK,
    /** The package; what it does, which is seldom more than one expression. */
    STATEMENT,
    /**
     * The parameters, as variables. One without a name has only its sigil. A default is its kid.
     */
    SIGNATURE,
    /** {@code if} or {@code unless}; the condition, the branch, and perhaps the other branch. */
    IF,
    /** {@code while} or {@code until}; the condition and the body. */
    WHILE,
    /** The variable, a list and the body. */
    FOREACH,
    /** The values. */
    RETURN,
    /** {@code $x}, {@code @main::list}, {@code %ENV}, {@code @_}, {@code *STDIN} or {@code &f}. */
    VARIABLE,
    /** Its digits. */
    NUMBER,
    /** Its text, cut to 200 characters. */
    STRING,
    /** The parts of a string in double quotes. */
    INTERPOLATION,
    /** The array or hash, which is a variable or a dereference, and the index or key. */
    ELEMENT,
    /** The slice's own sigil; the array or hash, and a list. */
    SLICE,
    /** The sigil; the reference. */
    DEREFERENCE,
    /** What the backslash is before. */
    REFERENCE,
    /** The items. */
    LIST,
    /** The items. */
    ANONYMOUS_ARRAY,
    /** The keys and values. */
    ANONYMOUS_HASH,
    /** The block. */
    ANONYMOUS_SUB,
    /**
     * {@code =} or such as {@code +=}; the target and the value, both lists in a list assignment.
     */
    ASSIGNMENT,
    /** The sub's full name; the arguments. */
    CALL,
    /** The code reference and the arguments. */
    CODE_CALL,
    /** The method, such as {@code new} or {@code SUPER::new}; the invocant and the arguments. */
    METHOD_CALL,
    /** The invocant, the method and the arguments. */
    DYNAMIC_METHOD_CALL,
    /** Its symbol, such as {@code ==}, {@code eq} or {@code ?:}; the operands. */
    OPERATOR,
    /** {@code m}, {@code s} or {@code tr}; the subject, the pattern and any replacement. */
    MATCH,
    /** The keyword, such as {@code bless}, or else perl's name for the op; the arguments. */
    BUILTIN,
    /** Something that was left out. It may do anything. */
    OTHER
  }

  /** What else perl knows of a node. */
  public enum Flag {
    /** A variable after {@code my}, {@code our} or {@code state}, or in a signature. */
    DECLARED,
    LOCAL,
    /** A lexical that was declared outside the sub. */
    CAPTURED,
    /** A parameter with a default. */
    OPTIONAL,
    /** A string that had no quotes. */
    BAREWORD,
    /** The first item of a list in parentheses that stood inside another list. */
    GROUPED,
    /** A call with an ampersand and no parentheses, which passes on the caller's {@code @_}. */
    SHARES_ARGUMENTS,
    /** A {@code print}, {@code printf} or {@code say} whose first kid is the handle. */
    HAS_HANDLE,
    /** A {@code ++} or {@code --} after its operand. */
    POSTFIX,
    /** A substitution with {@code /r}. */
    COPIES,
    /** A sub's first statement, where a signature or a keyword has put others before it. */
    FIRST
  }

  /** What is empty is left out of the JSON. */
  public Expr {
    requireNonNull(kind);
    name = requireNonNullElse(name, "");
    kids = kids == null ? List.of() : List.copyOf(kids);
    flags = flags == null ? Set.of() : Set.copyOf(flags);
  }

  /** A node that perl did not compile, such as one that is suggested. */
  public static Expr of(Kind kind, String name, Expr... kids) {
    return new Expr(kind, name, List.of(kids), 0, 0, null, Set.of());
  }

  public boolean is(Kind wanted) {
    return kind == wanted;
  }

  public boolean is(Kind wanted, String wantedName) {
    return kind == wanted && name.equals(wantedName);
  }

  public boolean has(Flag flag) {
    return flags.contains(flag);
  }

  /** One that is not there is {@code OTHER}, so a pattern can be tested without counting. */
  public Expr kid(int index) {
    return index >= 0 && index < kids.size() ? kids.get(index) : of(Kind.OTHER, "");
  }

  public Expr lastKid() {
    return kid(kids.size() - 1);
  }

  public List<Expr> kidsFrom(int index) {
    return kids.subList(Math.min(index, kids.size()), kids.size());
  }

  /** The sigil of a variable, dereference or slice; {@code $} for an element; else empty. */
  public String sigil() {
    return switch (kind) {
      case VARIABLE, DEREFERENCE, SLICE -> name.isEmpty() ? "" : name.substring(0, 1);
      case ELEMENT -> "$";
      default -> "";
    };
  }

  /** This node and all below it, outermost first, those of anonymous subs included. */
  public Stream<Expr> all() {
    return Stream.concat(Stream.of(this), kids.stream().flatMap(Expr::all));
  }

  /** The same, without the bodies of anonymous subs, which do not run when this does. */
  public Stream<Expr> outsideSubs() {
    return kind == Kind.ANONYMOUS_SUB
        ? Stream.of(this)
        : Stream.concat(Stream.of(this), kids.stream().flatMap(Expr::outsideSubs));
  }

  /** The same, without any statement that is inside this one. */
  public Stream<Expr> ownNodes() {
    return Stream.concat(
        Stream.of(this),
        kids.stream().filter(kid -> !kid.is(Kind.STATEMENT)).flatMap(Expr::ownNodes));
  }
}
