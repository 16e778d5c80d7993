package nacre.core.live;

import java.io.File;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import nacre.core.attach.Attacher;
import nacre.core.attach.RunningProcess;
import nacre.core.link.AgentLink;
import nacre.core.link.AgentServer;
import nacre.core.session.Attachments;
import nacre.core.session.Origin;
import nacre.core.session.SessionEvent;
import nacre.core.session.Status;
import nacre.core.session.Stop;
import nacre.core.system.Threads;
import nacre.protocol.data.DebugException;
import nacre.protocol.data.Interpreter;
import nacre.protocol.data.Setting;
import nacre.protocol.data.Settings;
import nacre.protocol.data.SourceFile;
import nacre.protocol.message.Notice;
import nacre.protocol.wire.Secret;
import org.jspecify.annotations.Nullable;

/**
 * A session with a perl that was running already, and that it never ends. {@link #start} attaches,
 * and returns once the program has stopped. {@link #terminate}, {@link #detach} and {@link #close}
 * let it run on.
 */
public final class ProcessSession extends AgentSession {
  private static final int MOST_FILES_NAMED = 5;
  private static final Duration STOPPING = Duration.ofSeconds(60);

  private final long pid;

  /** A handle is not equal to that of a later process with the same id. */
  private final Map<Optional<ProcessHandle>, Attachments> kept = new ConcurrentHashMap<>();

  private volatile @Nullable Visit current;

  public ProcessSession(long pid, Settings settings) {
    super(settings);
    this.pid = pid;
  }

  @Override
  public Origin origin() {
    return new Origin.Running(pid);
  }

  @Override
  public void start() {
    synchronized (lifecycle) {
      beginRun();
      try {
        Visit visit = new Visit(RunningProcess.of(pid));
        current = visit;
        visit.begin();
      } catch (DebugException e) {
        terminate();
        targets.reset(new Status.Idle());
        throw e;
      } finally {
        events.flush();
      }
    }
  }

  @Override
  public void detach() {
    terminate();
  }

  @Override
  public void terminate() {
    Visit ending = current;
    if (ending != null) {
      ending.cancel();
    }
    synchronized (lifecycle) {
      if (ending != null && ending.equals(current)) {
        current = null;
        ending.end();
        events.flush();
      }
    }
  }

  /**
   * It is too late for the settings that are read at the start, and the rest are for whoever
   * started the program.
   */
  @Override
  Settings forAgents(Settings settings) {
    Settings theirs = settings;
    for (Setting setting :
        List.of(
            Setting.STOP_AT_END,
            Setting.UNBUFFERED,
            Setting.SURVIVE_INTERRUPT,
            Setting.TRACK_OBJECTS,
            Setting.RECORD)) {
      theirs = theirs.with(setting, false);
    }
    return theirs;
  }

  /** Each attach finds the same process, so growth is counted from one to the next. */
  @Override
  Attachments attachmentsFor(Interpreter interpreter) {
    return interpreter.pid() == pid && interpreter.thread() == 0
        ? kept.computeIfAbsent(ProcessHandle.of(pid), process -> new Attachments())
        : new Attachments();
  }

  /** One attach, from the signal until the last link has ended. */
  private final class Visit extends NoticeHandler {
    private final RunningProcess process;
    private final CompletableFuture<Boolean> connected = new CompletableFuture<>();
    private final CompletableFuture<Optional<Stop>> stopped = new CompletableFuture<>();
    private volatile @Nullable AgentServer server;
    private volatile long startTime;
    private volatile boolean isOver;

    Visit(RunningProcess process) {
      super(ProcessSession.this);
      this.process = process;
    }

    void begin() {
      Attacher attacher = new Attacher(process, connected);
      attacher.check();
      Secret secret = new Secret();
      attacher.attach(listen(secret), secret);
      Threads.await(stopped, STOPPING)
          .flatMap(Function.identity())
          .filter(stop -> !stop.can(Stop.Capability.RESUME))
          .ifPresent(this::explain);
      if (attacher.hasWoken()) {
        problem(
            "Nacre cannot trace this process, so it had to wake it with a signal. A buffered read goes on, but a sleep, select, accept or sysread has returned early.");
      }
    }

    void cancel() {
      isOver = true;
      connected.complete(false);
      stopped.complete(Optional.empty());
    }

    /** The agent takes the end of its link as leave to go on. */
    void end() {
      refuseNewTargets();
      targets.reset(new Status.Idle());
      stopListening();
    }

    @Override
    void accept(Interpreter interpreter, AgentLink link) {
      targets.add(interpreter, link);
      initialize(link, settings());
      connected.complete(true);
    }

    @Override
    void onNotice(LiveTarget target, Notice notice) {
      if (notice instanceof Notice.Attached attached) {
        startTime = attached.startTime();
        if (!attached.steps()) {
          target.becomeLookOnly();
        }
        return;
      }
      super.onNotice(target, notice);
      if (target.status() instanceof Status.Stopped at) {
        stopped.complete(Optional.of(at.stop()));
      }
    }

    @Override
    void onClosed(LiveTarget target) {
      super.onClosed(target);
      if (!isOver && targets.all().isEmpty()) {
        problem(process + " has ended, or has closed its link to Nacre.");
        cancel();
        end();
      }
    }

    /** The port stays open for the children that the program forks meanwhile. */
    private int listen(Secret secret) {
      try {
        AgentServer opened =
            new AgentServer(
                new InetSocketAddress(InetAddress.getByAddress(new byte[] {127, 0, 0, 1}), 0),
                secret,
                this);
        server = opened;
        return opened.port();
      } catch (IOException e) {
        throw new DebugException(
            DebugException.Code.INVALID, "Cannot listen on 127.0.0.1: " + e.getMessage() + ".", e);
      }
    }

    private void stopListening() {
      AgentServer opened = server;
      if (opened != null) {
        opened.close();
      }
    }

    private void explain(Stop stop) {
      stop.target()
          .ifPresent(
              target ->
                  events.post(
                      new SessionEvent.Reported(
                          target,
                          new Notice.Logged(
                              process
                                  + " was started without -d, so it can be looked at but not stepped. It waits until you detach or quit."))));
      List<String> changed = changedFiles(stop);
      if (!changed.isEmpty()) {
        int more = changed.size() - MOST_FILES_NAMED;
        problem(
            "These files have changed since the program started, so their text may not be what it is running: "
                + changed.stream().limit(MOST_FILES_NAMED).collect(Collectors.joining(", "))
                + (more > 0 ? " and " + more + " more." : "."));
      }
    }

    /**
     * A worker's files may have been loaded before it was forked, and {@code $^T} has only whole
     * seconds.
     */
    private List<String> changedFiles(Stop stop) {
      Instant perls = Instant.ofEpochSecond(startTime + 1);
      long since = process.started().filter(perls::isAfter).orElse(perls).toEpochMilli();
      return stop.state().files().stream()
          .filter(file -> file.path() != null && new File(file.path()).lastModified() > since)
          .map(SourceFile::file)
          .toList();
    }
  }
}
