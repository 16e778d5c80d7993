package nacre.gui.pane;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Function;
import javafx.application.Platform;
import javafx.beans.property.IntegerProperty;
import javafx.beans.property.LongProperty;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.ReadOnlyIntegerProperty;
import javafx.beans.property.ReadOnlyObjectProperty;
import javafx.beans.property.SimpleIntegerProperty;
import javafx.beans.property.SimpleLongProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.scene.Scene;
import nacre.core.selection.Selection;
import nacre.core.selection.SelectionEvent;
import nacre.core.session.Origin;
import nacre.core.session.Session;
import nacre.core.session.SessionEvent;
import nacre.core.session.Status;
import nacre.core.session.Stop;
import nacre.core.state.CachedState;
import nacre.core.state.ProgramState;
import nacre.core.summary.ClassRules;
import nacre.core.summary.Previews;
import nacre.core.system.FaultLog;
import nacre.protocol.data.DebugException;
import nacre.protocol.data.Referent;
import nacre.protocol.data.StopInfo;
import org.jspecify.annotations.Nullable;

/**
 * All that a pane knows of the window: the session and its status, a way to read it without
 * waiting, and requests to the other panes. It belongs to the UI thread.
 */
public final class PaneHost {
  /** A step that ends sooner than this never empties the panes, so they do not flicker. */
  private static final long RUNNING_GRACE_MILLIS = 250;

  private final ObjectProperty<Optional<Session>> session =
      new SimpleObjectProperty<>(Optional.empty());
  private final ObjectProperty<Status> status = new SimpleObjectProperty<>(new Status.Idle());
  private final IntegerProperty selectedFrame = new SimpleIntegerProperty();
  private final IntegerProperty pending = new SimpleIntegerProperty();
  private final LongProperty selectedReferent = new SimpleLongProperty();
  private final Signal<PaneHost> refreshes = new Signal<>();
  private final Signal<SessionEvent> events = new Signal<>();
  private final Signal<SessionEvent> streams = new Signal<>();
  private final Signal<SourceLine> sourceRequests = new Signal<>();
  private final Signal<Long> graphRequests = new Signal<>();
  private final Signal<Long> inspectRequests = new Signal<>();
  private final Signal<Referent> classRequests = new Signal<>();
  private final Signal<Referent> ruleRequests = new Signal<>();
  private final Signal<String> watchRequests = new Signal<>();
  private final Signal<String> evaluationRequests = new Signal<>();
  private final Signal<String> commandRequests = new Signal<>();
  private final Signal<String> messages = new Signal<>();
  private final Signal<List<CompileError>> compileErrors = new Signal<>();
  private final DelayedTask stillRunning = new DelayedTask(this::refresh);
  private final Executor reads = Background.executor("read");
  private final Executor acts = Background.executor("act");
  private final UiTaskQueue uiTasks = new UiTaskQueue();
  private final AtomicLong moment = new AtomicLong();
  private Optional<Selection> selection = Optional.empty();
  private @Nullable EventRelay relay;

  private ProgramState state = share();
  private Previews previews = new Previews(state, Optional::empty, ClassRules.NONE);
  private ClassRules rules = ClassRules.NONE;
  private long stops;

  /** Makes every pane follow this selection, or none. The caller still owns it. */
  public void adopt(@Nullable Selection next) {
    if (relay != null) {
      relay.close();
    }
    relay = next == null ? null : new EventRelay(next, streams::send, this::handle);
    moment.incrementAndGet();
    selection = Optional.ofNullable(next);
    session.set(selection.map(Selection::session));
    takeStatus(next == null ? new Status.Idle() : next.status());
  }

  /** Has each frame of a scene show all the panes' reads that have finished by then. */
  public void drawIn(Scene scene) {
    scene.addPreLayoutPulseListener(uiTasks::runWaiting);
  }

  public ReadOnlyObjectProperty<Optional<Session>> session() {
    return session;
  }

  /** What the window is looking at in its session. */
  public Optional<Selection> selection() {
    return selection;
  }

  public ReadOnlyObjectProperty<Status> status() {
    return status;
  }

