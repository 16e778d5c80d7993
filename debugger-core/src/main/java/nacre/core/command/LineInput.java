package nacre.core.command;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import nacre.core.session.Session;

/** Turns lines into commands: joins continued ones, repeats a step, and keeps the history. */
public final class LineInput {
  private final CommandContext context;
  private final StringBuilder unfinished = new StringBuilder();

  public LineInput(Session session, Console console, FrontEnd frontEnd, List<Command> commands) {
    context =
        new CommandContext(session, console, frontEnd, new PromptState(session, commands), this);
  }

  public CommandContext context() {
    return context;
  }

  public String promptText() {
    return context.prompt().text(context.session().status());
  }

  public void accept(String line) {
    PromptState prompt = context.prompt();
    String text = line.stripTrailing();
    prompt.setContinuing(text.endsWith("\\"));
    if (text.endsWith("\\")) {
      unfinished.append(text, 0, text.length() - 1).append('\n');
      return;
    }
    String whole = (unfinished + text).strip();
    unfinished.setLength(0);
    String command = whole.isEmpty() ? prompt.lastStep() : whole;
    if (command != null && !command.startsWith("#")) {
      prompt.history().add(command);
      context.guarded(() -> context.run(command));
    }
  }

  public void discardUnfinished() {
    unfinished.setLength(0);
    context.prompt().setContinuing(false);
  }

  /** Work that shows each line as if it were typed, and accepts it. */
  public List<Runnable> echoed(List<String> lines, Supplier<String> prefix) {
    List<Runnable> work = new ArrayList<>();
    for (String line : lines) {
      work.add(
          () -> {
            context.note(prefix.get() + line);
            accept(line);
          });
    }
    return work;
  }

  /** Lines that nobody typed, shown as {@code perl -d} shows them, with a count of those left. */
  public List<Runnable> typeahead(List<String> lines) {
    List<Runnable> work = new ArrayList<>();
    for (int i = 0; i < lines.size(); i++) {
      String left = "auto(" + (i - lines.size()) + ")";
      for (Runnable command : echoed(List.of(lines.get(i)), () -> left + promptText())) {
        work.add(() -> context.prompt().expressions().withoutStopping(command));
      }
    }
    return work;
  }
}
