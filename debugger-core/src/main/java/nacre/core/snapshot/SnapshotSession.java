package nacre.core.snapshot;

import java.util.List;
import java.util.function.Consumer;
import nacre.core.breakpoint.Breakpoint;
import nacre.core.breakpoint.Breakpoints;
import nacre.core.session.Attachments;
import nacre.core.session.EventQueue;
import nacre.core.session.Origin;
import nacre.core.session.Session;
import nacre.core.session.SessionEvent;
import nacre.core.session.Status;
import nacre.core.session.Target;
import nacre.core.session.Watches;
import nacre.core.state.ProgramState;
import nacre.protocol.data.BreakpointRule;
import nacre.protocol.data.Interpreter;
import nacre.protocol.data.Settings;

/**
 * A session over a snapshot, with no perl at all. Its one target stays at the stop that was saved.
 */
public final class SnapshotSession implements Session {
  private final Snapshot snapshot;
  private final EventQueue events = new EventQueue();
  private final Target target;
  private volatile boolean started;
  private volatile Settings settings;

  public SnapshotSession(Snapshot snapshot, Settings settings) {
    this.snapshot = snapshot;
    this.settings = settings;
    target = new SavedTarget(snapshot);
  }

  @Override
  public Origin origin() {
    return new Origin.Saved(snapshot.interpreter().program());
  }

  @Override
  public Runnable subscribe(Consumer<SessionEvent> listener) {
    return events.subscribe(listener);
  }

  @Override
  public void flush() {
    events.flush();
  }

  /** Tells of the stop, each time that it is asked to. */
  @Override
  public void start() {
    started = true;
    events.post(new SessionEvent.Reset(new Status.Running()));
    events.post(new SessionEvent.TargetAdded(target));
    events.flush();
  }

  @Override
  public void terminate() {}

  @Override
  public void close() {}

  @Override
  public void detach() {
    throw SnapshotStop.needsProgram();
  }

  @Override
  public List<Target> targets() {
    return started ? List.of(target) : List.of();
  }

  @Override
  public Breakpoints breakpoints() {
    return new Breakpoints() {
      @Override
      public List<Breakpoint> all() {
        return List.of();
      }

      @Override
      public Breakpoint add(BreakpointRule rule) {
        throw SnapshotStop.needsProgram();
      }

      @Override
      public Breakpoint change(int id, BreakpointRule rule) {
        throw SnapshotStop.needsProgram();
      }

      @Override
      public void remove(int id) {}
    };
  }

  @Override
  public Watches watches() {
    return Watches.none(SnapshotStop::needsProgram);
  }

  @Override
  public Settings settings() {
    return settings;
  }

  @Override
  public void configure(Settings next) {
    settings = next;
    events.post(new SessionEvent.SettingsChanged(next));
  }

  private static final class SavedTarget implements Target {
    private final Interpreter interpreter;
    private final Status status;
    private final Attachments attachments = new Attachments();

    SavedTarget(Snapshot snapshot) {
      interpreter = snapshot.interpreter();
      status = new Status.Stopped(new SnapshotStop(snapshot, this));
    }

    @Override
    public int id() {
      return 1;
    }

    @Override
    public Interpreter interpreter() {
      return interpreter;
    }

    @Override
    public Status status() {
      return status;
    }

    @Override
    public ProgramState state() {
      return status.stop().state();
    }

    @Override
    public void pause() {}

    @Override
    public Attachments attachments() {
      return attachments;
    }
  }
}
