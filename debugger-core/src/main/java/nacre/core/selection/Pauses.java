package nacre.core.selection;

import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import nacre.core.session.Origin;
import nacre.core.session.SessionEvent;
import nacre.core.session.Status;
import nacre.core.session.Target;
import nacre.core.system.Threads;
import nacre.protocol.data.DebugException;
import nacre.protocol.data.Motion;
import org.jspecify.annotations.Nullable;

/** The pause that a selection is waiting for, and what becomes of the selection when it fails. */
final class Pauses {
  /** How long a pause waits for a command to start a perl. */
  private static final Executor LATER =
      CompletableFuture.delayedExecutor(
          1500, TimeUnit.MILLISECONDS, task -> Threads.start("pause", task));

  private enum State {
    NONE,
    /** Any stop will do. */
    FOR_ANY_TARGET,
    /** The user has named the target, and no other may answer in its place. */
    FOR_CHOSEN_TARGET,
    /** The user has the prompt, although the program runs. */
    FAILED
  }

  private final Selection selection;
  private final Object turn;
  private final Consumer<SessionEvent> tell;
  private final AtomicInteger asked = new AtomicInteger();
  private volatile State state = State.NONE;

  /**
   * @param turn the selection's lock, on which it waits for the program to come to rest
   * @param tell gives the selection an event
   */
  Pauses(Selection selection, Object turn, Consumer<SessionEvent> tell) {
    this.selection = selection;
    this.turn = turn;
    this.tell = tell;
  }

  boolean hasFailed() {
    return state == State.FAILED;
  }

  void pause() {
    int pause = asked.incrementAndGet();
    if (selection.status() instanceof Status.Running) {
      state = State.FOR_ANY_TARGET;
    }
    selection
        .target()
        .ifPresentOrElse(Target::pause, () -> LATER.execute(() -> giveUpWaiting(pause)));
  }

  void pauseChosen(Target target) {
    if (target.status() instanceof Status.Running) {
      state = State.FOR_CHOSEN_TARGET;
      target.pause();
    }
  }

  void noteStatus(Status shown) {
    if (!(shown instanceof Status.Running)) {
      state = State.NONE;
    }
  }

  /**
   * When the target goes before it has stopped, as the programs of a command do, the next is
   * paused.
   */
  void follow(SessionEvent event, @Nullable Target before) {
    if (state == State.NONE || state == State.FAILED) {
      return;
    }
    if (!selection.target().equals(Optional.ofNullable(before))) {
      if (state == State.FOR_CHOSEN_TARGET || isCommand()) {
        pause();
      }
    } else if (event instanceof SessionEvent.PauseWithdrawn withdrawn
        && Objects.equals(withdrawn.target(), before)
        && (state == State.FOR_CHOSEN_TARGET || !turnToSuspended())) {
      synchronized (turn) {
        state = State.FAILED;
        turn.notifyAll();
      }
    }
  }

  /** Gives up the prompt. As after any continue, a stop that is waiting is shown. */
  void awaitAgain(Motion motion) {
    if (!motion.equals(Motion.CONTINUE)) {
      throw DebugException.runningAlready();
    }
    synchronized (turn) {
      state = State.NONE;
      turnToSuspended();
    }
  }

  private boolean turnToSuspended() {
    Optional<Target> suspended = Following.suspended(selection.session());
    suspended.ifPresent(target -> selection.selectTarget(target.id()));
    return suspended.isPresent();
  }

  private void giveUpWaiting(int pause) {
    synchronized (turn) {
      if (isCommand() && asked.get() == pause && state == State.FOR_ANY_TARGET) {
        tell.accept(new SessionEvent.PauseWithdrawn(null, null));
      }
    }
  }

  private boolean isCommand() {
    return selection.session().origin() instanceof Origin.Command;
  }
}
