package nacre.core.session;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import nacre.core.link.AgentLink;
import nacre.core.link.Threads;
import nacre.protocol.data.DebugException;
import nacre.protocol.data.Interpreter;
import nacre.protocol.message.Request;
import org.jspecify.annotations.Nullable;

/**
 * The targets of a session, and which one is selected. Its lock also guards what each of them must
 * be told, so that a newcomer hears of every breakpoint exactly once.
 */
final class Peers {
  /** How long a change waits to hear from a program that is running. */
  private static final Duration PATIENCE = Duration.ofSeconds(2);

  private final List<Peer> all = new ArrayList<>();
  private volatile @Nullable Peer selected;
  private volatile Status withoutTarget = new Status.Idle();
  private int lastId;

  /** The selected target's answer to a request that went to all. */
  record Answer<R>(@Nullable CompletableFuture<R> future, boolean stopped) {
    /** None when there is no target, or it is running and slow to answer. */
    Optional<R> await() {
      try {
        return future == null
            ? Optional.empty()
            : stopped ? Optional.of(Threads.await(future)) : Threads.await(future, PATIENCE);
      } catch (DebugException e) {
        if (e.code() == DebugException.Code.ENDED) {
          return Optional.empty();
        }
        throw e;
      }
    }
  }

  Status status() {
    Peer peer = selected;
    return peer == null ? withoutTarget : peer.status();
  }

  Optional<Peer> selected() {
    return Optional.ofNullable(selected);
  }

  Peer required() {
    Peer peer = selected;
    if (peer != null) {
      return peer;
    }
    throw withoutTarget instanceof Status.Running
        ? new DebugException(DebugException.Code.RUNNING, "No program has connected yet.")
        : new DebugException(DebugException.Code.ENDED, "The program is not running.");
  }

  boolean isSelected(Peer peer) {
    return peer.equals(selected);
  }

  synchronized List<Peer> all() {
    return List.copyOf(all);
  }

  synchronized Optional<Peer> on(AgentLink link) {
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

  synchronized Peer join(Interpreter interpreter, AgentLink link) {
    Peer peer = new Peer(++lastId, interpreter, link);
    all.add(peer);
    if (selected == null) {
      selected = peer;
    }
    return peer;
  }

  /** If it was selected, another is: one that is stopped, or else one that runs, if any does. */
  synchronized void leave(Peer peer) {
    all.remove(peer);
    if (isSelected(peer)) {
      selected =
          all.stream()
              .filter(Peer::isHeld)
              .findFirst()
              .or(this::running)
              .orElse(all.isEmpty() ? null : all.get(0));
    }
    notifyAll();
  }

  synchronized Optional<Peer> running() {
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
    Threads.await(CompletableFuture.allOf(links).thenApply(done -> true), PATIENCE);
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

  synchronized void change(Peer peer, Status status) {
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
    Peer peer = selected;
    return peer == null
        ? new Answer<>(null, false)
        : new Answer<>(peer.link().send(request), peer.status() instanceof Status.Stopped);
  }

  synchronized <R> Answer<R> broadcast(Request.AnyTime<R> request) {
    Answer<R> answer = new Answer<>(null, false);
    for (Peer peer : all) {
      if (isSelected(peer)) {
        answer = askSelected(request);
      } else {
        peer.link().tell(request);
      }
    }
    return answer;
  }
}
