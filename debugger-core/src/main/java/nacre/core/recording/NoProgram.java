package nacre.core.recording;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import nacre.core.breakpoint.Breakpoint;
import nacre.core.breakpoint.Breakpoints;
import nacre.core.breakpoint.Watch;
import nacre.core.breakpoint.Watches;
import nacre.core.heap.Heap;
import nacre.core.launch.AttachInstructions;
import nacre.core.launch.Launch;
import nacre.core.session.Session;
import nacre.core.session.SessionEvent;
import nacre.core.session.Status;
import nacre.core.session.Target;
import nacre.core.state.ProgramState;
import nacre.protocol.data.BreakpointRule;
import nacre.protocol.data.DebugException;
import nacre.protocol.data.Evaluation;
import nacre.protocol.data.Motion;
import nacre.protocol.data.Placement;
import nacre.protocol.data.Settings;
import nacre.protocol.data.Site;
import nacre.protocol.data.Source;
import nacre.protocol.message.Inspect;
import nacre.protocol.message.Request;

/** What lies behind an opened recording: breakpoints to move between, and nothing that runs. */
final class NoProgram implements Session, Breakpoints {
  static final String ONLY_A_RECORDING = "That needs a live program, and this is a recording.";

  private final Recording recording;
  private final List<Breakpoint> breakpoints = new CopyOnWriteArrayList<>();
  private final AtomicInteger lastId = new AtomicInteger();
  private volatile Consumer<SessionEvent> listener = event -> {};
  private volatile Settings settings;

  NoProgram(Recording recording, Settings settings) {
    this.recording = recording;
    this.settings = settings;
  }

  /** Only the session around it listens. */
  @Override
  public Runnable subscribe(Consumer<SessionEvent> only) {
    listener = only;
    return () -> listener = event -> {};
  }

  @Override
  public List<Breakpoint> all() {
    return List.copyOf(breakpoints);
  }

  @Override
  public Breakpoint add(BreakpointRule rule) {
    Breakpoint added = placed(lastId.incrementAndGet(), rule);
    breakpoints.add(added);
    listener.accept(new SessionEvent.BreakpointsChanged());
    return added;
  }

  @Override
  public Breakpoint change(int id, BreakpointRule rule) {
    Breakpoint changed = placed(id, rule);
    breakpoints.replaceAll(old -> old.id() == id ? changed : old);
    listener.accept(new SessionEvent.BreakpointsChanged());
    return changed;
  }

  @Override
  public void remove(int id) {
    breakpoints.removeIf(old -> old.id() == id);
    listener.accept(new SessionEvent.BreakpointsChanged());
  }

  private Breakpoint placed(int id, BreakpointRule rule) {
    Site site = rule.site();
    if (site.kind() == Site.Kind.SUB) {
      String name = site.name();
      site =
          state().subs().stream()
              .filter(sub -> sub.name().equals(name))
              .map(sub -> Site.line(sub.file(), sub.first()))
              .findFirst()
              .orElseThrow(() -> missing("The recording has no sub " + name + "."));
    } else if (site.kind() != Site.Kind.LINE) {
      throw refusal();
    }
    Source source = state().source(site.name());
    int asked = site.line();
    int line =
        source.breakable().stream()
            .filter(number -> number >= asked)
            .findFirst()
            .orElseThrow(() -> missing("There is no statement on or after line " + asked + "."));
    return new Breakpoint(
        id, rule, new Placement(id, source.origin().file(), line, 0, null, false));
  }

  @Override
  public Status status() {
    return new Status.Idle();
  }

  @Override
  public Status awaitRest() {
    return status();
  }

  @Override
  public ProgramState state() {
    return recording.state(recording.size() - 1);
  }

  @Override
  public int selectedFrame() {
    return 0;
  }

  @Override
  public Breakpoints breakpoints() {
    return this;
  }

  @Override
  public Watches watches() {
    return new Watches() {
      @Override
      public List<Watch> all() {
        return List.of();
      }

      @Override
      public Watch add(String perl) {
        throw refusal();
      }

      @Override
      public void remove(int id) {
        throw refusal();
      }
    };
  }

  /** It names no interpreter, so that nothing can be started from it. */
  @Override
  public Launch launch() {
    Path here = Path.of("").toAbsolutePath();
    return new Launch(
        "", List.of(), recording.program(), List.of(), here, Map.of(), Launch.Streams.CAPTURED);
  }

  @Override
  public Optional<AttachInstructions> attachInstructions() {
    return Optional.empty();
  }

  @Override
  public Settings settings() {
    return settings;
  }

  @Override
  public void configure(Settings next) {
    settings = next;
    listener.accept(new SessionEvent.SettingsChanged(next));
  }

  @Override
  public List<Target> targets() {
    return List.of();
  }

  @Override
  public void start() {
    throw refusal();
  }

  @Override
  public void resume(Motion motion) {
    throw refusal();
  }

  @Override
  public void selectFrame(int index) {
    throw refusal();
  }

  @Override
  public Evaluation evaluate(int frame, String perl, Inspect.Evaluate.Mode mode) {
    throw refusal();
  }

  @Override
  public <R> R ask(Request<R> request) {
    throw refusal();
  }

  @Override
  public void selectTarget(int id) {
    throw refusal();
  }

  @Override
  public void sendInput(String text) {}

  @Override
  public void closeInput() {}

  @Override
  public void detach() {
    throw refusal();
  }

  @Override
  public Heap heap() {
    throw refusal();
  }

  @Override
  public void pause() {}

  @Override
  public void terminate() {}

  @Override
  public void close() {}

  private static DebugException refusal() {
    return new DebugException(DebugException.Code.INVALID, ONLY_A_RECORDING);
  }

  private static DebugException missing(String message) {
    return new DebugException(DebugException.Code.NOT_FOUND, message);
  }
}
