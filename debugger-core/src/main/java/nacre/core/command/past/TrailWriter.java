package nacre.core.command.past;

import java.util.ArrayList;
import java.util.List;
import nacre.core.command.CommandContext;
import nacre.core.command.Console.Style;
import nacre.core.provenance.Trail;
import nacre.core.recording.Branch;
import nacre.core.value.PerlText;
import nacre.core.value.ValueText;
import nacre.protocol.data.Value;
import org.jspecify.annotations.Nullable;

/**
 * Writes a trail. The window makes a link of the {@code step N} or {@code why N} that starts a
 * line.
 */
final class TrailWriter {
  private static final int MOST_AT_EACH_END = 20;
  private static final int LONGEST_TEXT = 70;

  private final CommandContext context;
  private final Branch branch;

  /** For trails whose steps are those of a branch. */
  TrailWriter(CommandContext context, Branch branch) {
    this.branch = branch;
    this.context = context;
  }

  /** Its operands are numbered from the one given. */
  void write(Trail trail, int firstNumber) {
    context.println(trail.subject() + (trail.value() == null ? ":" : is(trail.value()) + "."));
    List<Trail.Hop> hops = new ArrayList<>(trail.hops());
    Trail.Hop end = trail.origin().hop();
    boolean isCertain = trail.origin().kind() != Trail.Kind.UNCERTAIN;
    hops.add(
        isCertain
            ? end
            : new Trail.Hop(end.step(), end.file(), end.line(), "not certain: " + end.words()));
    int leftOut = hops.size() - 2 * MOST_AT_EACH_END;
    if (leftOut > 1) {
      write(hops.subList(0, MOST_AT_EACH_END));
      context.note("  … " + ValueText.count(leftOut, "more hop") + " …");
    }
    write(leftOut > 1 ? hops.subList(hops.size() - MOST_AT_EACH_END, hops.size()) : hops);
    int number = firstNumber;
    for (Trail.Operand operand : trail.origin().operands()) {
      context.console().write(Style.LOCATION, "  why " + number++);
      context.println("  " + operand.text() + is(operand.value()));
    }
    if (firstNumber == 1) {
      context.note(
          "'back to N' shows step N."
              + (number > firstNumber ? " 'why N' follows an operand." : ""));
    }
  }

  /** Hops within one statement stand under its text. */
  private void write(List<Trail.Hop> hops) {
    Trail.Hop last = null;
    for (Trail.Hop hop : hops) {
      if (last == null || last.step() != hop.step() || last.line() != hop.line()) {
        String place =
            "  step " + (branch.stepAt(hop.step()) + 1) + "  " + hop.file() + ":" + hop.line();
        context.console().write(Style.LOCATION, PerlText.printable(place));
        context.note("  " + text(hop));
      }
      context.println("      " + hop.words());
      last = hop;
    }
  }

  private String text(Trail.Hop hop) {
    if (hop.line() < 1) {
      return "";
    }
    List<String> lines = branch.recording().lines(hop.file(), hop.step());
    return hop.line() > lines.size()
        ? ""
        : PerlText.oneLine(lines.get(hop.line() - 1).strip(), LONGEST_TEXT);
  }

  private static String is(@Nullable Value value) {
    return value == null ? "" : " is " + PerlText.oneLine(ValueText.summary(value), LONGEST_TEXT);
  }
}
