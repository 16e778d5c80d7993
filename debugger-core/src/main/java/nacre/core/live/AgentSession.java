package nacre.core.live;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import nacre.core.breakpoint.Breakpoints;
import nacre.core.breakpoint.Watch;
import nacre.core.link.AgentLink;
import nacre.core.recording.OutputSynchronizer;
import nacre.core.recording.Recording;
import nacre.core.reload.Reloads;
import nacre.core.session.Attachments;
import nacre.core.session.EventQueue;
import nacre.core.session.Session;
import nacre.core.session.SessionEvent;
import nacre.core.session.Status;
import nacre.core.session.Target;
import nacre.core.session.Watches;
import nacre.core.system.Threads;
import nacre.protocol.data.DebugException;
import nacre.protocol.data.Interpreter;
import nacre.protocol.data.Setting;
import nacre.protocol.data.Settings;
import nacre.protocol.data.Site;
import nacre.protocol.message.Control;

/** What is the same in every session with real perls behind it, whoever starts them. */
abstract class AgentSession implements Session {
  final EventQueue events = new EventQueue();
  final Targets targets = new Targets(this);
  final BreakpointManager breakpoints = new BreakpointManager(targets, events);
  final Object lifecycle = new Object();

  /** How many listeners are waiting for an answer from perl, and so hold up all later events. */
  final AtomicInteger waitingListeners = new AtomicInteger();

  private final WatchManager watches = new WatchManager(targets, events);
  private volatile Settings settings;
  private volatile boolean closed;

  AgentSession(Settings settings) {
    this.settings = settings;
  }

  @Override
  public Runnable subscribe(Consumer<SessionEvent> listener) {
    return events.subscribe(listener);
  }

  @Override
  public void flush() {
    events.flush();
  }

  @Override
  public void detach() {
    targets.abandonStops();
    targets.all().forEach(LiveTarget::detach);
    targets.awaitUnlinked();
    events.flush();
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
  public Settings settings() {
    return settings;
  }

  @Override
  public void configure(Settings next) {
    synchronized (targets) {
      settings = next;
      targets.broadcastEach(target -> new Control.Configure(forTarget(target, next)));
      if (!next.isOn(Setting.CHECKPOINTS)) {
        targets.all().forEach(target -> target.checkpoints.clear());
      }
      events.post(new SessionEvent.SettingsChanged(next));
    }
  }

  @Override
  public List<Target> targets() {
    return List.copyOf(targets.all());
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
    targets.reset(new Status.Running());
  }

  /** The settings as agents are to have them. */
  abstract Settings forAgents(Settings chosen);

  /** The same for one that is a target already. */
  Settings forTarget(LiveTarget target, Settings chosen) {
    return forAgents(chosen);
  }

  /**
   * Returns once the stopped targets have their settings, and any step that they made for them is
   * recorded.
   */
  void awaitSettings() {
    if (!events.isOwnThread()) {
      targets.all().stream()
          .filter(target -> target.status() instanceof Status.Stopped)
          .forEach(
              target ->
                  Threads.await(
                      target.link().send(new Control.Configure(forTarget(target, settings)))));
      flush();
    }
  }

  /** Where a new target keeps what its later stops are compared with. */
  Attachments attachmentsFor(Interpreter interpreter) {
    return new Attachments();
  }

  /** Tells a new target the settings, breakpoints and watches. */
  void initialize(AgentLink link, Settings its) {
    link.tell(new Control.Configure(forAgents(its)));
    breakpoints.sendTo(link);
    watches.sendTo(link);
  }

  /** Tells a revived copy of a target what has changed since it was made. */
  void bringUpToDate(LiveTarget target, Control.Revived revived) {
    AgentLink link = target.link();
    Reloads.of(target)
        .reapply(request -> Threads.await(link.send(request)))
        .forEach(problem -> events.post(SessionEvent.Reported.bySession(problem)));
    synchronized (targets) {
      link.tell(new Control.Configure(forTarget(target, settings)));
      breakpoints.update(link, Set.copyOf(revived.breakpoints()));
      watches.update(link, Set.copyOf(revived.watches()));
    }
  }

  /** What makes the recording of the present run, if this kind of session can have one. */
  Optional<OutputSynchronizer> recorder() {
    return Optional.empty();
  }

  /** A recording that is full takes no more statements, so the agent need not describe them. */
  void recordOnlyStops() {
    if (settings.get(Setting.RECORD) == Recording.STATEMENTS) {
      configure(settings.with(Setting.RECORD, Recording.STOPS));
    }
  }

  /** The breakpoints and watches that are about one object mean nothing once its run is over. */
  void removeObjectStops() {
    breakpoints.all().stream()
        .filter(known -> known.rule().site().kind() == Site.Kind.DESTROY)
        .forEach(known -> breakpoints.remove(known.id()));
    watches.all().stream()
        .filter(watch -> Watch.isAboutOneObject(watch.perl()))
        .forEach(watch -> watches.remove(watch.id()));
  }
}
