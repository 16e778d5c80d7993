package nacre.core.replay;

import java.util.List;
import nacre.core.breakpoint.Breakpoint;
import nacre.core.breakpoint.BreakpointTable;
import nacre.core.breakpoint.Breakpoints;
import nacre.core.session.EventQueue;
import nacre.core.session.SessionEvent;
import nacre.core.state.ProgramState;
import nacre.protocol.data.BreakpointRule;
import nacre.protocol.data.Placement;
import nacre.protocol.data.Site;

/** The breakpoints of a recording, which knows all its files and subs from the start. */
final class ReplayBreakpoints implements Breakpoints {
  private final ProgramState state;
  private final EventQueue events;
  private final BreakpointTable table = new BreakpointTable();
  private int lastId;

  ReplayBreakpoints(ProgramState state, EventQueue events) {
    this.state = state;
    this.events = events;
  }

  @Override
  public synchronized List<Breakpoint> all() {
    return table.all();
  }

  @Override
  public synchronized long moves() {
    return table.moves();
  }

  @Override
  public synchronized Breakpoint add(BreakpointRule rule) {
    return change(++lastId, rule);
  }

  @Override
  public synchronized Breakpoint change(int id, BreakpointRule rule) {
    Site line = RecordedSites.statementFor(state, rule.site());
    Breakpoint placed =
        new Breakpoint(id, rule, new Placement(id, line.name(), line.line(), 0, null, false));
    table.put(placed);
    events.post(new SessionEvent.BreakpointsChanged());
    return placed;
  }

  @Override
  public synchronized void remove(int id) {
    table.remove(id);
    events.post(new SessionEvent.BreakpointsChanged());
  }
}
