package nacre.gui.run;

import java.util.ArrayDeque;
import java.util.Deque;
import javafx.beans.property.BooleanProperty;
import javafx.beans.property.SimpleBooleanProperty;
import nacre.core.selection.Selection;
import nacre.core.selection.SelectionEvent;
import nacre.core.session.Origin;
import nacre.core.session.Session;
import nacre.core.session.SessionEvent;
import nacre.core.session.Status;
import nacre.gui.action.Action;
import nacre.gui.action.Actions;
import nacre.gui.pane.CompileError;
import nacre.gui.pane.DelayedTask;
import nacre.gui.pane.PaneHost;
import nacre.gui.program.Runner;
import nacre.gui.workbench.Workbench;
import nacre.protocol.data.Frame;
import nacre.protocol.data.Motion;
import nacre.protocol.data.Setting;
import nacre.protocol.data.Settings;
import nacre.protocol.data.StopInfo;
import org.kordamp.ikonli.codicons.Codicons;

/** The actions that move the program. */
public final class RunControls {
  private static final int MOST_AHEAD = 16;
  private static final int DEEPEST_SEARCH = 100;

  private final Workbench bench;
  private final PaneHost host;

  /** Steps asked for while an earlier one was under way, so that quick presses all count. */
  private final Deque<Motion> ahead = new ArrayDeque<>();

  private final BooleanProperty alive = new SimpleBooleanProperty();
  private final BooleanProperty running = new SimpleBooleanProperty();
  private final BooleanProperty skipsLibraries = new SimpleBooleanProperty();
  private final BooleanProperty isSnapshot = new SimpleBooleanProperty();
  private final BooleanProperty stuck = new SimpleBooleanProperty();
  private final BooleanProperty isLookOnly = new SimpleBooleanProperty();
  private boolean moving;
  private boolean pauseAhead;

  private RunControls(Workbench bench) {
    this.bench = bench;
    this.host = bench.host();
    host.onRefresh(this::refresh);
    host.events().listen(this::follow);
    // A watch or an edited value can run Perl that never ends, and Pause is the way out.
    DelayedTask timeout = new DelayedTask(() -> stuck.set(true));
    host.pending()
        .addListener(
            (property, before, now) -> {
              if (now.intValue() == 0) {
                timeout.stop();
                stuck.set(false);
              } else if (before.intValue() == 0) {
                timeout.start(1000);
              }
            });
  }

  public static void install(Workbench bench) {
    RunControls controls = new RunControls(bench);
    controls.addRunning();
    controls.addStepping();
  }

  private void addRunning() {
    Runner runner = bench.runner();
    bench
        .actions()
        .add(
            Actions.Heading.RUN,
            new Action(
                    "continue",
                    "Continue",
                    "Run to the next breakpoint, or start a program that has ended.",
                    this::proceed)
                .keys("F5")
                .toolbar(Codicons.DEBUG_CONTINUE)
                .enabledWhen(
                    bench
                        .hasProgram()
                        .and(running.not())
                        .and(isSnapshot.not())
                        .and(isLookOnly.not())),
            new Action(
                    "pause",
                    "Pause",
                    "Stop the program where it is, or interrupt a command.",
                    this::pause)
                .keys("F6")
                .toolbar(Codicons.DEBUG_PAUSE)
                .enabledWhen(running.or(runner.commands().greaterThan(0)).or(stuck))
                .earlyWhen(() -> moving || host.status().get() instanceof Status.Running),
            new Action(
                    "restart",
                    "Restart",
                    "Save any edits, and run the program again, to its first breakpoint if it has any.",
                    bench::restart)
                .keys("Shortcut+Shift+F5")
                .toolbar(Codicons.DEBUG_RESTART)
                .enabledWhen(bench.hasProgram()),
            new Action(
                    "restart-at-entry",
                    "Restart at First Statement",
                    "Save any edits, and stop the program at its start whatever breakpoints are set.",
                    bench::restartAtEntry)
                .keys("Shortcut+F5")
                .enabledWhen(bench.hasProgram()),
            new Action("stop", "Stop", "End the program.", runner::terminate)
                .keys("Shift+F5")
                .toolbar(Codicons.DEBUG_STOP)
                .enabledWhen(alive.and(isSnapshot.not())));
  }

