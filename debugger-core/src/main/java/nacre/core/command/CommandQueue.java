package nacre.core.command;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import nacre.core.selection.Selection;
import nacre.core.session.Status;
import nacre.core.system.Threads;
import nacre.protocol.data.DebugException;
import org.jspecify.annotations.Nullable;

/** Runs one command at a time, and holds those that wait for the program to come to rest. */
public final class CommandQueue {
  private final Selection selection;
  private final Object turn = new Object();
  private final Deque<Runnable> waiting = new ArrayDeque<>();
  private boolean draining;

  CommandQueue(Selection selection) {
    this.selection = selection;
  }

  /** Forgets the commands that have not started. */
  public synchronized void clear() {
    waiting.clear();
  }

  public void runNow(Runnable command) {
    synchronized (turn) {
      command.run();
    }
  }

  public synchronized void addLast(List<Runnable> commands) {
    waiting.addAll(commands);
    wake();
  }

  /** Puts work before all that is waiting. */
  public synchronized void addFirst(List<Runnable> commands) {
    for (int i = commands.size() - 1; i >= 0; i--) {
      waiting.addFirst(commands.get(i));
    }
    wake();
  }

  public Status awaitIdle() {
    while (true) {
      selection.awaitRest();
      synchronized (this) {
        if (draining) {
          awaitDrained();
          continue;
        }
      }
      // The last queued command may have set the program going since the wait above.
      Status status = selection.awaitRest();
      synchronized (this) {
        if (!draining) {
          return status;
        }
      }
    }
  }

  private synchronized void awaitDrained() {
    try {
      while (draining) {
        wait();
      }
    } catch (InterruptedException e) {
      throw Threads.interrupted(e);
    }
  }

  // Queued commands have a thread of their own, because the session's must never wait for a stop.
  private void wake() {
    if (!draining && !waiting.isEmpty()) {
      draining = true;
      Threads.start("commands", this::drain);
    }
  }

  private void drain() {
    try {
      do {
        selection.awaitRest();
      } while (runNext());
    } catch (DebugException closed) {
      clear();
      next();
    }
  }

  private boolean runNext() {
    synchronized (turn) {
      if (!selection.isAtRest()) {
        return true;
      }
      Runnable command = next();
      if (command != null) {
        command.run();
      }
      return command != null;
    }
  }

  private synchronized @Nullable Runnable next() {
    if (waiting.isEmpty()) {
      draining = false;
      notifyAll();
    }
    return waiting.poll();
  }
}
