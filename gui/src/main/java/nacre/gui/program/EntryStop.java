package nacre.gui.program;

import java.util.Set;
import nacre.core.breakpoint.Breakpoint;
import nacre.core.session.Session;
import nacre.protocol.data.BreakpointRule;
import nacre.protocol.data.Site;

/** Decides whether a program that is run again stops at its first statement. */
final class EntryStop {
  /** These stop a program when something goes wrong, or are about an object of the last run. */
  private static final Set<Site.Kind> NOT_PLACES =
      Set.of(
          Site.Kind.DIE,
          Site.Kind.UNCAUGHT,
          Site.Kind.ESCAPE,
          Site.Kind.FAIL,
          Site.Kind.WARN,
          Site.Kind.DESTROY);

  private EntryStop() {}

  /** Whether a breakpoint will stop the program, so that the stop is not needed. */
  static boolean isNeedless(Session session) {
    return session.breakpoints().all().stream().map(Breakpoint::rule).anyMatch(EntryStop::stops);
  }

  private static boolean stops(BreakpointRule rule) {
    return rule.enabled()
        && rule.log() == null
        && rule.action() == null
        && !NOT_PLACES.contains(rule.site().kind());
  }
}
