package nacre.core.session;

import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import nacre.core.breakpoint.Breakpoints;
import nacre.core.breakpoint.Watches;
import nacre.core.launch.Launch;
import nacre.core.link.AgentLink;
import nacre.core.link.Threads;
import nacre.protocol.data.DebugException;
import nacre.protocol.data.Evaluation;
import nacre.protocol.data.Motion;
import nacre.protocol.data.Setting;
import nacre.protocol.data.Settings;
import nacre.protocol.message.Control;
import nacre.protocol.message.Inspect.Evaluate;
import nacre.protocol.message.Request;
import org.jspecify.annotations.Nullable;

/** A session whose program Nacre starts itself. */
final class LiveSession implements Session {
  private record Current(Run run, Notices notices) {}

  private final Launch launch;
  private final Events events = new Events();
  private final Peers peers = new Peers();
  private final BreakpointBook breakpoints = new BreakpointBook(peers, events);
  private final WatchBook watches = new WatchBook(peers, events, this::selectedFrame);
  private final ProgramState nothing = new LiveState(peers::required);
  private final Object lifecycle = new Object();
  private volatile Settings settings;
  private volatile int frame;
  private volatile @Nullable Current current;
  private volatile boolean closed;

  LiveSession(Launch launch, Settings settings) {
    this.launch = launch;
    this.settings = settings;
  }

  @Override
  public Runnable subscribe(Consumer<SessionEvent> listener) {
    return events.subscribe(listener);
  }

  @Override
  @SuppressWarnings("FutureReturnValueIgnored")
  public void start() {
    Current next;
    synchronized (lifecycle) {
      if (closed) {
        throw new DebugException(DebugException.Code.ENDED, "The session has been closed.");
      }
      terminate();
      breakpoints.unplace();
      announce(new Status.Running());
      Notices notices = new Notices(peers, events, breakpoints, this::brief, this::tellStatus);
      try {
        next = new Current(new Run(launch, notices, events), notices);
      } catch (DebugException e) {
        announce(new Status.Exited(1, false));
        throw e;
      }
      current = next;
      next.run.process.exit().thenAccept(notices::exited);
    }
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
    peers
        .required()
        .resume(
            motion,
            () -> {
              events.post(new SessionEvent.StatusChanged(new Status.Running()));
              events.post(new SessionEvent.TargetsChanged());
            });
  }

  @Override
  public void pause() {
    peers.selected().ifPresent(Peer::pause);
  }

  @Override
  public void terminate() {
    synchronized (lifecycle) {
      Current ending = current;
      if (ending == null) {
        return;
      }
      current = null;
      ending.notices.retire();
      ending.run.end(() -> peers.broadcast(new Control.Quit()).future() != null);
      if (!ending.notices.first.isDone()) {
        announce(new Status.Exited(1, false));
      } else if (!events.isOwnThread()) {
        Threads.await(ending.notices.over);
      }
    }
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
    if (settings.isOn(Setting.TRACE)) {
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
  public Watches watches() {
    return watches;
  }

  @Override
  public Launch launch() {
    return launch;
  }

  @Override
  public Settings settings() {
    return settings;
  }

  @Override
  public void configure(Settings next) {
    synchronized (peers) {
      settings = next;
      peers.broadcast(new Control.Configure(next));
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
  public void sendInput(String text) {
    Optional.ofNullable(current).ifPresent(now -> now.run.process.sendInput(text));
  }

  @Override
  public void closeInput() {
    Optional.ofNullable(current).ifPresent(now -> now.run.process.closeInput());
  }

  @Override
  public void close() {
    closed = true;
    terminate();
  }

  private void brief(AgentLink link) {
    link.tell(new Control.Configure(settings));
    breakpoints.brief(link);
    watches.brief(link);
  }

  private void announce(Status withoutTarget) {
    peers.reset(withoutTarget);
    events.post(new SessionEvent.StatusChanged(withoutTarget));
  }

  private void tellStatus() {
    frame = 0;
    events.tell(new SessionEvent.StatusChanged(status()));
  }
}
