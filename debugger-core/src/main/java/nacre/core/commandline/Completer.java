package nacre.core.commandline;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import nacre.core.command.CommandContext;
import nacre.core.command.Dispatcher;
import nacre.core.command.Option;
import nacre.core.command.PromptState;
import nacre.core.value.PerlText;
import nacre.protocol.data.DebugException;
import nacre.protocol.data.SourceFile;

/** Works out what could come next on a line, from what its command takes. */
public final class Completer {
  private static final int MOST_FILES = 10_000;

  private final CommandContext context;

  public Completer(CommandContext context) {
    this.context = context;
  }

  /** The candidates for the end of {@code text}, which is the line up to the cursor. */
  public Completion complete(String text) {
    try {
      return line(text, text.length() - text.stripLeading().length());
    } catch (DebugException cannotLook) {
      return new Completion(text.length(), List.of());
    }
  }

  /** Those of the names that start with the end of the text. */
  static Completion choose(String text, int start, Stream<String> names) {
    String typed = text.substring(start);
    return new Completion(
        start,
        names
            .filter(name -> name.startsWith(typed) && name.equals(PerlText.printable(name)))
            .distinct()
            .sorted()
            .toList());
  }

  private Completion line(String text, int start) {
    String line = text.substring(start);
    PerlCompleter perl = new PerlCompleter(context);
    if (line.startsWith("|")) {
      return line(text, text.length() - line.substring(1).stripLeading().length());
    }
    if (line.matches("\\w*")) {
      Completion commands = choose(text, start, commands());
      return commands.candidates().isEmpty() ? perl.complete(text) : commands;
    }
    Optional<Dispatcher.Match> match = context.prompt().dispatcher().match(line);
    int word = Math.max(text.lastIndexOf(' '), text.lastIndexOf('\t')) + 1;
    if (match.isEmpty() || word <= start) {
      return perl.complete(text);
    }
    int argument =
        text.length() - line.substring(match.get().name().length()).stripLeading().length();
    if (match.get().name().equals("catch") && word == argument) {
      return choose(
          text, word, Stream.of("die", "uncaught", "escape", "warn", "fail", "who", "off"));
    }
    return switch (match.get().command().takes()) {
      case PERL -> perl.complete(text);
      case COMMAND -> choose(text, word, commands());
      case OPTION -> choose(text, word, Stream.of(Option.values()).map(Option::title));
      case PACKAGE -> choose(text, word, perl.packages());
      case FILE -> files(text, match.get().name().equals("source") ? argument : word);
      case PLACE ->
          text.substring(word).matches("[\\w:./-]*")
              ? places(text, word, perl)
              : perl.complete(text);
      case NOTHING -> new Completion(text.length(), List.of());
    };
  }

  private Stream<String> commands() {
    PromptState prompt = context.prompt();
    return Stream.concat(
        prompt.dispatcher().commands().stream()
            .flatMap(command -> command.help().names().stream())
            .filter(name -> name.matches("\\w+")),
        prompt.aliases().keySet().stream());
  }

  private Completion places(String text, int start, PerlCompleter perl) {
    Stream<String> loaded =
        context.state().files().stream()
            .map(SourceFile::file)
            .filter(file -> !file.startsWith("("));
    Stream<String> onDisk =
        files(text, start).candidates().stream().filter(name -> name.matches(".*(/|\\.(p[lm]|t))"));
    return choose(
        text,
        start,
        Stream.of(perl.names(text.substring(start), '&'), loaded, onDisk).flatMap(names -> names));
  }

  private Completion files(String text, int start) {
    String typed = text.substring(start);
    String folder = typed.substring(0, typed.replace(File.separatorChar, '/').lastIndexOf('/') + 1);
    boolean hidden = typed.startsWith(".", folder.length());
    try (Stream<Path> entries = Files.list(context.path(folder))) {
      return choose(
          text,
          start,
          entries
              .limit(MOST_FILES)
              .filter(entry -> hidden || !entry.getFileName().toString().startsWith("."))
              .map(entry -> folder + entry.getFileName() + (Files.isDirectory(entry) ? "/" : "")));
    } catch (IOException | UncheckedIOException unreadable) {
      return new Completion(start, List.of());
    }
  }
}
