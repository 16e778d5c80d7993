package nacre.core.command.prompt;

import static java.nio.charset.StandardCharsets.UTF_8;
import static nacre.core.command.CommandContext.mistake;

import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import nacre.core.command.Command;
import nacre.core.command.CommandContext;
import nacre.core.command.Help;
import nacre.core.command.Help.Topic;
import nacre.core.files.FileProblem;
import nacre.core.files.FilesInUse;

/** Writes the history as a file of commands. */
public final class SaveCommand implements Command {
  @Override
  public Help help() {
    return Help.of(Topic.PROMPT, "save", "Save commands to a file")
        .form(
            "save [FILE]",
            "Write the commands typed so far, for `source`. FILE is `.perl5dbrc` if not given.");
  }

  @Override
  public Takes takes() {
    return Takes.FILE;
  }

  @Override
  public void run(CommandContext context, String arguments) {
    String name = arguments.isEmpty() ? ".perl5dbrc" : arguments;
    List<String> lines = new ArrayList<>();
    for (String command : context.prompt().history().all()) {
      // The lines that a sourced file held are in the history already.
      String mark = command.matches("(?s)(save|source)(\\s.*)?") ? "#" : "";
      lines.add(mark + command.replace("\n", "\\\n"));
    }
    FilesInUse.checkDuring(context.session(), context.path(name), FilesInUse.HISTORY);
    try {
      Files.write(context.path(name), lines, UTF_8);
    } catch (IOException e) {
      throw mistake("Can't save debugger commands in '" + name + "': " + FileProblem.of(e));
    }
    context.println("commands saved in " + name);
  }
}
