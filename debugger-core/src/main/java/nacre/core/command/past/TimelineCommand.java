package nacre.core.command.past;

import static nacre.core.command.CommandContext.mistake;

import java.util.Map;
import nacre.core.command.Command;
import nacre.core.command.CommandContext;
import nacre.core.command.Help;
import nacre.core.replay.Stride;
import nacre.core.selection.Timeline;

/** Moves through the recorded steps. */
public final class TimelineCommand implements Command {
  private static final Map<String, Stride> STRIDES =
      Map.of(
          "", Stride.STATEMENT,
          "s", Stride.STATEMENT,
          "n", Stride.OVER,
          "r", Stride.OUT,
          "c", Stride.BREAKPOINT);

  private final boolean backward;

  public TimelineCommand(boolean backward) {
    this.backward = backward;
  }

  static Timeline timeline(CommandContext context) {
    return context
        .selection()
        .timeline()
        .orElseThrow(
            () ->
                mistake(
                    "This run is not recorded. Start Nacre with --record FILE. Or type 'record on'."));
  }

  @Override
  public Help help() {
    return backward
        ? Help.of(Help.Topic.RECORDING, "back", "Show an earlier step")
            .form(
                "back [N]", "Go back N recorded statements. Nothing runs again. Enter repeats it.")
            .form("back n", "Go back one statement, over calls.")
            .form("back r", "Go back to the statement that called the chosen frame.")
            .form("back c", "Go back to a breakpoint, or to the first step.")
            .form("back to N", "Show the step that has this number, even if it is a later one.")
        : Help.of(Help.Topic.RECORDING, "forward", "Show a later step")
            .form(
                "forward [N]",
                "Go forward N recorded statements, as far as the present. In the past, `s`, `n`, `r` and `c` go forward too.")
            .form("forward all", "Return to the present.");
  }

  @Override
  public Takes takes() {
    return Takes.NOTHING;
  }

  @Override
  public void run(CommandContext context, String arguments) {
    Timeline timeline = timeline(context);
    if (arguments.matches("to\\s+\\d+")) {
      goTo(context, timeline, CommandContext.number(arguments.substring(2).strip()));
      return;
    }
    int from = timeline.position();
    Stride stride = STRIDES.get(arguments);
    boolean isAtEdge = backward ? from == 0 : from >= 0 && !timeline.isPast();
    if (stride == null && !arguments.matches("\\d+|all")) {
      throw mistake("See 'h " + help().name() + "'. To run this line as Perl, start it with ;");
    } else if (stride != null) {
      isAtEdge = !(backward ? timeline.back(stride) : timeline.forward(stride));
    } else if (!isAtEdge) {
      int count = arguments.equals("all") ? Integer.MAX_VALUE : CommandContext.number(arguments);
      count = Math.min(count, timeline.recording().size());
      timeline.goTo(backward ? from - count : from + count);
    }
    if (isAtEdge) {
      throw mistake(
          backward
              ? "This is the first recorded step."
              : timeline.hasPresent()
                  ? "This is the present. Use s, n or c to run on."
                  : "This is the last step of the recording.");
    }
    context.prompt().repeatOnEnter((help().name() + " " + arguments).strip());
    if (!timeline.isPast()) {
      context.note("This is the present again.");
    }
  }

  private static void goTo(CommandContext context, Timeline timeline, int number) {
    if (number < 1 || number > timeline.recording().size()) {
      throw mistake("The steps go from 1 to " + timeline.recording().size() + ".");
    }
    timeline.goTo(number - 1);
    if (!timeline.isPast()) {
      context.note("This is the present again.");
    }
  }
}
