package nacre.cli.dap;

import static nacre.core.command.CommandContext.mistake;

import java.util.List;
import java.util.Optional;
import nacre.core.selection.Selection;
import nacre.core.session.Session;
import nacre.core.session.Status;
import nacre.core.session.Stop;
import nacre.core.session.Target;
import nacre.core.state.ProgramState;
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
    selection = new Selection(next);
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

  /** In the past, the selected target is stopped at the step on show. */
  Status status(Target target) {
    return isInPast(target) ? selection().status() : target.status();
  }

  /** It fails, and says why, if the thread is not stopped. */
  Stop stop(int thread) {
    return thread == NO_THREAD ? selection().stop() : status(session().target(thread)).stop();
  }

  /** Unlike a stop's state, this has the thread's files while it runs. */
  ProgramState state(int thread) {
    if (thread == NO_THREAD) {
      return selection().state();
    }
    Target target = session().target(thread);
    return isInPast(target) ? selection().state() : target.state();
  }

  /** The selection, turned to a thread. That shows its stop again, so it is not for reading. */
  Selection select(int thread) {
    session().flush();
    if (thread != NO_THREAD && selected() != thread) {
      selection().selectTarget(thread);
    }
    return selection();
  }

  int selected() {
    return current().flatMap(Selection::target).map(Target::id).orElse(NO_THREAD);
  }

  private boolean isInPast(Target target) {
    return selection().isPast() && selection().isSelected(target);
  }
}
