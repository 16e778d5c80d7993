package nacre.core.code;

import java.util.List;
import java.util.stream.Stream;
import nacre.protocol.data.CodeTree;
import nacre.protocol.data.Expr;

/**
 * A statement, and where it is.
 *
 * @param tree the named sub or the top level that has it
 * @param body the block of its innermost sub, which may be an anonymous one, or of the top level
 * @param around the nodes that it is inside, from the tree's body inwards
 */
public record Statement(String file, CodeTree tree, Expr body, List<Expr> around, Expr expr) {
  public int line() {
    return expr.line();
  }

  public String packageName() {
    return expr.name();
  }

  /** Its nodes, outermost first, without those of the statements in its blocks. */
  public Stream<Expr> nodes() {
    return expr.ownNodes();
  }

  /** Whether it is in a named or an anonymous sub. */
  public boolean isInSub() {
    return tree.sub() != null || isInAnonymousSub();
  }

  public boolean isInAnonymousSub() {
    return around.stream().anyMatch(outer -> outer.is(Expr.Kind.ANONYMOUS_SUB));
  }

  /** Whether a call begins with it. The statements of a signature do not count. */
  @SuppressWarnings("ReferenceEquality")
  public boolean isFirstOfSub() {
    return expr.has(Expr.Flag.FIRST)
        || (isInSub()
            && body.kids().stream()
                .filter(each -> each.is(Expr.Kind.STATEMENT))
                .filter(each -> each.outsideSubs().noneMatch(node -> node.is(Expr.Kind.SIGNATURE)))
                .findFirst()
                .filter(first -> first == expr)
                .isPresent());
  }

  /** Some Perl, as it would be written here. */
  public String text(Expr part) {
    return ExprText.of(part, packageName());
  }
}
