package nacre.cli.dap;

import static nacre.core.command.CommandContext.mistake;

import java.util.List;
import java.util.Optional;
import nacre.core.selection.Following;
import nacre.core.selection.Selection;
import nacre.core.session.Session;
import nacre.core.session.Status;
import nacre.core.session.Stop;
import nacre.core.session.Target;
import nacre.core.state.ProgramState;
import nacre.protocol.data.DebugException;
import nacre.protocol.data.Motion;
import org.jspecify.annotations.Nullable;

/**
 * The session that the editor is driving, whose targets it knows as threads. There is none before a
 * launch or an attach. Reading a thread selects nothing: the selection is the debug console's, and
 * says which step is on show.
 */
final class Debuggee {
  /** The thread of a request that names none while no target is selected. */
  private static final int NO_THREAD = -1;

  private volatile @Nullable Selection selection;

  void become(Session next) {
    selection = new Selection(next, Following.EVERY_STOP);
  }

  Optional<Selection> current() {
    return Optional.ofNullable(selection);
  }

  Selection selection() {
    return current().orElseThrow(() -> mistake("No program has been started."));
  }

  Session session() {
    return selection().session();
  }

  List<Target> targets() {
    return current().map(now -> now.session().targets()).orElse(List.of());
  }

  /** It fails for a thread that has gone. */
  Optional<Target> target(int thread) {
    return thread == NO_THREAD ? Optional.empty() : Optional.of(session().target(thread));
  }

  /** In the past, the selected target is stopped at the step on show. */
  Status status(Target target) {
    return isInPast(target) ? selection().status() : target.status();
  }

  /** It fails, and says why, if the thread is not stopped. */
  Stop stop(int thread) {
    return target(thread).map(target -> status(target).stop()).orElseGet(selection()::stop);
  }

  /** Unlike a stop's state, this has the thread's files while it runs. */
  ProgramState state(int thread) {
    return target(thread)
        .filter(target -> !isInPast(target))
        .map(Target::state)
        .orElseGet(selection()::state);
  }

  /** The selection, turned to a thread. */
  Selection select(int thread) {
    session().flush();
    if (thread != NO_THREAD && selected() != thread) {
      selection().returnToTarget(thread);
    }
    return selection();
  }

  /** In the past, the thread moves forward through the recording. */
  void resume(int thread, Motion motion) {
    Target target = session().target(thread);
    if (isInPast(target)) {
      selection().resume(motion);
    } else if (target.status() instanceof Status.Running) {
      throw DebugException.runningAlready();
    } else {
      target.status().stop().resume(motion);
    }
  }

  int selected() {
    return current().flatMap(Selection::target).map(Target::id).orElse(NO_THREAD);
  }

  private boolean isInPast(Target target) {
    return selection().isPast() && selection().isSelected(target);
  }
}
