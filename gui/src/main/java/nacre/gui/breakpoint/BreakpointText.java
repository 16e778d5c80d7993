package nacre.gui.breakpoint;

import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import nacre.core.breakpoint.Breakpoint;
import nacre.core.value.PerlText;
import nacre.gui.pane.SourceLine;
import nacre.protocol.data.BreakpointRule;
import nacre.protocol.data.Site;
import nacre.protocol.heap.Instance;

/** Words for a breakpoint. */
final class BreakpointText {
  private BreakpointText() {}

  static boolean stops(BreakpointRule rule) {
    return rule.log() == null && rule.action() == null;
  }

  static String place(Breakpoint breakpoint) {
    Site site = breakpoint.rule().site();
    String file = breakpoint.placement().file();
    return site.kind() == Site.Kind.LINE && file != null
        ? place(Site.line(file, breakpoint.placement().line()))
        : place(site);
  }

  static String place(Site site) {
    return PerlText.printable(
        switch (site.kind()) {
          case LINE -> new SourceLine(site.name(), site.line()).brief();
          case SUB -> "sub " + site.name();
          case CODE -> "an anonymous sub";
          case DESTROY -> "destroy " + Instance.nameOf(Long.parseLong(site.name()));
          default -> site.kind().name().toLowerCase(Locale.ROOT) + " " + site.name();
        });
  }

  /** Such as {@code if $n > 2, from hit 3}; empty for one that always stops. */
  static String details(Breakpoint breakpoint) {
    BreakpointRule rule = breakpoint.rule();
    String problem = breakpoint.placement().problem();
    return PerlText.oneLine(
        Stream.of(
                rule.condition() == null ? "" : "if " + rule.condition(),
                rule.log() == null ? "" : "log " + rule.log(),
                rule.action() == null ? "" : "run " + rule.action(),
                rule.fromHit() > 1 ? "from hit " + rule.fromHit() : "",
                rule.once() ? "once" : "",
                rule.enabled() ? "" : "disabled",
                problem != null
                    ? problem
                    : breakpoint.isPending() && rule.enabled() ? "pending" : "")
            .filter(part -> !part.isEmpty())
            .collect(Collectors.joining(", ")),
        400);
  }

  static String hits(Breakpoint breakpoint) {
    int hits = breakpoint.placement().hits();
    return hits == 0 ? "" : String.format(Locale.ROOT, "%,d %s", hits, hits == 1 ? "hit" : "hits");
  }

  static String describe(Breakpoint breakpoint) {
    String kind = stops(breakpoint.rule()) ? "Breakpoint at " : "Log point at ";
    return Stream.of(kind + place(breakpoint), details(breakpoint), hits(breakpoint))
        .filter(part -> !part.isEmpty())
        .collect(Collectors.joining(", "));
  }
}
