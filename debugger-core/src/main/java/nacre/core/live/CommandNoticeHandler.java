package nacre.core.live;

import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import nacre.core.link.AgentLink;
import nacre.core.recording.OutputSynchronizer;
import nacre.core.session.SessionEvent;
import nacre.core.session.Status;
import nacre.core.session.Target;
import nacre.core.system.Threads;
import nacre.protocol.data.BreakpointRule;
import nacre.protocol.data.Interpreter;
import nacre.protocol.data.Motion;
import nacre.protocol.data.ProcessInfo;
import nacre.protocol.data.Setting;
import nacre.protocol.data.Settings;
import nacre.protocol.data.Site;
import nacre.protocol.message.Control;
import nacre.protocol.message.Notice;
import org.jspecify.annotations.Nullable;

/**
 * The notices of one run of a command. Its first program stops at its first statement, and the
 * others run freely to the breakpoints. Those that start beside the first, as under {@code prove
 * -j}, are held until the user has had the chance to set some.
 */
final class CommandNoticeHandler extends NoticeHandler {
  /** The id of the breakpoint that stops a server at the start of its application. */
  private static final int APPLICATION = Integer.MAX_VALUE;

  /** A first program that takes longer to reach its stop may be waiting for one that is held. */
  private static final Duration LONGEST_COMPILATION = Duration.ofSeconds(10);

  private static final Duration LAST_NOTICES = Duration.ofMillis(500);

  // The lock of the targets guards these.
  private final Map<AgentLink, Notice.Hello> held = new LinkedHashMap<>();
  private @Nullable LiveTarget first;
  private @Nullable String application;
  private boolean isEntryDue;
  private boolean holds;
  private boolean anyCame;
  private boolean isEnding;

  // Only the session's thread uses these.
  private @Nullable Integer exitStatus;
  private boolean ran;
  private boolean isOver;

  CommandNoticeHandler(AgentSession session, boolean stopsAtEntry) {
    super(session);
    isEntryDue = stopsAtEntry;
  }

  /** Takes text from a captured stream. */
  void onOutput(String text, boolean error) {
    events.laterThrottled(() -> events.tell(new SessionEvent.Output(text, error)));
  }

  /** The command has ended. This waits for what its perls said last. */
  void onExit(int status) {
    targets.all().stream()
        .filter(target -> !isAlive(target))
        .forEach(target -> Threads.await(target.link().over(), LAST_NOTICES));
    events.later(
        () -> {
          exitStatus = status;
          finishIfIdle();
          if (!isOver
              && targets.all().stream().anyMatch(CommandNoticeHandler::isAlive)
              && !isEnding()) {
            events.tell(
                SessionEvent.Reported.bySession(
                    "The command has ended with status "
                        + status
                        + ". What it left running is still being debugged."));
          }
        });
  }

  /** Lets any daemon go, and tells the command's end. Only on the session's thread. */
  void finish(int status) {
    if (isOver) {
      return;
    }
    isOver = true;
    synchronized (targets) {
      if (!anyCame && !isEnding) {
        events.post(
            SessionEvent.Reported.bySession(
                "The command started no Perl program that could be debugged."));
      }
      refuseNewTargets();
      held.keySet().forEach(AgentLink::close);
      targets.all().forEach(LiveTarget::detach);
      targets.reset(new Status.Exited(status, ran));
    }
    session.removeObjectStops();
  }

  /** Lets the programs run that have been waiting for the first. */
  void releaseHeld() {
    synchronized (targets) {
      holds = false;
      Map<AgentLink, Notice.Hello> waiting = new LinkedHashMap<>(held);
      if (!isEnding) {
        held.clear();
        waiting.forEach(this::admit);
      }
    }
  }

  /**
   * Tells the first program to stop at its start, unless it is a server. The caller holds the lock.
   */
  void askForEntry() {
    if (isEntryDue && first != null && application == null) {
      Settings chosen = session.settings();
      first
          .link()
          .tell(
              new Control.Configure(
                  session
                      .forAgents(chosen)
                      .with(Setting.STOP_AT_ENTRY, true)
                      .with(Setting.STOP_AT_COMPILE, chosen.isOn(Setting.STOP_AT_COMPILE))));
    }
  }

  @Override
  void refuseNewTargets() {
    synchronized (targets) {
      isEnding = true;
      super.refuseNewTargets();
    }
  }

