package nacre.core.command.control;

import static nacre.core.command.CommandContext.mistake;

import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import nacre.core.command.Command;
import nacre.core.command.CommandContext;
import nacre.core.command.Help;
import nacre.core.command.Help.Topic;
import nacre.core.session.Status;
import nacre.core.session.Target;
import nacre.protocol.data.Interpreter;

/** Shows the ids of threads. */
public final class ThreadsCommand implements Command {
  private final boolean all;

  public ThreadsCommand(boolean all) {
    this.all = all;
  }

  @Override
  public Help help() {
    return all
        ? Help.of(Topic.CONTROL, "E", "List thread ids")
            .form("E", "List the ids of this process's threads, the current one in `<>`.")
        : Help.of(Topic.CONTROL, "e", "Show the thread id")
            .form("e", "Show the id of the current thread.");
  }

  @Override
  public boolean accepts(String rest) {
    return rest.isEmpty();
  }

  @Override
  public void run(CommandContext context, String arguments) {
    List<Target> targets = context.session().targets();
    Interpreter current =
        targets.stream()
            .filter(context.selection()::isSelected)
            .map(Target::interpreter)
            .findFirst()
            .orElseThrow(() -> mistake("The program is not running."));
    if (!all) {
      context.println("thread id: " + current.thread());
      return;
    }
    context.println(
        targets.stream()
            .filter(
                target ->
                    target.interpreter().pid() == current.pid()
                        && !(target.status() instanceof Status.Exited))
            .sorted(Comparator.comparingInt(target -> target.interpreter().thread()))
            .map(
                target ->
                    context.selection().isSelected(target)
                        ? "<" + current.thread() + ">"
                        : String.valueOf(target.interpreter().thread()))
            .collect(Collectors.joining(", ", "thread ids: ", "")));
  }
}
