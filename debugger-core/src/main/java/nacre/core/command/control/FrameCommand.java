package nacre.core.command.control;

import static nacre.core.command.CommandContext.mistake;

import java.util.List;
import nacre.core.command.Command;
import nacre.core.command.CommandContext;
import nacre.core.command.Help;
import nacre.core.command.Help.Topic;
import nacre.core.command.source.Position;
import nacre.protocol.data.Frame;
import nacre.protocol.data.Location;

/** Chooses the frame that commands work in. */
public final class FrameCommand implements Command {
  /** How the argument leads to a frame. */
  public enum Way {
    UP,
    DOWN,
    FRAME
  }

  private final Way way;

  public FrameCommand(Way way) {
    this.way = way;
  }

  @Override
  public Help help() {
    return switch (way) {
      case UP ->
          Help.of(Topic.DATA, "up", "Choose the caller")
              .form("up [N]", "Choose the caller's frame for `p`, `x`, `y`, `l` and Perl.");
      case DOWN ->
          Help.of(Topic.DATA, "down", "Choose the callee")
              .form("down [N]", "Choose the frame that this one called.");
      case FRAME ->
          Help.of(Topic.DATA, "frame", "Choose a frame")
              .form(
                  "frame [N]", "Choose frame N, where 0 is the innermost, or show the chosen one.");
    };
  }

  @Override
  public Takes takes() {
    return Takes.NOTHING;
  }

  @Override
  public void run(CommandContext context, String arguments) {
    if (!arguments.matches("\\d*")) {
      throw mistake(help().name() + " takes a number. To run this line as Perl, start it with ;");
    }
    context.requireFrames();
    int given =
        arguments.isEmpty()
            ? -1
            : Math.min(CommandContext.number(arguments), Integer.MAX_VALUE / 2);
    int steps = given < 0 ? 1 : given;
    int index =
        switch (way) {
          case UP -> context.frame() + steps;
          case DOWN -> context.frame() - steps;
          case FRAME -> given < 0 ? context.frame() : given;
        };
    List<Frame> found = index < 0 ? List.of() : context.state().stack(index, 1).frames();
    if (found.isEmpty()) {
      throw mistake(
          arguments.isEmpty()
              ? "Already at the " + (index < 0 ? "innermost" : "outermost") + " frame."
              : "There is no frame " + index + ".");
    }
    context.selection().selectFrame(index);
    Location location = found.get(0).location();
    context.prompt().listing().moveTo(location);
    context.note("Frame " + index + ":");
    Position.show(context, location);
  }
}
