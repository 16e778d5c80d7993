package nacre.core.live;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import nacre.core.link.AgentLink;
import nacre.core.session.Status;
import nacre.core.system.Threads;
import nacre.protocol.data.DebugException;
import nacre.protocol.data.Interpreter;
import nacre.protocol.data.Motion;
import nacre.protocol.data.StopInfo;
import nacre.protocol.message.Control;
import nacre.protocol.message.Request;

/** One process or thread under the debugger: its link, and what it is doing. */
final class LiveTarget {
  /** The agent takes repeated pauses to mean that no statement is coming, as in a blocked read. */
  private static final Executor A_LITTLE_LATER =
      CompletableFuture.delayedExecutor(100, TimeUnit.MILLISECONDS, Runnable::run);

  private static final int MOST_PAUSES = 10;

  final int id;
  final Interpreter interpreter;
  final LiveState state = new LiveState(this);

  private volatile AgentLink link;
  private volatile Status status = new Status.Running();
  private int changes;

  LiveTarget(int id, Interpreter interpreter, AgentLink link) {
    this.id = id;
    this.interpreter = interpreter;
    this.link = link;
  }

  AgentLink link() {
    return link;
  }

  /** A program that has closed its descriptors calls again. */
  void relink(AgentLink other) {
    link = other;
  }

  Status status() {
    return status;
  }

  /** Whether it waits at a stop from which it can go on. */
  boolean isHeld() {
    return status instanceof Status.Stopped stopped
        && stopped.stop().reason() != StopInfo.Reason.END;
  }

  synchronized int changes() {
    return changes;
  }

  synchronized void become(Status next) {
    status = next;
    changes++;
  }

  /** Fails at once, and leaves the program undisturbed, if the request needs a stop. */
  synchronized <R> CompletableFuture<R> send(Request<R> request) {
    if (status instanceof Status.Exited) {
      throw AgentLink.ended();
    } else if (status instanceof Status.Running && !(request instanceof Request.AnyTime)) {
      throw new DebugException(
          DebugException.Code.RUNNING, "The program is running. Pause it first.");
    }
    return link.send(request);
  }

  <R> R ask(Request<R> request) {
    return Threads.await(send(request));
  }

  /**
   * @param announce runs before the agent can say anything more
   */
  synchronized void resume(Motion motion, Runnable announce) {
    if (!(status instanceof Status.Stopped)) {
      throw status instanceof Status.Running
          ? new DebugException(DebugException.Code.RUNNING, "The program is running already.")
          : AgentLink.ended();
    }
    become(new Status.Running());
    announce.run();
    link.tell(new Control.Resume(motion));
  }

  void detach() {
    link.tell(new Control.Detach());
    link.finish();
  }

  synchronized void pause() {
    if (status instanceof Status.Running) {
      insist(changes, MOST_PAUSES);
    } else if (link.isBusy()) {
      link.tell(new Control.Pause());
    }
  }

  private synchronized void insist(int since, int times) {
    if (changes == since && times > 0) {
      link.tell(new Control.Pause());
      A_LITTLE_LATER.execute(() -> insist(since, times - 1));
    }
  }
}
