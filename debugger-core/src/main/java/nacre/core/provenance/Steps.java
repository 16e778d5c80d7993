package nacre.core.provenance;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import nacre.core.code.ProgramCode;
import nacre.core.code.Statement;
import nacre.core.recording.CodeHistory;
import nacre.core.recording.RecordedState;
import nacre.core.recording.Recording;
import nacre.protocol.data.Expr;
import nacre.protocol.data.Frame;
import nacre.protocol.data.Location;
import nacre.protocol.data.StepSnapshot;
import org.jspecify.annotations.Nullable;

/** Finds the statements and the calls that a recording's steps belong to. */
final class Steps {
  private final Recording recording;
  private final ProgramCode code;
  private final CodeHistory statements;
  private final IdentityHashMap<Expr, Boolean> entries = new IdentityHashMap<>();

  Steps(Recording recording) {
    this.recording = recording;
    statements = new CodeHistory(recording);
    code = new ProgramCode(recording.state(recording.size() - 1));
  }

  Recording recording() {
    return recording;
  }

  RecordedState state(int step) {
    return recording.state(step);
  }

  int depth(int step) {
    return state(step).depth();
  }

  StepSnapshot.Level call(int step, int depth) {
    return requireNonNull(recording.call(step, depth));
  }

  boolean isOwnSub(String fullName) {
    return code.sub(fullName).isPresent();
  }

  /** None in a library, or in the braces of a dereference, which the tree does not keep. */
  @Nullable Statement statement(int step) {
    return statements.statement(step).orElse(null);
  }

  /** A hop at the statement that a step is about to run. */
  Trail.Hop hop(int step, String words) {
    Location place = state(step).stop().location();
    return new Trail.Hop(step, place.file(), place.line(), words);
  }

  /** Whether a step is the first of a call. The statements of a signature are not steps. */
  boolean isEntry(int step) {
    Statement statement = statement(step);
    return statement != null
        && entries.computeIfAbsent(statement.expr(), any -> statement.isFirstOfSub());
  }

  /** Two statements may be written alike. */
  @SuppressWarnings("ReferenceEquality")
  static boolean isSameNode(Expr one, Expr other) {
    return one == other;
  }

  /** Whether a statement is in a part of the same sub. */
  static boolean isInside(@Nullable Statement statement, Expr node) {
    List<Expr> around = statement == null ? List.of() : statement.around();
    for (int at = around.size() - 1; at >= 0 && !around.get(at).is(Expr.Kind.ANONYMOUS_SUB); at--) {
      if (isSameNode(around.get(at), node)) {
        return true;
      }
    }
    return false;
  }

  /** The statements that one is inside, in its own sub, innermost first. */
  static List<Expr> enclosing(Statement statement) {
    List<Expr> found = new ArrayList<>();
    for (Expr node : statement.around()) {
      if (node.is(Expr.Kind.ANONYMOUS_SUB)) {
        found.clear();
      } else if (node.is(Expr.Kind.STATEMENT)) {
        found.add(0, node);
      }
    }
    return found;
  }

  /** The depth of the sub, or the file, that a frame belongs to. */
  int outsideEvals(int step, int depth) {
    while (depth > 1 && call(step, depth).kind() == Frame.Kind.EVAL_BLOCK) {
      depth--;
    }
    return depth;
  }

  /** Whether a step is of a frame's own statements, which may be in its eval blocks. */
  boolean isOwn(int step, int depth) {
    return depth(step) >= depth
        && outsideEvals(step, depth(step)) <= depth
        && statement(step) != null
        && !isEntry(step);
  }

  /** Whether the frame that has a depth at one step may still be the same at the next. */
  boolean goesOn(int next, int depth) {
    if (next >= recording.size() || depth(next) < depth || state(next).followsGap()) {
      return false;
    }
    StepSnapshot.Level before = recording.call(next - 1, depth);
    StepSnapshot.Level now = call(next, depth);
    return before != null
        && before.kind() == now.kind()
        && Objects.equals(before.location().sub(), now.location().sub())
        && !(depth(next) == depth && isEntry(next));
  }

  /** Whether a step is still within a statement that the one before it was within. */
  boolean continues(int next, int depth, Statement statement) {
    if (!goesOn(next, depth)) {
      return false;
    } else if (depth(next) > depth || isInside(statement(next), statement.expr())) {
      return true;
    } else if (statement(next) != null) {
      return false;
    }
    // The tree has no statement for the braces of a dereference, nor for one that does nothing.
    int line = hop(next, "").line();
    int after = next + 1;
    while (goesOn(after, depth) && (depth(after) > depth || statement(after) == null)) {
      after++;
    }
    return statement.nodes().skip(1).anyMatch(node -> node.line() == line)
        || (goesOn(after, depth) && isInside(statement(after), statement.expr()));
  }

  /** The statement of a step, up to its end or to a limit. */
  Execution execution(int step, int limit) {
    Statement statement = requireNonNull(statement(step));
    int depth = depth(step);
    int until = step + 1;
    while (until < limit && continues(until, depth, statement)) {
      until++;
    }
    return new Execution(statement, step, step, until, depth);
  }

