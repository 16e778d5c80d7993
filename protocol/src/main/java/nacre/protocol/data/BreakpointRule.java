package nacre.protocol.data;

import org.jspecify.annotations.Nullable;

/**
 * What the user asked of a breakpoint.
 *
 * @param condition Perl that must be true for a hit to count
 * @param fromHit the first hit that takes effect; 0 and 1 both mean the first
 * @param once whether it is deleted after it takes effect
 * @param log Perl whose value is reported in place of stopping
 * @param action Perl that is run in place of stopping
 */
public record BreakpointRule(
    Site site,
    @Nullable String condition,
    int fromHit,
    boolean once,
    @Nullable String log,
    @Nullable String action,
    boolean enabled) {
  /** A rule that always stops. */
  public static BreakpointRule at(Site site) {
    return new BreakpointRule(site, null, 0, false, null, null, true);
  }

  public BreakpointRule movedTo(Site other) {
    return new BreakpointRule(other, condition, fromHit, once, log, action, enabled);
  }

  public BreakpointRule when(@Nullable String perl) {
    return new BreakpointRule(site, perl, fromHit, once, log, action, enabled);
  }

  public BreakpointRule startingAtHit(int hit) {
    return new BreakpointRule(site, condition, hit, once, log, action, enabled);
  }

  public BreakpointRule onlyOnce(boolean only) {
    return new BreakpointRule(site, condition, fromHit, only, log, action, enabled);
  }

  public BreakpointRule logging(@Nullable String perl) {
    return new BreakpointRule(site, condition, fromHit, once, perl, action, enabled);
  }

  public BreakpointRule running(@Nullable String perl) {
    return new BreakpointRule(site, condition, fromHit, once, log, perl, enabled);
  }

  public BreakpointRule switched(boolean on) {
    return new BreakpointRule(site, condition, fromHit, once, log, action, on);
  }
}