  /** The stop that the program is at, if it is at one. */
  public Optional<StopInfo> stop() {
    return status.get() instanceof Status.Stopped at ? Optional.of(at.info()) : Optional.empty();
  }

  /** Whether the stop on show is in a running process that cannot be stepped or continued. */
  public boolean isLookOnly() {
    return session().get().filter(now -> now.origin() instanceof Origin.Running).isPresent()
        && status().get() instanceof Status.Stopped stopped
        && stopped.stop().can(Stop.Capability.RUN_CODE)
        && !stopped.stop().can(Stop.Capability.RESUME);
  }

  /** Whether there is a live program that edits could be applied to. */
  public boolean canReload() {
    return status.get() instanceof Status.Running
        || (hasFrames()
            && status.get() instanceof Status.Stopped stopped
            && stopped.stop().can(Stop.Capability.RESUME));
  }

  /** Whether there is a stack to read. A program that has finished has packages but no frames. */
  public boolean hasFrames() {
    return stop().filter(stop -> stop.reason() != StopInfo.Reason.END).isPresent();
  }

  /** What a pane says, when the program has no frames, in place of the things that it shows. */
  public String whyEmpty(String things) {
    if (session
        .get()
        .filter(now -> now.attachInstructions().isPresent() && now.targets().isEmpty())
        .isPresent()) {
      return "Start a program with the settings to see its " + things + ".";
    }
    return status.get() instanceof Status.Running
        ? "The program is running. Pause it (F6) to see its " + things + "."
        : "Run the program (F5) to see its " + things + ".";
  }

  /**
   * The program as of the latest refresh, with answers that the panes share. Take it on the UI
   * thread, and use it in a read.
   */
  public ProgramState state() {
    return state;
  }

  /**
   * Previews of the values in {@link #state}. Take them on the UI thread, and use them in a read.
   */
  public Previews previews() {
    return previews;
  }

  /** Shows values by the user's rules from now on. */
  public void useRules(ClassRules latest) {
    if (!latest.equals(rules)) {
      rules = latest;
      latest.problem().ifPresent(this::report);
      refresh();
    }
  }

  /** Goes up by one at each stop, so that a pane can tell a new stop from another refresh. */
  public long stopCount() {
    return stops;
  }

  public ReadOnlyIntegerProperty selectedFrame() {
    return selectedFrame;
  }

  /** The id of the referent chosen in a tree or in the graph; 0 for none. */
  public LongProperty selectedReferent() {
    return selectedReferent;
  }

  /** How many reads and acts have not finished. */
  public ReadOnlyIntegerProperty pending() {
    return pending;
  }

  /**
   * Runs a task whenever what a pane shows may be out of date: at a stop, another frame, changed
   * values, another session, the end of the program, or a run that is more than a quick step.
   */
  public void onRefresh(Runnable task) {
    refreshes.listen(host -> task.run());
  }

  /** Drops the reads under way, and has every pane read again. */
  public void refresh() {
    moveOn();
    refreshes.send(this);
  }

  /** The session's events, apart from output and reports, on the UI thread. */
  public Signal<SessionEvent> events() {
    return events;
  }

  /** Output and reports, on the session's thread, since they can come faster than they show. */
  public Signal<SessionEvent> streams() {
    return streams;
  }

  /** For the reads that fill one pane, of which only the latest counts. */
  public PaneReader newReader() {
    return new PaneReader(this, Background.executor("read"), uiTasks);
  }

  /** One read off the UI thread. Its result is dropped if the program has moved on. */
  public <T> void read(Function<Selection, T> read, Consumer<T> show) {
    read(reads, Platform::runLater, () -> true, read, show, this::report);
  }

  <T> void read(
      Executor executor,
      Executor ui,
      BooleanSupplier wanted,
      Function<Selection, T> read,
      Consumer<T> show,
      Consumer<String> failed) {
    long then = moment.get();
    BooleanSupplier fresh = () -> moment.get() == then && wanted.getAsBoolean();
    submit(
        executor,
        ui,
        from -> fresh.getAsBoolean() ? Optional.of(read.apply(from)) : Optional.<T>empty(),
        result -> result.filter(value -> fresh.getAsBoolean()).ifPresent(show),
        failure -> {
          if (fresh.getAsBoolean() && !meansMovedOn(failure)) {
            failed.accept(FaultLog.explain(failure));
          }
        });
  }

