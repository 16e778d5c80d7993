package nacre.core.command.past;

import nacre.core.command.Command;
import nacre.core.command.CommandContext;
import nacre.core.command.Help;
import nacre.core.explain.Explanation;
import nacre.core.explain.run.RunReview;
import nacre.core.value.PerlText;

/** Says what Perl is doing. */
public final class ExplainCommand implements Command {
  @Override
  public Help help() {
    return Help.of(Help.Topic.RECORDING, "explain", "Say what Perl is doing")
        .form(
            "explain",
            "Say what is happening here: a method lookup, `bless`, a closure, a destruction, or the cause of an exception or a warning. In a recorded run it also lists what has just been returned, blessed and destroyed.")
        .form(
            "explain run",
            "List the likely mistakes of a recorded run so far, each with its line. They include those behind its warnings.");
  }

  /** With other arguments it is the function of Test::More. */
  @Override
  public boolean accepts(String rest) {
    return rest.isBlank() || rest.strip().equals("run");
  }

  @Override
  public void run(CommandContext context, String arguments) {
    if (!arguments.isBlank()) {
      review(context);
      return;
    }
    Explanation explanation = Explanation.of(context.selection());
    explanation.events().forEach(context::println);
    if (!explanation.sentence().isEmpty()) {
      context.println(explanation.sentence());
    } else if (explanation.events().isEmpty()) {
      context.note("There is nothing to explain here.");
    }
  }

  private static void review(CommandContext context) {
    RunReview review =
        RunReview.of(context.selection())
            .orElseThrow(
                () ->
                    CommandContext.mistake(
                        "'explain run' needs a recording of every statement. Start with --record FILE, or in the window choose Run > Record Every Statement."));
    review.lines().forEach(line -> context.println(PerlText.printable(line)));
  }
}
