package nacre.core.attach;

import java.io.IOException;
import java.time.Duration;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import nacre.core.files.FileProblem;
import nacre.core.system.Threads;
import nacre.core.system.Windows;
import nacre.protocol.data.DebugException;
import nacre.protocol.wire.Secret;

/** Has a running perl connect to Nacre. If it cannot, it says why, and the process is as it was. */
public final class Attacher {
  private static final Duration POLL = Duration.ofMillis(20);
  private static final Duration FIRST_WAIT = Duration.ofMillis(150);
  private static final Duration LONGEST_WAIT = Duration.ofSeconds(1);
  private static final Duration PATIENCE = Duration.ofSeconds(20);

  /** How long to wait for what an earlier attach has left, such as its tracer, to be gone. */
  private static final Duration SETTLING = Duration.ofSeconds(3);

  /**
   * The attempts on which a busy perl is signalled too. Perl dies when it has put off 120 signals.
   */
  private static final Set<Integer> DEFERRING_ATTEMPTS = Set.of(0, 2, 6);

  private final RunningProcess process;
  private final CompletableFuture<?> connected;
  private boolean hasWoken;

  /**
   * @param connected is done once the agent has connected, or when that is no longer wanted
   */
  public Attacher(RunningProcess process, CompletableFuture<?> connected) {
    this.process = process;
    this.connected = connected;
  }

  /** Fails unless it is worth opening a port. It only reads what the system says of the process. */
  public void check() {
    if (Windows.IS_HOST) {
      throw new DebugException(
          DebugException.Code.INVALID,
          "Nacre cannot attach to a running process on Windows. Use 'nacre listen'.");
    }
    process.requireReachable();
    long deadline = System.nanoTime() + SETTLING.toNanos();
    for (Optional<String> obstacle = process.obstacle();
        obstacle.isPresent();
        obstacle = process.obstacle()) {
      if (System.nanoTime() > deadline) {
        throw process.refusal(obstacle.get());
      }
      LockSupport.parkNanos(POLL.toNanos() / 10);
    }
    if (!process.isOnStandby()) {
      GdbEntry.findGdb(process);
    }
  }

  /** Returns when the agent has connected. */
  public void attach(int port, Secret secret) {
    try (RequestFolder request = new RequestFolder(process, port, secret)) {
      boolean isOnStandby = process.isOnStandby();
      if (isOnStandby && signalUntilConnected(request)) {
        return;
      } else if (isOnStandby && Gdb.onPath("gdb").isEmpty()) {
        throw process.refusal(
            "has not answered. Either another Nacre is debugging it, or it has replaced $SIG{URG} and can be reached only with gdb");
      }
      GdbEntry.load(process, request.entryFile(), connected::isDone);
      if (!signalUntilConnected(request)) {
        throw process.refusal("has not answered. It may be inside a Safe compartment");
      }
    } catch (IOException e) {
      throw process.refusal(
          process.isAlive()
              ? "cannot be reached: " + FileProblem.of(e).replaceFirst("[.]$", "")
              : "has ended");
    }
  }

  /**
   * Whether the signal may have broken off a system call, because the process could not be traced.
   */
  public boolean hasWoken() {
    return hasWoken;
  }

  /**
   * False if a handler has run and has not answered. It is then most likely the program's own,
   * which must not be called again and again.
   */
  private boolean signalUntilConnected(RequestFolder request) throws IOException {
    long deadline = System.nanoTime() + PATIENCE.toNanos();
    long next = System.nanoTime();
    int attempt = 0;
    boolean hasEntered = false;
    do {
      requireWilling(request);
      if (System.nanoTime() > deadline) {
        throw process.refusal(
            RunningProcess.HAS_PROC
                ? "has not answered. It may be inside XS code or waiting for a lock, or may have replaced $SIG{URG}, or another Nacre may be debugging it"
                : "has not answered. Start the program as 'nacre agent DIR' says");
      } else if (System.nanoTime() >= next && process.obstacle().isEmpty()) {
        if (hasEntered) {
          requireWilling(request);
          return isConnectedWithin(LONGEST_WAIT);
        }
        hasEntered = signal(DEFERRING_ATTEMPTS.contains(attempt++));
        next = System.nanoTime() + Math.min(attempt * FIRST_WAIT.toNanos(), LONGEST_WAIT.toNanos());
      }
    } while (!isConnectedWithin(POLL));
    return true;
  }

  private void requireWilling(RequestFolder request) throws IOException {
    Optional<String> refusal = request.refusal();
    if (refusal.isPresent()) {
      throw process.refusal(refusal.get().replaceFirst("[.]$", ""));
    } else if (!process.isAlive()) {
      throw process.refusal("has ended");
    }
  }

  private boolean isConnectedWithin(Duration time) {
    return Threads.await(connected.thenApply(any -> true), time).isPresent();
  }

  /** Whether the handler is known to have been called. The tracer stays until it has returned. */
  private boolean signal(boolean mayDefer) throws IOException {
    boolean wasWaiting = !RunningProcess.HAS_PROC || process.isWaiting();
    StandbySignal.Delivery delivery = StandbySignal.sendTraced(process.pid(), !mayDefer);
    if (delivery == StandbySignal.Delivery.UNTRACEABLE && mayDefer) {
      hasWoken |= wasWaiting;
      StandbySignal.send(process.pid());
    }
    return delivery == StandbySignal.Delivery.ENTERED;
  }
}