  @Override
  void admit(AgentLink link, Notice.Hello hello) {
    ProcessInfo process = Objects.requireNonNullElse(hello.process(), ProcessInfo.UNKNOWN);
    if (holds && !process.forked() && !descendsFromFirst(hello.interpreter().pid())) {
      held.put(link, hello);
      return;
    }
    if (isEntryDue && first == null && !process.forked()) {
      holds = true;
      application = session.settings().isOn(Setting.STOP_AT_COMPILE) ? null : process.application();
    }
    super.admit(link, hello);
  }

  @Override
  void accept(Interpreter interpreter, AgentLink link) {
    anyCame = true;
    LiveTarget target = targets.add(interpreter, link);
    session.initialize(link, session.settings());
    if (holds && first == null) {
      first = target;
      askForEntry();
      CompletableFuture.delayedExecutor(
              LONGEST_COMPILATION.toSeconds(), TimeUnit.SECONDS, this::later)
          .execute(() -> releaseIfStillCompiling(target));
    }
    if (isEntryDue && application != null) {
      link.tell(
          new Control.SetBreakpoint(
              APPLICATION, BreakpointRule.at(Site.of(Site.Kind.LOAD, application))));
    }
  }

  @Override
  public void closed(AgentLink link) {
    synchronized (targets) {
      held.remove(link);
    }
    super.closed(link);
  }

  @Override
  void onNotice(LiveTarget target, Notice notice) {
    ran |= notice instanceof Notice.Began;
    if (notice instanceof Notice.Recorded step) {
      recorderOf(target).ifPresent(steps -> steps.addSnapshot(step.snapshot()));
      return;
    }
    if (!(notice instanceof Notice.Stopped stopped)) {
      super.onNotice(target, notice);
      return;
    }
    boolean isFirstStop = noteStop();
    if (!stopped.stop().breakpoints().equals(List.of(APPLICATION))) {
      super.onNotice(target, notice);
    } else if (isFirstStop) {
      super.onNotice(target, new Notice.Stopped(stopped.stop().asEntry(), stopped.edition()));
    } else {
      // Each worker may load the application for itself.
      target.link().tell(new Control.Resume(Motion.CONTINUE));
    }
  }

  /**
   * A first program that ends unseen, as a test that skips all does, leaves its place to the next.
   */
  @Override
  void onClosed(LiveTarget target) {
    recorderOf(target)
        .ifPresent(
            steps -> {
              steps.finish();
              session.recordOnlyStops();
            });
    super.onClosed(target);
    synchronized (targets) {
      if (target.equals(first)) {
        first = null;
        releaseHeld();
      }
    }
    finishIfIdle();
  }

  private Optional<OutputSynchronizer> recorderOf(LiveTarget target) {
    return session.recorder().filter(any -> target.id() == session.recordedTarget());
  }

  /** Says whether it is the first stop of this run. */
  private boolean noteStop() {
    synchronized (targets) {
      boolean wasDue = isEntryDue;
      isEntryDue = false;
      if (wasDue && application != null) {
        targets.broadcast(new Control.ClearBreakpoint(APPLICATION));
      }
      return wasDue;
    }
  }

  private void releaseIfStillCompiling(LiveTarget target) {
    synchronized (targets) {
      if (isEntryDue && target.equals(first)) {
        releaseHeld();
      }
    }
  }

  /** What outlives the command is followed for as long as it may stop. */
  private void finishIfIdle() {
    boolean isIdle;
    synchronized (targets) {
      List<LiveTarget> left = targets.all();
      boolean mayStop =
          (isEntryDue && first != null)
              || !session.breakpoints.all().isEmpty()
              || left.stream().anyMatch(Target::isSuspended);
      isIdle = left.isEmpty() || !mayStop;
    }
    if (exitStatus != null && isIdle) {
      finish(exitStatus);
    }
  }

  private boolean isEnding() {
    synchronized (targets) {
      return isEnding;
    }
  }

  private static boolean isAlive(LiveTarget target) {
    return ProcessHandle.of(target.interpreter().pid()).isPresent();
  }

  private boolean descendsFromFirst(long pid) {
    long ancestor = first == null ? 0 : first.interpreter().pid();
    return Stream.iterate(
            ProcessHandle.of(pid),
            Optional::isPresent,
            process -> process.flatMap(ProcessHandle::parent))
        .flatMap(Optional::stream)
        .anyMatch(process -> process.pid() == ancestor);
  }
}
