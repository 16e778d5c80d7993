package nacre.core.command.objects;

import java.util.List;
import java.util.Optional;
import nacre.core.command.Command;
import nacre.core.command.CommandContext;
import nacre.core.command.Help;
import nacre.core.heap.MemoryProfile;
import nacre.core.heap.MemoryRow;
import nacre.core.heap.MemoryText;
import nacre.core.heap.MemoryUse;
import nacre.core.session.Origin;
import nacre.core.session.Stop;

/** Shows what has grown since memory was last measured. */
public final class GrowthCommand implements Command {
  private static final int VARIABLES = 10;
  private static final int CLASSES = 6;

  @Override
  public Help help() {
    return Help.of(Help.Topic.OBJECTS, "growth", "What has grown")
        .form(
            "growth",
            "List the variables and classes that have grown since the last `memory` or `growth`, and with `--track-objects` the bless sites.");
  }

  @Override
  public boolean yieldsToSub() {
    return true;
  }

  @Override
  public Takes takes() {
    return Takes.NOTHING;
  }

  @Override
  public void run(CommandContext context, String arguments) {
    if (!arguments.isEmpty()) {
      throw CommandContext.mistake(
          "'growth' takes no arguments. 'memory EXPR' measures one value.");
    }
    if (context.session().origin() instanceof Origin.Saved) {
      throw CommandContext.mistake(
          "A snapshot has only one stop, so nothing can grow in it. 'memory' shows what it holds.");
    }
    MemoryUse use = context.heap().memory();
    Optional<MemoryProfile> since = context.heap().memoryHistory().mark();
    if (since.isPresent()) {
      compare(context, use, since.get());
    } else {
      MemoryListing.printTotals(context, use);
      context.note(
          context.stop().can(Stop.Capability.RESUME)
              ? "This is the first measure. Let the program run on, and 'growth' will say what has grown."
              : "This is the first measure. 'detach' lets the program run on. Later, 'R' attaches again, and 'growth' will say what has grown.");
    }
  }

  private static void compare(CommandContext context, MemoryUse use, MemoryProfile since) {
    boolean hasGrown = false;
    for (MemoryUse.Grouping grouping : MemoryUse.Grouping.values()) {
      List<MemoryRow> rows =
          use.grown(grouping, grouping == MemoryUse.Grouping.VARIABLE ? VARIABLES : CLASSES, since);
      MemoryListing.print(context, use, grouping, rows, row -> MemoryText.change(row.growth()));
      hasGrown |= !rows.isEmpty();
    }
    MemoryProfile now = use.profile();
    if (!hasGrown) {
      context.println(
          MemoryText.untracedGrowth(now, since).isEmpty()
              ? "Nothing has grown."
              : "Nothing that was traced has grown.");
    }
    context.println(
        "Since "
            + since.place()
            + ": "
            + MemoryText.change(now.traced() - since.traced())
            + " traced"
            + (now.resident() == 0
                ? "."
                : ", "
                    + MemoryText.change(now.resident() - since.resident())
                    + " for the whole process."));
    MemoryText.untracedGrowth(now, since).ifPresent(context::note);
    if (hasGrown && !use.isTracking() && !(context.session().origin() instanceof Origin.Running)) {
      context.note("Start with --track-objects to see growth by bless site.");
    }
  }
}
