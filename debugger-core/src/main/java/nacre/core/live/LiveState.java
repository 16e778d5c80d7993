package nacre.core.live;

import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import nacre.core.session.Status;
import nacre.core.state.ProgramState;
import nacre.core.system.Threads;
import nacre.protocol.data.Contents;
import nacre.protocol.data.DebugException;
import nacre.protocol.data.Limits;
import nacre.protocol.data.PackageSummary;
import nacre.protocol.data.Source;
import nacre.protocol.data.SourceFile;
import nacre.protocol.data.StackPage;
import nacre.protocol.data.SubPlace;
import nacre.protocol.data.Symbol;
import nacre.protocol.data.Variable;
import nacre.protocol.message.Inspect;
import nacre.protocol.message.Request;

/** A target as it is now, read from its agent. */
final class LiveState implements ProgramState {
  private static final int SOURCES_KEPT = 200;

  /** A running program answers between two of perl's operations, and one may be long. */
  private static final Duration TIMEOUT_WHILE_RUNNING = Duration.ofSeconds(5);

  private record Kept(Source source, int edition) {}

  private final Supplier<LiveTarget> peer;
  private final Map<String, Kept> sources = new LinkedHashMap<>(16, 0.75f, true);
  private volatile int edition;

  LiveState(LiveTarget peer) {
    this(() -> peer);
  }

  /** For a session that has no target, when the supplier says so by failing. */
  LiveState(Supplier<LiveTarget> peer) {
    this.peer = peer;
  }

  void noteEdition(int latest) {
    edition = latest;
  }

  @Override
  public StackPage stack(int start, int count) {
    return ask(new Inspect.Stack(start, count));
  }

  @Override
  public List<Variable> lexicals(int frame) {
    return ask(new Inspect.Lexicals(frame));
  }

  @Override
  public List<Variable> specials(int frame) {
    return ask(new Inspect.Specials(frame));
  }

  @Override
  public Contents slots(long id, long start, int count, int textLength) {
    return gone()
        .filter(each -> each.referent().id() == id)
        .findFirst()
        .map(whole -> page(whole, start, count))
        .orElseGet(() -> ask(new Inspect.Slots(id, start, count, textLength)));
  }

  @Override
  public Map<Long, Contents> explore(List<Long> roots, Limits limits) {
    Map<Long, Contents> found = new LinkedHashMap<>();
    if (gone().anyMatch(each -> roots.contains(each.referent().id()))) {
      gone().forEach(each -> found.put(each.referent().id(), page(each, 0, limits.slotsEach())));
    }
    ask(new Inspect.Explore(roots, limits)).forEach(each -> found.put(each.referent().id(), each));
    return found;
  }

  @Override
  public List<PackageSummary> packages() {
    return ask(new Inspect.Packages());
  }

  @Override
  public List<Symbol> symbols(String packageName) {
    return ask(new Inspect.Symbols(packageName));
  }

  @Override
  public List<SourceFile> files() {
    return ask(new Inspect.SourceFiles());
  }

  @Override
  public Source source(String file) {
    int current = edition;
    boolean stopped = peer.get().status() instanceof Status.Stopped;
    Optional<Kept> kept = recall(file).filter(known -> !stopped || known.edition == current);
    if (kept.isPresent()) {
      return kept.get().source;
    }
    Source source = ask(new Inspect.ReadSource(file));
    keep(file, new Kept(source, current));
    return source;
  }

  @Override
  public List<SubPlace> subs() {
    return ask(new Inspect.Subs());
  }

  /** What was returned on the way to this stop, and perl no longer has. */
  private Stream<Contents> gone() {
    return peer.get().status() instanceof Status.Stopped stopped
        ? Stream.ofNullable(stopped.stop().returned()).flatMap(returned -> returned.gone().stream())
        : Stream.empty();
  }

  private static Contents page(Contents whole, long start, int count) {
    return new Contents(
        whole.referent(), whole.slots().stream().skip(start).limit(count).toList(), whole.total());
  }

  private synchronized Optional<Kept> recall(String file) {
    return Optional.ofNullable(sources.get(file));
  }

  private synchronized void keep(String file, Kept kept) {
    sources.put(file, kept);
    if (sources.size() > SOURCES_KEPT) {
      sources.remove(sources.keySet().iterator().next());
    }
  }

  private <R> R ask(Request<R> request) {
    LiveTarget target = peer.get();
    if (target.status() instanceof Status.Stopped) {
      return target.ask(request);
    }
    return Threads.await(target.send(request), TIMEOUT_WHILE_RUNNING)
        .orElseThrow(
            () -> new DebugException(DebugException.Code.RUNNING, "The program is not answering."));
  }
}
