package nacre.core.command.source;

import static nacre.core.command.CommandContext.mistake;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import nacre.core.command.Command;
import nacre.core.command.CommandContext;
import nacre.core.command.Help;
import nacre.core.command.Help.Topic;
import nacre.core.command.Listing;
import nacre.core.files.FileNames;
import nacre.protocol.data.DebugException;
import nacre.protocol.data.SourceFile;

/** Chooses the file that is listed. */
public final class FileCommand implements Command {
  @Override
  public Help help() {
    return Help.of(Topic.SOURCE, "f", "Switch to a file")
        .form(
            "f FILE",
            "List and set breakpoints in a loaded file or a string eval, such as `(eval 7)`. FILE may be a pattern.");
  }

  @Override
  public Takes takes() {
    return Takes.PLACE;
  }

  @Override
  public void run(CommandContext context, String arguments) {
    if (arguments.isEmpty()) {
      context.note("The old f command is now the r command. Today f FILE switches to a file.");
      return;
    }
    Listing listing = context.prompt().listing();
    String file = choose(context, arguments);
    if (file.equals(listing.file(context))) {
      context.println("Already in " + file + ".");
    } else {
      listing.open(file, 1);
    }
  }

  private static String choose(CommandContext context, String typed) {
    List<SourceFile> files = context.state().files();
    if (files.stream().anyMatch(file -> file.file().equals(typed))) {
      return typed;
    }
    // The user's own files first: a short pattern often matches some module of perl's too.
    List<String> names =
        files.stream()
            .sorted(Comparator.comparing(SourceFile::library))
            .map(SourceFile::file)
            .toList();
    String chosen =
        names.stream()
            .filter(name -> FileNames.matches(typed, name) || name.startsWith(typed + "["))
            .findFirst()
            .or(
                () ->
                    names.stream().filter(PerlPattern.compile(typed, 0).asPredicate()).findFirst())
            .or(() -> spelledOtherwise(context, typed))
            .orElseThrow(() -> mistake("No file matching '" + typed + "' is loaded."));
    context.println("Choosing " + chosen + " matching '" + typed + "':");
    return chosen;
  }

  private static Optional<String> spelledOtherwise(CommandContext context, String path) {
    try {
      return Optional.of(context.state().source(path).origin().file());
    } catch (DebugException notLoaded) {
      return Optional.empty();
    }
  }
}
