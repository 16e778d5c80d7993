package nacre.core.provenance;

import nacre.core.code.Statement;
import nacre.core.value.PerlText;
import nacre.protocol.data.Expr;

/**
 * One run of a statement, as far as it had come by some step.
 *
 * @param step the step at which it began
 * @param from the step whose state it reads. That is later when a loop tests its condition again
 * @param until the step by which it has done all that matters
 * @param depth of its frame
 */
record Execution(Statement statement, int step, int from, int until, int depth) {
  Trail.Hop hop(String words) {
    return new Trail.Hop(from, statement.file(), statement.line(), words);
  }

  String text(Expr part) {
    return PerlText.oneLine(statement.text(part), 50);
  }

  boolean isRepeat() {
    return from != step;
  }
}
