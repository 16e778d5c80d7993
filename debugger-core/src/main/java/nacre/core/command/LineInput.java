package nacre.core.command;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import nacre.core.selection.Selection;

/** Turns lines into commands: joins continued ones, repeats a step, and keeps the history. */
public final class LineInput {

  /** A line that gives up the unfinished command before it. */
  public static final String CANCEL = "\\c";

  private final CommandContext context;
  private final Continuation continuation;

  public LineInput(
      Selection selection, Console console, FrontEnd frontEnd, List<Command> commands) {
    context =
        new CommandContext(
            selection, console, frontEnd, new PromptState(selection, commands), this);
    continuation = new Continuation(context);
  }

  public CommandContext context() {
    return context;
  }

  public String promptText() {
    return context.prompt().text(context.selection().status());
  }

  public void accept(String line, LaterLines later) {
    context.guarded(() -> gather(line, later).ifPresent(this::run));
  }

  /** The command that a line completes; none while more lines are needed. */
  public Optional<String> gather(String line, LaterLines later) {
    return continuation.add(line, later);
  }

  /** Whether a line of a file is passed over: a blank one or a comment, between two commands. */
  public boolean skips(String line) {
    return !context.prompt().isContinuing() && CommandFile.isEmpty(line);
  }

  public void discardUnfinished() {
    continuation.discard();
  }

  /** Work that shows each line of a file as if it were typed, and accepts it. */
  public List<Runnable> echoed(List<String> lines, Supplier<String> prefix) {
    List<Runnable> work = new ArrayList<>();
    for (int i = 0; i < lines.size(); i++) {
      String line = lines.get(i);
      List<String> following = lines.subList(i + 1, lines.size());
      work.add(
          () -> {
            if (!skips(line)) {
              echo(prefix.get(), line, following);
            }
          });
    }

    return work;
  }

  /** Lines that nobody typed, shown as {@code perl -d} shows them, with a count of those left. */
  public List<Runnable> typeahead(List<String> lines) {
    List<Runnable> work = new ArrayList<>();
    for (int i = 0; i < lines.size(); i++) {
      String left = "auto(" + (i - lines.size()) + ")";
      String line = lines.get(i);
      List<String> following = lines.subList(i + 1, lines.size());
      work.add(
          () ->
              context
                  .prompt()
                  .expressions()
                  .withoutStopping(() -> echo(left + promptText(), line, following)));
    }

    return work;
  }

  private void echo(String prefix, String line, List<String> following) {
    context.note(prefix + line.stripTrailing());
    accept(line, LaterLines.of(following));
  }

  private void run(String whole) {
    String command = whole.isEmpty() ? context.prompt().lastStep() : whole;
    if (command != null && !command.startsWith("#")) {
      context.prompt().history().add(command);
      context.run(command);
    }
  }
}
