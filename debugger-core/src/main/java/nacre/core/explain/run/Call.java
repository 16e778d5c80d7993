package nacre.core.explain.run;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import nacre.core.explain.cause.Nodes;
import nacre.core.explain.cause.Parameters;
import nacre.core.explain.cause.Words;
import nacre.protocol.data.Expr.Kind;
import nacre.protocol.data.Frame;
import nacre.protocol.data.StepSnapshot;
import nacre.protocol.data.Value;
import org.jspecify.annotations.Nullable;

/** One call of a sub of the user's. */
final class Call {
  final Site first;
  final int step;

  /** The statement that made it, unless a library did. */
  final @Nullable Execution caller;

  /** The latest of its statements to run. */
  @Nullable Execution last;

  /** What it returned, if that was seen. */
  StepSnapshot.@Nullable Event returned;

  private @Nullable Frame frame;
  private @Nullable Parameters parameters;
  private @Nullable List<Site> makers;

  Call(Site first, int step, @Nullable Execution caller) {
    this.first = first;
    this.step = step;
    this.caller = caller;
  }

  Frame frame() {
    if (frame == null) {
      frame = first.run.recording.state(step).stack(0, 1).frames().get(0);
    }
    return frame;
  }

  boolean isAnonymous() {
    return first.statement.isInAnonymousSub();
  }

  /** Without its package. */
  String name() {
    return isAnonymous() ? "sub" : Nodes.word(String.valueOf(first.statement.tree().sub()));
  }

  Optional<Value> argument(int index) {
    return frame().arguments().stream()
        .skip(index)
        .findFirst()
        .filter(value -> value.kind() != Value.Kind.UNAVAILABLE);
  }

  /** The class of its first argument, or that argument if it names one. */
  Optional<String> invocantClass() {
    return argument(0).flatMap(Words::classOf);
  }

  /** The one value that it returned. */
  Optional<Value> result() {
    return Optional.ofNullable(returned)
        .filter(event -> event.count() == 1)
        .flatMap(event -> event.values().stream().findFirst());
  }

  /** The node that made it, if only one in the caller's statement can have. */
  Optional<Site> site() {
    if (makers == null) {
      makers = caller == null ? List.of() : caller.root.nodes().filter(this::mayHaveMade).toList();
    }
    return Nodes.only(makers.stream());
  }

  private boolean mayHaveMade(Site node) {
    if (node.is(Kind.CODE_CALL) || node.is(Kind.DYNAMIC_METHOD_CALL)) {
      String label = frame().location().sub();
      return requireNonNull(caller)
          .before(node.kid(node.is(Kind.CODE_CALL) ? 0 : 1))
          .map(
              code ->
                  code.target() == null
                      ? code.text().equals(name())
                      : Objects.equals(code.target().label(), label))
          .orElse(isAnonymous() && node.is(Kind.CODE_CALL));
    }
    return Nodes.isCall(node.node) && !isAnonymous() && node.word().equals(name());
  }

  /** The statements of its sub. */
  List<Site> body() {
    return first.run.bodyOf(first.statement);
  }

  Stream<Site> nodes() {
    return body().stream().flatMap(Site::nodes);
  }

  Parameters parameters() {
    if (parameters == null) {
      parameters = Parameters.of(body().stream().map(each -> each.statement).toList());
    }
    return parameters;
  }

  /** The variable that keeps an argument. */
  Optional<Site> parameter(int index) {
    return parameters().at(index).flatMap(each -> first.run.site(each.variable()));
  }

  /** The recorded calls of the same sub, with this one. */
  List<Call> siblings() {
    return first.run.callsOf(first.statement);
  }
}
