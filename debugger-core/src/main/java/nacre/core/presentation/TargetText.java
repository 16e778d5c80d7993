package nacre.core.presentation;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import nacre.core.session.Blocked;
import nacre.core.session.SessionEvent;
import nacre.core.session.Status;
import nacre.core.session.Target;
import nacre.core.system.Threads;
import nacre.protocol.data.Interpreter;
import nacre.protocol.data.Location;
import nacre.protocol.data.StopInfo;

/** Words for a process or thread. */
public final class TargetText {
  private TargetText() {}

  /** Such as "Target 2 (a.pl, process 81, thread 1) is stopped at a.pl:7". */
  public static String describe(Target target) {
    return name(target) + " " + doing(target.status());
  }

  /** Where each is blocked, in their order. It may watch them for a moment. */
  public static Map<Target, Optional<Blocked>> blocked(List<Target> targets) {
    Map<Target, CompletableFuture<Optional<Blocked>>> looks = new LinkedHashMap<>();
    targets.forEach(target -> looks.put(target, target.blocked()));
    Map<Target, Optional<Blocked>> found = new LinkedHashMap<>();
    looks.forEach((target, look) -> found.put(target, Threads.await(look)));
    return found;
  }

  /** The same in words, for every target. */
  public static Map<Target, String> activities(List<Target> targets) {
    Map<Target, String> activities = new LinkedHashMap<>();
    blocked(targets)
        .forEach(
            (target, at) ->
                activities.put(target, at.isPresent() ? doing(at.get()) : doing(target.status())));
    return activities;
  }

  /** Why a pause has had no effect. */
  public static String notPaused(SessionEvent.PauseWithdrawn pause) {
    Target target = pause.target();
    Blocked blocked = pause.blocked();
    return target == null
        ? "The command is running no Perl program that could be paused."
        : name(target)
            + " could not be paused: it "
            + (blocked == null ? "does not answer" : doing(blocked))
            + ". It runs on.";
  }

  /** Such as "Target 2 (bin/a.pl, process 81, thread 1)". */
  public static String name(Target target) {
    return "Target "
        + target.id()
        + " ("
        + target.interpreter().program()
        + ", "
        + process(target)
        + ")";
  }

  /** Its program, without the folder. */
  public static String fileName(Target target) {
    return target.interpreter().program().replaceFirst("(?s).*[/\\\\]", "");
  }

  /** Such as "process 81, thread 1". */
  public static String process(Target target) {
    Interpreter perl = target.interpreter();
    return "process " + perl.pid() + (perl.thread() == 0 ? "" : ", thread " + perl.thread());
  }

  /** Such as "is stopped at a.pl:7". */
  public static String doing(Status status) {
    if (status instanceof Status.Stopped stopped) {
      Location at = stopped.info().location();
      return stopped.info().reason() == StopInfo.Reason.END
          ? "has finished"
          : "is stopped at " + at.file() + ":" + at.line();
    }
    return status instanceof Status.Exited exited
        ? "exited with status " + exited.code()
        : "is running";
  }

  /** Such as "is blocked in accept at a.pl:7". */
  public static String doing(Blocked at) {
    return "is blocked"
        + (at.call() == null ? "" : " in " + at.call())
        + (at.file() == null ? "" : " at " + at.file() + ":" + at.line());
  }
}
