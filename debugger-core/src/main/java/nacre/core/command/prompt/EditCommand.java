package nacre.core.command.prompt;

import static nacre.core.command.CommandContext.mistake;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import nacre.core.command.Command;
import nacre.core.command.CommandContext;
import nacre.core.command.Help;
import nacre.core.command.Help.Topic;
import nacre.core.command.source.Subs;
import nacre.core.command.stops.Places;
import nacre.core.files.LineMap;
import nacre.core.files.SourceText;
import nacre.core.session.Status;
import nacre.protocol.data.DebugException;
import nacre.protocol.data.Site;
import nacre.protocol.data.Source;
import nacre.protocol.data.SubPlace;

/** Opens a place in the user's editor. */
public final class EditCommand implements Command {
  @Override
  public Help help() {
    return Help.of(Topic.SOURCE, "edit", "Open an editor")
        .form(
            "edit",
            "Open `$VISUAL` or `$EDITOR` at the chosen frame's line. The window opens its own editor. `R` then runs the new text.")
        .form("edit PLACE", "The same at a LINE, FILE:LINE, SUB, `$CODE`, FILE or MODULE.");
  }

  @Override
  public boolean yieldsToSub() {
    return true;
  }

  @Override
  public Takes takes() {
    return Takes.PLACE;
  }

  @Override
  public void run(CommandContext context, String arguments) {
    Site place = place(context, arguments);
    Optional<Source> loaded = loaded(context, place.name());
    Path file = context.path(loaded.map(source -> source.origin().path()).orElse(place.name()));
    List<String> before =
        SourceText.read(file)
            .orElseThrow(() -> mistake("There is no file to edit for '" + place.name() + "'."));
    int line = Math.max(1, place.line());
    int lineOnDisk =
        loaded
            .filter(source -> line <= source.lines().size())
            .map(source -> LineMap.between(source.lines(), before).after(line))
            .orElse(line);
    if (context.frontEnd().edit(file, line, lineOnDisk)) {
      return;
    }
    Editor.open(context, file, lineOnDisk);
    if (!SourceText.read(file).equals(Optional.of(before))
        && context.session().origin().launch().isPresent()) {
      context.note(place.name() + " has changed. R restarts the program with the new text.");
    }
  }

  private static Site place(CommandContext context, String text) {
    if (text.isEmpty()) {
      return context
          .location()
          .map(here -> Site.line(here.file(), here.line()))
          .orElseGet(() -> Site.line(context.prompt().listing().file(context), 1));
    } else if (text.startsWith("$")) {
      return start(
          Optional.ofNullable(Subs.valueOf(context, text).target())
              .flatMap(Subs::place)
              .orElseThrow(() -> mistake(text + " holds no sub that is written in Perl.")));
    } else if (text.matches("(?s)\\d+|\\.|.*:\\d+")) {
      return Places.exactly(context, text);
    }
    Optional<SubPlace> sub =
        text.matches(Subs.NAME) && context.selection().status() instanceof Status.Stopped
            ? Subs.find(context, Subs.fullName(context, text))
            : Optional.empty();
    return sub.map(EditCommand::start)
        .or(
            () ->
                Stream.of(text, text.replace("::", "/") + ".pm")
                    .filter(
                        name ->
                            Files.isRegularFile(context.path(name))
                                || loaded(context, name).isPresent())
                    .findFirst()
                    .map(name -> Site.line(name, 1)))
        .orElseThrow(() -> mistake("'" + text + "' is no sub, file or loaded module."));
  }

  private static Site start(SubPlace sub) {
    return Site.line(sub.file(), sub.first());
  }

  private static Optional<Source> loaded(CommandContext context, String file) {
    try {
      return Optional.of(context.state().source(file));
    } catch (DebugException notLoaded) {
      return Optional.empty();
    }
  }
}
