package nacre.core.selection;

import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import nacre.core.breakpoint.Watch;
import nacre.core.replay.RecordedStop;
import nacre.core.session.Listeners;
import nacre.core.session.Origin;
import nacre.core.session.Session;
import nacre.core.session.SessionEvent;
import nacre.core.session.Status;
import nacre.core.session.Stop;
import nacre.core.session.Target;
import nacre.core.state.ProgramState;
import nacre.core.system.Threads;
import nacre.protocol.data.DebugException;
import nacre.protocol.data.Motion;
import org.jspecify.annotations.Nullable;

/**
 * What one front end is looking at in a session: a target, a frame, and perhaps a recorded step. It
 * follows the program by itself, as {@link Following} decides. Make it before the session starts.
 *
 * <p>Any thread may call any method.
 */
public final class Selection implements AutoCloseable {

  /** A target, if there is any, and the status that listeners were last told. */
  private record Shown(@Nullable Target target, Status status) {}

  private final Session session;
  private final Following following;
  private final Timeline timeline = new Timeline(this);
  private final Listeners listeners = new Listeners();

  /** Held for each change until listeners have been told, so that they hear one at a time. */
  private final Object turn = new Object();

  private final Pauses pauses = new Pauses(this, turn, this::follow);
  private volatile Motion.Kind lastMotion = Motion.Kind.CONTINUE;
  private volatile Shown shown = new Shown(null, new Status.Idle());
  private volatile int frame;
  private final Set<Target> rewound = ConcurrentHashMap.newKeySet();

  public Selection(Session session) {
    this(session, Following.ONE_STOP_AT_A_TIME);
  }

  public Selection(Session session, Following following) {
    this.session = session;
    this.following = following;
    session.subscribe(this::follow);
  }

  public Session session() {
    return session;
  }

  /**
   * Sends a listener the session's events and each {@link SelectionEvent}, one at a time, until the
   * returned action is run. A change that was asked for is told on the thread that asked, and all
   * else on the session's. A listener may read the program, but must not wait for it to stop.
   */
  public Runnable subscribe(Consumer<SessionEvent> listener) {
    return listeners.add(listener);
  }

  /** Never waits. */
  public Optional<Target> target() {
    return Optional.ofNullable(shown.target);
  }

  /** Never waits. */
  public boolean isSelected(Target target) {
    return target.equals(shown.target);
  }

  /** The frame that commands and panes follow. Each stop sets it anew, mostly to 0. Never waits. */
  public int frame() {
    return frame;
  }

  /** The way through the recorded steps, in a session that keeps them. Never waits. */
  public Optional<Timeline> timeline() {
    return session.recording().map(any -> timeline);
  }

  /** Whether a recorded step is on show in place of the live program. Never waits. */
  public boolean isPast() {
    return timeline.isPast();
  }

  /** The status of the target or step. Never waits. */
  public Status status() {
    Timeline.View past = timeline.view();
    Shown now = shown;
    if (past != null) {
      return past.status();
    }
    // A stop is over as soon as its target is resumed, which listeners hear a little later.
    boolean isOver =
        now.target != null
            && now.status instanceof Status.Stopped
            && !now.status.equals(now.target.status());
    return isOver ? new Status.Running() : now.status;
  }

  /** The stop on show, live or recorded. It fails, and says why, if there is none. Never waits. */
  public Stop stop() {
    Status status = status();
    if (!(status instanceof Status.Stopped)) {
      requireTarget();
    }
    return status.stop();
  }

  /** What the panes and commands read. It fails while there is neither a target nor a recording. */
  public ProgramState state() {
    Timeline.View past = timeline.view();
    if (past != null) {
      return past.status().stop().state();
    } else if (session.origin() instanceof Origin.Recorded file) {
      return file.recording().state(file.recording().size() - 1);
    }
    return requireTarget().state();
  }

  public void selectTarget(int id) {
    synchronized (turn) {
      select(session.target(id), this::moved);
    }
  }

  /**
   * Selects a target, and pauses it if it is running. It stays selected even if it cannot be
   * paused.
   */
  public void switchTo(int id) {
    synchronized (turn) {
      selectTarget(id);
      pauses.pauseChosen(session.target(id));
    }
  }

  /** Like {@link #selectTarget}, but a stop is not told again, so no hook runs. */
  public void returnToTarget(int id) {
    synchronized (turn) {
      select(session.target(id), this::movedBack);
    }
  }

  public void selectFrame(int index) {
    if (index < 0 || state().stack(index, 1).frames().isEmpty()) {
      throw new DebugException(DebugException.Code.NOT_FOUND, "There is no frame " + index + ".");
    }
    synchronized (turn) {
      frame = index;
      listeners.tell(new SelectionEvent.FrameSelected(index));
    }
  }

  /** Adds a watch that starts from the selected frame's variables. */
  public Watch addWatch(String perl) {
    return session.watches().add(perl, shown.target, isPast() ? 0 : frame);
  }

  /**
   * Whether commands can be taken: the target is not running, or a pause of it has failed. Never
   * waits.
   */
  public boolean isAtRest() {
    return pauses.hasFailed() || !(status() instanceof Status.Running);
  }

  /** Waits until {@link #isAtRest} and listeners have been told, and says how the selection is. */
  public Status awaitRest() {
    while (true) {
      Status before = awaitNotRunning();
      session.flush();
      synchronized (turn) {
        if (status().equals(before)) {
          return before;
        }
      }
    }
  }

  /** Starts the program again, or goes to the first step of a recording that has none. */
  public void start() {
    startWith(session::start);
  }

  /** Like {@link #start}, with no stop at the program's first statement. */
  public void startPastEntry() {
    startWith(session::startPastEntry);
  }