  private void addStepping() {
    bench
        .actions()
        .add(
            Actions.Heading.RUN,
            new Action(
                    "step-over",
                    "Step Over",
                    "Run this statement, with any calls in it.",
                    () -> move(Motion.STEP_OVER_BLOCKS))
                .keys("F10")
                .toolbar(Codicons.DEBUG_STEP_OVER)
                .enabledWhen(bench.hasFrames().and(isSnapshot.not()).and(isLookOnly.not())),
            new Action(
                    "step-in",
                    "Step In",
                    "Run to the next statement, entering a call.",
                    () -> move(Motion.STEP_IN))
                .keys("F11")
                .toolbar(Codicons.DEBUG_STEP_INTO)
                .enabledWhen(bench.hasFrames().and(isSnapshot.not()).and(isLookOnly.not())),
            new Action(
                    "step-out",
                    "Step Out",
                    "Run until the chosen frame's sub returns.",
                    () ->
                        move(
                            new Motion(
                                Motion.Kind.STEP_OUT,
                                null,
                                null,
                                moving ? 0 : host.selectedFrame().get())))
                .keys("Shift+F11")
                .toolbar(Codicons.DEBUG_STEP_OUT)
                .enabledWhen(bench.hasFrames().and(isSnapshot.not()).and(isLookOnly.not())),
            new Action(
                    "just-my-code",
                    "Step Only in My Code",
                    "Steps pass through perl's own and installed modules without stopping.",
                    this::switchLibraries)
                .checkedWhen(skipsLibraries)
                .enabledWhen(bench.hasProgram()));
  }

  private void proceed() {
    if (host.hasFrames() || moving) {
      move(Motion.CONTINUE);
    } else if (!bench.actions().isRepeating() && !(host.status().get() instanceof Status.Running)) {
      bench.restart();
    }
  }

  /** A pause that overtook the move before it would find nothing to stop. */
  private void pause() {
    ahead.clear();
    pauseAhead = moving && host.hasFrames();
    bench.runner().pause();
  }

  private void move(Motion motion) {
    if (!moving && host.hasFrames()) {
      moving = true;
      pauseAhead = false;
      bench.runner().resume(motion, resumed -> moving &= resumed);
    } else if (!bench.actions().isRepeating() && ahead.size() < MOST_AHEAD) {
      ahead.addLast(motion);
    }
  }

  private void switchLibraries() {
    boolean wanted = !skipsLibraries.get();
    host.act(
        selection ->
            selection
                .session()
                .configure(selection.session().settings().with(Setting.JUST_MY_CODE, wanted)));
  }

  private void refresh() {
    Status status = host.status().get();
    running.set(status instanceof Status.Running);
    isLookOnly.set(host.isLookOnly());
    isSnapshot.set(host.session().get().map(Session::origin).orElse(null) instanceof Origin.Saved);
    alive.set(status instanceof Status.Running || status instanceof Status.Stopped);
    host.session().get().ifPresent(session -> show(session.settings()));
    if (!(status instanceof Status.Stopped)) {
      moving = false;
      ahead.clear();
    }
  }

  private void follow(SessionEvent event) {
    if (event instanceof SessionEvent.SettingsChanged changed) {
      show(changed.settings());
    } else if (pauseAhead && host.status().get() instanceof Status.Running) {
      pause();
    } else if (event instanceof SelectionEvent.StatusChanged changed
        && changed.status() instanceof Status.Stopped stopped) {
      moving = false;
      pauseAhead = false;
      // Anything but the end of a step is news, which keys pressed before it must not run past.
      if (stopped.info().reason() != StopInfo.Reason.STEP) {
        ahead.clear();
        // A program whose "use" did not compile has nothing to look at, and perl has more to say.
        if (stopped.info().phase().equals("START")
            && !isSnapshot.get()
            && !CompileError.at(stopped.info()).isEmpty()) {
          move(Motion.CONTINUE);
        } else if (stopped.info().thrown() != null && skipsLibraries.get()) {
          host.read(RunControls::firstOwnFrame, this::select);
        }
      } else if (!ahead.isEmpty()) {
        move(ahead.removeFirst());
      }
    }
  }

  /** What a module throws is nearly always about what the program asked of it. */
  private static int firstOwnFrame(Selection selection) {
    return selection.state().stack(0, DEEPEST_SEARCH).frames().stream()
        .filter(frame -> !frame.library())
        .map(Frame::index)
        .findFirst()
        .orElse(0);
  }

  private void select(int frame) {
    if (frame > 0) {
      host.act(selection -> selection.selectFrame(frame));
    }
  }

  private void show(Settings settings) {
    skipsLibraries.set(settings.isOn(Setting.JUST_MY_CODE));
  }
}
