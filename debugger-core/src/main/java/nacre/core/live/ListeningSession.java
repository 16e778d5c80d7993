package nacre.core.live;

import java.util.Optional;
import nacre.core.launch.AttachInstructions;
import nacre.core.launch.AttachListener;
import nacre.core.launch.ListenConfig;
import nacre.core.link.AgentLink;
import nacre.core.session.Origin;
import nacre.core.session.SessionEvent;
import nacre.core.session.Status;
import nacre.protocol.data.DebugException;
import nacre.protocol.data.Interpreter;
import nacre.protocol.data.Setting;
import nacre.protocol.data.Settings;
import org.jspecify.annotations.Nullable;

/**
 * A session that waits for perls that someone else starts, and never ends one. {@link #start}
 * begins to listen and returns at once. {@link #terminate} and {@link #close} let every target run
 * on.
 */
public final class ListeningSession extends AgentSession {
  private record Current(AttachListener listener, NoticeHandler notices) {}

  private final ListenConfig config;
  private volatile @Nullable Current current;

  /** Once there has been a port, it stays, since programs have been told of it. */
  private @Nullable Integer port;

  public ListeningSession(ListenConfig config, Settings settings) {
    super(settings);
    this.config = config;
    port = config.port();
  }

  @Override
  public Origin origin() {
    return new Origin.Attached();
  }

  @Override
  public void start() {
    synchronized (lifecycle) {
      beginRun();
      NoticeHandler notices = new AttachedNoticeHandler();
      try {
        AttachListener listener = new AttachListener(config.onPort(port), notices);
        port = listener.attachInstructions().port();
        current = new Current(listener, notices);
        events.post(new SessionEvent.Listening());
      } catch (DebugException e) {
        targets.reset(new Status.Idle());
        throw e;
      } finally {
        events.flush();
      }
    }
  }

  @Override
  public void terminate() {
    synchronized (lifecycle) {
      Current ending = current;
      if (ending != null) {
        current = null;
        ending.notices.refuseNewTargets();
        targets.reset(new Status.Idle());
        ending.listener.close();
        events.flush();
      }
    }
  }

  @Override
  public Optional<AttachInstructions> attachInstructions() {
    return Optional.ofNullable(current).map(now -> now.listener.attachInstructions());
  }

  /** Whoever started the program is waiting for its output and its end, and may interrupt it. */
  @Override
  Settings forAgents(Settings settings) {
    return settings
        .with(Setting.STOP_AT_END, false)
        .with(Setting.UNBUFFERED, false)
        .with(Setting.SURVIVE_INTERRUPT, false);
  }

  private final class AttachedNoticeHandler extends NoticeHandler {
    private boolean anyCame;

    AttachedNoticeHandler() {
      super(ListeningSession.this);
    }

    /** Once there are breakpoints, each further test or request runs freely up to them. */
    @Override
    void accept(Interpreter interpreter, AgentLink link) {
      boolean runsFreely = anyCame && !breakpoints.all().isEmpty();
      anyCame = true;
      link.mapPaths(config.paths());
      targets.add(interpreter, link);
      Settings usual = settings();
      initialize(
          link,
          runsFreely
              ? usual.with(Setting.STOP_AT_ENTRY, false).with(Setting.STOP_AT_COMPILE, false)
              : usual);
    }
  }
}
