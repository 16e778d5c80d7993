package nacre.core.command.control;

import static nacre.core.command.CommandContext.mistake;

import java.util.List;
import nacre.core.command.Command;
import nacre.core.command.CommandContext;
import nacre.core.command.Help;
import nacre.core.command.Help.Topic;
import nacre.core.presentation.CheckpointChoice;

/** Makes the program as it was at an earlier stop. */
public final class RewindCommand implements Command {
  @Override
  public Help help() {
    return Help.of(Topic.CONTROL, "rewind", "Go back to a stop, alive")
        .form(
            "rewind [N]",
            "Make the program as it was N stops ago, and go on from there. It needs `checkpoints`. Output, written files, sockets, databases and child processes are not undone.")
        .form("rewind", "In the past of a recorded run, make the step on show the live program.")
        .form("rewind 0", "Undo what has been typed at this stop.")
        .form(
            "rewind list",
            "List the stops that it can reach. Those at one place show the variables in which they differ.");
  }

  @Override
  public boolean yieldsToSub() {
    return true;
  }

  @Override
  public Takes takes() {
    return Takes.NOTHING;
  }

  @Override
  public void run(CommandContext context, String arguments) {
    if (arguments.equals("list")) {
      list(context);
    } else if (arguments.isEmpty()) {
      CheckpointChoice.shownOrLast(context.selection()).rewind();
    } else if (arguments.matches("\\d+")) {
      CheckpointChoice.stopsAgo(context.selection(), CommandContext.number(arguments)).rewind();
    } else {
      throw mistake("rewind takes a number of stops. To run this line as Perl, start it with ;");
    }
  }

  private static void list(CommandContext context) {
    List<String> rows = new StopList(context.selection()).rows();
    if (rows.isEmpty()) {
      context.note("No copy has been kept at an earlier stop.");
    }
    rows.forEach(context::println);
  }
}
