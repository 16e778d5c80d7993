package nacre.core.live;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import nacre.core.link.AgentLink;
import nacre.core.session.Attachments;
import nacre.core.session.Listeners;
import nacre.core.session.SessionEvent;
import nacre.core.session.Status;
import nacre.core.session.Stop;
import nacre.core.session.Target;
import nacre.core.state.ProgramState;
import nacre.core.system.Threads;
import nacre.protocol.data.DebugException;
import nacre.protocol.data.Interpreter;
import nacre.protocol.data.Motion;
import nacre.protocol.message.Control;
import nacre.protocol.message.Request;
import org.jspecify.annotations.Nullable;

/** One process or thread under the debugger: its link, and what it is doing. */
final class LiveTarget implements Target {
  /** The agent takes repeated pauses to mean that no statement is coming, as in a blocked read. */
  private static final Executor A_LITTLE_LATER =
      CompletableFuture.delayedExecutor(100, TimeUnit.MILLISECONDS, Runnable::run);

  private static final int MOST_PAUSES = 10;

  /** A running program answers between two of perl's operations, and one may be long. */
  private static final Duration TIMEOUT_WHILE_RUNNING = Duration.ofSeconds(5);

  final AgentSession session;
  final SourceCache sources = new SourceCache();
  private final int id;
  private final Interpreter interpreter;
  private final Attachments attachments = new Attachments();
  private volatile AgentLink link;
  private volatile Status status = new Status.Running();
  private volatile boolean lookOnly;
  private int changes;

  LiveTarget(AgentSession session, int id, Interpreter interpreter, AgentLink link) {
    this.session = session;
    this.id = id;
    this.interpreter = interpreter;
    this.link = link;
  }

  @Override
  public int id() {
    return id;
  }

  @Override
  public Interpreter interpreter() {
    return interpreter;
  }

  @Override
  public Status status() {
    return status;
  }

  @Override
  public ProgramState state() {
    return status instanceof Status.Stopped stopped
        ? stopped.stop().state()
        : new LiveState(this, null);
  }

  @Override
  public Attachments attachments() {
    return attachments;
  }

  @Override
  public synchronized void pause() {
    if (status instanceof Status.Running) {
      repeatPause(changes, MOST_PAUSES);
    } else if (link.isBusy()) {
      link.tell(new Control.Pause());
    }
  }

  @Override
  public String toString() {
    return "target " + id + ": " + status;
  }

  /** Whether its program was compiled without {@code -d}, and so can only be left. */
  boolean isLookOnly() {
    return lookOnly;
  }

  void becomeLookOnly() {
    lookOnly = true;
  }

  AgentLink link() {
    return link;
  }

  /** A program that has closed its descriptors calls again. */
  void relink(AgentLink other) {
    link = other;
  }

  /** Only on the session's thread. */
  void change(Status next) {
    become(next);
    session.events.tell(new SessionEvent.TargetStatusChanged(this, next));
  }

  /** Any stop that it is at can no longer be used. Listeners are not told. */
  synchronized void endStop() {
    if (status instanceof Status.Stopped) {
      become(new Status.Running());
    }
  }

  /**
   * Fails at once, and leaves the program undisturbed, if the request needs a stop.
   *
   * @param at the stop that it is about; none for whatever the target is doing now
   */
  <R> R ask(Request<R> request, @Nullable LiveStop at) {
    int listeners = Listeners.isTelling() ? 1 : 0;
    session.waitingListeners.addAndGet(listeners);
    try {
      return sendAndWait(request, at);
    } finally {
      session.waitingListeners.addAndGet(-listeners);
    }
  }

  private <R> R sendAndWait(Request<R> request, @Nullable LiveStop at) {
    Targets.Answer<R> answer;
    synchronized (this) {
      if (status instanceof Status.Exited || !(request instanceof Request.AnyTime)) {
        requireAt(at);
      }
      answer = new Targets.Answer<>(link.send(request), status instanceof Status.Stopped);
    }
    return answer.stopped()
        ? Threads.await(answer.future())
        : Threads.await(answer.future(), TIMEOUT_WHILE_RUNNING)
            .orElseThrow(
                () ->
                    new DebugException(
                        DebugException.Code.RUNNING, "The program is not answering."));
  }

  <R> Targets.Answer<R> sendAnyTime(Request.AnyTime<R> request) {
    return new Targets.Answer<>(link.send(request), status instanceof Status.Stopped);
  }

  /** The events are posted before the agent can say anything more. */
  synchronized void resume(LiveStop from, Motion motion) {
    if (status instanceof Status.Running) {
      throw DebugException.runningAlready();
    }
    requireAt(from);
    become(new Status.Running());
    session.events.post(new SessionEvent.TargetStatusChanged(this, status));
    session.events.post(new SessionEvent.Resumed(this, motion));
    link.tell(new Control.Resume(motion));
  }

  void detach() {
    link.tell(new Control.Detach());
    link.finish();
  }

  private void requireAt(@Nullable LiveStop expected) {
    Stop current = status.stop();
    if (expected != null && !current.equals(expected)) {
      throw new DebugException(DebugException.Code.RUNNING, "That belonged to an earlier stop.");
    }
  }

  private synchronized void become(Status next) {
    status = next;
    changes++;
  }

  private synchronized void repeatPause(int since, int times) {
    if (changes == since && times > 0) {
      link.tell(new Control.Pause());
      A_LITTLE_LATER.execute(() -> repeatPause(since, times - 1));
    }
  }
}
