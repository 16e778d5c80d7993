package nacre.core.breakpoint;

import java.util.List;
import java.util.Optional;
import nacre.protocol.data.BreakpointRule;
import nacre.protocol.data.Site;

/** A session's breakpoints. They can be changed before the program starts and while it runs. */
public interface Breakpoints {
  /** In the order they were added. Never waits. */
  List<Breakpoint> all();

  /** Never waits. */
  default Optional<Breakpoint> withId(int id) {
    return all().stream().filter(breakpoint -> breakpoint.id() == id).findFirst();
  }

  /** Those that were asked for at a site or have come to be there, in the order they were added. */
  default List<Breakpoint> at(Site site) {
    return all().stream().filter(breakpoint -> breakpoint.sites().contains(site)).toList();
  }

  /** Goes up whenever one is deleted or gets another rule, place or problem, but not at a hit. */
  default long moves() {
    return 0;
  }

  /**
   * Adds one, even where another is. It fails, and adds nothing, when the file is loaded and has no
   * statement on or after the line, or when the sub is not written in Perl.
   */
  Breakpoint add(BreakpointRule rule);

  /** Gives a breakpoint another rule. */
  Breakpoint change(int id, BreakpointRule rule);

  void remove(int id);
}
