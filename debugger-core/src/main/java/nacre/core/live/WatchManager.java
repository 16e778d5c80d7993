package nacre.core.live;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import nacre.core.breakpoint.Watch;
import nacre.core.link.AgentLink;
import nacre.core.session.EventQueue;
import nacre.core.session.SessionEvent;
import nacre.core.session.Target;
import nacre.core.session.Watches;
import nacre.protocol.data.DebugException;
import nacre.protocol.message.Control;
import org.jspecify.annotations.Nullable;

/** The watches of a session. One works in the target that it was set in, and in later programs. */
final class WatchManager implements Watches {
  private final Targets targets;
  private final EventQueue events;

  private final List<Watch> watches = new ArrayList<>();
  private int lastId;

  WatchManager(Targets targets, EventQueue events) {
    this.targets = targets;
    this.events = events;
  }

  @Override
  public List<Watch> all() {
    synchronized (targets) {
      return List.copyOf(watches);
    }
  }

  @Override
  public Watch add(String perl, @Nullable Target target, int frame) {
    Watch watch;
    Optional<Targets.Answer<Control.Done>> answer;
    synchronized (targets) {
      watch = new Watch(++lastId, perl);
      watches.add(watch);
      answer =
          targets.all().stream()
              .filter(one -> one.equals(target))
              .findFirst()
              .map(one -> one.sendAnyTime(new Control.SetWatch(watch.id(), perl, frame)));
    }
    try {
      answer.ifPresent(Targets.Answer::await);
    } catch (DebugException refused) {
      remove(watch.id());
      throw refused;
    }
    events.post(new SessionEvent.WatchesChanged());
    return watch;
  }

  @Override
  public void remove(int id) {
    synchronized (targets) {
      if (watches.removeIf(watch -> watch.id() == id)) {
        targets.broadcast(new Control.ClearWatch(id));
        events.post(new SessionEvent.WatchesChanged());
      }
    }
  }

  /** Tells a target that has just joined. The caller holds the lock of the targets. */
  void sendTo(AgentLink link) {
    update(link, Set.of());
  }

  /** The same for a target that has some already. */
  void update(AgentLink link, Set<Integer> known) {
    known.stream()
        .filter(id -> watches.stream().noneMatch(watch -> watch.id() == id))
        .forEach(id -> link.tell(new Control.ClearWatch(id)));
    watches.stream()
        .filter(watch -> !known.contains(watch.id()))
        .forEach(watch -> link.tell(new Control.SetWatch(watch.id(), watch.perl(), 0)));
  }
}
