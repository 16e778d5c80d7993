package nacre.core.command.past;

import nacre.core.command.Command;
import nacre.core.command.CommandContext;
import nacre.core.command.Help;
import nacre.core.explain.Explanation;

/** Says what Perl is doing. */
public final class ExplainCommand implements Command {
  @Override
  public Help help() {
    return Help.of(Help.Topic.RECORDING, "explain", "Say what Perl is doing")
        .form(
            "explain",
            "Say in a sentence what is happening here: a method lookup, `bless`, a closure or a destruction. In a recorded run it also lists what has just been returned, blessed and destroyed.");
  }

  /** With arguments it is the function of Test::More. */
  @Override
  public boolean accepts(String rest) {
    return rest.isBlank();
  }

  @Override
  public Takes takes() {
    return Takes.NOTHING;
  }

  @Override
  public void run(CommandContext context, String arguments) {
    Explanation explanation = Explanation.of(context.selection());
    explanation.events().forEach(context::println);
    if (!explanation.sentence().isEmpty()) {
      context.println(explanation.sentence());
    } else if (explanation.events().isEmpty()) {
      context.note("There is nothing to explain here.");
    }
  }
}
