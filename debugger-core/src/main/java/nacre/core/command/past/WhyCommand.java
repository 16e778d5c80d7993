package nacre.core.command.past;

import static nacre.core.command.CommandContext.mistake;

import java.util.ArrayList;
import java.util.List;
import nacre.core.command.Command;
import nacre.core.command.CommandContext;
import nacre.core.command.Help;
import nacre.core.provenance.StackClues;
import nacre.core.provenance.Tracer;
import nacre.core.provenance.Trail;
import nacre.core.recording.Branch;
import nacre.core.recording.RecordedState;
import nacre.core.recording.Recording;
import nacre.core.selection.Timeline;
import nacre.core.value.ValueText;
import nacre.protocol.data.Value;
import nacre.protocol.message.Inspect;
import org.jspecify.annotations.Nullable;

/** Follows a value back to where it was made. */
public final class WhyCommand implements Command {
  private record Listed(Branch branch, Trail.Operand operand) {}

  /** Those that the answers about one recording have listed. Each keeps its number. */
  private final List<Listed> operands = new ArrayList<>();

  private @Nullable Recording asked;

  @Override
  public Help help() {
    return Help.of(Help.Topic.RECORDING, "why", "Find where a value came from")
        .form(
            "why PATH",
            "Follow the value of a variable, or of a field such as `$o->{k}`, back through assignments, arguments and returns to where it was made. In a run that is not recorded, say what the stack tells.")
        .form("why N", "Follow an operand that an earlier answer listed with that number.");
  }

  @Override
  public boolean yieldsToSub() {
    return true;
  }

  @Override
  public void run(CommandContext context, String path) {
    Timeline timeline = context.selection().timeline().filter(Timeline::coversTarget).orElse(null);
    Recording recording = timeline == null ? null : timeline.recording();
    if (recording == null || !recording.equals(asked)) {
      operands.clear();
      asked = recording;
    }
    if (path.isEmpty()) {
      throw mistake("Name a variable, or a path such as $o->{k}[0].");
    } else if (path.matches("\\d+")) {
      int number = CommandContext.number(path);
      if (number < 1 || number > operands.size()) {
        throw mistake("No answer has listed an operand " + number + ".");
      }
      Listed listed = operands.get(number - 1);
      show(context, listed.branch, listed.operand.trail().get());
    } else if (timeline != null && isRecorded(timeline)) {
      RecordedState state = timeline.shownState();
      int frame = context.frame();
      Branch branch = timeline.recording().branchAt(timeline.position());
      show(
          context,
          branch,
          new Tracer(branch.recording())
              .ofPlace(
                  branch.indexOf(timeline.position()),
                  frame,
                  state.places().place(frame, path),
                  path));
    } else {
      fromStack(context, path);
    }
  }

  /** Stops alone are too little, and a recording that is full has fallen behind. */
  private static boolean isRecorded(Timeline timeline) {
    Recording recording = timeline.recording();
    int step = timeline.position();
    if (step < 0 || step >= recording.size()) {
      return false;
    }
    Branch branch = recording.branchAt(step);
    return !branch.recording().state(branch.indexOf(step)).followsGap()
        && recording.state(step).files().stream()
            .anyMatch(file -> !recording.state(step).code(file.file()).isEmpty());
  }

  private void show(CommandContext context, Branch branch, Trail trail) {
    new TrailWriter(context, branch).write(trail, operands.size() + 1);
    trail.origin().operands().forEach(operand -> operands.add(new Listed(branch, operand)));
  }

  private static void fromStack(CommandContext context, String path) {
    Value value =
        context.evaluate(path, Inspect.Evaluate.Mode.PATH).values().stream()
            .findFirst()
            .orElseThrow(() -> mistake("Name a variable, or a path such as $o->{k}[0]."));
    context.println(path + " is " + ValueText.summary(value) + ".");
    StackClues.of(context.state(), context.frame(), path, value).forEach(context::println);
    context.note(
        "To follow it further, the statements that led here have to be recorded. Start Nacre with"
            + " --record FILE, or give 'record on' before they run. In the window that is Run > Record"
            + " Every Statement.");
  }
}
