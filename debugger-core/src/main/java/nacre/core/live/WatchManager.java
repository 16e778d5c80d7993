package nacre.core.live;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntSupplier;
import nacre.core.breakpoint.Watch;
import nacre.core.breakpoint.Watches;
import nacre.core.link.AgentLink;
import nacre.core.session.EventQueue;
import nacre.core.session.SessionEvent;
import nacre.protocol.data.DebugException;
import nacre.protocol.message.Control;

/** The watches of a session. One works in the target that it was set in, and in later programs. */
final class WatchManager implements Watches {
  private final Targets peers;
  private final EventQueue events;
  private final IntSupplier frame;
  private final List<Watch> watches = new ArrayList<>();
  private int lastId;

  WatchManager(Targets peers, EventQueue events, IntSupplier frame) {
    this.peers = peers;
    this.events = events;
    this.frame = frame;
  }

  @Override
  public List<Watch> all() {
    synchronized (peers) {
      return List.copyOf(watches);
    }
  }

  @Override
  public Watch add(String perl) {
    Watch watch;
    Targets.Answer<Control.Done> answer;
    synchronized (peers) {
      watch = new Watch(++lastId, perl);
      watches.add(watch);
      answer = peers.askSelected(new Control.SetWatch(watch.id(), perl, frame.getAsInt()));
    }
    try {
      answer.await();
    } catch (DebugException refused) {
      remove(watch.id());
      throw refused;
    }
    events.post(new SessionEvent.WatchesChanged());
    return watch;
  }

  @Override
  public void remove(int id) {
    synchronized (peers) {
      if (watches.removeIf(watch -> watch.id() == id)) {
        peers.broadcast(new Control.ClearWatch(id));
        events.post(new SessionEvent.WatchesChanged());
      }
    }
  }

  /** Tells a target that has just joined. The caller holds the lock of the peers. */
  void brief(AgentLink link) {
    watches.forEach(watch -> link.tell(new Control.SetWatch(watch.id(), watch.perl(), 0)));
  }
}
