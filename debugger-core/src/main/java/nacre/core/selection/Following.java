package nacre.core.selection;

import java.util.List;
import java.util.Optional;
import nacre.core.session.Session;
import nacre.core.session.SessionEvent;
import nacre.core.session.Status;
import nacre.core.session.Target;
import nacre.protocol.data.Motion;
import org.jspecify.annotations.Nullable;

/** Which target a selection turns to by itself. */
public enum Following {
  /** A stop stays on show until the user leaves it, and then the next that is waiting is shown. */
  ONE_STOP_AT_A_TIME,

  /** Each stop is shown once, as it happens. It suits a front end that lists all stops itself. */
  EVERY_STOP;

  /** The target to show after an event, which is mostly the one that was on show before it. */
  Optional<Target> after(SessionEvent event, @Nullable Target selected, Session session) {
    if (event instanceof SessionEvent.Reset) {
      return Optional.empty();
    } else if (event instanceof SessionEvent.TargetAdded added && selected == null) {
      return Optional.of(added.target());
    } else if (selected == null) {
      return Optional.empty();
    }
    return other(event, selected, session).or(() -> kept(event, selected));
  }

  /** A target that runs may be waiting for one that is stopped, so that one is shown. */
  static Optional<Target> suspended(Session session) {
    return session.targets().stream().filter(Target::isSuspended).findFirst();
  }

  private Optional<Target> other(SessionEvent event, Target selected, Session session) {
    if (event instanceof SessionEvent.TargetStatusChanged changed) {
      return afterChange(changed, selected, session);
    } else if (this == ONE_STOP_AT_A_TIME
        && event instanceof SessionEvent.Resumed resumed
        && resumed.target().equals(selected)
        && resumed.motion().equals(Motion.CONTINUE)) {
      return suspended(session);
    } else if (event instanceof SessionEvent.TargetAdded added
        && isWorkerOf(selected, added.target())) {
      return Optional.of(added.target());
    } else if (isRemoval(event, selected)) {
      List<Target> all = session.targets();
      return suspended(session)
          .or(() -> all.stream().filter(t -> t.status() instanceof Status.Running).findFirst())
          .or(() -> all.stream().findFirst());
    }
    return Optional.empty();
  }

  /**
   * One that stops is shown, unless the user is looking at another stop. When the program exits, a
   * process that it forked is followed for as long as that may hit a breakpoint.
   */
  private Optional<Target> afterChange(
      SessionEvent.TargetStatusChanged changed, Target selected, Session session) {
    Target target = changed.target();
    if (changed.status() instanceof Status.Stopped) {
      return Optional.of(target)
          .filter(one -> one.isSuspended() && (this == EVERY_STOP || !selected.isSuspended()));
    } else if (changed.status() instanceof Status.Exited
        && target.equals(selected)
        && !session.breakpoints().all().isEmpty()) {
      return session.targets().stream()
          .filter(other -> other.interpreter().pid() != target.interpreter().pid())
          .findFirst();
    }
    return Optional.empty();
  }

  /** The user's code runs in a server's workers, so it is one of those that a pause should stop. */
  private static boolean isWorkerOf(Target server, Target other) {
    return server.process().application() != null
        && !server.process().forked()
        && !server.isSuspended()
        && other.process().forked();
  }

  private static Optional<Target> kept(SessionEvent event, Target selected) {
    return isRemoval(event, selected) ? Optional.empty() : Optional.of(selected);
  }

  private static boolean isRemoval(SessionEvent event, Target target) {
    return event instanceof SessionEvent.TargetRemoved removed && removed.target().equals(target);
  }
}
