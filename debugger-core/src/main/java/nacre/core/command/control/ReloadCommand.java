package nacre.core.command.control;

import nacre.core.command.Command;
import nacre.core.command.CommandContext;
import nacre.core.command.Help;
import nacre.core.command.Help.Topic;
import nacre.core.presentation.CheckpointChoice;
import nacre.core.reload.ReloadReport;
import nacre.core.reload.Reloads;
import nacre.core.session.Status;
import nacre.core.session.Stop;
import nacre.core.session.Target;
import nacre.protocol.data.DebugException;

/** Puts edited subs into the running program. */
public final class ReloadCommand implements Command {
  @Override
  public Help help() {
    return Help.of(Topic.CONTROL, "reload", "Apply edits without a restart")
        .form(
            "reload", "Put the changed and new subs of all edited files into the running program.")
        .form("reload FILE", "Do so for one file, or for the file of a module.");
  }

  /** The program may have a sub of this name, to be called as in {@code reload($config)}. */
  @Override
  public boolean accepts(String rest) {
    return !rest.matches("(?s)[($@;].*");
  }

  @Override
  public void run(CommandContext context, String arguments) {
    Stop stop = context.stop();
    if (!stop.can(Stop.Capability.RESUME)) {
      throw stop.unsupported();
    }
    Target target = stop.target().orElseThrow(stop::unsupported);
    ReloadReport report = Reloads.of(target).apply(stop, arguments.isEmpty() ? null : arguments);
    report.problems().forEach(problem -> problem.lines().forEach(context::error));
    if (!report.problems().isEmpty()) {
      context.error("Nothing was changed.");
    } else if (report.done().isEmpty()) {
      context.println(
          arguments.isEmpty() ? "No loaded file has changed." : arguments + " has not changed.");
    }
    report.done().forEach(context::println);
    report.notes().forEach(note -> note.lines().forEach(context::note));
    report.runningNotes().forEach(context::note);
    if (!report.running().isEmpty()) {
      context.note(howToRetry(context, report.outermostFrame()));
    }
    for (Target other : context.session().targets()) {
      if (!other.equals(target) && !(other.status() instanceof Status.Exited)) {
        report.files().forEach(file -> applyTo(context, other, file.origin().file()));
      }
    }
    report.files().forEach(file -> context.prompt().breakpointLines().followReload(context, file));
    if (!report.files().isEmpty()) {
      context.location().ifPresent(context.prompt().listing()::moveTo);
    }
    context.frontEnd().reloaded(report);
  }

  private static String howToRetry(CommandContext context, int frame) {
    String commands =
        frame == context.frame()
            ? "'retry' starts it"
            : "'frame " + frame + "' and then 'retry' start it";
    return CheckpointChoice.obstacleToRetry(context.stop(), frame)
        .orElse(commands + " again with the new source.");
  }

  /** Targets share their breakpoints, so they are best kept to one text. */
  private static void applyTo(CommandContext context, Target target, String file) {
    String without = "Target " + target.id() + " has not taken the change to " + file;
    if (!(target.status() instanceof Status.Stopped stopped)) {
      context.note(without + ", since it is running. Use 'reload' when it has stopped.");
      return;
    }
    try {
      Reloads.of(target).apply(stopped.stop(), file).problems().stream()
          .findFirst()
          .ifPresent(problem -> context.note(without + ": " + problem));
    } catch (DebugException e) {
      if (e.code() != DebugException.Code.NOT_FOUND) {
        context.note(without + ": " + e.getMessage());
      }
    }
  }
}
