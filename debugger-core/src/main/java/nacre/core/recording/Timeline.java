package nacre.core.recording;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalInt;
import nacre.core.breakpoint.Breakpoint;
import nacre.core.session.Session;
import nacre.core.session.Status;
import nacre.protocol.data.DebugException;
import nacre.protocol.data.Location;
import nacre.protocol.data.Motion;
import nacre.protocol.data.Returned;
import nacre.protocol.data.Site;
import nacre.protocol.data.Slot;
import nacre.protocol.data.Source;
import nacre.protocol.data.StopInfo;
import nacre.protocol.data.Value;
import org.jspecify.annotations.Nullable;

/**
 * Moves a session through its recorded steps. Nothing runs again: while it is in the past, the
 * session's status and state are those of the step, and each move is told as a stop. Resuming a
 * session that is in the past moves it forward, as far as the present.
 */
public final class Timeline {
  /** How far one move goes. */
  public enum Stride {
    /** To the next statement, wherever it is. */
    STATEMENT,
    /** Over calls. */
    OVER,
    /** Out of the chosen frame: back to its call, or forward to after its return. */
    OUT,
    /** To a breakpoint or an exception, or else to the first or last step. */
    BREAKPOINT
  }

  /** The step on show, while that is not the present. */
  record View(int step, RecordedState state, StopInfo stop) {}

  private final RecordingSession session;
  private volatile @Nullable View view;

  Timeline(RecordingSession session) {
    this.session = session;
  }

  /** The timeline of a session that has one. */
  public static Optional<Timeline> of(Session session) {
    return session instanceof RecordingSession recorded
        ? Optional.of(recorded.timeline())
        : Optional.empty();
  }

  /** A session's timeline, while it shows a recorded step in place of the live program. */
  public static Optional<Timeline> inPast(Session session) {
    return of(session).filter(Timeline::isPast);
  }

  /** The steps of the current run. Never waits. */
  public Recording recording() {
    return session.recording();
  }

  /** Whether there is a program behind it, and not only a file. */
  public boolean hasPresent() {
    return session.isLive();
  }

  /** Never waits. */
  public boolean isPast() {
    return view != null;
  }

  /** The step on show. The present is the last; -1 when nothing has been recorded. Never waits. */
  public int position() {
    View past = view;
    return past == null ? session.present() : past.step;
  }

  /** Returns false, and stays, at the first step. Fails while the program runs. */
  public boolean back(Stride stride) {
    return move(-1, stride, null);
  }

  /** Returns false, and stays, at the present or the last step. */
  public boolean forward(Stride stride) {
    return move(1, stride, null);
  }

  /** Shows a step, or the nearest that there is. */
  public void goTo(int step) {
    requireRest();
    show(Math.max(0, Math.min(step, session.present())), List.of(), null, "");
  }

  /**
   * Goes to the statement that last changed a variable, or a path such as {@code $o->{k}}, of the
   * chosen frame. Returns false, and stays, if no recorded statement did.
   */
  public boolean goToLastChange(String perl) {
    RecordedState state = recording().state(recordedPosition());
    return goToLastChange(
        new PathReader(state, session.selectedFrame())
            .find(perl.strip().replaceFirst("^\\\\", ""))
            .orElseThrow(() -> refusal("Name a variable, or a path such as $o->{k}[0].")),
        perl.strip());
  }

  /**
   * The same for a value that was read from a slot of the session's state.
   *
   * @param owner with {@code index}, the referent that has the slot, and which of its slots it is
   * @param label what the user knows it as, such as {@code $x}
   */
  public boolean goToLastChange(Value value, long owner, long index, String label) {
    String word = label.replaceAll("^\\W+|(?s)\\W.*", "");
    if (value.kind() == Value.Kind.AGGREGATE && value.target() != null) {
      return goToLastChange(
          new PathReader.Place(value, value.target().id(), null, "", word), label);
    }
    Slot slot =
        session.state().slots(owner, index, 1, 0).slots().stream()
            .findFirst()
            .orElseThrow(() -> refusal("That value is no longer there."));
    word = slot.role() == Slot.Role.KEY ? slot.name() : word;
    return goToLastChange(
        new PathReader.Place(value, owner, slot.role(), slot.name(), word), label);
  }

  private boolean goToLastChange(PathReader.Place place, String label) {
    OptionalInt step = new LastChange(recording(), place).before(recordedPosition());
    if (step.isPresent()) {
      boolean isExact = !recording().state(step.getAsInt() + 1).followsGap();
      String remark =
          isExact
              ? " This statement changed " + label + "."
              : " " + label + " changed between this stop and the next.";
      show(step.getAsInt(), List.of(), null, remark);
    }
    return step.isPresent();
  }

  @Nullable View view() {
    return view;
  }

