package nacre.gui.source;

import java.util.List;
import java.util.Optional;
import nacre.core.breakpoint.Breakpoint;
import nacre.gui.breakpoint.BreakpointDialog;
import nacre.gui.pane.PaneHost;
import nacre.gui.workbench.Workbench;
import nacre.protocol.data.BreakpointRule;
import nacre.protocol.data.Motion;
import nacre.protocol.data.Site;
import nacre.protocol.data.Source;

/** What can be done at a line of the source: breakpoints, and running to it. */
final class LineActions {
  private final Workbench bench;
  private final PaneHost host;

  LineActions(Workbench bench) {
    this.bench = bench;
    this.host = bench.host();
  }

  /** Deletes the breakpoints at a line, or else adds one. */
  void toggle(SourceTab tab, int line) {
    List<Breakpoint> there = at(tab, line);
    if (there.isEmpty()) {
      site(tab, line)
          .ifPresent(
              site ->
                  host.act(
                      session -> session.breakpoints().add(BreakpointRule.at(site)),
                      this::sayIfMoved));
    } else {
      host.act(session -> there.forEach(each -> session.breakpoints().remove(each.id())));
    }
  }

  void switchOnOrOff(SourceTab tab, int line) {
    List<Breakpoint> there = at(tab, line);
    host.act(
        session ->
            there.forEach(
                each ->
                    session
                        .breakpoints()
                        .change(each.id(), each.rule().switched(!each.rule().enabled()))));
  }

  /** Opens the dialog for the breakpoint at a line, which need not exist yet. */
  void edit(SourceTab tab, int line, boolean logPoint) {
    List<Breakpoint> there = at(tab, line);
    if (there.isEmpty()) {
      site(tab, line).ifPresent(site -> BreakpointDialog.add(bench, site, logPoint));
    } else {
      BreakpointDialog.edit(bench, there.get(0), logPoint);
    }
  }

  void runTo(SourceTab tab, int line) {
    site(tab, line).ifPresent(site -> bench.runner().resume(Motion.runTo(site), resumed -> {}));
  }

  /** A line with no statement stands for the next one that has, as it does when adding. */
  private static List<Breakpoint> at(SourceTab tab, int line) {
    EditorMarks marks = tab.editor().marks();
    List<Breakpoint> there = marks.breakpointsAt(line);
    Source compiled = tab.document().compiled();
    int perls = marks.lines.before(line);
    if (!there.isEmpty() || compiled == null || perls == 0) {
      return there;
    }
    return compiled
        .statementFrom(perls)
        .map(next -> marks.breakpointsAt(marks.lines.after(next)))
        .orElse(there);
  }

  private Optional<Site> site(SourceTab tab, int line) {
    int perls = tab.editor().marks().lines.before(line);
    if (perls == 0) {
      host.report("Perl has not compiled this line. Restart the program first.");
      return Optional.empty();
    }
    return Optional.of(Site.line(tab.document().key(), perls));
  }

  private void sayIfMoved(Breakpoint added) {
    if (added.wasMoved()) {
      host.report(
          "Line "
              + added.rule().site().line()
              + " has no statement, so the breakpoint is on line "
              + added.placement().line()
              + ".");
    }
  }
}
