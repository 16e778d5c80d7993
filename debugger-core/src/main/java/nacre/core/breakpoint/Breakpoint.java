package nacre.core.breakpoint;

import java.util.List;
import nacre.protocol.data.BreakpointRule;
import nacre.protocol.data.Placement;
import nacre.protocol.data.Site;

/** A breakpoint: what was asked for, and what has become of it. */
public record Breakpoint(int id, BreakpointRule rule, Placement placement) {
  /** Whether it is still waiting for its file or sub. */
  public boolean isPending() {
    Site.Kind kind = rule.site().kind();
    return placement.file() == null && (kind == Site.Kind.LINE || kind == Site.Kind.SUB);
  }

  /** Where it was asked for, and the line that it is on if it has been placed. */
  public List<Site> sites() {
    String file = placement.file();
    return file == null
        ? List.of(rule.site())
        : List.of(rule.site(), Site.line(file, placement.line()));
  }

  /** Whether the line asked for has no statement, so that it went to the next one. */
  public boolean wasMoved() {
    return rule.site().kind() == Site.Kind.LINE
        && !isPending()
        && placement.line() != rule.site().line();
  }
}
