package nacre.cli.dap;

import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import nacre.core.presentation.ExceptionText;
import nacre.core.presentation.FailureText;
import nacre.core.selection.Selection;
import nacre.core.session.Origin;
import nacre.core.session.SessionEvent;
import nacre.core.session.Status;
import nacre.core.session.Stop;
import nacre.core.session.Target;
import nacre.core.summary.Previews;
import nacre.core.value.PerlText;
import nacre.protocol.data.Motion;
import nacre.protocol.data.StopInfo;
import nacre.protocol.data.Value;
import org.eclipse.lsp4j.debug.ContinuedEventArguments;
import org.eclipse.lsp4j.debug.ExitedEventArguments;
import org.eclipse.lsp4j.debug.OutputEventArgumentsCategory;
import org.eclipse.lsp4j.debug.StoppedEventArguments;
import org.eclipse.lsp4j.debug.StoppedEventArgumentsReason;
import org.eclipse.lsp4j.debug.ThreadEventArguments;
import org.eclipse.lsp4j.debug.ThreadEventArgumentsReason;

/** Tells the editor what has become of each target, by comparing it with what it was last told. */
final class EventReporter {
  /** A target, and what it is doing as the editor is to see it. */
  private record ThreadState(Target target, Status status) {}

  private final Client client;
  private final Debuggee debuggee;
  private final Handles handles;
  private final BreakpointSets breakpoints;
  private final DataBreakpoints data;
  private final Sources sources;
  private final Map<Integer, ThreadState> told = new LinkedHashMap<>();
  private final Set<Integer> restartedFrames = new HashSet<>();
  private final AtomicBoolean due = new AtomicBoolean();
  private boolean debugging;
  private boolean ended;

  EventReporter(
      Client client,
      Debuggee debuggee,
      Handles handles,
      BreakpointSets breakpoints,
      DataBreakpoints data,
      Sources sources) {
    this.data = data;
    this.client = client;
    this.debuggee = debuggee;
    this.handles = handles;
    this.breakpoints = breakpoints;
    this.sources = sources;
  }

  /**
   * @param stops false when the program is only to be run
   */
  void begin(boolean stops) {
    debugging = stops;
  }

  void restarting() {
    ended = false;
    sources.forget();
    breakpoints.renew();
  }

  /** The frames may be on other lines now. Every editor reads them again when told of a stop. */
  void reloaded() {
    breakpoints.followReload();
    List.copyOf(told.keySet()).forEach(this::resumed);
    reportChanges();
  }

  /** On the session's thread. Output is written at once, so that a slow editor holds it back. */
  void onEvent(SessionEvent event) {
    if (event instanceof SessionEvent.Output output) {
      client.connection.output(
          output.error()
              ? OutputEventArgumentsCategory.STDERR
              : OutputEventArgumentsCategory.STDOUT,
          output.text());
    } else if (event instanceof SessionEvent.BreakpointSpent spent) {
      breakpoints.noteSpent(spent.id());
    } else if (!due.getAndSet(true)) {
      client.later(this::reportChanges);
    }
  }

  /** The editor asked for this, and so is not told. */
  void resumed(int thread) {
    handles.forget(thread);
    told.computeIfPresent(thread, (id, was) -> new ThreadState(was.target, new Status.Running()));
  }

  /** The same, and the thread's next stop is told as the restart of a frame. */
  void restartedFrame(int thread) {
    resumed(thread);
    restartedFrames.add(thread);
  }

  void ended() {
    if (!ended) {
      ended = true;
      List.copyOf(told.keySet()).forEach(this::left);
      if (debuggee.current().map(Selection::status).orElse(null) instanceof Status.Exited exited) {
        ExitedEventArguments exit = new ExitedEventArguments();
        exit.setExitCode(exited.code());
        client.connection.event("exited", exit);
      }
      client.connection.event("terminated", null);
    }
  }