  /** Leaves the past without a word, for a session that is about to say where it is. */
  void forget() {
    view = null;
  }

  void resume(Motion motion) {
    if (motion.expression() != null) {
      throw session.needsProgram();
    }
    Stride stride =
        switch (motion.kind()) {
          case STEP_IN -> Stride.STATEMENT;
          case STEP_OVER -> Stride.OVER;
          case STEP_OUT -> Stride.OUT;
          case CONTINUE -> Stride.BREAKPOINT;
        };
    Site until = motion.until();
    if (!move(1, stride, until == null ? null : statementFor(until))) {
      throw refusal("This is the last step of the recording.");
    }
  }

  /** A line without a statement means the next that has one, as it does in the present. */
  private Site statementFor(Site site) {
    if (site.kind() != Site.Kind.LINE) {
      return site;
    }
    try {
      Source source = session.state().source(site.name());
      int line =
          source.breakable().stream().filter(n -> n >= site.line()).findFirst().orElse(site.line());
      return Site.line(source.origin().file(), line);
    } catch (DebugException notRecorded) {
      return site;
    }
  }

  private boolean move(int way, Stride stride, @Nullable Site until) {
    requireRest();
    Recording recording = recording();
    int from = position();
    int end = way < 0 ? 0 : session.present();
    if (from == end) {
      return false;
    }
    int depth = from < recording.size() ? recording.state(from).depth() : 0;
    int deepest =
        stride == Stride.OUT ? depth - session.selectedFrame() - 1 : depth == 0 ? 1 : depth;
    for (int step = from + way; step != end; step += way) {
      RecordedState state = recording.state(step);
      Location at = state.location().orElse(null);
      if (at == null) {
        continue;
      }
      List<Breakpoint> hit = hits(at);
      if (stride != Stride.STATEMENT && !hit.isEmpty()) {
        boolean isUnsure = hit.stream().allMatch(one -> one.rule().condition() != null);
        String remark = isUnsure ? " The breakpoint's condition cannot be tested here." : "";
        show(step, hit.stream().map(Breakpoint::id).toList(), null, remark);
        return true;
      } else if (stride == Stride.STATEMENT
          || (stride == Stride.BREAKPOINT ? isGoal(state, at, until) : state.depth() <= deepest)) {
        show(step, List.of(), stride == Stride.OUT && way > 0 ? returned(state) : null, "");
        return true;
      }
    }
    show(end, List.of(), null, "");
    return true;
  }

  private static boolean isGoal(RecordedState state, Location at, @Nullable Site until) {
    if (state.stop().thrown() != null) {
      return true;
    }
    return until != null
        && (until.kind() == Site.Kind.LINE
            ? until.line() == at.line() && ("/" + until.name()).endsWith("/" + at.file())
            : until.name().equals(at.sub()));
  }

  private List<Breakpoint> hits(Location at) {
    return session.breakpoints().at(Site.line(at.file(), at.line())).stream()
        .filter(one -> one.rule().enabled() && one.rule().log() == null)
        .filter(one -> one.rule().action() == null)
        .filter(one -> at.file().equals(one.placement().file()))
        .filter(one -> at.line() == one.placement().line())
        .toList();
  }

  private static @Nullable Returned returned(RecordedState state) {
    return state.events().stream()
        .filter(event -> event.sub() != null && event.context() != null)
        .map(
            event ->
                new Returned(
                    requireNonNull(event.sub()),
                    requireNonNull(event.context()),
                    true,
                    event.values(),
                    List.of()))
        .findFirst()
        .orElse(null);
  }

  private void show(int step, List<Integer> hit, @Nullable Returned returned, String remark) {
    if (hasPresent() && step == session.present()) {
      view = null;
    } else {
      RecordedState state = recording().state(step);
      String note =
          String.format(
              Locale.ROOT,
              "%s %,d of %,d.%s",
              hasPresent() ? "In the past, at step" : "Recorded step",
              step + 1,
              recording().size(),
              remark);
      StopInfo.Reason reason = hit.isEmpty() ? state.stop().reason() : StopInfo.Reason.BREAKPOINT;
      view = new View(step, state, state.stop(reason, hit, returned, note));
    }
    session.moved();
  }

  private int recordedPosition() {
    requireRest();
    return Math.min(position(), recording().size() - 1);
  }

  private void requireRest() {
    if (session.status() instanceof Status.Running) {
      throw new DebugException(
          DebugException.Code.RUNNING, "The program is running. Pause it first.");
    }
    session.awaitRest();
    if (recording().size() == 0) {
      throw refusal("Nothing has been recorded yet.");
    }
  }

  private static DebugException refusal(String message) {
    return new DebugException(DebugException.Code.INVALID, message);
  }
}
