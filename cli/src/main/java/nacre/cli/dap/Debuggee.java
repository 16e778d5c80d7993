package nacre.cli.dap;

import static nacre.core.command.CommandContext.mistake;

import java.util.List;
import java.util.Optional;
import nacre.core.recording.Timeline;
import nacre.core.session.Session;
import nacre.core.session.Target;
import org.jspecify.annotations.Nullable;

/** The session that the editor is driving. There is none before a launch or an attach. */
final class Debuggee {
  private volatile @Nullable Session session;

  void become(Session next) {
    session = next;
  }

  Optional<Session> current() {
    return Optional.ofNullable(session);
  }

  Session session() {
    return current().orElseThrow(() -> mistake("No program has been started."));
  }

  /** In the past, the selected target is stopped at the step on show. */
  List<Target> targets() {
    boolean past = current().flatMap(Timeline::inPast).isPresent();
    return current().map(Session::targets).orElse(List.of()).stream()
        .map(
            t ->
                past && t.selected()
                    ? new Target(t.id(), t.interpreter(), session().status(), true)
                    : t)
        .toList();
  }

  /** The session, turned to the target that the editor knows as this thread. */
  Session at(int thread) {
    if (selected() != thread) {
      session().selectTarget(thread);
    }
    return session();
  }

  int selected() {
    return targets().stream().filter(Target::selected).mapToInt(Target::id).findAny().orElse(-1);
  }
}
