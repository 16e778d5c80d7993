package nacre.core.state;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import nacre.protocol.data.ClassOutline;
import nacre.protocol.data.CodeTree;
import nacre.protocol.data.Contents;
import nacre.protocol.data.Frame;
import nacre.protocol.data.Limits;
import nacre.protocol.data.PackageSummary;
import nacre.protocol.data.Source;
import nacre.protocol.data.SourceFile;
import nacre.protocol.data.StackPage;
import nacre.protocol.data.SubPlace;
import nacre.protocol.data.Symbol;
import nacre.protocol.data.Variable;

/**
 * One moment of a program, for several readers at once. Perl answers one question at a time, so
 * those that every reader asks are put to it only once. Make a new one when anything has changed.
 */
public final class CachedState implements ProgramState {
  /** The innermost frames, which answer most questions about the stack. */
  private static final int NEAR_FRAMES = 40;

  private final Supplier<ProgramState> source;
  private final Answers<Integer, StackPage> stacks = new Answers<>();
  private final Answers<Integer, List<Variable>> lexicals = new Answers<>();
  private final Answers<String, List<Symbol>> symbols = new Answers<>();
  private final Answers<Integer, List<Variable>> specials = new Answers<>();
  private final Answers<Page, Contents> pages = new Answers<>();
  private final Map<String, ClassOutline> outlines = new ConcurrentHashMap<>();

  private record Page(long id, long start, int count, int textLength) {}

  /** A second reader waits for the first one's answer. A failure is not kept. */
  private static final class Answers<K, V> {
    private final Map<K, AtomicReference<V>> known = new ConcurrentHashMap<>();

    V to(K question, Supplier<V> ask) {
      AtomicReference<V> place = known.computeIfAbsent(question, key -> new AtomicReference<>());
      synchronized (place) {
        V answer = place.get();
        if (answer == null) {
          answer = ask.get();
          place.set(answer);
        }
        return answer;
      }
    }
  }

  public CachedState(Supplier<ProgramState> source) {
    this.source = source;
  }

  @Override
  public StackPage stack(int start, int count) {
    if (start >= 0 && start < NEAR_FRAMES) {
      StackPage near = stacks.to(0, () -> source.get().stack(0, NEAR_FRAMES));
      List<Frame> frames = near.frames();
      long end = (long) start + count;
      if (end <= frames.size() || !near.more()) {
        boolean more = end < frames.size() || near.more();
        return new StackPage(
            frames.subList(Math.min(start, frames.size()), (int) Math.min(end, frames.size())),
            more,
            more ? List.of() : near.asyncStacks());
      }
    }
    return source.get().stack(start, count);
  }

  @Override
  public List<Variable> lexicals(int frame) {
    return lexicals.to(frame, () -> source.get().lexicals(frame));
  }

  @Override
  public List<Symbol> symbols(String packageName) {
    return symbols.to(packageName, () -> source.get().symbols(packageName));
  }

  @Override
  public List<Variable> specials(int frame) {
    return specials.to(frame, () -> source.get().specials(frame));
  }

  @Override
  public Contents slots(long id, long start, int count, int textLength) {
    return pages.to(
        new Page(id, start, count, textLength),
        () -> source.get().slots(id, start, count, textLength));
  }

  @Override
  public Map<Long, Contents> explore(List<Long> roots, Limits limits) {
    return source.get().explore(roots, limits);
  }

  @Override
  public List<PackageSummary> packages() {
    return source.get().packages();
  }

  @Override
  public List<ClassOutline> classes(List<String> names) {
    List<String> unknown = names.stream().filter(name -> !outlines.containsKey(name)).toList();
    if (!unknown.isEmpty()) {
      List<ClassOutline> found = source.get().classes(unknown);
      IntStream.range(0, unknown.size()).forEach(i -> outlines.put(unknown.get(i), found.get(i)));
    }
    return names.stream().map(outlines::get).toList();
  }

  @Override
  public List<SourceFile> files() {
    return source.get().files();
  }

  @Override
  public Source source(String file) {
    return source.get().source(file);
  }

  @Override
  public List<CodeTree> code(String file) {
    return source.get().code(file);
  }

  @Override
  public List<SubPlace> subs() {
    return source.get().subs();
  }
}
