package nacre.gui.run;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import javafx.beans.property.BooleanProperty;
import javafx.beans.property.SimpleBooleanProperty;
import nacre.core.presentation.CheckpointChoice;
import nacre.core.reload.ReloadReport;
import nacre.core.selection.SelectionEvent;
import nacre.core.session.SessionEvent;
import nacre.core.session.Status;
import nacre.core.value.PerlText;
import nacre.gui.action.Action;
import nacre.gui.action.Actions;
import nacre.gui.pane.Banner;
import nacre.gui.pane.GoingBack;
import nacre.gui.pane.PaneHost;
import nacre.gui.workbench.Workbench;
import nacre.protocol.data.Motion;
import nacre.protocol.data.StopInfo;

/** Applies edits to the running program, and reports what came of it. */
public final class ReloadControls {
  private static final int MOST_LINES = 8;

  private final Workbench bench;
  private final PaneHost host;
  private final Banner banner = new Banner("reload-report");
  private final BooleanProperty possible = new SimpleBooleanProperty();

  /** A running program is paused for a reload, and then let go again. */
  private boolean awaitsPause;

  private boolean resumesAfter;

  /** How often the status has changed. A report is about one stop. */
  private long changes;

  private ReloadControls(Workbench bench) {
    this.bench = bench;
    host = bench.host();
  }

  public static void install(Workbench bench) {
    ReloadControls controls = new ReloadControls(bench);
    bench.addStrip(controls.banner);
    bench.host().onRefresh(() -> controls.possible.set(bench.host().canReload()));
    bench.host().events().listen(controls::follow);
    bench.host().session().addListener((property, before, now) -> controls.banner.clear());
    bench.reloadRequests().listen(unused -> controls.reload());
    bench.runner().reloads().listen(controls::show);
    bench
        .actions()
        .add(
            Actions.Heading.RUN,
            new Action(
                    "reload",
                    "Reload Changes",
                    "Save any edits, and put the changed subs into the running program.",
                    bench::reload)
                .keys("Shortcut+Alt+R")
                .enabledWhen(controls.possible));
  }

  private void reload() {
    if (host.status().get() instanceof Status.Running) {
      awaitsPause = true;
      bench.runner().pause();
    } else {
      bench.runner().execute("reload");
    }
  }

  private void follow(SessionEvent event) {
    if (event instanceof SessionEvent.PauseWithdrawn) {
      awaitsPause = false;
    } else if (event instanceof SelectionEvent.StatusChanged changed) {
      changes++;
      if (!resumesAfter) {
        banner.clear();
      }
      resumesAfter = false;
      if (awaitsPause && changed.status() instanceof Status.Stopped stopped) {
        resumesAfter = stopped.info().reason() == StopInfo.Reason.PAUSE;
        bench.runner().execute("reload");
      }
      awaitsPause &= changed.status() instanceof Status.Running;
    }
  }

  private void show(ReloadReport report) {
    if (!resumesAfter && !report.running().isEmpty()) {
      long asked = changes;
      host.act(
          selection -> CheckpointChoice.obstacleToRetry(selection.stop(), report.outermostFrame()),
          obstacle -> {
            if (changes == asked) {
              showRunning(report, obstacle);
            }
          });
      return;
    }
    banner.say(textOf(report, Optional.empty())).offer("Dismiss", banner::clear);
    if (resumesAfter) {
      bench.runner().resume(Motion.CONTINUE, resumed -> {});
    }
  }

  private void showRunning(ReloadReport report, Optional<String> obstacle) {
    banner.say(textOf(report, obstacle));
    if (obstacle.isEmpty()) {
      banner.offer("Retry", () -> retry(report.outermostFrame()));
    }
    banner.offer("Dismiss", banner::clear);
  }

  private void retry(int frame) {
    host.act(selection -> selection.selectFrame(frame));
    GoingBack.retry(host, banner);
  }

  private static String textOf(ReloadReport report, Optional<String> obstacle) {
    List<String> sentences = new ArrayList<>(report.done());
    if (report.done().isEmpty()) {
      sentences.add(
          report.problems().isEmpty() ? "No loaded file has changed." : "Nothing was changed.");
    }
    sentences.addAll(report.problems());
    sentences.addAll(report.runningNotes());
    obstacle.ifPresent(sentences::add);
    sentences.addAll(report.notes());
    List<String> lines = sentences.stream().flatMap(String::lines).toList();
    return lines.stream()
            .limit(MOST_LINES)
            .map(PerlText::printable)
            .collect(Collectors.joining("\n"))
        + (lines.size() > MOST_LINES ? "\nThe Console has the rest." : "");
  }
}
