package nacre.core.command.stops;

import static nacre.core.command.CommandContext.mistake;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Stream;
import nacre.core.breakpoint.Breakpoint;
import nacre.core.breakpoint.Watch;
import nacre.core.command.Command;
import nacre.core.command.CommandContext;
import nacre.core.command.Help;
import nacre.core.command.Help.Topic;
import nacre.protocol.data.BreakpointRule;
import nacre.protocol.data.DebugException;
import nacre.protocol.data.Site;

/** Lists breakpoints, actions and watches. */
public final class ListStopsCommand implements Command {
  @Override
  public Help help() {
    return Help.of(Topic.STOPS, "L", "List all of these")
        .form("L [abw]", "List actions, breakpoints and watches, or those whose letters are given.")
        .form("L h", "List the breakpoints with how often each was hit.");
  }

  @Override
  public Takes takes() {
    return Takes.NOTHING;
  }

  @Override
  public void run(CommandContext context, String arguments) {
    if (!arguments.matches("[abwh\\s]*")) {
      throw mistake("L takes the letters a, b, w and h.");
    }
    String wanted = arguments.isEmpty() ? "abw" : arguments;
    boolean hits = wanted.contains("h");
    List<Breakpoint> shown =
        Places.all(context).stream()
            .filter(b -> Places.isAction(b) ? wanted.contains("a") : wanted.contains("b") || hits)
            .toList();
    byFile(context, shown.stream().filter(b -> b.placement().file() != null).toList(), hits);
    List<Breakpoint> unplaced = shown.stream().filter(b -> b.placement().file() == null).toList();
    section(
        context,
        "Postponed breakpoints in subroutines:",
        of(unplaced, Site.Kind.SUB, Site.Kind.COMPILE).map(b -> postponed(b) + reason(context, b)));
    section(
        context,
        "Postponed breakpoints in files:",
        of(unplaced, Site.Kind.LINE)
            .map(
                b ->
                    b.rule().site().name()
                        + ":"
                        + b.rule().site().line()
                        + "\n"
                        + details(b, hits)
                        + reason(context, b)));
    section(
        context,
        "Breakpoints on load:",
        of(unplaced, Site.Kind.LOAD).map(b -> b.rule().site().name()));
    section(
        context,
        "Catches:",
        of(
                unplaced,
                Site.Kind.DIE,
                Site.Kind.UNCAUGHT,
                Site.Kind.ESCAPE,
                Site.Kind.FAIL,
                Site.Kind.WARN,
                Site.Kind.BLESS,
                Site.Kind.DESTROY)
            .map(b -> CatchCommand.describe(b.rule().site())));
    if (wanted.contains("w")) {
      section(
          context,
          "Watch-expressions:",
          context.session().watches().all().stream().map(Watch::perl));
    }
  }

  private static void byFile(CommandContext context, List<Breakpoint> placed, boolean hits) {
    Map<String, Map<Integer, List<Breakpoint>>> files = new TreeMap<>();
    for (Breakpoint b : placed.stream().sorted(Comparator.comparing(Places::isAction)).toList()) {
      files
          .computeIfAbsent(String.valueOf(b.placement().file()), file -> new TreeMap<>())
          .computeIfAbsent(b.placement().line(), line -> new ArrayList<>())
          .add(b);
    }
    files.forEach(
        (file, lines) -> {
          context.println(file + ":");
          lines.forEach(
              (line, here) -> {
                context.println(" " + line + ":\t" + text(context, file, line));
                here.forEach(b -> context.println(details(b, hits)));
              });
        });
  }

  private static String text(CommandContext context, String file, int line) {
    try {
      List<String> lines = context.state().source(file).lines();
      return line <= lines.size() ? lines.get(line - 1) : "";
    } catch (DebugException gone) {
      return "";
    }
  }

  private static String details(Breakpoint breakpoint, boolean hits) {
    BreakpointRule rule = breakpoint.rule();
    List<String> lines = new ArrayList<>();
    if (rule.action() != null) {
      lines.add("action:  " + rule.action());
    } else if (rule.log() != null) {
      lines.add(
          "log:  "
              + rule.log()
              + (rule.condition() == null ? "" : " if (" + rule.condition() + ")"));
    } else {
      lines.add("break if (" + condition(rule) + ")");
    }
    if (rule.fromHit() > 1) {
      lines.add("from hit " + rule.fromHit());
    }
    if (hits || rule.fromHit() > 1) {
      lines.add("hits so far: " + breakpoint.placement().hits());
    }
    if (rule.once()) {
      lines.add("once");
    }
    if (!rule.enabled()) {
      lines.add("disabled");
    }
    return "    " + String.join("\n    ", lines);
  }

  /** Why one is not in place, once that is more than having to wait. */
  private static String reason(CommandContext context, Breakpoint breakpoint) {
    boolean isLate = breakpoint.isPending() && context.hasFinished();
    return isLate || breakpoint.placement().problem() != null
        ? "\n    not placed: " + Places.whyNotPlaced(breakpoint)
        : "";
  }

  private static String postponed(Breakpoint breakpoint) {
    BreakpointRule rule = breakpoint.rule();
    if (rule.log() != null) {
      return rule.site().name() + "\tlog " + rule.log();
    }
    return rule.site().name()
        + (rule.site().kind() == Site.Kind.COMPILE
            ? "\tcompile"
            : "\tbreak +0 if " + condition(rule));
  }

  private static String condition(BreakpointRule rule) {
    return Objects.requireNonNullElse(rule.condition(), "1");
  }

  private static Stream<Breakpoint> of(List<Breakpoint> breakpoints, Site.Kind... kinds) {
    return breakpoints.stream().filter(b -> List.of(kinds).contains(b.rule().site().kind()));
  }

  private static void section(CommandContext context, String heading, Stream<String> entries) {
    List<String> lines = entries.toList();
    if (!lines.isEmpty()) {
      context.println(heading);
      lines.forEach(line -> context.println(" " + line));
    }
  }
}
