package nacre.core.preferences;

import java.util.Objects;
import nacre.protocol.data.BreakpointRule;
import nacre.protocol.data.Site;
import org.jspecify.annotations.Nullable;

/**
 * A breakpoint as it is stored.
 *
 * @param text what its line said, to find the line again after the file has changed
 */
public record SavedBreakpoint(
    Site.Kind kind,
    String name,
    int line,
    @Nullable String text,
    @Nullable String condition,
    int fromHit,
    boolean once,
    @Nullable String log,
    @Nullable String action,
    boolean disabled) {
  public SavedBreakpoint {
    Objects.requireNonNull(kind);
    Objects.requireNonNull(name);
  }

  public static SavedBreakpoint of(BreakpointRule rule, @Nullable String text) {
    return new SavedBreakpoint(
        rule.site().kind(),
        rule.site().name(),
        rule.site().line(),
        text,
        rule.condition(),
        rule.fromHit(),
        rule.once(),
        rule.log(),
        rule.action(),
        !rule.enabled());
  }

  public BreakpointRule rule() {
    return new BreakpointRule(
        new Site(kind, name, line), condition, fromHit, once, log, action, !disabled);
  }
}