  /** The step of the statement that a frame is at; -1 if it has had none. */
  int latest(int step, int depth) {
    for (int at = step; at >= 0; at--) {
      if (depth(at) == depth && statement(at) != null) {
        return at;
      } else if (at == 0 || !goesOn(at, depth)) {
        break;
      }
    }
    return -1;
  }

  /** The statement that a frame is at, and those of the frame that it is inside. */
  List<Execution> running(int step, int depth, int until) {
    List<Execution> found = new ArrayList<>();
    int latest = latest(step, depth);
    if (latest < 0) {
      return found;
    }
    Statement inner = requireNonNull(statement(latest));
    found.add(new Execution(inner, latest, latest, until, depth));
    int at = latest;
    for (Expr outer : enclosing(inner)) {
      while (at > 0 && !isAt(at, depth, outer) && goesOn(at, depth)) {
        at--;
      }
      if (!isAt(at, depth, outer)) {
        break;
      }
      boolean repeats = outer.ownNodes().anyMatch(node -> node.is(Expr.Kind.WHILE));
      found.add(
          new Execution(requireNonNull(statement(at)), at, repeats ? latest : at, until, depth));
    }
    return found;
  }

  boolean isAt(int step, int depth, Expr wanted) {
    Statement statement = depth(step) == depth ? statement(step) : null;
    return statement != null && isSameNode(statement.expr(), wanted);
  }

  /** The same through the frame's sub, whose eval blocks have frames of their own. */
  List<Execution> runningInSub(int step, int depth, int until) {
    List<Execution> found = new ArrayList<>();
    for (int at = depth; at >= outsideEvals(step, depth); at--) {
      found.addAll(running(step, at, until));
    }
    return found;
  }

  /** The first step of the call that has a depth; -1 if that was not recorded. */
  int entry(int step, int depth) {
    int at = step;
    while (at > 0 && goesOn(at, depth)) {
      at--;
    }
    return depth(at) == depth && isEntry(at) ? at : -1;
  }

  /** The calls that begin from a step on, before the frame's next statement. */
  List<Invocation> invocations(Execution caller, int from) {
    List<Invocation> found = new ArrayList<>();
    int at = from;
    while (at <= caller.until() && goesOn(at, caller.depth()) && !isOwn(at, caller.depth())) {
      if (isEntry(at)) {
        found.add(invocation(at, outsideEvals(at, depth(at) - 1) <= caller.depth()));
        at = found.get(found.size() - 1).end();
      } else {
        at++;
      }
    }
    return found;
  }

  Invocation invocation(int entry, boolean isDirect) {
    int depth = depth(entry);
    int end = entry + 1;
    while (goesOn(end, depth)) {
      end++;
    }
    return new Invocation(
        String.valueOf(call(entry, depth).location().sub()), entry, end, depth, isDirect);
  }

  /** The {@code goto} by which a step's call took the place of the one before it, if it did. */
  Optional<Execution> jumpTo(int entry) {
    boolean isNew = entry > 0 && entry < recording.size() && isEntry(entry);
    Statement last = isNew && depth(entry - 1) == depth(entry) ? statement(entry - 1) : null;
    boolean hasReturned =
        last == null
            || state(entry).events().stream()
                .anyMatch(event -> event.kind() == StepSnapshot.Event.Kind.RETURNED);
    return Optional.ofNullable(last)
        .filter(
            each ->
                !hasReturned && each.nodes().anyMatch(node -> node.is(Expr.Kind.BUILTIN, "goto")))
        .map(each -> new Execution(each, entry - 1, entry - 1, entry, depth(entry)));
  }

  /** Whether code of the user's ran during a call, and its tree was not recorded. */
  boolean hasUnreadCode(Execution caller, int from) {
    return from <= caller.until()
        && goesOn(from, caller.depth())
        && depth(from) > caller.depth()
        && !call(from, depth(from)).library()
        && code.in(hop(from, "").file()).isEmpty();
  }

  /** A frame, with its arguments as they are at a step. */
  Frame frame(int step, int depth) {
    return state(step).stack(depth(step) - depth, 1).frames().get(0);
  }

  /** The event of a call's return. Those of the calls inside it that ended with it come first. */
  Optional<StepSnapshot.Event> returned(Invocation call) {
    if (call.end() >= recording.size()) {
      return Optional.empty();
    }
    int last = call.end() - 1;
    long inner =
        IntStream.rangeClosed(call.depth() + 1, depth(last))
            .mapToObj(depth -> call(last, depth))
            .filter(each -> each.kind() == Frame.Kind.SUB)
            .filter(each -> call.sub().equals(each.location().sub()))
            .count();
    return state(call.end()).events().stream()
        .filter(event -> event.kind() == StepSnapshot.Event.Kind.RETURNED)
        .filter(event -> call.sub().equals(event.sub()))
        .skip(inner)
        .findFirst();
  }
}
