package nacre.core.recording;

import static java.util.Objects.requireNonNullElse;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Consumer;
import nacre.core.breakpoint.Breakpoints;
import nacre.core.breakpoint.Watches;
import nacre.core.files.FilesInUse;
import nacre.core.heap.Heap;
import nacre.core.launch.AttachInstructions;
import nacre.core.launch.Launch;
import nacre.core.session.Session;
import nacre.core.session.SessionEvent;
import nacre.core.session.Status;
import nacre.core.session.Target;
import nacre.core.state.ProgramState;
import nacre.protocol.data.DebugException;
import nacre.protocol.data.Evaluation;
import nacre.protocol.data.Motion;
import nacre.protocol.data.Setting;
import nacre.protocol.data.Settings;
import nacre.protocol.message.Inspect;
import nacre.protocol.message.Notice;
import nacre.protocol.message.Request;
import nacre.protocol.wire.Codec;
import org.jspecify.annotations.Nullable;

/** A session with a {@link Timeline}: around a live program, or over a file with no perl at all. */
public final class RecordingSession implements Session {
  /** A value of {@link Setting#RECORD}: keep the recent stops. */
  public static final int STOPS = 1;

  /** A value of {@link Setting#RECORD}: keep every statement of the user's own code. */
  public static final int STATEMENTS = 2;

  private final Session inner;
  private final Launch launch;
  private final @Nullable Path file;
  private final @Nullable Recording opened;
  private final int mark;
  private final Timeline timeline = new Timeline(this);
  private final List<Consumer<SessionEvent>> listeners = new CopyOnWriteArrayList<>();

  /** Held while listeners are told, so that they hear one thing at a time. */
  private final Object turn = new Object();

  /** It asks through this session, and so says that it needs the live program. */
  private final Heap pastHeap = new Heap(this);

  private volatile Intake intake;
  private volatile int pastFrame;

  private RecordingSession(
      Session inner, Launch launch, @Nullable Path file, @Nullable Recording opened) {
    this.inner = inner;
    this.launch = launch;
    this.file = file;
    this.opened = opened;
    mark = inner.settings().get(Setting.MARK_OUTPUT);
    intake = newIntake();
    inner.subscribe(this::take);
  }

  /** Does now what would otherwise delay the first stop. */
  public static void prepare() {
    Codec.prepare();
    RecordingFormat.line(Step.end(null, null));
  }

  /**
   * Like {@link Session#of}. {@link Setting#RECORD} says how much is kept, and can be changed at
   * any time. The output has to pass through Nacre to be recorded: where the launch asks for
   * Nacre's own streams, it comes as events, a byte to a char, for the caller to pass on.
   *
   * @param file where each run is written as it goes; none to keep it in memory only
   */
  public static RecordingSession of(Launch launch, Settings settings, @Nullable Path file) {
    if (file != null) {
      RecordingWriter.check(file);
      FilesInUse.check(file, FilesInUse.RECORDING, launch);
    }
    Launch.Streams streams =
        switch (launch.streams()) {
          case INHERITED -> Launch.Streams.RELAYED;
          case INHERITED_OUTPUT -> Launch.Streams.RELAYED_OUTPUT;
          default -> launch.streams();
        };
    int mark = ThreadLocalRandom.current().nextInt(1, Integer.MAX_VALUE);
    if (settings.get(Setting.RECORD) == STATEMENTS) {
      settings = settings.with(Setting.TRACK_OBJECTS, true);
    }
    Session live =
        Session.of(launch.withStreams(streams), settings.with(Setting.MARK_OUTPUT, mark));
    return new RecordingSession(live, launch, file, null);
  }

  /** A session that shows a recording. Starting it goes to the first step. */
  public static Session over(Recording recording, Settings settings) {
    Session none = new NoProgram(recording, settings);
    return new RecordingSession(none, none.launch(), null, recording);
  }

  /** Says that this run's standard output, or error, no longer passes through Nacre. */
  public void abandonOutput(boolean error) {
    intake.abandon(error);
  }

  @Override
  public Runnable subscribe(Consumer<SessionEvent> listener) {
    listeners.add(listener);
    return () -> listeners.remove(listener);
  }

  @Override
  public void start() {
    if (!isLive()) {
      timeline.goTo(0);
      return;
    }
    terminate();
    synchronized (turn) {
      intake = newIntake();
    }
    inner.start();
  }

  @Override
  public Status status() {
    Timeline.View past = timeline.view();
    return past == null ? inner.status() : new Status.Stopped(past.stop());
  }

  @Override
  public Status awaitRest() {
    while (true) {
      inner.awaitRest();
      synchronized (turn) {
        Status status = status();
        if (intake.isHolding()) {
          awaitTurn();
        } else if (!(status instanceof Status.Running)) {
          return status;
        }
      }
    }
  }

  @Override
  public void resume(Motion motion) {
    if (timeline.isPast()) {
      timeline.resume(motion);
    } else {
      inner.resume(motion);
    }
  }

