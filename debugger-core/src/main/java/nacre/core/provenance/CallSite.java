package nacre.core.provenance;

import java.util.List;
import nacre.protocol.data.Expr;
import org.jspecify.annotations.Nullable;

/**
 * A call that a statement made.
 *
 * @param arguments with the invocant first
 * @param callee the sub that it names, if that is the user's
 * @param callbacks the user's subs that a library may have called on its behalf
 */
record CallSite(
    Execution at,
    Expr expr,
    String name,
    List<Source> arguments,
    List<Source.Named> operands,
    @Nullable Invocation callee,
    List<Invocation> callbacks) {

  boolean isMethod() {
    return expr.is(Expr.Kind.METHOD_CALL) || expr.is(Expr.Kind.DYNAMIC_METHOD_CALL);
  }

  boolean isOfLibrary() {
    return callee == null || !callee.isDirect();
  }

  List<Source> afterInvocant() {
    return isMethod() && !arguments.isEmpty() ? arguments.subList(1, arguments.size()) : arguments;
  }

  String label() {
    return name.isEmpty() ? at.text(expr) : name;
  }
}
