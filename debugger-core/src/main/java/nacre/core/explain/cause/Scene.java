package nacre.core.explain.cause;

import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import nacre.core.classes.MethodResolution;
import nacre.core.classes.Stashes;
import nacre.core.code.ProgramCode;
import nacre.core.code.Statement;
import nacre.core.recording.RecordedState;
import nacre.core.recording.Recording;
import nacre.core.state.ProgramState;
import nacre.protocol.data.Frame;
import nacre.protocol.data.Location;
import nacre.protocol.data.PackageSummary;
import org.jspecify.annotations.Nullable;

/** All that is known where a program went wrong. */
final class Scene {
  private static final int FRAMES_SEARCHED = 100;
  private static final int MOST_TRACES = 24;

  /** The agent makes the trees while the user waits to see the stop. */
  private static final int MOST_LIVE_FILES = 10;

  final ProgramState state;
  final ProgramCode code;
  final MethodResolution methods;
  final Stashes stashes;
  final History history;
  final Variables variables;
  final Calls calls;
  final Values values;
  final Stores stores;
  final Flow flow;
  private int traces;

  Scene(ProgramState state, MethodResolution methods, @Nullable Recording recording) {
    this.state = state;
    this.methods = methods;
    code =
        state instanceof RecordedState
            ? new ProgramCode(state)
            : new ProgramCode(state, MOST_LIVE_FILES);
    stashes = methods.stashes();
    history = new History(recording);
    variables = new Variables(code, history);
    calls = new Calls(code, methods, history);
    values = new Values(calls, variables);
    stores = new Stores(code, variables);
    flow = new Flow(variables, calls, values, stores, history);
  }

  /** Rules follow other values in turn, and those can lead round in a circle. */
  boolean mayTrace() {
    return ++traces <= MOST_TRACES;
  }

  /** Every node of the user's code. */
  Stream<Term> ownNodes() {
    return code.own().flatMap(each -> Term.of(each, each.expr()).neighbours());
  }

  /** Every node of the sub or top level that a term is in. */
  Stream<Term> nodesBeside(Term term) {
    return variables.beside(term.statement()).stream()
        .flatMap(each -> new Term(each, each.expr(), term.view(), term.call()).neighbours());
  }

  List<String> ownPackages() {
    return state.packages().stream()
        .filter(each -> !each.library())
        .map(PackageSummary::name)
        .toList();
  }

  /** The strings in a package's array, such as its {@code @ISA}. */
  List<String> strings(String packageName, String array) {
    return stashes.slots(packageName, array).stream().map(slot -> slot.value().text()).toList();
  }

  /** The first statement of a named sub. */
  Optional<Term> sub(String fullName) {
    return code.ofSub(fullName).stream().findFirst().map(first -> Term.of(first, first.expr()));
  }

  /** Where the top level is, in the calls that have led to a term. */
  Optional<Location> topLevelOf(Term term) {
    Term call = term.call();
    View view = term.view();
    if (view == null) {
      Statement at = term.statement();
      return call != null
          ? topLevelOf(call)
          : Optional.of(new Location(at.file(), at.line(), at.packageName(), null, 0))
              .filter(place -> !at.isInSub());
    }
    return view.state().stack(view.index(), FRAMES_SEARCHED).frames().stream()
        .filter(frame -> frame.kind() == Frame.Kind.MAIN || frame.kind() == Frame.Kind.REQUIRE)
        .map(Frame::location)
        .findFirst();
  }

  /**
   * The line of the {@code package} before a statement, which leaves no op; else the first line.
   */
  int packageLine(Statement inside) {
    List<String> lines = state.source(inside.file()).lines();
    return IntStream.range(0, Math.min(inside.line(), lines.size()))
            .filter(at -> lines.get(at).strip().startsWith("package "))
            .max()
            .orElse(0)
        + 1;
  }

  /** The first of some rules that finds something. */
  @SafeVarargs
  static <T> Optional<T> first(Supplier<Optional<T>>... rules) {
    for (Supplier<Optional<T>> rule : rules) {
      Optional<T> found = rule.get();
      if (found.isPresent()) {
        return found;
      }
    }
    return Optional.empty();
  }
}
