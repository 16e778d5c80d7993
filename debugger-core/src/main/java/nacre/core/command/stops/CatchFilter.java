package nacre.core.command.stops;

import nacre.core.command.source.PerlPattern;

/** What the user writes to narrow a catch: a class, or a pattern with or without slashes. */
public final class CatchFilter {
  private CatchFilter() {}

  /** Fails for a malformed pattern, which the agent would take for one that never matches. */
  public static void check(String filter) {
    PerlPattern.compile(filter.replaceFirst("(?s)^/(.*)/[imsx]*$", "$1"), 0);
  }
}
