package nacre.core.live;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import nacre.core.link.AgentLink;
import nacre.core.session.Status;
import nacre.core.system.Threads;
import nacre.protocol.data.DebugException;
import nacre.protocol.data.Interpreter;
import nacre.protocol.message.Request;
import org.jspecify.annotations.Nullable;

/**
 * The targets of a session, and which one is selected. Its lock also guards what each of them must
 * be told, so that a newcomer hears of every breakpoint exactly once.
 */
final class Targets {
  /** How long a change waits to hear from a program that is running. */
  private static final Duration TIMEOUT = Duration.ofSeconds(2);

  private final List<LiveTarget> all = new ArrayList<>();
  private volatile @Nullable LiveTarget selected;
  private volatile Status withoutTarget = new Status.Idle();
  private int lastId;

  /** The selected target's answer to a request that went to all. */
  record Answer<R>(@Nullable CompletableFuture<R> future, boolean stopped) {
    /** None when there is no target, or it is running and slow to answer. */
    Optional<R> await() {
      try {
        return future == null
            ? Optional.empty()
            : stopped ? Optional.of(Threads.await(future)) : Threads.await(future, TIMEOUT);
      } catch (DebugException e) {
        if (e.code() == DebugException.Code.ENDED) {
          return Optional.empty();
        }
        throw e;
      }
    }
  }

  Status status() {
    LiveTarget peer = selected;
    return peer == null ? withoutTarget : peer.status();
  }

  Optional<LiveTarget> selected() {
    return Optional.ofNullable(selected);
  }

  LiveTarget required() {
    LiveTarget peer = selected;
    if (peer != null) {
      return peer;
    }
    throw withoutTarget instanceof Status.Running
        ? new DebugException(DebugException.Code.RUNNING, "No program has connected yet.")
        : new DebugException(DebugException.Code.ENDED, "The program is not running.");
  }

  boolean isSelected(LiveTarget peer) {
    return peer.equals(selected);
  }

  synchronized List<LiveTarget> all() {
    return List.copyOf(all);
  }

  synchronized Optional<LiveTarget> on(AgentLink link) {
    return all.stream().filter(peer -> peer.link().equals(link)).findFirst();
  }

  /** Forgets every target. */
  synchronized void reset(Status status) {
    all.clear();
    withoutTarget = status;
    selected = null;
    lastId = 0;
    notifyAll();
  }

  synchronized LiveTarget join(Interpreter interpreter, AgentLink link) {
    LiveTarget peer = new LiveTarget(++lastId, interpreter, link);
    all.add(peer);
    if (selected == null) {
      selected = peer;
    }
    return peer;
  }

  /** If it was selected, another is: one that is stopped, or else one that runs, if any does. */
  synchronized void leave(LiveTarget peer) {
    all.remove(peer);
    if (isSelected(peer)) {
      selected =
          all.stream()
              .filter(LiveTarget::isHeld)
              .findFirst()
              .or(this::running)
              .orElse(all.isEmpty() ? null : all.get(0));
    }
    notifyAll();
  }

  synchronized Optional<LiveTarget> running() {
    return all.stream().filter(peer -> peer.status() instanceof Status.Running).findFirst();
  }

  /** Changes the status that is shown while there is no target. */
  synchronized void changeWithoutTarget(Status status) {
    withoutTarget = status;
    notifyAll();
  }

  /** Before all targets go, so that the stop of one is not shown as another leaves. */
  synchronized void forgetOtherStops() {
    all.stream()
        .filter(peer -> peer.isHeld() && !isSelected(peer))
        .forEach(peer -> peer.become(new Status.Running()));
  }

  /** Waits a moment for links that are being closed. */
  void awaitUnlinked() {
    CompletableFuture<?>[] links =
        all().stream().map(peer -> peer.link().over()).toArray(CompletableFuture<?>[]::new);
    Threads.await(CompletableFuture.allOf(links).thenApply(done -> true), TIMEOUT);
  }

  synchronized void select(int id) {
    selected =
        all.stream()
            .filter(peer -> peer.id == id)
            .findFirst()
            .orElseThrow(
                () ->
                    new DebugException(
                        DebugException.Code.NOT_FOUND, "There is no target " + id + "."));
    notifyAll();
  }

  synchronized void change(LiveTarget peer, Status status) {
    peer.become(status);
    notifyAll();
  }

  synchronized void awaitNotRunning() {
    try {
      while (status() instanceof Status.Running) {
        wait();
      }
    } catch (InterruptedException e) {
      throw Threads.interrupted(e);
    }
  }

  synchronized <R> Answer<R> askSelected(Request.AnyTime<R> request) {
    LiveTarget peer = selected;
    return peer == null
        ? new Answer<>(null, false)
        : new Answer<>(peer.link().send(request), peer.status() instanceof Status.Stopped);
  }

  synchronized <R> Answer<R> broadcast(Request.AnyTime<R> request) {
    Answer<R> answer = new Answer<>(null, false);
    for (LiveTarget peer : all) {
      if (isSelected(peer)) {
        answer = askSelected(request);
      } else {
        peer.link().tell(request);
      }
    }
    return answer;
  }
}
