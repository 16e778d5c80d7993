package nacre.core.live;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import nacre.core.breakpoint.Breakpoint;
import nacre.core.breakpoint.BreakpointTable;
import nacre.core.breakpoint.Breakpoints;
import nacre.core.link.AgentLink;
import nacre.core.session.EventQueue;
import nacre.core.session.SessionEvent;
import nacre.protocol.data.BreakpointRule;
import nacre.protocol.data.DebugException;
import nacre.protocol.data.Placement;
import nacre.protocol.data.Site;
import nacre.protocol.message.Control;

/** The breakpoints of a session, kept in step with every target. */
final class BreakpointManager implements Breakpoints {
  private final Targets peers;
  private final EventQueue events;
  private final BreakpointTable table = new BreakpointTable();

  /** The statement that each was last known to be on. It outlasts a restart. */
  private final Map<Integer, Site> settled = new HashMap<>();

  private int lastId;

  BreakpointManager(Targets peers, EventQueue events) {
    this.peers = peers;
    this.events = events;
  }

  @Override
  public List<Breakpoint> all() {
    synchronized (peers) {
      return table.all();
    }
  }

  @Override
  public Optional<Breakpoint> withId(int id) {
    synchronized (peers) {
      return table.withId(id);
    }
  }

  @Override
  public List<Breakpoint> at(Site site) {
    synchronized (peers) {
      return table.at(site);
    }
  }

  @Override
  public long moves() {
    synchronized (peers) {
      return table.moves();
    }
  }

  @Override
  public Breakpoint add(BreakpointRule rule) {
    int id;
    synchronized (peers) {
      id = ++lastId;
    }
    Breakpoint added = set(id, rule);
    String problem = added.placement().problem();
    if (problem != null) {
      remove(id);
      throw new DebugException(DebugException.Code.INVALID, problem);
    }
    return added;
  }

  @Override
  public Breakpoint change(int id, BreakpointRule rule) {
    if (withId(id).isEmpty()) {
      throw new DebugException(DebugException.Code.NOT_FOUND, "There is no such breakpoint.");
    }
    return set(id, rule);
  }

  @Override
  public void remove(int id) {
    synchronized (peers) {
      if (table.remove(id)) {
        settled.remove(id);
        peers.broadcast(new Control.ClearBreakpoint(id));
        events.post(new SessionEvent.BreakpointsChanged());
      }
    }
  }

  /** Before a new run, in which nothing is placed yet. */
  void unplace() {
    synchronized (peers) {
      for (Breakpoint old : table.all()) {
        table.put(new Breakpoint(old.id(), portable(old), nowhere(old.id())));
      }
      events.post(new SessionEvent.BreakpointsChanged());
    }
  }

  /** Tells a target that has just joined. The caller holds the lock of the peers. */
  @SuppressWarnings("FutureReturnValueIgnored")
  void brief(AgentLink link) {
    for (Breakpoint breakpoint : table.all()) {
      link.send(new Control.SetBreakpoint(breakpoint.id(), portable(breakpoint)))
          .thenAccept(placement -> events.later(() -> placed(placement)));
    }
  }

  /** What an agent says has become of a breakpoint. On the session's thread. */
  void placed(Placement placement) {
    Optional<Breakpoint> newlyPlaced;
    synchronized (peers) {
      Breakpoint old = table.withId(placement.id()).orElse(null);
      if (old == null || (placement.file() == null && old.placement().file() != null)) {
        return;
      }
      Site before = settled.get(old.id());
      Breakpoint now = note(new Breakpoint(old.id(), old.rule(), placement));
      boolean moved = placement.file() != null && !whereIs(placement).equals(before);
      newlyPlaced = Optional.of(now).filter(b -> moved || placement.problem() != null);
    }
    newlyPlaced.ifPresent(found -> events.tell(new SessionEvent.BreakpointPlaced(found)));
    if (placement.spent()) {
      remove(placement.id());
    }
    events.tell(new SessionEvent.BreakpointsChanged());
  }

  @SuppressWarnings("FutureReturnValueIgnored")
  private Breakpoint set(int id, BreakpointRule rule) {
    Targets.Answer<Placement> answer;
    Breakpoint breakpoint;
    synchronized (peers) {
      Breakpoint old = table.withId(id).orElse(null);
      boolean stays = old != null && old.rule().site().equals(rule.site());
      breakpoint = new Breakpoint(id, rule, old != null && stays ? old.placement() : nowhere(id));
      table.put(breakpoint);
      answer = peers.broadcast(new Control.SetBreakpoint(id, rule));
    }
    Optional<Placement> placement = answer.await();
    if (placement.isPresent()) {
      breakpoint = note(new Breakpoint(id, rule, placement.get()));
    } else if (answer.future() != null) {
      answer.future().thenAccept(late -> events.later(() -> placed(late)));
    }
    events.post(new SessionEvent.BreakpointsChanged());
    return breakpoint;
  }

  private Breakpoint note(Breakpoint breakpoint) {
    synchronized (peers) {
      if (table.withId(breakpoint.id()).isPresent()) {
        table.put(breakpoint);
        if (breakpoint.placement().file() != null) {
          settled.put(breakpoint.id(), whereIs(breakpoint.placement()));
        }
      }
      return breakpoint;
    }
  }

  /** The address of a sub means nothing to another process, but its line does. */
  private BreakpointRule portable(Breakpoint breakpoint) {
    BreakpointRule rule = breakpoint.rule();
    return rule.site().kind() == Site.Kind.CODE
        ? rule.movedTo(settled.getOrDefault(breakpoint.id(), rule.site()))
        : rule;
  }

  private static Site whereIs(Placement placement) {
    return Site.line(String.valueOf(placement.file()), placement.line());
  }

  private static Placement nowhere(int id) {
    return new Placement(id, null, 0, 0, null, false);
  }
}
