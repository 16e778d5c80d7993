package nacre.core.live;

import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import nacre.core.link.AgentLink;
import nacre.core.session.Attachments;
import nacre.core.session.Blocked;
import nacre.core.session.Checkpoints;
import nacre.core.session.Listeners;
import nacre.core.session.Origin;
import nacre.core.session.SessionEvent;
import nacre.core.session.Status;
import nacre.core.session.Stop;
import nacre.core.session.Target;
import nacre.core.state.ProgramState;
import nacre.core.system.Threads;
import nacre.protocol.data.DebugException;
import nacre.protocol.data.Interpreter;
import nacre.protocol.data.Motion;
import nacre.protocol.data.ProcessInfo;
import nacre.protocol.data.StopInfo;
import nacre.protocol.message.Control;
import nacre.protocol.message.Notice;
import nacre.protocol.message.Request;
import org.jspecify.annotations.Nullable;

/** One process or thread under the debugger: its link, and what it is doing. */
final class LiveTarget implements Target {
  /** The agent takes repeated pauses to mean that no statement is coming, as in a blocked read. */
  private static final Executor A_LITTLE_LATER =
      CompletableFuture.delayedExecutor(
          100, TimeUnit.MILLISECONDS, task -> Threads.start("pause", task));

  private static final int MOST_PAUSES = 10;

  /** In tenths of a second: how long a pause holds, and how long for a target that is busy. */
  private static final int PATIENCE = 15;

  private static final int PATIENCE_WHILE_BUSY = 50;

  /** In the same unit, how often a target that has not read its pauses is woken. */
  private static final int WAKE_INTERVAL = 4;

  /** A running program answers between two of perl's operations, and one may be long. */
  private static final Duration TIMEOUT_WHILE_RUNNING = Duration.ofSeconds(5);

  final AgentSession session;
  final SourceCache sources = new SourceCache();
  volatile Notice.@Nullable CompileFailed compileFailure;
  final LiveCheckpoints checkpoints = new LiveCheckpoints(this);
  private final int id;
  private final Interpreter interpreter;
  private final Attachments attachments;
  private volatile AgentLink link;
  private volatile Status status = new Status.Running();
  private volatile boolean lookOnly;
  private volatile long processId;
  private volatile ProcessInfo process = ProcessInfo.UNKNOWN;
  private final AtomicBoolean waking = new AtomicBoolean();

  /**
   * Not done for as long as it has not heard that a pause was withdrawn, and so answers nothing.
   */
  private Future<?> withdrawal = CompletableFuture.completedFuture(true);

  private int changes;

  /** How many pauses have been asked for. Only the latest is followed up. */
  private int pauses;

