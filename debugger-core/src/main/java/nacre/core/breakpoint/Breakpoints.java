package nacre.core.breakpoint;

import java.util.List;
import nacre.protocol.data.BreakpointRule;

/** A session's breakpoints. They can be changed before the program starts and while it runs. */
public interface Breakpoints {
  /** In the order they were added. Never waits. */
  List<Breakpoint> all();

  /**
   * Adds one, even where another is. It fails, and adds nothing, when the file is loaded and has no
   * statement on or after the line, or when the sub is not written in Perl.
   */
  Breakpoint add(BreakpointRule rule);

  /** Gives a breakpoint another rule. */
  Breakpoint change(int id, BreakpointRule rule);

  void remove(int id);
}