  private void reportChanges() {
    due.set(false);
    if (ended) {
      return;
    }
    Status status = debuggee.selection().status();
    List<ThreadState> living =
        debuggee.targets().stream()
            .map(target -> new ThreadState(target, debuggee.status(target)))
            .filter(thread -> !(thread.status instanceof Status.Exited))
            .toList();
    boolean wasAny = !told.isEmpty();
    breakpoints.report();
    data.report();
    for (ThreadState was : List.copyOf(told.values())) {
      if (living.stream().noneMatch(thread -> thread.target.equals(was.target))) {
        left(was.target.id());
      }
    }
    living.forEach(thread -> compare(thread, living));
    boolean isLeft =
        status instanceof Status.Idle && debuggee.session().origin() instanceof Origin.Running;
    if (status instanceof Status.Exited || (isLeft && wasAny)) {
      // A recording may still hold the last of the output.
      debuggee.session().flush();
      ended();
    }
  }

  private void compare(ThreadState now, List<ThreadState> all) {
    int id = now.target.id();
    ThreadState was = told.put(id, now);
    if (was == null) {
      thread(id, ThreadEventArgumentsReason.STARTED);
    } else if (was.status.equals(now.status)) {
      return;
    } else if (was.status() instanceof Status.Stopped) {
      handles.forget(id);
      ContinuedEventArguments continued = new ContinuedEventArguments();
      continued.setThreadId(id);
      continued.setAllThreadsContinued(false);
      client.connection.event("continued", continued);
    }
    if (now.status() instanceof Status.Stopped stopped) {
      if (debugging) {
        stopped(id, stopped.stop(), all);
      } else {
        resumed(id);
        stopped.stop().resume(Motion.CONTINUE);
      }
    }
  }

  private void stopped(int thread, Stop at, List<ThreadState> all) {
    StopInfo stop = at.info();
    StoppedEventArguments event = new StoppedEventArguments();
    event.setThreadId(thread);
    event.setAllThreadsStopped(all.stream().allMatch(t -> t.status() instanceof Status.Stopped));
    event.setReason(restartedFrames.remove(thread) ? "restart" : reason(stop));
    Value thrown = stop.thrown();
    event.setText(thrown == null ? stop.note() : PerlText.printable(ExceptionText.message(thrown)));
    if (stop.failure() != null) {
      event.setDescription("Paused on a failing test");
      event.setText(FailureText.brief(stop.failure(), Previews.at(at)::of));
    } else if (stop.catcher() != null) {
      event.setDescription("Paused on an exception. " + ExceptionText.fate(stop.catcher()));
    } else if (at.can(Stop.Capability.RUN_CODE) && !at.can(Stop.Capability.RESUME)) {
      event.setDescription("Paused for looking only");
    }
    Integer[] hit =
        Stream.concat(breakpoints.idsOf(stop.breakpoints()), data.idsOf(stop.changes()))
            .toArray(Integer[]::new);
    event.setHitBreakpointIds(hit.length == 0 ? null : hit);
    client.connection.event("stopped", event);
    sources.reportNew(thread, at);
  }

  private String reason(StopInfo stop) {
    return switch (stop.reason()) {
      case ENTRY -> StoppedEventArgumentsReason.ENTRY;
      case STEP -> StoppedEventArgumentsReason.STEP;
      case WATCH -> StoppedEventArgumentsReason.DATA_BREAKPOINT;
      case DIE, WARN, FAIL -> StoppedEventArgumentsReason.EXCEPTION;
      case PAUSE, END -> StoppedEventArgumentsReason.PAUSE;
      default ->
          breakpoints.isOnSub(stop.breakpoints())
              ? StoppedEventArgumentsReason.FUNCTION_BREAKPOINT
              : StoppedEventArgumentsReason.BREAKPOINT;
    };
  }

  private void left(int thread) {
    told.remove(thread);
    handles.forget(thread);
    thread(thread, ThreadEventArgumentsReason.EXITED);
  }

  private void thread(int id, String reason) {
    ThreadEventArguments event = new ThreadEventArguments();
    event.setThreadId(id);
    event.setReason(reason);
    client.connection.event("thread", event);
  }
}
