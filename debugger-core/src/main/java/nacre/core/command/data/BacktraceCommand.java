package nacre.core.command.data;

import java.util.ArrayList;
import java.util.List;
import nacre.core.command.Command;
import nacre.core.command.CommandContext;
import nacre.core.command.Help;
import nacre.core.command.Help.Topic;
import nacre.core.command.Option;
import nacre.core.presentation.FrameName;
import nacre.protocol.data.AsyncStack;
import nacre.protocol.data.Frame;
import nacre.protocol.data.StackPage;

/** Shows the call stack. */
public final class BacktraceCommand implements Command {
  private static final int PAGE = 1000;

  /** Perl takes longer to reach each further frame. */
  private static final int MOST_FRAMES = 10_000;

  @Override
  public Help help() {
    return Help.of(Topic.DATA, "T", "Show the call stack")
        .form(
            "T",
            "Show the calls that led here, innermost first. `$`, `@` and `.` mean scalar, list and void context.");
  }

  @Override
  public boolean accepts(String rest) {
    return rest.isEmpty();
  }

  @Override
  public void run(CommandContext context, String arguments) {
    List<Frame> frames = new ArrayList<>();
    StackPage page;
    do {
      page = context.state().stack(frames.size(), PAGE);
      frames.addAll(page.frames());
    } while (page.more() && frames.size() < MOST_FRAMES);
    print(context, frames);
    if (page.more()) {
      context.note("    ... and more frames, which T leaves out. Use frame N to go to one.");
    }
    for (AsyncStack earlier : page.asyncStacks()) {
      context.note("--- " + FrameName.heading(earlier) + " ---");
      print(context, earlier.frames());
    }
  }

  private static void print(CommandContext context, List<Frame> frames) {
    boolean folds = context.options().isOn(Option.JUST_MY_CODE);
    int width = context.options().number(Option.MAX_TRACE_LEN);
    int folded = 0;
    for (int i = 0; i + 1 < frames.size(); i++) {
      Frame frame = frames.get(i);
      Frame caller = frames.get(i + 1);
      // The calls into and out of a library stay, since they are in the user's own code.
      if (folds && frame.library() && caller.library()) {
        folded++;
        continue;
      }
      noteFolded(context, folded);
      folded = 0;
      context.println(CallText.backtraceLine(frame, caller.location(), width));
    }
    noteFolded(context, folded);
  }

  private static void noteFolded(CommandContext context, int count) {
    if (count > 0) {
      context.note(
          "    ... "
              + count
              + (count == 1 ? " call" : " calls")
              + " inside libraries (o justMyCode=0 shows all)");
    }
  }
}
