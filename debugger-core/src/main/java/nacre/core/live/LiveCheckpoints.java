package nacre.core.live;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import nacre.core.link.AgentLink;
import nacre.core.recording.OutputSynchronizer;
import nacre.core.recording.Recording;
import nacre.core.session.Checkpoint;
import nacre.core.session.Checkpoints;
import nacre.core.session.SessionEvent;
import nacre.core.session.Stop;
import nacre.core.system.Threads;
import nacre.protocol.data.DebugException;
import nacre.protocol.data.LastingEffect;
import nacre.protocol.data.Setting;
import nacre.protocol.data.StopInfo;
import nacre.protocol.message.Control;
import nacre.protocol.message.Notice;
import nacre.protocol.message.Request;
import org.jspecify.annotations.Nullable;

/** What is known of the copies that one target's agent keeps. */
final class LiveCheckpoints implements Checkpoints {
  private static final Duration TO_CONNECT = Duration.ofSeconds(30);

  /** What the agent names a dormant copy. */
  private static final String PROCESS_NAME = "nacre-copy";

  private final LiveTarget target;

  /** The stops that have a copy, by its id. */
  private final NavigableMap<Integer, StopInfo> stops = new TreeMap<>();

  /** Those ids by recorded step. A stop that has been gone back to is more than one step. */
  private final NavigableMap<Integer, Integer> idAtStep = new TreeMap<>();

  private final Object opening = new Object();
  private volatile CompletableFuture<AgentLink> opened = new CompletableFuture<>();
  private @Nullable StopInfo lastStop;
  private int lastStep = -1;
  private int present;
  private int coming;

  LiveCheckpoints(LiveTarget target) {
    this.target = target;
  }

  /** Whether a process is a copy, and so none of the program's children. */
  static boolean isCopy(ProcessHandle process) {
    try {
      return Files.readString(Path.of("/proc/" + process.pid() + "/comm"))
          .strip()
          .equals(PROCESS_NAME);
    } catch (IOException notLinux) {
      return false;
    }
  }

  @Override
  public synchronized List<Checkpoint> earlier() {
    return stops.descendingKeySet().stream()
        .filter(id -> id != present)
        .flatMap(id -> withId(id).stream())
        .toList();
  }

  @Override
  public synchronized Optional<Checkpoint> present() {
    return withId(present);
  }

  @Override
  public synchronized Optional<Checkpoint> atStep(int step) {
    return withId(idAtStep.getOrDefault(step, 0));
  }

  @Override
  public synchronized List<Integer> steps() {
    return List.copyOf(idAtStep.keySet());
  }

  @Override
  public void requireKept() {
    ask(new Control.CheckCopies());
  }

  @Override
  public Optional<Call> nearestCall(int frame) {
    Control.KeptCall call = ask(new Control.NearestCall(frame));
    return Optional.of(call)
        .filter(found -> found.checkpoint() != 0)
        .map(found -> target.state().stack(found.frame(), 1).frames().get(0))
        .map(its -> new Call(its.index(), new Checkpoint(call.checkpoint(), its.location())));
  }

  @Override
  public List<LastingEffect> effectsSince(Checkpoint checkpoint) {
    return ask(new Control.Effects(checkpoint.id()));
  }

  @Override
  public void rewind(Checkpoint checkpoint) {
    requireKept();
    AgentSession session = target.session;
    Control.Revived revived = target.rewind(checkpoint.id());
    session.events.later(() -> recorder().ifPresent(it -> it.revived(checkpoint.id())));
    List<LastingEffect> effects = new ArrayList<>(revived.effects());
    effects.addAll(revived.losses());
    session.events.post(new SessionEvent.Rewound(target, effects));
    try {
      session.bringUpToDate(target, revived);
    } finally {
      target.link().tell(new Control.Arrive());
    }
  }

  @Override
  public Stop open(Checkpoint checkpoint) {
    synchronized (opening) {
      closeOpened();
      CompletableFuture<AgentLink> link = new CompletableFuture<>();
      opened = link;
      ask(new Control.OpenCopy(checkpoint.id()));
      return target.inCopy(
          Threads.await(link, TO_CONNECT).orElseThrow(LiveCheckpoints::gone),
          stopWithId(checkpoint.id()));
    }
  }

  /** The clone that {@link #open} has asked for has connected. */
  void admit(AgentLink link) {
    link.tell(new Control.Begin());
    if (!opened.complete(link)) {
      link.close();
    }
  }

  /** The clone ends with its link. */
  void closeOpened() {
    opened.cancel(false);
    if (!opened.isCancelled()) {
      opened.join().close();
    }
  }

  synchronized void kept(Notice.Kept kept) {
    stops.keySet().retainAll(kept.stops());
    idAtStep.values().retainAll(kept.stops());
    if (kept.leaving()) {
      noteLastStop(kept.here());
    } else {
      coming = kept.here();
    }
  }

  /** Comes after {@link #kept}, if the stop has any copies. */
  synchronized void stopped(StopInfo stop) {
    AgentSession session = target.session;
    lastStop = stop;
    Optional<Recording> steps =
        session
            .recording()
            .filter(any -> isRecorded() && session.settings().isOn(Setting.RECORD))
            .filter(recording -> !recording.isCutShort());
    steps.filter(any -> lastStep >= 0).ifPresent(this::followSteps);
    lastStep = steps.map(recording -> recording.size() - 1).orElse(-1);
    present = coming;
    coming = 0;
    noteLastStop(present);
  }

  /**
   * Since the last stop, a recording of stops alone may have forgotten its oldest, and one of
   * statements may have begun with that stop again.
   */
  private void followSteps(Recording recording) {
    int now = recording.size() - 1;
    if (now < lastStep) {
      int forgotten = lastStep + 1 - now;
      NavigableMap<Integer, Integer> kept = new TreeMap<>(idAtStep.tailMap(forgotten));
      idAtStep.clear();
      kept.forEach((step, id) -> idAtStep.put(step - forgotten, id));
      return;
    }
    Integer id = idAtStep.get(lastStep);
    for (int step = lastStep + 1; id != null && step < now && recording.isStop(step); step++) {
      idAtStep.put(step, id);
    }
  }

  /** The agent has dropped them all. */
  synchronized void clear() {
    stops.clear();
    idAtStep.clear();
  }

  private void noteLastStop(int id) {
    if (id != 0 && lastStop != null) {
      stops.put(id, lastStop);
      recorder().ifPresent(it -> it.keptAtStop(id, lastStep >= 0));
      if (lastStep >= 0) {
        idAtStep.put(lastStep, id);
      }
    }
  }

  private Optional<OutputSynchronizer> recorder() {
    return target.session.recorder().filter(any -> isRecorded());
  }

  private boolean isRecorded() {
    return target.id() == target.session.recordedTarget();
  }

  /** A new recording has none of the steps that copies were kept at. */
  synchronized void forgetSteps() {
    idAtStep.clear();
    lastStep = -1;
  }

  private Optional<Checkpoint> withId(int id) {
    return Optional.ofNullable(stops.get(id)).map(stop -> new Checkpoint(id, stop.location()));
  }

  private synchronized StopInfo stopWithId(int id) {
    return Optional.ofNullable(stops.get(id)).orElseThrow(LiveCheckpoints::gone);
  }

  private <R> R ask(Request<R> request) {
    return target.ask(request, null);
  }

  private static DebugException gone() {
    return new DebugException(DebugException.Code.NOT_FOUND, "That copy of the program has gone.");
  }
}
