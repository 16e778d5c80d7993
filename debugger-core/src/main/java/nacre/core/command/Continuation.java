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

  /** Perl cannot judge these without running them. */
  private static final Pattern RUNS_EARLY = Pattern.compile("\\b(?:use|no)\\s+\\w|\\bBEGIN\\b");

  private static final Pattern UNINDENTED_WORD = Pattern.compile("[a-zA-Z]++(?!\\s*=>)");

  private static final Pattern ENDS_BLOCK = Pattern.compile("\\}\\s*+(?:#.*+\\s*+)*+\\z");

  /** What can follow a block in the same statement, and cannot start another. */
  private static final Pattern CLAUSE =
      Pattern.compile(
          "\\s*(?:(?:else|elsif|or|and)\\b|(?:continue|finally)\\s*(?:\\{|\\z)|catch\\s*[({])");

  private final CommandContext context;
  private final StringBuilder lines = new StringBuilder();
  private @Nullable Opening opening;
  private boolean hasExplained;

  Continuation(CommandContext context) {
    this.context = context;
  }

  /**
   * The command that a line completes; none while more lines are needed. In a script, a line that
   * leaves open what the lines after it do not complete is a mistake, and stands alone so that they
   * still run.
   */
  Optional<String> add(String line, LaterLines later) {
    boolean wasOpen = opening != null;
    Optional<String> whole = join(line, later);
    Iterable<String> following = later.script();
    if (!wasOpen && opening != null && following != null && !copy().isCompletedBy(following)) {
      whole = Optional.of(lines.toString().strip());
      clear();
    }
    return announced(whole);
  }

  void discard() {
    clear();
    context.prompt().setContinuing(false);
  }

  private Optional<String> join(String line, LaterLines later) {
    if (!lines.isEmpty() && line.strip().equals(LineInput.CANCEL)) {
      clear();
      return Optional.empty();
    }
    boolean isQuoted = opening != null && opening.isQuote();
    String text = isQuoted ? line : line.stripTrailing();
    if (!isQuoted && text.endsWith("\\")) {
      return await(text.substring(0, text.length() - 1));
    }
    String whole = (lines + text).strip();
    opening = openingIn(whole).orElse(null);
    if (opening != null || hasAnotherClause(whole, later)) {
      return await(text);
    }
    clear();
    return Optional.of(whole);
  }

  private Optional<String> announced(Optional<String> whole) {
    context.prompt().setContinuing(!lines.isEmpty());
    if (opening != null && !hasExplained) {
      hasExplained = true;
      context.note(
          "The "
              + opening.text()
              + " is still open, so the command goes on. A line of "
              + LineInput.CANCEL
              + " gives it up.");
    }
    return whole;
  }

  private Continuation copy() {
    Continuation copy = new Continuation(context);
    copy.lines.append(lines);
    copy.opening = opening;
    return copy;
  }

  /** A later mistake may happen to close an earlier one, with commands in between. */
  private boolean isCompletedBy(Iterable<String> following) {
    boolean hasCommand = false;
    for (String line : following) {
      hasCommand |= looksLikeCommand(line);
      Optional<String> whole = join(line, LaterLines.UNKNOWN);
      if (lines.isEmpty()) {
        return !hasCommand || whole.filter(this::isRefusedByPerl).isEmpty();
      }
    }
    return false;
  }

  private boolean looksLikeCommand(String line) {
    return UNINDENTED_WORD.matcher(line).lookingAt()
        && context.prompt().dispatcher().match(line).isPresent();
  }

  private boolean isRefusedByPerl(String command) {
    try {
      String perl = context.prompt().dispatcher().perlIn(context, command);
      return !RUNS_EARLY.matcher(perl).find() && !wouldCompile(perl).orElse(true);
    } catch (DebugException notAnswering) {
      return false;
    }
  }

  private void clear() {
    lines.setLength(0);
    opening = null;
  }

  private Optional<String> await(String text) {
    lines.append(text).append('\n');
    return Optional.empty();
  }

  private boolean hasAnotherClause(String command, LaterLines later) {
    return ENDS_BLOCK.matcher(command).find()
        && CLAUSE.matcher(later.next().get()).lookingAt()
        && !context.prompt().dispatcher().perlIn(context, command).isEmpty();
  }

  private Optional<Opening> openingIn(String command) {
    try {
      String perl = context.prompt().dispatcher().perlIn(context, command);
      return Opening.in(perl).filter(seeming -> !wouldCompile(perl).orElse(false));
    } catch (DebugException notAnswering) {
      // Running the command will say what is wrong.
      return Optional.empty();
    }
  }

  /** None when perl cannot be asked. */
  private Optional<Boolean> wouldCompile(String perl) {
    return context.selection().status() instanceof Status.Stopped at
            && at.stop().can(Stop.Capability.RUN_CODE)
            && !DECLARES_CLASS.matcher(perl).find()
        ? Optional.of(at.stop().ask(new Inspect.WouldCompile(context.frame(), perl)))
        : Optional.empty();
  }
}
