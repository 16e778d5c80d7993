package nacre.core.explain.run;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import nacre.core.code.ExprReader;
import nacre.core.explain.cause.Nodes;
import nacre.core.recording.RecordedState;
import nacre.protocol.data.Expr.Kind;
import nacre.protocol.data.Slot;
import nacre.protocol.data.Value;
import org.jspecify.annotations.Nullable;

/** One run of a statement. */
final class Execution {
  final int step;
  final Site root;

  /** The call of the user's sub that it is in, if the recording has its start. */
  final @Nullable Call within;

  /** The user's subs that it called. */
  final List<Call> calls = new ArrayList<>();

  /** The first step that is not inside those calls; -1 if the recording ends before it. */
  int end = -1;

  /** The next statement of the same frame. */
  @Nullable Execution next;

  Execution(int step, Site root, @Nullable Call within) {
    this.step = step;
    this.root = root;
    this.within = within;
  }

  /** The value that a node had as the statement began, unless the statement may give it another. */
  Optional<Value> before(Site site) {
    boolean isUnsettled =
        site.nodes()
            .filter(each -> each.is(Kind.VARIABLE))
            .anyMatch(variable -> root.nodes().anyMatch(other -> rebinds(other, variable)));
    return isUnsettled ? Optional.empty() : reader().read(site.node);
  }

  private static boolean rebinds(Site other, Site variable) {
    if (variable.name().matches("\\$(_|\\d|.*::[ab])") && !variable.isLexical()) {
      boolean isCapture = variable.name().matches("\\$\\d");
      if (isCapture ? other.is(Kind.MATCH) : !variable.isUnconditional()) {
        return true;
      }
    }
    return other.isLike(variable)
        && !other.equals(variable)
        && other.mayBeWritten()
        && !other.user().is(Kind.REFERENCE)
        && !other.parent().is(Kind.ELEMENT)
        && !other.parent().is(Kind.DEREFERENCE)
        && !(other.isAssigned() && other.user().parent().is(Kind.STATEMENT));
  }

  /** Its value at the next statement of the same frame. */
  Optional<Value> after(Site site) {
    return next == null ? Optional.empty() : next.reader().read(Nodes.plain(site.node));
  }

  /** The entries or elements of an array or hash, or of one that is referred to. */
  Optional<List<Slot>> slots(Value value) {
    return Optional.ofNullable(value.target())
        .filter(target -> target.type().matches("ARRAY|HASH") && target.tiedTo() == null)
        .filter(target -> state().birthOf(target.id()).isPresent() || target.id() < 0)
        .flatMap(reader()::slots);
  }

  Optional<List<Slot>> slots(Site container) {
    return before(container).flatMap(this::slots);
  }

  /** What the program wrote to standard output from this statement to the step after it. */
  String output() {
    return root.run.outputBefore(end);
  }

  RecordedState state() {
    return root.run.recording.state(step);
  }

  private ExprReader reader() {
    return new ExprReader(state(), 0);
  }
}
