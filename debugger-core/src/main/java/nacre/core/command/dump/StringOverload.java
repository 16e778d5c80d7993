package nacre.core.command.dump;

import nacre.core.command.CommandContext;
import nacre.protocol.data.Evaluation;
import nacre.protocol.data.Referent;
import nacre.protocol.message.Inspect.Evaluate;

/** Runs an object's overloaded {@code ""}, for a user who has asked for that. */
final class StringOverload {
  private StringOverload() {}

  /** The stop keeps each referent that it has shown alive, so its address leads back to it. */
  static String text(CommandContext context, Referent object) {
    String perl = "bless(\\(my $address = " + object.id() + "), 'B::SV')->object_2svref";
    Evaluation result = context.session().evaluate(context.frame(), perl, Evaluate.Mode.PRINT);
    return result.error() == null && result.text() != null ? result.text() : object.plainName();
  }
}