  private void startWith(Runnable start) {
    if (timeline.hasPresent()) {
      terminate();
      start.run();
    } else {
      timeline.goTo(0);
    }
  }

  /**
   * Lets the stopped target run, and returns at once. In the past it moves forward, and with no
   * target it takes up the wait for one.
   */
  public void resume(Motion motion) {
    if (isPast()) {
      timeline.resume(motion);
    } else if (pauses.hasFailed()) {
      pauses.awaitAgain(motion);
    } else if (!changeWait(new Status.Running())) {
      if (shown.target != null && status() instanceof Status.Running) {
        throw DebugException.runningAlready();
      }
      lastMotion = motion.expression() == null ? motion.kind() : Motion.Kind.CONTINUE;
      stop().resume(motion);
    }
  }

  /** Whether the live stop on show was reached by going back to a copy. Never waits. */
  public boolean hasGoneBack() {
    return !isPast() && target().filter(rewound::contains).isPresent();
  }

  /** How the program was last let go. */
  Motion.Kind lastMotion() {
    return lastMotion;
  }

  /** Pauses the target, or breaks off the wait for one. It does not wait for the program. */
  public void pause() {
    if (shown.target != null || !changeWait(new Status.Idle())) {
      pauses.pause();
    }
  }

  /** Ends the program. What has outlived it is ended too, if the user has turned to that. */
  public void terminate() {
    if (isPast() && timeline.hasPresent()) {
      timeline.forget();
      if (status() instanceof Status.Exited) {
        moved();
      }
    }
    if (target()
        .filter(one -> one.isSuspended() || one.status() instanceof Status.Running)
        .isPresent()) {
      session.terminateAll();
    } else {
      session.terminate();
    }
  }

  /** Ends the program as {@link #terminate} does, and closes the session. */
  @Override
  public void close() {
    terminate();
    session.close();
  }

  /** Tells listeners where the selection now is. */
  void moved() {
    synchronized (turn) {
      Status status = isPast() ? status() : shown.status;
      frame = status instanceof Status.Stopped stopped ? stopped.stop().chosenFrame() : 0;
      pauses.noteStatus(shown.status);
      listeners.tell(new SelectionEvent.StatusChanged(status));
      turn.notifyAll();
    }
  }

  private void movedBack() {
    synchronized (turn) {
      frame = 0;
      listeners.tell(new SelectionEvent.FrameSelected(0));
      turn.notifyAll();
    }
  }

  private void follow(SessionEvent event) {
    synchronized (turn) {
      noteRewind(event);
      Shown before = shown;
      // Nobody is taken out of the past by another target's stop.
      Target next =
          (isPast() ? Following.ONE_STOP_AT_A_TIME : following)
              .after(event, before.target, session)
              .orElse(null);
      Status status = statusAfter(event, next, before);
      shown =
          Objects.equals(next, before.target) && status.equals(before.status)
              ? before
              : new Shown(next, status);
      if (!status.equals(before.status) || event instanceof SessionEvent.Reset) {
        timeline.forget();
        boolean wasTold =
            following == Following.EVERY_STOP
                && status instanceof Status.Stopped
                && !(event instanceof SessionEvent.TargetStatusChanged);
        if (wasTold) {
          movedBack();
        } else {
          moved();
        }
      }
      listeners.tell(event);
      if (next != null && !next.equals(before.target)) {
        listeners.tell(new SelectionEvent.TargetSelected(next));
      }
      pauses.follow(event, before.target);
    }
  }

  private void noteRewind(SessionEvent event) {
    if (event instanceof SessionEvent.Rewound back) {
      rewound.add(back.target());
    } else if (event instanceof SessionEvent.TargetStatusChanged changed
        && !(changed.status() instanceof Status.Stopped)) {
      rewound.remove(changed.target());
    }
  }

  private static Status statusAfter(SessionEvent event, @Nullable Target next, Shown before) {
    if (event instanceof SessionEvent.Reset reset) {
      return reset.status();
    } else if (event instanceof SessionEvent.TargetStatusChanged changed
        && changed.target().equals(next)) {
      return changed.status();
    } else if (Objects.equals(next, before.target)) {
      return before.status;
    }
    return next == null ? new Status.Running() : next.status();
  }

  private void select(Target target, Runnable tellMove) {
    shown = new Shown(target, target.status());
    timeline.forget();
    tellMove.run();
    listeners.tell(new SelectionEvent.TargetSelected(target));
  }

  /** Breaks off or takes up the wait for a target. False when there is no such wait. */
  private boolean changeWait(Status status) {
    if (session.attachInstructions().isEmpty()) {
      return false;
    }
    synchronized (turn) {
      if (shown.target != null) {
        return false;
      }
      shown = new Shown(null, status);
      moved();
      return true;
    }
  }

  private Status awaitNotRunning() {
    synchronized (turn) {
      try {
        Status status = status();
        for (; status instanceof Status.Running && !pauses.hasFailed(); status = status()) {
          turn.wait();
        }
        return status;
      } catch (InterruptedException e) {
        throw Threads.interrupted(e);
      }
    }
  }

  Target requireTarget() {
    Shown now = shown;
    if (now.target != null) {
      return now.target;
    } else if (!timeline.hasPresent()) {
      throw RecordedStop.needsProgram(false);
    }
    String waiting =
        session.origin() instanceof Origin.Command
            ? "The command is running no Perl program at the moment."
            : "No program has connected yet.";
    throw now.status instanceof Status.Running
        ? new DebugException(DebugException.Code.RUNNING, waiting)
        : new DebugException(DebugException.Code.ENDED, "The program is not running.");
  }
}