  @Override
  public void pause() {
    inner.pause();
  }

  @Override
  public void terminate() {
    if (isLive() && timeline.isPast()) {
      timeline.forget();
      if (inner.status() instanceof Status.Exited) {
        moved();
      }
    }
    inner.terminate();
  }

  @Override
  public ProgramState state() {
    Timeline.View past = timeline.view();
    return past == null ? inner.state() : past.state();
  }

  @Override
  public int selectedFrame() {
    return timeline.isPast() ? pastFrame : inner.selectedFrame();
  }

  @Override
  public void selectFrame(int index) {
    if (!timeline.isPast()) {
      inner.selectFrame(index);
    } else if (index < 0 || state().stack(index, 1).frames().isEmpty()) {
      throw new DebugException(DebugException.Code.NOT_FOUND, "There is no frame " + index + ".");
    } else {
      pastFrame = index;
      tell(new SessionEvent.FrameSelected(index));
    }
  }

  @Override
  public Evaluation evaluate(int frame, String perl, Inspect.Evaluate.Mode mode) {
    Timeline.View past = timeline.view();
    if (past == null) {
      return inner.evaluate(frame, perl, mode);
    }
    return new PathReader(past.state(), frame).evaluate(perl, mode);
  }

  @Override
  public Evaluation evaluateStopping(int frame, String perl, Inspect.Evaluate.Mode mode) {
    return timeline.isPast()
        ? evaluate(frame, perl, mode)
        : inner.evaluateStopping(frame, perl, mode);
  }

  @Override
  public void detach() {
    inner.detach();
  }

  @Override
  public <R> R ask(Request<R> request) {
    if (timeline.isPast()) {
      throw needsProgram();
    }
    return inner.ask(request);
  }

  @Override
  public Breakpoints breakpoints() {
    return inner.breakpoints();
  }

  @Override
  public Watches watches() {
    return inner.watches();
  }

  @Override
  public Heap heap() {
    return timeline.isPast() ? pastHeap : inner.heap();
  }

  @Override
  public Launch launch() {
    return launch;
  }

  @Override
  public Optional<AttachInstructions> attachInstructions() {
    return inner.attachInstructions();
  }

  @Override
  public Settings settings() {
    return inner.settings();
  }

  @Override
  public void configure(Settings settings) {
    inner.configure(settings.with(Setting.MARK_OUTPUT, mark));
  }

  @Override
  public List<Target> targets() {
    return inner.targets();
  }

  @Override
  public void selectTarget(int id) {
    inner.selectTarget(id);
  }

  @Override
  public void sendInput(String text) {
    inner.sendInput(text);
  }

  @Override
  public void closeInput() {
    inner.closeInput();
  }

  @Override
  public void close() {
    inner.close();
  }

  Timeline timeline() {
    return timeline;
  }

  Recording recording() {
    return opened != null ? opened : intake.recorder.recording();
  }

  boolean isLive() {
    return opened == null;
  }

  /** The step that the program is at: the last, or one beyond a recording that is full. */
  int present() {
    return recording().size() - (intake.recorder.isFull() ? 0 : 1);
  }

  DebugException needsProgram() {
    return new DebugException(
        DebugException.Code.INVALID,
        isLive()
            ? "That needs the live program, and this is the past. Go forward to the present first."
            : NoProgram.ONLY_A_RECORDING);
  }

  void moved() {
    pastFrame = 0;
    if (!timeline.isPast() && inner.selectedFrame() != 0) {
      inner.selectFrame(0);
    }
    tell(new SessionEvent.StatusChanged(status()));
  }

  private Intake newIntake() {
    Recorder recorder =
        new Recorder(
            requireNonNullElse(launch.program(), "-e"),
            file,
            text -> tell(new SessionEvent.Reported(new Notice.Logged(text))));
    return new Intake(recorder, mark, launch.streams() != Launch.Streams.CAPTURED, this::tell);
  }

  private void take(SessionEvent event) {
    synchronized (turn) {
      if (event instanceof SessionEvent.StatusChanged) {
        timeline.forget();
      }
      intake.take(event);
      turn.notifyAll();
    }
    if (intake.recorder.isFull() && settings().get(Setting.RECORD) == STATEMENTS) {
      configure(settings().with(Setting.RECORD, STOPS));
    }
  }

  private void tell(SessionEvent event) {
    synchronized (turn) {
      for (Consumer<SessionEvent> listener : listeners) {
        try {
          listener.accept(event);
        } catch (RuntimeException e) {
          System.err.println("nacre: failed through a fault of its own (" + e + ").");
        }
      }
    }
  }

  @SuppressWarnings("WaitNotInLoop") // Its caller has the loop.
  private void awaitTurn() {
    try {
      turn.wait();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new DebugException(DebugException.Code.INTERRUPTED, "Interrupted.", e);
    }
  }
}
