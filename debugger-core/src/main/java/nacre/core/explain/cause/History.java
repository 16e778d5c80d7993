package nacre.core.explain.cause;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import nacre.core.code.Statement;
import nacre.core.provenance.Tracer;
import nacre.core.provenance.Trail;
import nacre.core.recording.RecordedState;
import nacre.core.recording.Recording;
import nacre.protocol.data.Location;
import org.jspecify.annotations.Nullable;

/** Which statements have run, as far as a recording tells. Without one it knows nothing. */
final class History {
  private static final int STEPS_SEARCHED = 20_000;

  private final @Nullable Recording recording;

  History(@Nullable Recording recording) {
    this.recording = recording;
  }

  /** Whether every statement before a view was recorded, and is near enough to be searched. */
  boolean covers(@Nullable View view) {
    return recording != null
        && view != null
        && view.step() >= 0
        && view.step() < STEPS_SEARCHED
        && !recording
            .state(view.step())
            .code(view.frame().map(frame -> frame.location().file()).orElse(""))
            .isEmpty()
        && IntStream.rangeClosed(1, view.step())
            .noneMatch(step -> recording.state(step).followsGap());
  }

  /** The latest step, up to a view's, that was about to run a line of one of some statements. */
  Optional<View> lastRun(List<Statement> statements, @Nullable View view) {
    if (recording == null || view == null) {
      return Optional.empty();
    }
    for (int step = view.step(); step >= Math.max(0, view.step() - STEPS_SEARCHED); step--) {
      RecordedState state = recording.state(step);
      Location at = state.location().orElse(null);
      if (at != null && statements.stream().anyMatch(each -> isAt(each, at))) {
        return Optional.of(new View(state, 0, step));
      } else if (state.followsGap()) {
        break;
      }
    }
    return Optional.empty();
  }

  /**
   * The last step of the latest call that a term's statement made of a sub. The statement may still
   * be running, or have begun at the term's own step.
   */
  Optional<View> lastIn(List<Statement> sub, Term call) {
    View view = call.view();
    if (recording == null || view == null || view.step() < 0) {
      return Optional.empty();
    }
    int depth = recording.state(view.step()).depth() - view.index();
    Optional<View> found = Optional.empty();
    int end = Math.min(recording.size(), view.step() + STEPS_SEARCHED);
    for (int step = view.step() + (view.index() == 0 ? 1 : 0); step < end; step++) {
      RecordedState state = recording.state(step);
      Location at = state.location().orElse(null);
      if (at == null || state.depth() <= depth || state.followsGap()) {
        break;
      } else if (state.depth() == depth + 1 && sub.stream().anyMatch(each -> isAt(each, at))) {
        found = Optional.of(new View(state, 0, step));
      }
    }
    return found;
  }

  boolean hasNotRun(Statement statement, @Nullable View view) {
    return covers(view) && lastRun(List.of(statement), view).isEmpty();
  }

  static boolean isAt(Statement statement, Location place) {
    return statement.line() == place.line()
        && statement.file().equals(place.file())
        && (statement.isInAnonymousSub() || Objects.equals(statement.tree().sub(), place.sub()));
  }

  /** Where the recording says that a term's value was made, when it is sure of that. */
  Optional<Trail.Hop> origin(Term term) {
    View view = term.view();
    if (recording == null || view == null || view.step() < 0 || view.step() >= STEPS_SEARCHED) {
      return Optional.empty();
    }
    Trail.Origin origin =
        new Tracer(recording).ofExpression(view.step(), view.index(), term.expr()).origin();
    return origin.kind() == Trail.Kind.UNCERTAIN ? Optional.empty() : Optional.of(origin.hop());
  }
}
