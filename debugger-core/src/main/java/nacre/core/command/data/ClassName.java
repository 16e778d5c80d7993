package nacre.core.command.data;

import static nacre.core.command.CommandContext.mistake;

import nacre.core.command.CommandContext;
import nacre.core.command.source.Subs;
import nacre.protocol.data.Referent;
import nacre.protocol.data.Value;

/** The class that {@code m} and {@code i} are asked about. */
final class ClassName {
  private ClassName() {}

  /** From a package's name, or from Perl that gives an object or a name. */
  static String of(CommandContext context, String typed) {
    if (typed.isEmpty()) {
      throw mistake("Give a class or an object.");
    }
    if (typed.matches("\\p{L}[\\p{L}\\w]*(::[\\p{L}\\w]+)*")) {
      return typed;
    }
    Value value = Subs.valueOf(context, typed);
    Referent target = value.target();
    String name = target == null ? value.text() : target.className();
    if (name == null || name.isEmpty()) {
      throw mistake(typed + " is neither an object nor the name of a class.");
    }
    return name;
  }
}
