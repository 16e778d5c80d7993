package nacre.core.command;

import java.util.List;

/** The one registry of commands. Help lists them by topic, in this order. */
public final class Commands {
  private Commands() {}

  /** A new instance of every command, so that each may keep state for one command line. */
  public static List<Command> all() {
    return List.of();
  }
}
