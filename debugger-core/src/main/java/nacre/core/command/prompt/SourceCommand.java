package nacre.core.command.prompt;

import static nacre.core.command.CommandContext.mistake;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import nacre.core.command.Command;
import nacre.core.command.CommandContext;
import nacre.core.command.CommandFile;
import nacre.core.command.Help;
import nacre.core.command.Help.Topic;
import nacre.core.files.FilesInUse;

/** Runs the commands in a file. */
public final class SourceCommand implements Command {
  private static final int MOST_DEPTH = 50;

  private int depth;

  @Override
  public Help help() {
    return Help.of(Topic.PROMPT, "source", "Run commands in a file")
        .form("source FILE", "Run the commands in FILE, which may source others.");
  }

  @Override
  public Takes takes() {
    return Takes.FILE;
  }

  @Override
  public void run(CommandContext context, String arguments) {
    if (arguments.isEmpty()) {
      throw mistake("Give the file to read commands from.");
    }
    Path file = context.path(arguments);
    if (!Files.exists(file)) {
      throw mistake("Can't execute '" + arguments + "': No such file or directory");
    }
    if (depth >= MOST_DEPTH) {
      throw mistake(
          "'" + arguments + "' is sourced " + MOST_DEPTH + " files deep. Does it source itself?");
    }
    List<String> lines = CommandFile.read(file);
    FilesInUse.reserve(file, FilesInUse.HISTORY);
    depth++;
    context.prompt().queue().addFirst(List.of(() -> depth--));
    context.runNext(">> ", lines);
  }
}
