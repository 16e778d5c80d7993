package nacre.core.live;

import java.util.Optional;
import nacre.core.launch.Launch;
import nacre.core.launch.PerlProcess;
import nacre.core.launch.StandardInput;
import nacre.core.recording.OutputSynchronizer;
import nacre.core.recording.Recorder;
import nacre.core.recording.Recording;
import nacre.core.session.Origin;
import nacre.core.session.SessionEvent;
import nacre.core.session.Status;
import nacre.core.session.Target;
import nacre.core.system.Threads;
import nacre.core.system.Windows;
import nacre.protocol.data.DebugException;
import nacre.protocol.data.Setting;
import nacre.protocol.data.Settings;
import nacre.protocol.message.Control;
import org.jspecify.annotations.Nullable;

/**
 * A session that starts a command, such as {@code prove} or a server, and debugs the perls that it
 * starts. They come and go as targets, and the session's end is the command's.
 */
public final class CommandSession extends AgentSession {
  private record Current(Run run, CommandNoticeHandler notices) {}

  /** The one program that is recorded. Its output is not, since that is the command's. */
  private record Recorded(LiveTarget target, OutputSynchronizer steps) {}

  private final Launch launch;
  private final boolean ownSession;
  private volatile @Nullable Current current;
  private volatile @Nullable Recorded recorded;

  /**
   * @param launch its program and arguments are the command
   */
  public CommandSession(Launch launch, Settings settings) {
    this(launch, settings, true);
  }

  private CommandSession(Launch launch, Settings settings, boolean ownSession) {
    super(settings);
    this.launch = launch;
    this.ownSession = ownSession && !Windows.IS_HOST;
    events.subscribe(
        event -> {
          if (event instanceof SessionEvent.Resumed) {
            current().ifPresent(now -> now.notices.releaseHeld());
          }
        });
  }

  /** For a command that has a terminal to itself, whose Ctrl-C is meant for it. */
  public static CommandSession inOwnTerminal(Launch launch, Settings settings) {
    return new CommandSession(launch, settings, false);
  }

  @Override
  public Origin origin() {
    return new Origin.Command(launch);
  }

  @Override
  public Optional<StandardInput> input() {
    return current().map(now -> now.run.process.input());
  }

  @Override
  public void start() {
    startRun(settings().isOn(Setting.STOP_AT_ENTRY) || settings().isOn(Setting.STOP_AT_COMPILE));
  }

  @Override
  public void startPastEntry() {
    startRun(false);
  }

  @Override
  public void configure(Settings next) {
    synchronized (targets) {
      super.configure(next);
      current().ifPresent(now -> now.notices.askForEntry());
    }
    if (recording().filter(steps -> steps.size() == 0).isPresent()) {
      awaitSettings();
      // Those who show the steps have looked before there was one.
      events.post(new SessionEvent.SettingsChanged(next));
    }
  }

  @Override
  public Optional<Recording> recording() {
    return recorder().map(OutputSynchronizer::recording);
  }

  @Override
  public int recordedTarget() {
    Recorded now = recorded;
    return now == null ? 0 : now.target.id();
  }

  @Override
  public void chooseForRecording(Target target) {
    if (target.id() == recordedTarget()) {
      return;
    } else if (!(target instanceof LiveTarget chosen
        && target.status() instanceof Status.Stopped)) {
      throw DebugException.running();
    } else if (target.interpreter().thread() != 0) {
      throw new DebugException(DebugException.Code.INVALID, "A thread cannot be recorded.");
    } else {
      beginRecording(chosen);
    }
  }

  private void beginRecording(LiveTarget target) {
    Recorded before = recorded;
    if (before != null) {
      before.target.checkpoints.forgetSteps();
      events.post(
          SessionEvent.Reported.bySession(
              "The steps of target "
                  + before.target.id()
                  + " are dropped. One target is recorded at a time."));
    }
    Recorder recorder =
        new Recorder(
            target.interpreter().program(),
            null,
            problem -> events.tell(SessionEvent.Reported.bySession(problem)),
            this::recordOnlyStops);
    recorded =
        new Recorded(target, new OutputSynchronizer(recorder, 0, false, (text, error) -> {}));
  }

  @Override
  Optional<OutputSynchronizer> recorder() {
    return Optional.ofNullable(recorded).map(Recorded::steps);
  }

  @Override
  Settings forTarget(LiveTarget target, Settings chosen) {
    int kept = target.id() == recordedTarget() ? chosen.get(Setting.RECORD) : 0;
    return forAgents(chosen).with(Setting.RECORD, kept);
  }

  /** The perls that the command starts later run alone too. */
  @Override
  public void detach() {
    Optional<Current> now = current();
    now.ifPresent(it -> it.notices.refuseNewTargets());
    super.detach();
    now.ifPresent(it -> it.run.stopListening());
  }

  @Override
  public void terminate() {
    end(true);
  }

  @Override
  public void terminateAll() {
    end(false);
  }

  /**
   * A harness is waiting for each program's end. Only one program stops at its start, and is told
   * so apart.
   */
  @Override
  Settings forAgents(Settings chosen) {
    return chosen
        .with(Setting.STOP_AT_ENTRY, false)
        .with(Setting.STOP_AT_COMPILE, false)
        .with(Setting.STOP_AT_END, false)
        .with(Setting.RECORD, 0)
        .with(Setting.MARK_OUTPUT, 0)
        .with(Setting.SURVIVE_INTERRUPT, !ownSession && chosen.isOn(Setting.SURVIVE_INTERRUPT));
  }

  private Optional<Current> current() {
    return Optional.ofNullable(current);
  }

  @SuppressWarnings("FutureReturnValueIgnored")
  private void startRun(boolean stopsAtEntry) {
    synchronized (lifecycle) {
      beginRun();
      recorded = null;
      CommandNoticeHandler notices = new CommandNoticeHandler(this, stopsAtEntry);
      try {
        Run run =
            new Run(
                notices,
                (agent, port) ->
                    PerlProcess.ofCommand(launch, agent, port, ownSession, notices::onOutput));
        current = new Current(run, notices);
        run.process.exit().thenAccept(notices::onExit);
      } catch (DebugException e) {
        targets.reset(new Status.Exited(1, false));
        throw e;
      } finally {
        events.flush();
      }
    }
  }

  private void end(boolean spareSurvivors) {
    synchronized (lifecycle) {
      Current ending = current;
      if (ending == null) {
        return;
      }
      current = null;
      ending.notices.refuseNewTargets();
      targets.abandonStops();
      ProcessHandle command = ending.run.process.handle();
      if (!spareSurvivors || command.isAlive()) {
        new ProcessTree(command, ownSession, targets.all()).end(this::quitTargets);
      }
      ending.run.end(() -> false, true);
      if (!events.isOwnThread()) {
        int status = Threads.await(ending.run.process.exit());
        events.later(() -> ending.notices.finish(status));
        events.flush();
      }
    }
  }

  private void quitTargets() {
    targets.broadcast(new Control.Quit());
    targets.all().forEach(LiveTarget::wakeSoon);
  }
}
