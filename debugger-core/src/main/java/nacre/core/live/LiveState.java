package nacre.core.live;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import nacre.core.session.Status;
import nacre.core.state.ProgramState;
import nacre.protocol.data.ClassOutline;
import nacre.protocol.data.CodeTree;
import nacre.protocol.data.Contents;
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
import org.jspecify.annotations.Nullable;

/** A target at one of its stops, or between stops, read from its agent. */
final class LiveState implements ProgramState {
  private final LiveTarget target;
  private final @Nullable LiveStop stop;

  LiveState(LiveTarget target, @Nullable LiveStop stop) {
    this.target = target;
    this.stop = stop;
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
  public List<ClassOutline> classes(List<String> names) {
    List<ClassOutline> outlines = ask(new Inspect.ClassOutlines(names));
    target.session.recording().ifPresent(recording -> outlines.forEach(recording::noteClass));
    return outlines;
  }

  @Override
  public List<SourceFile> files() {
    return ask(new Inspect.SourceFiles());
  }

  @Override
  public Source source(String file) {
    return target.sources.get(
        file,
        !(target.status() instanceof Status.Stopped),
        () -> ask(new Inspect.ReadSource(file)));
  }

  @Override
  public List<CodeTree> code(String file) {
    return ask(new Inspect.ReadCode(file));
  }

  @Override
  public List<SubPlace> subs() {
    return ask(new Inspect.Subs());
  }

  /** What was returned on the way to this stop, and perl no longer has. */
  private Stream<Contents> gone() {
    return Stream.ofNullable(stop)
        .map(LiveStop::info)
        .flatMap(
            info ->
                Stream.concat(
                    Stream.ofNullable(info.returned()),
                    Stream.ofNullable(info.results()).flatMap(results -> results.calls().stream())))
        .flatMap(returned -> returned.gone().stream());
  }

  private static Contents page(Contents whole, long start, int count) {
    return new Contents(
        whole.referent(), whole.slots().stream().skip(start).limit(count).toList(), whole.total());
  }

  private <R> R ask(Request<R> request) {
    return target.ask(request, stop);
  }
}
