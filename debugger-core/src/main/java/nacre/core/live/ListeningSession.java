package nacre.core.live;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import nacre.core.launch.AttachInstructions;
import nacre.core.launch.AttachListener;
import nacre.core.launch.Launch;
import nacre.core.launch.ListenConfig;
import nacre.core.link.AgentLink;
import nacre.core.session.SessionEvent;
import nacre.core.session.Status;
import nacre.protocol.data.DebugException;
import nacre.protocol.data.Interpreter;
import nacre.protocol.data.Motion;
import nacre.protocol.data.Setting;
import nacre.protocol.data.Settings;
import org.jspecify.annotations.Nullable;

/** A session that waits for perls that someone else starts, and never ends one. */
public final class ListeningSession extends AgentSession {
  private record Current(AttachListener listener, NoticeHandler notices) {}

  private final ListenConfig listening;
  private volatile @Nullable Current current;

  /** Once there has been a port, it stays, since programs have been told of it. */
  private @Nullable Integer port;

  public ListeningSession(ListenConfig listening, Settings settings) {
    super(settings);
    this.listening = listening;
    port = listening.port();
  }

  @Override
  public void start() {
    synchronized (lifecycle) {
      beginRun();
      NoticeHandler notices = new Guests();
      try {
        AttachListener listener = new AttachListener(listening.onPort(port), notices);
        port = listener.attachInstructions().port();
        current = new Current(listener, notices);
      } catch (DebugException e) {
        announce(new Status.Idle());
        throw e;
      }
      events.post(new SessionEvent.TargetsChanged());
    }
  }

  @Override
  public void terminate() {
    synchronized (lifecycle) {
      Current ending = current;
      if (ending != null) {
        current = null;
        ending.notices.retire();
        ending.listener.close();
        announce(new Status.Idle());
        events.post(new SessionEvent.TargetsChanged());
        events.flush();
      }
    }
  }

  @Override
  public void pause() {
    if (!changeWait(new Status.Idle())) {
      super.pause();
    }
  }

  @Override
  public void resume(Motion motion) {
    if (!changeWait(new Status.Running())) {
      super.resume(motion);
    }
  }

  /** It names no program. Its folder is the one that the user's paths are taken from. */
  @Override
  public Launch launch() {
    Path here = Path.of("").toAbsolutePath();
    return new Launch("perl", List.of(), null, List.of(), here, Map.of(), Launch.Streams.INHERITED);
  }

  @Override
  public Optional<AttachInstructions> attachInstructions() {
    return Optional.ofNullable(current).map(now -> now.listener.attachInstructions());
  }

  @Override
  public void sendInput(String text) {
    // The program's streams belong to whoever started it.
  }

  @Override
  public void closeInput() {
    // As above.
  }

  /** Breaks off or takes up the wait for a target. False when there is no such wait. */
  private boolean changeWait(Status status) {
    synchronized (peers) {
      if (current == null || peers.selected().isPresent()) {
        return false;
      }
      peers.changeWithoutTarget(status);
      events.post(new SessionEvent.StatusChanged(status));
      return true;
    }
  }

  /** Whoever started the program is waiting for its output and its end, and may interrupt it. */
  @Override
  Settings forAgents(Settings settings) {
    return settings
        .with(Setting.STOP_AT_END, false)
        .with(Setting.UNBUFFERED, false)
        .with(Setting.SURVIVE_INTERRUPT, false);
  }

  private final class Guests extends NoticeHandler {
    private boolean anyCame;

    Guests() {
      super(ListeningSession.this);
    }

    /** Once there are breakpoints, each further test or request runs freely up to them. */
    @Override
    void admit(Interpreter interpreter, AgentLink link) {
      boolean runsFreely = anyCame && !breakpoints.all().isEmpty();
      anyCame = true;
      if (peers.status() instanceof Status.Idle) {
        peers.changeWithoutTarget(new Status.Running());
        events.post(new SessionEvent.StatusChanged(new Status.Running()));
      }
      link.mapPaths(listening.paths());
      peers.join(interpreter, link);
      Settings usual = settings();
      brief(
          link,
          runsFreely
              ? usual.with(Setting.STOP_AT_ENTRY, false).with(Setting.STOP_AT_COMPILE, false)
              : usual);
    }
  }
}
