package nacre.core.live;

import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import nacre.core.system.Signals;

/** All the processes of a command, and the order in which to end them. */
final class ProcessTree {
  /** Somewhat more than the agent gives END blocks and destructors. */
  private static final Duration TO_QUIT = Duration.ofSeconds(3);

  private static final Duration TO_DIE = Duration.ofMillis(500);
  private static final Duration TO_TAKE_SIGNAL = Duration.ofMillis(100);
  private static final Duration POLL = Duration.ofMillis(10);
  private static final int SIGKILL = 9;

  private final ProcessHandle command;
  private final boolean hasGroup;
  private final Set<ProcessHandle> perls = new LinkedHashSet<>();

  /**
   * @param leadsGroup whether the command began a process group, in which even its orphans stay
   */
  ProcessTree(ProcessHandle command, boolean leadsGroup, List<LiveTarget> targets) {
    this.command = command;
    // Once the command has gone, its id may be another's.
    hasGroup = leadsGroup && command.isAlive();
    targets.forEach(target -> ProcessHandle.of(target.interpreter().pid()).ifPresent(perls::add));
  }

  /**
   * The launchers go first, so that they start nothing more. The perls then get time for their END
   * blocks, which may end children of their own. Whatever is left is killed.
   */
  void end(Runnable askPerls) {
    Set<ProcessHandle> ofPerls = withDescendants(perls);
    List<ProcessHandle> launchers =
        withDescendants(Set.of(command)).stream()
            .filter(process -> !ofPerls.contains(process))
            .toList();
    launchers.forEach(ProcessTree::terminate);
    askPerls.run();
    Set<ProcessHandle> all = new LinkedHashSet<>(launchers);
    all.addAll(perls);
    awaitEnd(all, TO_QUIT);
    all.addAll(ofPerls);
    Set<ProcessHandle> left = withDescendants(all);
    if (hasGroup) {
      Signals.send(SIGKILL, -command.pid());
    }
    left.forEach(ProcessHandle::destroyForcibly);
    awaitEnd(left, TO_DIE);
  }

  /** Make prints an error if its child dies just as its own signal arrives. */
  private static void terminate(ProcessHandle launcher) {
    boolean hasChildren = launcher.children().findAny().isPresent();
    launcher.destroy();
    if (hasChildren) {
      awaitEnd(Set.of(launcher), TO_TAKE_SIGNAL);
    }
  }

  private static Set<ProcessHandle> withDescendants(Set<ProcessHandle> processes) {
    Set<ProcessHandle> all = new LinkedHashSet<>(processes);
    processes.stream()
        .filter(ProcessHandle::isAlive)
        .flatMap(ProcessHandle::descendants)
        .forEach(all::add);
    return all;
  }

  /** An orphan that nobody has reaped counts as alive, but has no command. */
  private static void awaitEnd(Set<ProcessHandle> processes, Duration patience) {
    long start = System.nanoTime();
    while (System.nanoTime() - start < patience.toNanos()
        && processes.stream()
            .anyMatch(process -> process.isAlive() && process.info().command().isPresent())) {
      LockSupport.parkNanos(POLL.toNanos());
    }
  }
}
