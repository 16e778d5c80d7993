package nacre.core.live;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import nacre.core.link.AgentLink;
import nacre.core.session.Status;
import nacre.core.system.Threads;
import nacre.protocol.data.Interpreter;
import nacre.protocol.data.Motion;
import nacre.protocol.data.StopInfo;
import nacre.protocol.message.Control;
import nacre.protocol.message.Notice;

/**
 * The notices of a program that Nacre has started, whose first target lasts as its process does.
 */
final class LaunchedNoticeHandler extends NoticeHandler {
  /** A forked child keeps its parent's link from closing until it has one of its own. */
  private static final Duration LAST_NOTICES = Duration.ofMillis(500);

  /** The first target, which is the process that was started. */
  final CompletableFuture<LiveTarget> first = new CompletableFuture<>();

  /** Done once the end of that process has been told. */
  final CompletableFuture<Boolean> over = new CompletableFuture<>();

  private boolean ran;

  LaunchedNoticeHandler(AgentSession session) {
    super(session);
  }

  /** The process that was started has ended. This waits for what its agent said last. */
  void exited(int code) {
    if (first.isDone()) {
      Threads.await(first.join().link().over(), LAST_NOTICES);
    }
    events.later(
        () -> {
          if (first.isDone()) {
            synchronized (peers) {
              if (peers.isSelected(first.join()) && mayStop()) {
                survivors().stream().findFirst().ifPresent(next -> peers.select(next.id));
              }
            }
            change(first.join(), new Status.Exited(code, ran));
          }
          over.complete(true);
        });
  }

  /**
   * What outlives a program that has finished, such as a daemon, is meant to. Unless the user has
   * turned to one of those, this lets them go, and says that it has.
   */
  boolean spareSurvivors() {
    boolean finished =
        peers
            .selected()
            .filter(peer -> !peer.isHeld() && !(peer.status() instanceof Status.Running))
            .isPresent();
    if (finished) {
      survivors().forEach(LiveTarget::detach);
    }
    return finished;
  }

  @Override
  void admit(Interpreter interpreter, AgentLink link) {
    if (first.isDone() && isInFirstProcess(interpreter) && interpreter.thread() == 0) {
      first.join().relink(link);
    } else {
      first.complete(peers.join(interpreter, link));
    }
    session.brief(link, session.settings());
  }

  @Override
  void take(LiveTarget peer, Notice notice) {
    ran |= notice instanceof Notice.Began;
    if (notice instanceof Notice.Stopped stopped
        && stopped.stop().reason() == StopInfo.Reason.END
        && mayStop()
        && (!survivors().isEmpty() || hasChildren(peer))) {
      CompletableFuture.delayedExecutor(
              LAST_NOTICES.toMillis(), TimeUnit.MILLISECONDS, events::later)
          .execute(() -> finish(peer, stopped));
    } else {
      super.take(peer, notice);
    }
  }

  /** The first target stays, since its process may have called exec. */
  @Override
  void lose(LiveTarget peer) {
    if (!peer.equals(first.getNow(null))) {
      super.lose(peer);
    } else if (peer.status() instanceof Status.Stopped) {
      change(peer, new Status.Running());
    }
  }

  /** The program makes no last stop while a process that it forked may yet hit a breakpoint. */
  private void finish(LiveTarget peer, Notice.Stopped end) {
    if (peer.link().over().isDone()) {
      return;
    } else if (survivors().isEmpty()) {
      super.take(peer, end);
    } else {
      peer.link().tell(new Control.Resume(Motion.CONTINUE));
    }
  }

  private boolean mayStop() {
    return !session.breakpoints.all().isEmpty();
  }

  private List<LiveTarget> survivors() {
    return peers.all().stream().filter(peer -> !isInFirstProcess(peer.interpreter)).toList();
  }

  private boolean isInFirstProcess(Interpreter interpreter) {
    return first.join().interpreter.pid() == interpreter.pid();
  }

  private static boolean hasChildren(LiveTarget peer) {
    return ProcessHandle.of(peer.interpreter.pid())
        .flatMap(process -> process.children().findAny())
        .isPresent();
  }
}
