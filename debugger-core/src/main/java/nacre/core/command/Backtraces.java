package nacre.core.command;

import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import nacre.core.breakpoint.Breakpoint;
import nacre.core.session.Session;
import nacre.protocol.data.BreakpointRule;
import nacre.protocol.data.Site;

/** The log points behind {@code dieLevel} and {@code warnLevel}. */
final class Backtraces {
  private static final String TRACE = "Devel::Nacre::Control::Console::backtrace()";

  private final Session session;
  private final Set<Integer> ids = ConcurrentHashMap.newKeySet();

  Backtraces(Session session) {
    this.session = session;
  }

  boolean owns(Breakpoint breakpoint) {
    return ids.contains(breakpoint.id());
  }

  void set(int dieLevel, int warnLevel) {
    session.breakpoints().all().stream()
        .filter(this::owns)
        .forEach(b -> session.breakpoints().remove(b.id()));
    ids.clear();
    if (dieLevel > 0) {
      add(dieLevel == 1 ? Site.Kind.UNCAUGHT : Site.Kind.DIE);
    }
    if (warnLevel > 0) {
      add(Site.Kind.WARN);
    }
  }

  private void add(Site.Kind kind) {
    ids.add(session.breakpoints().add(BreakpointRule.at(Site.of(kind, "")).logging(TRACE)).id());
  }
}
