package nacre.core.command;

import java.util.Optional;
import java.util.regex.Pattern;
import nacre.core.session.Status;
import nacre.core.session.Stop;
import nacre.core.syntax.Opening;
import nacre.protocol.data.DebugException;
import nacre.protocol.message.Inspect;
import org.jspecify.annotations.Nullable;

/** Joins the lines of one command, which goes on after a backslash or while its Perl is open. */
final class Continuation {

  /** A class comes to be as soon as it is read, even in Perl that does not compile. */
  private static final Pattern DECLARES_CLASS = Pattern.compile("\\b(?:class|role)\\s+\\w");

  private final CommandContext context;
  private final StringBuilder lines = new StringBuilder();
  private @Nullable Opening opening;
  private boolean hasExplained;

  Continuation(CommandContext context) {
    this.context = context;
  }

  /** The command that a line completes; none while more lines are needed. */
  Optional<String> add(String line) {
    if (!lines.isEmpty() && line.strip().equals(LineInput.CANCEL)) {
      discard();
      return Optional.empty();
    }
    boolean isQuoted = opening != null && opening.isQuote();
    String text = isQuoted ? line : line.stripTrailing();
    if (!isQuoted && text.endsWith("\\")) {
      return await(text.substring(0, text.length() - 1));
    }
    String whole = (lines + text).strip();
    opening = openingIn(whole).orElse(null);
    if (opening == null) {
      discard();
      return Optional.of(whole);
    }
    if (!hasExplained) {
      hasExplained = true;
      context.note(
          "The "
              + opening.text()
              + " is still open, so the command goes on. A line of "
              + LineInput.CANCEL
              + " gives it up.");
    }
    return await(text);
  }

  void discard() {
    lines.setLength(0);
    opening = null;
    context.prompt().setContinuing(false);
  }

  /** No more lines will come. */
  void end() {
    if (opening != null) {
      context.error(
          "The input ended while a "
              + opening.text()
              + " was open, so nothing was run from this line on: "
              + lines.substring(0, lines.indexOf("\n")).strip());
    }
    discard();
  }

  private Optional<String> await(String text) {
    lines.append(text).append('\n');
    context.prompt().setContinuing(true);
    return Optional.empty();
  }

  private Optional<Opening> openingIn(String command) {
    try {
      String perl = context.prompt().dispatcher().perlIn(context, command);
      return Opening.in(perl).filter(seeming -> !isWholeForPerl(perl));
    } catch (DebugException notAnswering) {
      // Running the command will say what is wrong.
      return Optional.empty();
    }
  }

  private boolean isWholeForPerl(String perl) {
    return context.selection().status() instanceof Status.Stopped at
        && at.stop().can(Stop.Capability.RUN_CODE)
        && !DECLARES_CLASS.matcher(perl).find()
        && at.stop().ask(new Inspect.WouldCompile(context.frame(), perl));
  }
}
