package nacre.core.live;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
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
  /** One target may have loaded a file that another has not. */
  private static final Comparator<Placement> MOST_TELLING_FIRST =
      Comparator.comparing((Placement one) -> one.file() == null)
          .thenComparing(one -> one.problem() == null);

  private final Targets targets;
  private final EventQueue events;
  private final BreakpointTable table = new BreakpointTable();

  /** The statement that each was last known to be on. It outlasts a restart. */
  private final Map<Integer, Site> settled = new HashMap<>();

  private int lastId;

  BreakpointManager(Targets targets, EventQueue events) {
    this.targets = targets;
    this.events = events;
  }

  @Override
  public List<Breakpoint> all() {
    synchronized (targets) {
      return table.all();
    }
  }

  @Override
  public Optional<Breakpoint> withId(int id) {
    synchronized (targets) {
      return table.withId(id);
    }
  }

  @Override
  public List<Breakpoint> at(Site site) {
    synchronized (targets) {
      return table.at(site);
    }
  }

  @Override
  public long moves() {
    synchronized (targets) {
      return table.moves();
    }
  }

  @Override
  public Breakpoint add(BreakpointRule rule) {
    int id;
    synchronized (targets) {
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
    synchronized (targets) {
      if (table.remove(id)) {
        settled.remove(id);
        targets.broadcast(new Control.ClearBreakpoint(id));
        events.post(new SessionEvent.BreakpointsChanged());
      }
    }
  }

  /** Before a new run, in which nothing is placed yet. */
  void unplace() {
    synchronized (targets) {
      for (Breakpoint old : table.all()) {
        table.put(new Breakpoint(old.id(), portable(old), nowhere(old.id())));
      }
      events.post(new SessionEvent.BreakpointsChanged());
    }
  }

  /** Tells a target that has just joined. The caller holds the lock of the targets. */
  void sendTo(AgentLink link) {
    update(link, Set.of());
  }

  /** The same for a target that has some already, as they once were. */
  @SuppressWarnings("FutureReturnValueIgnored")
  void update(AgentLink link, Set<Integer> known) {
    known.stream()
        .filter(id -> table.withId(id).isEmpty())
        .forEach(id -> link.tell(new Control.ClearBreakpoint(id)));
    for (Breakpoint breakpoint : table.all()) {
      BreakpointRule rule =
          known.contains(breakpoint.id()) ? breakpoint.rule() : portable(breakpoint);
      link.send(new Control.SetBreakpoint(breakpoint.id(), rule))
          .thenAccept(placement -> events.later(() -> placed(placement)));
    }
  }

  /** What an agent says has become of a breakpoint. On the session's thread. */
  void placed(Placement placement) {
    Optional<Breakpoint> newlyPlaced;
    synchronized (targets) {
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
      events.tell(new SessionEvent.BreakpointSpent(placement.id()));
      remove(placement.id());
    }
    events.tell(new SessionEvent.BreakpointsChanged());
  }

  @SuppressWarnings("FutureReturnValueIgnored")
  private Breakpoint set(int id, BreakpointRule rule) {
    List<Targets.Answer<Placement>> answers;
    Breakpoint breakpoint;
    synchronized (targets) {
      Breakpoint old = table.withId(id).orElse(null);
      boolean stays = old != null && old.rule().site().equals(rule.site());
      breakpoint = new Breakpoint(id, rule, old != null && stays ? old.placement() : nowhere(id));
      table.put(breakpoint);
      answers = targets.broadcast(new Control.SetBreakpoint(id, rule));
    }
    List<Placement> placements = new ArrayList<>();
    List<Targets.Answer<Placement>> awaited = worthAwaiting(answers);
    List<Targets.Answer<Placement>> late = new ArrayList<>(answers);
    for (Targets.Answer<Placement> answer : awaited) {
      Optional<Placement> placement = awaited.size() == 1 ? answer.await() : answer.awaitBriefly();
      if (placement.isPresent()) {
        placements.add(placement.get());
        late.remove(answer);
      }
    }
    if (!placements.isEmpty()) {
      breakpoint = note(new Breakpoint(id, rule, Collections.min(placements, MOST_TELLING_FIRST)));
    }
    if (breakpoint.placement().file() == null || placements.isEmpty()) {
      late.forEach(
          answer -> answer.future().thenAccept(placement -> events.later(() -> placed(placement))));
    }
    events.post(new SessionEvent.BreakpointsChanged());
    return breakpoint;
  }

  /** Targets that are stopped answer at once. If none is, the oldest speaks for all. */
  private static <R> List<Targets.Answer<R>> worthAwaiting(List<Targets.Answer<R>> answers) {
    List<Targets.Answer<R>> stopped = answers.stream().filter(Targets.Answer::stopped).toList();
    return stopped.isEmpty() ? answers.stream().limit(1).toList() : stopped;
  }

  private Breakpoint note(Breakpoint breakpoint) {
    synchronized (targets) {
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
