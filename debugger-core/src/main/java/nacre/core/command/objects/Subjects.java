package nacre.core.command.objects;

import static nacre.core.command.CommandContext.mistake;

import nacre.core.command.CommandContext;
import nacre.core.value.ValueText;
import nacre.protocol.data.Evaluation;
import nacre.protocol.data.Referent;
import nacre.protocol.data.Value;
import nacre.protocol.message.Inspect;

/** Finds the value or class that a command is asked about. */
final class Subjects {
  static final String PACKAGE = "[\\p{L}_][\\p{L}\\w]*(?:::[\\p{L}\\w]+)*";

  /** A class, with the object that it was learnt from, or 0. */
  record Invocant(String className, long object) {}

  private Subjects() {}

  /** The value of some Perl. An array, hash or sub stands for itself. */
  static Value value(CommandContext context, String perl) {
    Evaluation seen = context.stop().evaluate(context.frame(), perl, Inspect.Evaluate.Mode.PATH);
    if (seen.error() == null && seen.values().size() == 1) {
      return seen.values().get(0);
    }
    boolean aggregate = perl.matches("[@%&]" + PACKAGE);
    return context
        .evaluate(aggregate ? "\\" + perl : perl, Inspect.Evaluate.Mode.SCALAR)
        .values()
        .get(0);
  }

  static Referent referent(CommandContext context, String perl) {
    if (perl.isEmpty()) {
      throw mistake("Give an expression whose value is a reference.");
    }
    Value value = value(context, perl);
    Referent target = value.target();
    if (value.kind() == Value.Kind.UNDEF && context.hasFinished()) {
      throw mistake(
          "The program has finished, so "
              + perl
              + " is undef or out of scope. 'objects CLASS' names what is left.");
    } else if (target == null) {
      throw mistake(perl + " is " + ValueText.summary(value) + ", which is not a reference.");
    }
    return target;
  }

  static Invocant invocant(CommandContext context, String typed) {
    if (typed.isEmpty() || typed.equals("__PACKAGE__")) {
      return new Invocant(context.packageName(), 0);
    } else if (typed.matches(PACKAGE) && !typed.matches("STD(IN|OUT|ERR)|shift")) {
      return new Invocant(typed, 0);
    }
    Value value =
        value(
            context,
            typed.matches("STD(IN|OUT|ERR)")
                ? "\\*" + typed
                : typed.equals("shift") ? "$_[0]" : typed);
    Referent target = value.target();
    if (target != null && target.className() != null && value.kind() != Value.Kind.TIED) {
      return new Invocant(target.className(), target.id());
    } else if (target != null && target.descriptor() != null) {
      return new Invocant("IO::File", 0);
    } else if (value.kind() == Value.Kind.STRING && !value.text().isEmpty()) {
      return new Invocant(value.text(), 0);
    }
    throw mistake(
        typed
            + " is "
            + ValueText.summary(value)
            + ", which is neither an object nor the name of a class.");
  }
}
