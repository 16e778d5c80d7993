package nacre.gui.attach;

import java.util.List;
import nacre.core.attach.RunningProcess;
import nacre.core.session.Origin;
import nacre.core.session.SessionEvent;
import nacre.core.system.FaultLog;
import nacre.core.system.Threads;
import nacre.core.value.PerlText;
import nacre.gui.action.Action;
import nacre.gui.action.Actions;
import nacre.gui.pane.Background;
import nacre.gui.pane.Banner;
import nacre.gui.pane.Picker;
import nacre.gui.workbench.Workbench;
import nacre.protocol.message.Notice;
import org.kordamp.ikonli.codicons.Codicons;

/**
 * Attaching to a perl that is running already: the action, and the strip that says when it can only
 * be looked at.
 */
public final class AttachActions {
  private static final int LONGEST_TITLE = 200;

  private final Workbench bench;
  private final Banner strip = new Banner("look-only");

  private AttachActions(Workbench bench) {
    this.bench = bench;
  }

  public static void install(Workbench bench) {
    AttachActions attaching = new AttachActions(bench);
    bench
        .actions()
        .add(
            Actions.Heading.FILE,
            new Action(
                    "attach",
                    "Attach to Process…",
                    "Look into a perl that is already running.",
                    attaching::choose)
                .icon(Codicons.PLUG));
    bench.addStrip(attaching.strip);
    bench.host().onRefresh(attaching::refresh);
    bench.host().events().listen(attaching::follow);
  }

  private void choose() {
    Picker picker =
        new Picker(bench.root(), "Attach to Process", "Process id, or part of its command");
    Background.run(
        task -> Threads.start("processes", task),
        () -> RunningProcess.perls().stream().map(this::choice).toList(),
        picker::offer,
        failure -> bench.announce(FaultLog.explain(failure)));
  }

  private Picker.Choice choice(RunningProcess process) {
    return new Picker.Choice(
        Codicons.SERVER_PROCESS,
        process.pid() + " " + PerlText.oneLine(process.title(), LONGEST_TITLE),
        process.isOnStandby() ? "on standby" : "through gdb",
        () -> bench.leave(() -> bench.runner().attach(process.pid(), List.of())));
  }

  private boolean isAttaching() {
    return bench
        .host()
        .session()
        .get()
        .filter(session -> session.origin() instanceof Origin.Running)
        .isPresent();
  }

  private void refresh() {
    if (bench.host().isLookOnly()) {
      strip
          .say(
              "This process was started without -d, so it can be looked at but not stepped. It is waiting, and its source was read from disk.")
          .offer("Look Again", bench::restart)
          .offer("Detach", () -> bench.host().act(selection -> selection.session().detach()));
    } else {
      strip.clear();
    }
  }

  /**
   * What the session says, such as that the source has changed, is too important for the console
   * alone.
   */
  private void follow(SessionEvent event) {
    if (event instanceof SessionEvent.Reported reported
        && reported.target() == null
        && reported.notice() instanceof Notice.Logged logged
        && isAttaching()) {
      bench.announce(PerlText.printable(logged.text()));
    }
  }
}
