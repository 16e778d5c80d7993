package nacre.core.live;

import java.nio.file.Path;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import nacre.core.files.FilesInUse;
import nacre.core.launch.Launch;
import nacre.core.launch.StandardInput;
import nacre.core.recording.OutputSynchronizer;
import nacre.core.recording.Recorder;
import nacre.core.recording.Recording;
import nacre.core.session.Origin;
import nacre.core.session.SessionEvent;
import nacre.core.session.Status;
import nacre.core.system.Threads;
import nacre.protocol.data.DebugException;
import nacre.protocol.data.Setting;
import nacre.protocol.data.Settings;
import nacre.protocol.message.Control;
import nacre.protocol.wire.Codec;
import org.jspecify.annotations.Nullable;

/** A session whose program Nacre starts itself. It does not start until it is told to. */
public final class LaunchedSession extends AgentSession {
  private record Current(Run run, LaunchedNoticeHandler notices) {}

  /**
   * How each run is recorded.
   *
   * @param mark the number in the marks that the agent writes into the output
   */
  private record Recorded(@Nullable Path file, int mark) {}

  private final Launch launch;
  private final @Nullable Recorded recorded;
  private volatile OutputSynchronizer recording;
  private volatile @Nullable Current current;
  private volatile boolean passesEntry;

  private LaunchedSession(Launch launch, Settings settings, @Nullable Recorded recorded) {
    super(settings);
    this.launch = launch;
    this.recorded = recorded;
    recording = newRecording();
  }

  /** Does now what would otherwise delay the first stop. */
  public static void prepare() {
    Codec.prepare();
    Recording.prepare();
  }

  /** A session that records nothing until {@link Setting#RECORD} is set, and then no output. */
  public static LaunchedSession of(Launch launch, Settings settings) {
    return new LaunchedSession(launch, settings, null);
  }

  /**
   * A session with a {@link #recording}. {@link Setting#RECORD} says how much is kept, and can be
   * changed at any time. The output has to pass through Nacre to be recorded: where the launch asks
   * for Nacre's own streams, it comes as events, a byte to a char, for the caller to pass on.
   *
   * @param file where each run is written as it goes; none to keep it in memory only
   */
  public static LaunchedSession recorded(Launch launch, Settings settings, @Nullable Path file) {
    if (file != null) {
      Recording.checkWritable(file);
      FilesInUse.check(file, FilesInUse.RECORDING, launch.filesInUse());
    }
    return new LaunchedSession(
        launch,
        settings.get(Setting.RECORD) == Recording.STATEMENTS
            ? settings.with(Setting.TRACK_OBJECTS, true)
            : settings,
        new Recorded(file, ThreadLocalRandom.current().nextInt(1, Integer.MAX_VALUE)));
  }

  /** Says that this run's standard output, or error, no longer passes through Nacre. */
  public void abandonOutput(boolean error) {
    recording.abandon(error);
  }

  @Override
  public Origin origin() {
    return new Origin.Launched(launch);
  }

  @Override
  public Optional<Recording> recording() {
    return recorded != null || settings().isOn(Setting.RECORD)
        ? Optional.of(recording.recording())
        : Optional.empty();
  }

  @Override
  public boolean recordsOutput() {
    return recorded != null;
  }

  @Override
  Optional<OutputSynchronizer> recorder() {
    return Optional.of(recording);
  }

  @Override
  public Optional<StandardInput> input() {
    return Optional.ofNullable(current).map(now -> now.run.process.input());
  }

  @Override
  public void flush() {
    events.flush(recording);
  }

  /** A recording that begins at a stop has that stop as its first step by the time this returns. */
  @Override
  public void configure(Settings next) {
    boolean begins = next.isOn(Setting.RECORD) && !settings().isOn(Setting.RECORD);
    super.configure(next);
    if (begins) {
      awaitSettings();
    }
  }

  @Override
  public void start() {
    startRun(false);
  }

  @Override
  public void startPastEntry() {
    startRun(true);
  }

  private void startRun(boolean pastEntry) {
    try {
      Current next = startProcess(pastEntry);
      try {
        next.run.awaitAgent(next.notices.first);
      } catch (DebugException e) {
        synchronized (lifecycle) {
          if (next.equals(current)) {
            terminate();
          }
        }
        throw e;
      }
    } finally {
      events.flush();
    }
  }

  @Override
  public void terminate() {
    end(true);
  }

  @Override
  public void terminateAll() {
    end(false);
  }

  @Override
  Settings forAgents(Settings chosen) {
    Settings thisRun = passesEntry ? chosen.with(Setting.STOP_AT_ENTRY, false) : chosen;
    return recorded == null ? thisRun : thisRun.with(Setting.MARK_OUTPUT, recorded.mark);
  }

  @SuppressWarnings("FutureReturnValueIgnored")
  private Current startProcess(boolean pastEntry) {
    synchronized (lifecycle) {
      beginRun();
      passesEntry = pastEntry;
      recording = newRecording();
      LaunchedNoticeHandler notices = new LaunchedNoticeHandler(this, recording);
      Current next;
      try {
        next = new Current(new Run(withRecordedStreams(), notices, notices::onOutput), notices);
      } catch (DebugException e) {
        events.later(notices::endRun);
        targets.reset(new Status.Exited(1, false));
        throw e;
      }
      current = next;
      next.run.process.exit().thenAccept(notices::onExit);
      return next;
    }
  }

  private void end(boolean spareSurvivors) {
    synchronized (lifecycle) {
      Current ending = current;
      if (ending == null) {
        return;
      }
      current = null;
      LaunchedNoticeHandler notices = ending.notices;
      notices.refuseNewTargets();
      boolean spared = spareSurvivors && notices.hasFinished();
      targets.abandonStops();
      if (spared) {
        notices.survivors().forEach(LiveTarget::detach);
      }
      ending.run.end(() -> !targets.broadcast(new Control.Quit()).isEmpty(), spared);
      if (!notices.first.isDone()) {
        targets.reset(new Status.Exited(1, false));
      } else if (!events.isOwnThread()) {
        Threads.await(notices.over);
        targets.awaitUnlinked();
        events.later(notices::endRun);
        events.flush();
      }
    }
  }

  private Launch withRecordedStreams() {
    return recorded == null
        ? launch
        : launch.withStreams(
            switch (launch.streams()) {
              case INHERITED -> Launch.Streams.RELAYED;
              case INHERITED_OUTPUT -> Launch.Streams.RELAYED_OUTPUT;
              default -> launch.streams();
            });
  }

  private OutputSynchronizer newRecording() {
    Recorder recorder =
        new Recorder(
            Objects.requireNonNullElse(launch.program(), "-e"),
            recorded == null ? null : recorded.file,
            problem -> events.tell(SessionEvent.Reported.bySession(problem)),
            this::recordOnlyStops);
    return new OutputSynchronizer(
        recorder,
        recorded == null ? 0 : recorded.mark,
        launch.streams() != Launch.Streams.CAPTURED,
        (text, error) -> events.tell(new SessionEvent.Output(text, error)));
  }
}
