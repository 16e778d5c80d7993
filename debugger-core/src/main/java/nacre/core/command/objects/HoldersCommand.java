package nacre.core.command.objects;

import java.util.ArrayList;
import java.util.List;
import nacre.core.command.Command;
import nacre.core.command.CommandContext;
import nacre.core.command.Help;
import nacre.core.heap.Holders;
import nacre.core.heap.Phrases;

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
      List<String> notes = new ArrayList<>();
      switch (holder.hold()) {
        case WEAK -> notes.add("weak");
        case CYCLE -> notes.add("in a cycle");
        case UNROOTED -> notes.add("no variable leads there");
        case STRONG -> {}
      }
      if (holder.frame() >= 0 && holder.frame() != context.frame()) {
        String sub = context.state().stack(holder.frame(), 1).frames().get(0).location().sub();
        notes.add("in frame " + holder.frame() + (sub == null ? "" : ", " + sub));
      }
      context.println(holder.text() + (notes.isEmpty() ? "" : "  # " + String.join("; ", notes)));
    }
    Phrases.remarks(holders).forEach(context::note);
  }
}
