package nacre.core.live;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import nacre.core.link.AgentLink;
import nacre.core.session.SessionEvent;
import nacre.core.session.Status;
import nacre.core.session.Target;
import nacre.core.system.Threads;
import nacre.protocol.data.DebugException;
import nacre.protocol.data.Interpreter;
import nacre.protocol.message.Request;

/**
 * The targets of a session. Its lock also guards what each of them must be told, so that a newcomer
 * hears of every breakpoint exactly once.
 */
final class Targets {
  /** How long a change waits to hear from a program that may be busy. */
  private static final Duration TIMEOUT = Duration.ofSeconds(2);

  private final AgentSession session;
  private final List<LiveTarget> all = new ArrayList<>();
  private int lastId;

  /** One target's answer to a request that it takes at any time. */
  record Answer<R>(CompletableFuture<R> future, boolean stopped) {
    /** None when the target has ended, or is running and slow to answer. */
    Optional<R> await() {
      return await(!stopped);
    }

    /** None when the target has ended, or is slow to answer. */
    Optional<R> awaitBriefly() {
      return await(true);
    }

    private Optional<R> await(boolean briefly) {
      try {
        return briefly ? Threads.await(future, TIMEOUT) : Optional.of(Threads.await(future));
      } catch (DebugException e) {
        if (e.code() == DebugException.Code.ENDED) {
          return Optional.empty();
        }
        throw e;
      }
    }
  }

  Targets(AgentSession session) {
    this.session = session;
  }

  synchronized List<LiveTarget> all() {
    return List.copyOf(all);
  }

  synchronized Optional<LiveTarget> on(AgentLink link) {
    return all.stream().filter(target -> target.link().equals(link)).findFirst();
  }

  /** Forgets every target, and says what the session does meanwhile. */
  synchronized void reset(Status status) {
    all.forEach(LiveTarget::endStop);
    all.clear();
    lastId = 0;
    session.events.post(new SessionEvent.Reset(status));
  }

  synchronized LiveTarget add(Interpreter interpreter, AgentLink link) {
    LiveTarget target = new LiveTarget(session, ++lastId, interpreter, link);
    all.add(target);
    session.events.post(new SessionEvent.TargetAdded(target));
    return target;
  }

  /** Only on the session's thread. */
  void remove(LiveTarget target) {
    synchronized (this) {
      all.remove(target);
      target.endStop();
    }
    session.events.tell(new SessionEvent.TargetRemoved(target));
  }

  /** Before all targets go, so that no front end turns to the stop of one as another leaves. */
  synchronized void abandonStops() {
    List<LiveTarget> suspended = all.stream().filter(Target::isSuspended).toList();
    suspended.forEach(LiveTarget::endStop);
    for (LiveTarget target : suspended) {
      session.events.post(new SessionEvent.TargetStatusChanged(target, new Status.Running()));
    }
  }

  /** Waits a moment for links that are being closed. */
  void awaitUnlinked() {
    CompletableFuture<?>[] links =
        all().stream().map(target -> target.link().over()).toArray(CompletableFuture<?>[]::new);
    Threads.await(CompletableFuture.allOf(links).thenApply(done -> true), TIMEOUT);
  }

  /** The answers of the targets that have not exited, oldest first. */
  synchronized <R> List<Answer<R>> broadcast(Request.AnyTime<R> request) {
    return broadcastEach(any -> request);
  }

  /** The same with a request of its own for each. */
  synchronized <R> List<Answer<R>> broadcastEach(Function<LiveTarget, Request.AnyTime<R>> request) {
    // With none stopped, it is the oldest whose answer is awaited.
    if (all.stream().noneMatch(target -> target.status() instanceof Status.Stopped)) {
      all.stream().findFirst().ifPresent(LiveTarget::wakeSoon);
    }
    return all.stream()
        .filter(target -> !(target.status() instanceof Status.Exited))
        .map(target -> target.sendAnyTime(request.apply(target)))
        .toList();
  }
}
