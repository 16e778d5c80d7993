package nacre.core.live;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import nacre.core.link.AgentLink;
import nacre.core.recording.OutputSynchronizer;
import nacre.core.recording.Recording;
import nacre.core.session.Status;
import nacre.core.system.Threads;
import nacre.protocol.data.Interpreter;
import nacre.protocol.data.Motion;
import nacre.protocol.data.Setting;
import nacre.protocol.data.StepSnapshot;
import nacre.protocol.data.StopInfo;
import nacre.protocol.message.Control;
import nacre.protocol.message.Notice;

/**
 * The notices of a program that Nacre has started, whose first target lasts as its process does.
 */
final class LaunchedNoticeHandler extends NoticeHandler {
  /** A forked child keeps its parent's link from closing until it has one of its own. */
  private static final Duration LAST_NOTICES = Duration.ofMillis(500);

  private static final Duration LONGEST_UNFLUSHED = Duration.ofMillis(100);

  /** The first target, which is the process that was started. */
  final CompletableFuture<LiveTarget> first = new CompletableFuture<>();

  /** Done once the end of that process has been told. */
  final CompletableFuture<Boolean> over = new CompletableFuture<>();

  private final OutputSynchronizer recording;
  private boolean ran;
  private boolean ended;
  private boolean isFlushDue;

  LaunchedNoticeHandler(AgentSession session, OutputSynchronizer recording) {
    super(session);
    this.recording = recording;
  }

  /** Takes text from a captured stream. */
  void onOutput(String text, boolean error) {
    events.laterThrottled(() -> recording.addOutput(text, error));
  }

  /** The process that was started has ended. This waits for what its agent said last. */
  void onExit(int code) {
    if (first.isDone()) {
      Threads.await(first.join().link().over(), LAST_NOTICES);
    }
    events.later(
        () -> {
          recording.drain();
          if (survivors().stream().noneMatch(this::isStillDebugged)) {
            endRun();
          }
          if (first.isDone()) {
            first.join().change(new Status.Exited(code, ran));
          }
          over.complete(true);
        });
  }

  /** Nothing more can happen in this run. Only on the session's thread. */
  void endRun() {
    if (!ended) {
      ended = true;
      recording.finish();
      session.removeObjectStops();
    }
  }

  /** Whether the process that was started has run to its end, although perl may still be there. */
  boolean hasFinished() {
    return first.isDone()
        && !first.join().isSuspended()
        && !(first.join().status() instanceof Status.Running);
  }

  /** The targets in other processes. */
  List<LiveTarget> survivors() {
    return targets.all().stream()
        .filter(target -> !isInFirstProcess(target.interpreter()))
        .toList();
  }

  @Override
  public void notice(AgentLink link, Notice notice) {
    if (notice instanceof Notice.Recorded recorded) {
      events.later(() -> addSnapshot(recorded.snapshot()));
    } else if (notice instanceof Notice.CompileFailed failure) {
      later(() -> onCompileFailure(CompileFailures.completed(failure)));
    } else {
      super.notice(link, notice);
    }
  }

  /** A stop is told only once it has been recorded, with the output that came before it. */
  @Override
  void later(Runnable task) {
    events.later(() -> recording.execute(task));
  }

  @Override
  void accept(Interpreter interpreter, AgentLink link) {
    if (first.isDone() && isInFirstProcess(interpreter) && interpreter.thread() == 0) {
      first.join().relink(link);
    } else {
      first.complete(targets.add(interpreter, link));
    }
    session.initialize(link, session.settings());
  }

  @Override
  void onNotice(LiveTarget target, Notice notice) {
    ran |= notice instanceof Notice.Began;
    if (notice instanceof Notice.Stopped stopped
        && stopped.stop().reason() == StopInfo.Reason.END
        && mayStop()
        && (!survivors().isEmpty() || hasChildren(target))) {
      CompletableFuture.delayedExecutor(LAST_NOTICES.toMillis(), TimeUnit.MILLISECONDS, this::later)
          .execute(() -> finish(target, stopped));
    } else {
      super.onNotice(target, notice);
    }
  }

  /** The first target stays, since its process may have called exec. */
  @Override
  void onClosed(LiveTarget target) {
    if (!target.equals(first.getNow(null))) {
      if (over.isDone() && survivors().equals(List.of(target))) {
        endRun();
      }
      super.onClosed(target);
    } else if (target.status() instanceof Status.Stopped) {
      target.change(new Status.Running());
    }
  }

  private void addSnapshot(StepSnapshot snapshot) {
    recording.addSnapshot(snapshot);
    if (snapshot.silent() && !isFlushDue) {
      isFlushDue = true;
      CompletableFuture.delayedExecutor(
              LONGEST_UNFLUSHED.toMillis(), TimeUnit.MILLISECONDS, events::later)
          .execute(
              () -> {
                isFlushDue = false;
                recording.flush();
              });
    }
  }

  private void onCompileFailure(Notice.CompileFailed failure) {
    if (first.isDone()) {
      first.join().compileFailure = failure;
    }
    if (session.settings().get(Setting.RECORD) == Recording.STATEMENTS) {
      CompileFailures.asStep(failure).ifPresent(recording::addSnapshot);
    }
  }

  /** The program makes no last stop while a process that it forked may yet hit a breakpoint. */
  private void finish(LiveTarget target, Notice.Stopped end) {
    if (target.link().over().isDone()) {
      return;
    } else if (survivors().isEmpty()) {
      super.onNotice(target, end);
    } else {
      target.link().tell(new Control.Resume(Motion.CONTINUE));
    }
  }

  private boolean isStillDebugged(LiveTarget survivor) {
    return mayStop() || survivor.isSuspended() || !session.watches().all().isEmpty();
  }

  private boolean mayStop() {
    return !session.breakpoints.all().isEmpty();
  }

  private boolean isInFirstProcess(Interpreter interpreter) {
    return first.isDone() && first.join().interpreter().pid() == interpreter.pid();
  }

  private static boolean hasChildren(LiveTarget target) {
    return ProcessHandle.of(target.processId())
        .flatMap(
            process -> process.children().filter(child -> !LiveCheckpoints.isCopy(child)).findAny())
        .isPresent();
  }
}
