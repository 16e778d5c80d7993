package nacre.core.live;

import java.util.Objects;
import nacre.core.link.AgentLink;
import nacre.core.session.EventQueue;
import nacre.core.session.SessionEvent;
import nacre.core.session.Status;
import nacre.protocol.data.Interpreter;
import nacre.protocol.data.ProcessInfo;
import nacre.protocol.message.Control;
import nacre.protocol.message.Notice;

/** Turns what the agents of one run say into targets, statuses and events. */
abstract class NoticeHandler implements AgentLink.Listener {
  final AgentSession session;
  final Targets targets;
  final EventQueue events;
  private boolean refusing;

  NoticeHandler(AgentSession session) {
    this.session = session;
    targets = session.targets;
    events = session.events;
  }

  /** Makes a newcomer a target, and initializes it. The caller holds the lock of the targets. */
  abstract void accept(Interpreter interpreter, AgentLink link);

  /** Takes a newcomer on, and lets it run. The caller holds the lock of the targets. */
  void admit(AgentLink link, Notice.Hello hello) {
    accept(hello.interpreter(), link);
    targets
        .on(link)
        .ifPresent(
            target ->
                target.describe(Objects.requireNonNullElse(hello.process(), ProcessInfo.UNKNOWN)));
    link.tell(new Control.Begin());
  }

  /** From now on a newcomer belongs to no run, and is turned away. */
  void refuseNewTargets() {
    synchronized (targets) {
      refusing = true;
    }
  }

  @Override
  public void notice(AgentLink link, Notice notice) {
    if (notice instanceof Notice.Hello hello) {
      onHello(link, hello);
    } else if (notice instanceof Notice.Waiting && session.waitingListeners.get() > 0) {
      link.tell(new Control.Proceed());
    } else if (notice instanceof Notice.Waiting) {
      events.later(() -> link.tell(new Control.Proceed()));
    } else {
      later(() -> targets.on(link).ifPresent(target -> onNotice(target, notice)));
    }
  }

  @Override
  public void closed(AgentLink link) {
    later(() -> targets.on(link).ifPresent(this::onClosed));
  }

  @Override
  public void problem(String message) {
    events.post(SessionEvent.Reported.bySession(message));
  }

  /** Does something on the session's thread, after all that the agents have said so far. */
  void later(Runnable task) {
    events.later(task);
  }

  void onNotice(LiveTarget target, Notice notice) {
    if (notice instanceof Notice.Stopped stopped) {
      target.sources.noteEdition(stopped.edition());
      target.checkpoints.stopped(stopped.stop());
      target.change(new Status.Stopped(new LiveStop(target, stopped.stop())));
    } else if (notice instanceof Notice.Kept kept) {
      target.checkpoints.kept(kept);
    } else if (notice instanceof Notice.Placed placed) {
      session.breakpoints.placed(placed.placement());
    } else if (!(notice instanceof Notice.Began)) {
      events.tell(new SessionEvent.Reported(target, notice));
    }
  }

  /** The target's link has ended. */
  void onClosed(LiveTarget target) {
    targets.remove(target);
  }

  private void onHello(AgentLink link, Notice.Hello hello) {

    synchronized (targets) {
      if (refusing) {
        link.close();
      } else if (hello.copy() == 0) {
        admit(link, hello);
      } else {
        targets.all().stream()
            .filter(target -> target.interpreter().pid() == hello.interpreter().pid())
            .findFirst()
            .ifPresentOrElse(target -> target.checkpoints.admit(link), link::close);
      }
    }
  }
}
