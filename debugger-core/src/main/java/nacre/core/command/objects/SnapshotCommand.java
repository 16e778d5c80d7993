package nacre.core.command.objects;

import java.nio.file.Path;
import nacre.core.command.Command;
import nacre.core.command.CommandContext;
import nacre.core.command.Help;
import nacre.core.selection.ProgramFiles;
import nacre.core.snapshot.SnapshotWriter;

/** Saves the stop in a file. */
public final class SnapshotCommand implements Command {
  @Override
  public Help help() {
    return Help.of(Help.Topic.OBJECTS, "snapshot", "Save this stop in a file")
        .form(
            "snapshot FILE",
            "Save the stack, variables, heap and source, but not `%ENV`, for `nacre open`.");
  }

  @Override
  public boolean yieldsToSub() {
    return true;
  }

  @Override
  public Takes takes() {
    return Takes.FILE;
  }

  @Override
  public void run(CommandContext context, String arguments) {
    if (arguments.isEmpty()) {
      throw CommandContext.mistake("Name the file to save the snapshot in.");
    }
    Path file = context.path(arguments);
    ProgramFiles.checkWritable(context.selection(), file, SnapshotWriter.ROLE);
    context.println(SnapshotWriter.save(context.stop(), file));
  }
}
