package nacre.core.command.objects;

import static nacre.core.command.CommandContext.mistake;

import nacre.core.command.Command;
import nacre.core.command.CommandContext;
import nacre.core.command.Help;
import nacre.core.heap.HeapText;
import nacre.core.heap.Leaks;

/** Lists cycles of strong references. */
public final class LeaksCommand implements Command {
  private static final int USUAL = 25;
  private static final int MOST = 1000;

  @Override
  public Help help() {
    return Help.of(Help.Topic.OBJECTS, "leaks", "Find cycles")
        .form(
            "leaks",
            "List cycles of strong references, unreachable ones first, with classes and bless sites.")
        .form(
            "leaks all",
            "List up to " + MOST + " of them, with the reachable ones inside installed modules.");
  }

  @Override
  public Takes takes() {
    return Takes.NOTHING;
  }

  @Override
  public void run(CommandContext context, String arguments) {
    boolean all = arguments.equals("all");
    if (!all && !arguments.isEmpty()) {
      throw mistake("Use 'leaks', or 'leaks all'.");
    }
    Leaks leaks = context.session().heap().leaks(all ? MOST : USUAL, all);
    for (Leaks.Cycle cycle : leaks.cycles()) {
      context.println(
          cycle.heading() + (cycle.holder() == null ? ":" : ", held by " + cycle.holder() + ":"));
      Table table = new Table();
      cycle
          .members()
          .forEach(
              member ->
                  table.add(
                      member.name(), member.referent().plainName(), HeapText.history(member)));
      table.print(context, "  ");
      if (cycle.objects() > cycle.members().size()) {
        context.println("  and " + (cycle.objects() - cycle.members().size()) + " more");
      }
      context.println("  " + cycle.ring() + " leads back to " + cycle.members().get(0).name());
    }
    context.println(HeapText.totals(leaks));
    int unlisted = leaks.unreachable() + leaks.reachable() - leaks.cycles().size();
    if (!all && unlisted > 0) {
      context.note("The first " + USUAL + " are listed. 'leaks all' lists more.");
    } else if (leaks.leftOut() > 0) {
      context.note(
          "Installed modules hold "
              + HeapText.count(leaks.leftOut(), "cycle")
              + " of their own. 'leaks all' lists those too.");
    }
    if (!leaks.tracking()) {
      context.note(
          "Start with --track-objects to find every cycle that no variable leads to, and to see bless sites.");
    }
  }
}
