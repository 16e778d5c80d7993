package nacre.core.live;

import java.util.Optional;
import nacre.core.launch.AttachInstructions;
import nacre.core.launch.Launch;
import nacre.core.session.Status;
import nacre.core.system.Threads;
import nacre.protocol.data.DebugException;
import nacre.protocol.data.Settings;
import nacre.protocol.message.Control;
import org.jspecify.annotations.Nullable;

/** A session whose program Nacre starts itself. */
public final class LaunchedSession extends AgentSession {
  private record Current(Run run, LaunchedNoticeHandler notices) {}

  private final Launch launch;
  private volatile @Nullable Current current;

  public LaunchedSession(Launch launch, Settings settings) {
    super(settings);
    this.launch = launch;
  }

  @Override
  @SuppressWarnings("FutureReturnValueIgnored")
  public void start() {
    Current next;
    synchronized (lifecycle) {
      beginRun();
      LaunchedNoticeHandler notices = new LaunchedNoticeHandler(this);
      try {
        next = new Current(new Run(launch, notices, events), notices);
      } catch (DebugException e) {
        announce(new Status.Exited(1, false));
        throw e;
      }
      current = next;
      next.run.process.exit().thenAccept(notices::exited);
    }
    try {
      next.run.awaitAgent(next.notices.first);
    } catch (DebugException e) {
      synchronized (lifecycle) {
        if (next.equals(current)) {
          terminate();
        }
      }
      throw e;
    }
  }

  @Override
  public void terminate() {
    synchronized (lifecycle) {
      Current ending = current;
      if (ending == null) {
        return;
      }
      current = null;
      ending.notices.retire();
      boolean spared = ending.notices.spareSurvivors();
      ending.run.end(() -> peers.broadcast(new Control.Quit()).future() != null, spared);
      if (!ending.notices.first.isDone()) {
        announce(new Status.Exited(1, false));
      } else if (!events.isOwnThread()) {
        Threads.await(ending.notices.over);
        peers.awaitUnlinked();
      }
    }
  }

  @Override
  public Launch launch() {
    return launch;
  }

  @Override
  public Optional<AttachInstructions> attachInstructions() {
    return Optional.empty();
  }

  @Override
  public void sendInput(String text) {
    Optional.ofNullable(current).ifPresent(now -> now.run.process.sendInput(text));
  }

  @Override
  public void closeInput() {
    Optional.ofNullable(current).ifPresent(now -> now.run.process.closeInput());
  }
}