  /** Changes the session off the UI thread. Acts keep their order and are never dropped. */
  public void act(Consumer<Selection> act) {
    act(
        on -> {
          act.accept(on);
          return true;
        },
        done -> {});
  }

  /** Like {@link #act(Consumer)}, and then takes the result on the UI thread. */
  public <T> void act(Function<Selection, T> act, Consumer<T> done) {
    submit(acts, Platform::runLater, act, done, failure -> report(FaultLog.explain(failure)));
  }

  public void showSource(String file, int line) {
    sourceRequests.send(new SourceLine(file, line));
  }

  public Signal<SourceLine> sourceRequests() {
    return sourceRequests;
  }

  /** Selects a referent, and asks the graph to bring it into view. */
  public void showInGraph(long id) {
    selectedReferent.set(id);
    graphRequests.send(id);
  }

  public Signal<Long> graphRequests() {
    return graphRequests;
  }

  /** The ids of referents that are to be shown in depth, with their holders. */
  public Signal<Long> inspectRequests() {
    return inspectRequests;
  }

  /** Objects whose classes are to be shown. */
  public Signal<Referent> classRequests() {
    return classRequests;
  }

  /** Objects whose classes are to get a rule of the user's. */
  public Signal<Referent> ruleRequests() {
    return ruleRequests;
  }

  /** Perl expressions that are to be added to the watches. */
  public Signal<String> watchRequests() {
    return watchRequests;
  }

  /** Perl whose value is to be shown in the console. */
  public Signal<String> evaluationRequests() {
    return evaluationRequests;
  }

  /** Commands that are to run in the console, as if they had been typed. */
  public Signal<String> commandRequests() {
    return commandRequests;
  }

  /** What perl said, each time that the program has failed to compile. */
  public Signal<List<CompileError>> compileErrors() {
    return compileErrors;
  }

  /** Tells the user something, in a sentence. */
  public void report(String message) {
    messages.send(message);
  }

  public Signal<String> messages() {
    return messages;
  }

  private void moveOn() {
    moment.incrementAndGet();
    state = share();
    Optional<Stop> at =
        Optional.of(status.get()).filter(Status.Stopped.class::isInstance).map(Status::stop);
    previews = new Previews(state, () -> at, rules);
  }

  private ProgramState share() {
    Optional<Selection> now = selection;
    return new CachedState(() -> now.orElseThrow().state());
  }

  private <T> void submit(
      Executor executor,
      Executor ui,
      Function<Selection, T> work,
      Consumer<T> done,
      Consumer<Throwable> failed) {
    Selection current = selection.orElse(null);
    if (current != null) {
      pending.set(pending.get() + 1);
      Background.run(executor, ui, () -> work.apply(current), finishing(done), finishing(failed));
    }
  }

  private <T> Consumer<T> finishing(Consumer<T> last) {
    return value -> {
      try {
        last.accept(value);
      } finally {
        pending.set(pending.get() - 1);
      }
    };
  }

  private static boolean meansMovedOn(Throwable failure) {
    return failure instanceof DebugException known
        && (known.code() == DebugException.Code.RUNNING
            || known.code() == DebugException.Code.ENDED);
  }

  private void handle(SessionEvent event) {
    if (event instanceof SelectionEvent.StatusChanged changed) {
      takeStatus(changed.status());
    } else if (event instanceof SelectionEvent.FrameSelected frame) {
      selectedFrame.set(frame.index());
      refresh();
    } else if (event instanceof SessionEvent.ValuesChanged) {
      refresh();
    }
    events.send(event);
  }

  private void takeStatus(Status next) {
    moveOn();
    stillRunning.stop();
    if (next instanceof Status.Stopped) {
      stops++;
      selectedFrame.set(selection.map(Selection::frame).orElse(0));
    }
    status.set(next);
    if (next instanceof Status.Running) {
      stillRunning.start(RUNNING_GRACE_MILLIS);
    } else {
      refresh();
    }
  }
}
