package nacre.core.command.control;

import nacre.core.command.Command;
import nacre.core.command.CommandContext;
import nacre.core.command.Help;
import nacre.core.command.Help.Topic;
import nacre.protocol.data.Motion;

/** Runs one statement. */
public final class StepCommand implements Command {
  private final boolean into;

  public StepCommand(boolean into) {
    this.into = into;
  }

  @Override
  public Help help() {
    return into
        ? Help.of(Topic.CONTROL, "s", "Step into calls")
            .form("s", "Run to the next statement, entering calls. Enter repeats it.")
            .form(
                "s EXPR",
                "Step through EXPR. The prompt gains a pair of brackets until it is done.")
        : Help.of(Topic.CONTROL, "n", "Step over calls")
            .form(
                "n",
                "Run to the next statement, over calls, `require` and `do FILE`. Enter repeats it.")
            .form("n EXPR", "Like `s EXPR`, stepping over calls.");
  }

  @Override
  public void run(CommandContext context, String arguments) {
    context.prompt().repeatOnEnter(into ? "s" : "n");
    Motion.Kind kind = into ? Motion.Kind.STEP_IN : Motion.Kind.STEP_OVER;
    context.resume(
        arguments.isEmpty()
            ? new Motion(kind, null, null, 0)
            : new Motion(kind, null, arguments, context.frame()));
  }
}
