package nacre.core.command.objects;

import nacre.core.command.Command;
import nacre.core.command.CommandContext;
import nacre.core.command.Help;
import nacre.core.heap.HeapText;
import nacre.core.heap.Holders;

/** Shows what keeps a value alive. */
public final class HoldersCommand implements Command {
  @Override
  public Help help() {
    return Help.of(Help.Topic.OBJECTS, "holders", "What keeps it alive")
        .form(
            "holders EXPR",
            "List the shortest paths of strong references to a value, one a line, and then the weak references to it.");
  }

  @Override
  public void run(CommandContext context, String arguments) {
    Holders holders = context.session().heap().holders(Subjects.referent(context, arguments).id());
    for (Holders.Holder holder : holders.paths()) {
      String note = HeapText.about(holder, context.session());
      context.println(holder.text() + (note.isEmpty() ? "" : "  # " + note));
    }
    HeapText.remarks(holders).forEach(context::note);
  }
}