  LiveTarget(AgentSession session, int id, Interpreter interpreter, AgentLink link) {
    this.session = session;
    this.id = id;
    this.interpreter = interpreter;
    this.link = link;
    processId = interpreter.pid();
    attachments = session.attachmentsFor(interpreter);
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
  public Optional<Notice.CompileFailed> compileFailure() {
    return Optional.ofNullable(compileFailure);
  }

  @Override
  public Attachments attachments() {
    return attachments;
  }

  @Override
  public synchronized void pause() {
    if (status instanceof Status.Running) {
      repeatPause(changes, ++pauses, 0);
    } else if (link.isBusy()) {
      link.tell(new Control.Pause());
    }
  }

  @Override
  public ProcessInfo process() {
    return process;
  }

  @Override
  public CompletableFuture<Optional<Blocked>> blocked() {
    return probe()
        .filter(any -> status instanceof Status.Running)
        .map(ProcessProbe::blocked)
        .orElseGet(Target.super::blocked);
  }

  @Override
  public Optional<Checkpoints> checkpoints() {
    return Optional.of(checkpoints);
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

  /** The system's id of its process. After a rewind, its interpreter's is that of a stand-in. */
  long processId() {
    return processId;
  }

  AgentLink link() {
    return link;
  }

  void describe(ProcessInfo told) {
    process = told;
  }

  /**
   * Has it read the requests that were just sent, even if it is blocked in a call that goes on
   * after a signal.
   */
  void wakeSoon() {
    if (process.probe() != null && process.probe().wakeSignal() != 0) {
      A_LITTLE_LATER.execute(this::wake);
    }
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
    } catch (DebugException e) {
      // The rest of the program goes on without a child, a thread or one test of a suite.
      if (e.code() == DebugException.Code.ENDED
          && (process.forked() || session.origin() instanceof Origin.Command)) {
        String what =
            interpreter.thread() == 0
                ? "process " + interpreter.pid()
                : "thread " + interpreter.thread();
        throw new DebugException(e.code(), "Target " + id + " (" + what + ") has ended.", e);
      }
      throw e;
    } finally {
      session.waitingListeners.addAndGet(-listeners);
    }
  }

  private <R> R sendAndWait(Request<R> request, @Nullable LiveStop at) {
    Targets.Answer<R> answer;
    synchronized (this) {
      if (status instanceof Status.Exited || !(request instanceof Request.AnyTime)) {
        requireAt(at);
      } else if (status instanceof Status.Running && !withdrawal.isDone()) {
        throw notAnswering();
      }
      answer = new Targets.Answer<>(link.send(request), status instanceof Status.Stopped);
    }
    if (!answer.stopped()) {
      wakeSoon();
    }
    return answer.stopped()
        ? Threads.await(answer.future())
        : Threads.await(answer.future(), TIMEOUT_WHILE_RUNNING)
            .orElseThrow(LiveTarget::notAnswering);
  }

  private static DebugException notAnswering() {
    return new DebugException(DebugException.Code.RUNNING, "The program is not answering.");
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

  /** Has a copy take over the link. If none can, the target is at its stop again. */
  Control.Revived rewind(int checkpoint) {
    Status before;
    CompletableFuture<Control.Revived> answer;
    synchronized (this) {
      requireAt(null);
      before = status;
      become(new Status.Running());
      session.events.post(new SessionEvent.TargetStatusChanged(this, status));
      answer = link.send(new Control.Rewind(checkpoint));
    }
    try {
      Control.Revived revived = Threads.await(answer);
      processId = revived.pid();
      process = revived.process();
      sources.clear();
      return revived;
    } catch (DebugException e) {
      if (e.code() != DebugException.Code.ENDED) {
        session.events.later(() -> change(before));
      }
      throw e;
    }
  }

  /** A stop in a clone of one of its copies, which is no target of the session. */
  Stop inCopy(AgentLink its, StopInfo info) {
    LiveTarget clone = new LiveTarget(session, id, interpreter, its);
    Stop stop = new LiveStop(clone, info);
    clone.becomeLookOnly();
    clone.become(new Status.Stopped(stop));
    return stop;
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
    checkpoints.closeOpened();
    status = next;
    changes++;
  }

  private synchronized void repeatPause(int since, int pause, int round) {
    if (changes == since && pauses == pause && !link.over().isDone()) {
      if (round < MOST_PAUSES) {
        link.tell(new Control.Pause());
      }
      A_LITTLE_LATER.execute(() -> followPause(since, pause, round + 1));
    }
  }

  private void followPause(int since, int pause, int round) {
    if (round % WAKE_INTERVAL == 0) {
      wake();
    }
    if (round < PATIENCE
        || (round < PATIENCE_WHILE_BUSY && probe().filter(ProcessProbe::isBusy).isPresent())) {
      repeatPause(since, pause, round);
    } else if (session.targets.all().size() > 1 || session.origin() instanceof Origin.Command) {
      withdrawPause(since, pause, Threads.await(blocked()).orElse(null));
    }
  }

  /** Left in force, it would freeze the next request that a worker takes, perhaps hours later. */
  private synchronized void withdrawPause(int since, int pause, @Nullable Blocked blocked) {
    if (changes == since && pauses == pause && !link.over().isDone()) {
      withdrawal = link.send(new Control.CancelPause());
      session.events.post(new SessionEvent.PauseWithdrawn(this, blocked));
    }
  }

  private void wake() {
    if (status instanceof Status.Running && link.isBusy() && !waking.getAndSet(true)) {
      try {
        probe().ifPresent(probe -> probe.wake(link));
      } finally {
        waking.set(false);
      }
    }
  }

  private Optional<ProcessProbe> probe() {
    return Optional.ofNullable(process.probe()).map(layout -> new ProcessProbe(processId, layout));
  }
}
