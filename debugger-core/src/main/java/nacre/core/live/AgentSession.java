package nacre.core.live;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import nacre.core.breakpoint.Breakpoints;
import nacre.core.breakpoint.Watches;
import nacre.core.heap.Heap;
import nacre.core.link.AgentLink;
import nacre.core.session.EventQueue;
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
import nacre.protocol.message.Control;
import nacre.protocol.message.Inspect.Evaluate;
import nacre.protocol.message.Request;

/** What is the same in every session with real perls behind it, whoever starts them. */
abstract class AgentSession implements Session {
  /** How long a target gets to obey a pause before another that is stopped takes its place. */
  private static final Executor UNHEEDED =
      CompletableFuture.delayedExecutor(1500, TimeUnit.MILLISECONDS, Runnable::run);

  final EventQueue events = new EventQueue();
  final Targets peers = new Targets();
  final BreakpointManager breakpoints = new BreakpointManager(peers, events);
  final Object lifecycle = new Object();

  private final WatchManager watches = new WatchManager(peers, events, this::selectedFrame);
  private final ProgramState nothing = new LiveState(peers::required);
  private final Heap heap = new Heap(this);
  private volatile Settings settings;
  private volatile int frame;
  private volatile boolean closed;

  AgentSession(Settings settings) {
    this.settings = settings;
  }

  @Override
  public Runnable subscribe(Consumer<SessionEvent> listener) {
    return events.subscribe(listener);
  }

  @Override
  public Status status() {
    return peers.status();
  }

  @Override
  public Status awaitRest() {
    while (true) {
      peers.awaitNotRunning();
      Status before = status();
      events.flush();
      Status status = status();
      if (!(status instanceof Status.Running) && status.equals(before)) {
        return status;
      }
    }
  }

  @Override
  public void resume(Motion motion) {
    synchronized (peers) {
      LiveTarget peer = peers.required();
      peer.resume(
          motion,
          () -> {
            events.post(new SessionEvent.StatusChanged(new Status.Running()));
            events.post(new SessionEvent.TargetsChanged());
          });
      if (motion.equals(Motion.CONTINUE)) {
        turnToStopped();
      }
    }
  }

  @Override
  public void pause() {
    peers
        .selected()
        .ifPresent(
            peer -> {
              peer.pause();
              int changes = peer.changes();
              UNHEEDED.execute(
                  () -> {
                    if (peers.isSelected(peer) && peer.changes() == changes) {
                      turnToStopped();
                    }
                  });
            });
  }

  @Override
  public void detach() {
    peers.forgetOtherStops();
    peers.all().forEach(LiveTarget::detach);
    peers.awaitUnlinked();
    events.flush();
  }

  @Override
  public ProgramState state() {
    return peers.selected().<ProgramState>map(peer -> peer.state).orElse(nothing);
  }

  @Override
  public int selectedFrame() {
    return frame;
  }

  @Override
  public void selectFrame(int index) {
    if (index < 0 || state().stack(index, 1).frames().isEmpty()) {
      throw new DebugException(DebugException.Code.NOT_FOUND, "There is no frame " + index + ".");
    }
    frame = index;
    events.post(new SessionEvent.FrameSelected(index));
    events.flush();
  }

  @Override
  public Evaluation evaluate(int inFrame, String perl, Evaluate.Mode mode) {
    return evaluate(new Evaluate(inFrame, perl, mode));
  }

  @Override
  public Evaluation evaluateStopping(int inFrame, String perl, Evaluate.Mode mode) {
    try {
      return evaluate(new Evaluate(inFrame, perl, mode, true));
    } finally {
      events.flush();
    }
  }

  private Evaluation evaluate(Evaluate request) {
    Evaluation result = ask(request);
    if (request.mode() == Evaluate.Mode.STATEMENT) {
      events.post(new SessionEvent.ValuesChanged());
    }
    if (request.mode() == Evaluate.Mode.STATEMENT || settings.isOn(Setting.TRACE)) {
      events.flush();
    }
    return result;
  }

  @Override
  public <R> R ask(Request<R> request) {
    return peers.required().ask(request);
  }

  @Override
  public Breakpoints breakpoints() {
    return breakpoints;
  }

  @Override
  public Heap heap() {
    return heap;
  }

  @Override
  public Watches watches() {
    return watches;
  }

  @Override
  public Settings settings() {
    return settings;
  }

  @Override
  public void configure(Settings next) {
    synchronized (peers) {
      settings = next;
      peers.broadcast(new Control.Configure(forAgents(next)));
      events.post(new SessionEvent.SettingsChanged(next));
    }
  }

  @Override
  public List<Target> targets() {
    return peers.all().stream()
        .map(peer -> new Target(peer.id, peer.interpreter, peer.status(), peers.isSelected(peer)))
        .toList();
  }

  @Override
  public void selectTarget(int id) {
    peers.select(id);
    events.later(this::tellStatus);
    events.post(new SessionEvent.TargetsChanged());
  }

  @Override
  public void close() {
    closed = true;
    terminate();
  }

  /** Ends any earlier run, and clears the way for another. The caller holds the lifecycle. */
  void beginRun() {
    if (closed) {
      throw new DebugException(DebugException.Code.ENDED, "The session has been closed.");
    }
    terminate();
    breakpoints.unplace();
    announce(new Status.Running());
  }

  /** The settings as agents are to have them. */
  Settings forAgents(Settings chosen) {
    return chosen;
  }

  /** Tells a new target the settings, breakpoints and watches. */
  void brief(AgentLink link, Settings its) {
    link.tell(new Control.Configure(forAgents(its)));
    breakpoints.brief(link);
    watches.brief(link);
  }

  void announce(Status withoutTarget) {
    peers.reset(withoutTarget);
    events.post(new SessionEvent.StatusChanged(withoutTarget));
  }

  /** Tells listeners the status of the selected target. Only on the session's thread. */
  void tellStatus() {
    frame = 0;
    events.tell(new SessionEvent.StatusChanged(status()));
  }

  /** A target that runs may be waiting for one that is stopped, so that one is shown. */
  private void turnToStopped() {
    synchronized (peers) {
      if (status() instanceof Status.Running) {
        peers.all().stream()
            .filter(LiveTarget::isHeld)
            .findFirst()
            .ifPresent(held -> selectTarget(held.id));
      }
    }
  }
}
