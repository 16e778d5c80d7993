package nacre.core.explain.cause;

import nacre.protocol.data.Expr;

/**
 * One place that a value has been on its way.
 *
 * @param position which of the expression's values it is; {@link #SCALAR} in scalar context
 */
record Hop(Via via, Term term, int position) {
  static final int SCALAR = -1;

  /** How the value went from here to the hop before. */
  enum Via {
    /** It is the suspect. */
    START,
    /** It is a part of the expression before, or where that variable took its argument. */
    PART,
    ASSIGNED,
    PASSED,
    RETURNED,
    STORED,
    /** It is the list of a {@code foreach}. */
    ITERATED
  }

  Expr expr() {
    return term.expr();
  }

  boolean isScalar() {
    return position == SCALAR;
  }
}
