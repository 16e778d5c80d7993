package nacre.gui.program;

import java.util.Set;
import nacre.core.breakpoint.Breakpoint;
import nacre.core.session.Origin;
import nacre.core.session.Session;
import nacre.protocol.data.BreakpointRule;
import nacre.protocol.data.Setting;
import nacre.protocol.data.Settings;
import nacre.protocol.data.Site;
import org.jspecify.annotations.Nullable;

/** Takes away the stop at a program's first statement, one run at a time. */
final class EntryStop {
  /** These stop a program when something goes wrong, or are about an object of the last run. */
  private static final Set<Site.Kind> NOT_PLACES =
      Set.of(Site.Kind.DIE, Site.Kind.UNCAUGHT, Site.Kind.WARN, Site.Kind.DESTROY);

  private @Nullable Session changed;

  /** Has the next run go to its first breakpoint, if it has any. */
  synchronized void skipIfBreakpointsAreSet(Session session) {
    if (session.origin() instanceof Origin.Launched
        && session.settings().isOn(Setting.STOP_AT_ENTRY)
        && session.breakpoints().all().stream().map(Breakpoint::rule).anyMatch(EntryStop::stops)) {
      session.configure(session.settings().with(Setting.STOP_AT_ENTRY, false));
      changed = session;
    }
  }

  /** Puts the stop back, for the run after that. */
  synchronized void restore(Session session) {
    if (session.equals(changed)) {
      session.configure(usualSettings(session));
    }
    changed = null;
  }

  /** A session's settings as the user chose them. */
  synchronized Settings usualSettings(Session session) {
    return session.equals(changed)
        ? session.settings().with(Setting.STOP_AT_ENTRY, true)
        : session.settings();
  }

  private static boolean stops(BreakpointRule rule) {
    return rule.enabled()
        && rule.log() == null
        && rule.action() == null
        && !NOT_PLACES.contains(rule.site().kind());
  }
}
