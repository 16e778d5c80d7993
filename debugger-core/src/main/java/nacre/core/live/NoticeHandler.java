package nacre.core.live;

import nacre.core.link.AgentLink;
import nacre.core.session.EventQueue;
import nacre.core.session.SessionEvent;
import nacre.core.session.Status;
import nacre.protocol.data.Interpreter;
import nacre.protocol.message.Control;
import nacre.protocol.message.Notice;
import nacre.protocol.wire.Codec;
import org.jspecify.annotations.Nullable;

/** Turns what the agents of one run say into targets, statuses and events. */
abstract class NoticeHandler implements AgentLink.Listener {
  final AgentSession session;
  final Targets peers;
  final EventQueue events;

  private boolean retired;

  NoticeHandler(AgentSession session) {
    this.session = session;
    peers = session.peers;
    events = session.events;
  }

  /** Makes a newcomer a target, and briefs it. The caller holds the lock of the peers. */
  abstract void admit(Interpreter interpreter, AgentLink link);

  /** From now on a newcomer belongs to no run, and is turned away. */
  void retire() {
    synchronized (peers) {
      retired = true;
      peers.forgetOtherStops();
    }
  }

  @Override
  public void notice(AgentLink link, Notice notice) {
    if (notice instanceof Notice.Hello hello) {
      greet(link, hello);
    } else {
      events.later(() -> peers.on(link).ifPresent(peer -> take(peer, notice)));
    }
  }

  @Override
  public void closed(AgentLink link, @Nullable String fault) {
    if (fault != null) {
      log("The link to perl was dropped after " + fault + ".");
    }
    events.later(() -> peers.on(link).ifPresent(this::lose));
  }

  private void greet(AgentLink link, Notice.Hello hello) {
    if (hello.protocol() != Codec.VERSION) {
      log("A perl with the agent of another version of Nacre was turned away. Copy it afresh.");
      link.close();
      return;
    }
    synchronized (peers) {
      if (retired) {
        link.close();
        return;
      }
      admit(hello.interpreter(), link);
      link.tell(new Control.Begin());
    }
    events.post(new SessionEvent.TargetsChanged());
  }

  void take(LiveTarget peer, Notice notice) {
    if (notice instanceof Notice.Stopped stopped) {
      peer.state.noteEdition(stopped.edition());
      change(peer, new Status.Stopped(stopped.stop()));
    } else if (notice instanceof Notice.Placed placed) {
      session.breakpoints.placed(placed.placement());
    } else if (notice instanceof Notice.Waiting) {
      peer.link().tell(new Control.Proceed());
    } else if (!(notice instanceof Notice.Began)) {
      events.tell(new SessionEvent.Reported(notice));
    }
  }

  /** The target's link has ended. */
  void lose(LiveTarget peer) {
    boolean statusChanged;
    synchronized (peers) {
      boolean wasSelected = peers.isSelected(peer);
      peers.leave(peer);
      statusChanged = wasSelected && (peer.isHeld() || !peers.status().equals(peer.status()));
    }
    tell(statusChanged);
  }

  /** A target that stops is selected, unless the user is looking at another stop. */
  void change(LiveTarget peer, Status status) {
    boolean selected;
    synchronized (peers) {
      boolean occupied = peers.selected().filter(LiveTarget::isHeld).isPresent();
      peers.change(peer, status);
      if (peer.isHeld() && !occupied) {
        peers.select(peer.id);
      }
      selected = peers.isSelected(peer);
    }
    tell(selected);
  }

  void tell(boolean statusChanged) {
    if (statusChanged) {
      session.tellStatus();
    }
    events.tell(new SessionEvent.TargetsChanged());
  }

  private void log(String text) {
    events.post(new SessionEvent.Reported(new Notice.Logged(text)));
  }
}
