package nacre.core.heap;

import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import nacre.core.session.Attachments;
import nacre.core.session.Stop;
import nacre.core.session.Target;
import nacre.protocol.data.DebugException;
import nacre.protocol.data.Referent;
import nacre.protocol.data.Value;
import nacre.protocol.heap.Instance;
import nacre.protocol.message.HeapQuery;
import nacre.protocol.message.Inspect;
import org.jspecify.annotations.Nullable;

/**
 * Answers about a stopped program's objects. Those that need a walk of the heap share one for as
 * long as none of the program's code runs. A long walk reports its progress as {@link
 * nacre.protocol.message.Notice.Walking}, and {@link Target#pause} cancels it.
 */
public final class Heap {
  /** An object, and whether nothing but a cycle keeps it alive. */
  public record Member(Instance instance, boolean leaked) {}

  private final Stop stop;
  private @Nullable Reachability latest;
  private @Nullable MemoryUse measured;

  /** What the counts of this stop are compared with. It is fixed by the first of them. */
  private CountHistory.@Nullable Baseline baseline;

  private Heap(Stop stop) {
    this.stop = stop;
  }

  /** The heap at a stop. Its answers need {@link Stop.Capability#QUERY}. */
  public static Heap of(Stop stop) {
    return stop.attachments().get(Heap.class, () -> new Heap(stop));
  }

  /** The classes that have objects, or had at the last count. The user's own come first. */
  public synchronized List<ClassCount> classCounts() {
    Reachability reachability = reachability();
    HeapSnapshot snapshot = reachability.snapshot;
    String process = snapshot.process();
    CountHistory history = lasting().get(CountHistory.class, CountHistory::new);
    if (baseline == null) {
      baseline = history.latest(process);
    }
    int[] live = new int[snapshot.kinds().size()];
    int[] leaked = new int[live.length];
    for (int node = 0; node < snapshot.size(); node++) {
      live[snapshot.kindIndex(node)]++;
      leaked[snapshot.kindIndex(node)] += reachability.isLeaked(node) ? 1 : 0;
    }
    Map<String, ClassCount> classes = new TreeMap<>();
    baseline.classes().values().stream()
        .filter(was -> was.live() > 0)
        .forEach(
            was ->
                classes.put(
                    was.className(),
                    new ClassCount(was.className(), 0, -was.live(), 0, was.own())));
    for (int i = 0; i < live.length; i++) {
      HeapQuery.Kind kind = snapshot.kinds().get(i);
      if (kind.className() != null) {
        int change = baseline.exists() ? live[i] : 0;
        classes.merge(
            kind.className(),
            new ClassCount(kind.className(), live[i], change, leaked[i], kind.own()),
            (a, b) ->
                new ClassCount(
                    a.className(),
                    a.live() + b.live(),
                    a.change() + b.change(),
                    a.leaked() + b.leaked(),
                    b.own()));
      }
    }
    history.note(process, classes);
    return classes.values().stream().sorted(Comparator.comparing(each -> !each.own())).toList();
  }

  /** A run of the objects of just this class, those nearest to a variable first. */
  public synchronized List<Member> instances(String className, int start, int count) {
    Reachability reachability = reachability();
    HeapSnapshot snapshot = reachability.snapshot;
    int[] nodes =
        IntStream.concat(
                reachability.rooted.nodes(),
                IntStream.range(0, snapshot.size()).filter(node -> !reachability.rooted.has(node)))
            .filter(node -> className.equals(snapshot.kind(node).className()))
            .skip(start)
            .limit(count)
            .toArray();
    List<Instance> found = describe(snapshot, Arrays.stream(nodes));
    return IntStream.range(0, nodes.length)
        .mapToObj(i -> new Member(found.get(i), reachability.isLeaked(nodes[i])))
        .toList();
  }

  /** What keeps a referent alive. */
  public synchronized Holders holders(long id) {
    Reachability reachability = reachability();
    int node = reachability.snapshot.nodeAt(id);
    if (node < 0 && reachability.snapshot.cut) {
      throw new DebugException(
          DebugException.Code.NOT_FOUND, "That part of the heap did not fit in the snapshot.");
    }
    return node < 0
        ? new Holders(List.of(), 0, stop.ask(new HeapQuery.Details(id)).references(), false)
        : new HolderSearch(reachability, node).find(stop);
  }

  /** The first cycles of strong references. A library's reachable ones are usually meant. */
  public synchronized Leaks leaks(int most, boolean withLibraries) {
    return new LeakSearch(reachability()).find(stop, most, withLibraries);
  }

  /** Measures everything, and adds the result to {@link #memoryHistory}. */
  public synchronized MemoryUse memory() {
    MemoryUse known = measured;
    HeapQuery.Walked walked = measure(known == null ? "" : known.snapshot.id, 0);
    if (known != null && walked.id().equals(known.snapshot.id)) {
      return known;
    }
    latest = new Reachability(new HeapSnapshot(walked));
    MemoryUse use = new MemoryUse(stop, latest);
    memoryHistory().add(use.profile(), known != null);
    measured = use;
    return use;
  }

  /**
   * Measures again, with a referent that nothing in the program leads to, such as the result of an
   * expression.
   */
  public MemoryUse memoryWith(long id) {
    return new MemoryUse(stop, new Reachability(new HeapSnapshot(measure("", id))));
  }

  public MemoryHistory memoryHistory() {
    return lasting().get(MemoryHistory.class, MemoryHistory::new);
  }

  private HeapQuery.Walked measure(String known, long also) {
    HeapQuery.Walked walked = stop.ask(new HeapQuery.Walk(known, false, true, also));
    if (!walked.sized() && !walked.id().equals(known)) {
      throw new DebugException(
          DebugException.Code.INVALID,
          "Nacre does not understand the structures of this perl well enough to measure them.");
    }
    return walked;
  }

  /** Some of the user's latest objects that have leaked. It takes little time in any heap. */
  public List<Referent> recentLeaks(int most) {
    HeapSnapshot snapshot = new HeapSnapshot(stop.ask(new HeapQuery.Walk("", true, false, 0)));
    int[] nodes =
        new Reachability(snapshot).leaked().filter(snapshot::isObject).limit(most).toArray();
    return describe(snapshot, Arrays.stream(nodes)).stream().map(Instance::referent).toList();
  }

  /**
   * For each referent that is there, a number by which to know it at a later stop. It leaves no
   * trace on the value, so a new array or scalar at the address of a freed one may get its number.
   */
  public Map<Long, Long> numbers(Collection<Long> ids) {
    return numbers(ids, false);
  }

  private Map<Long, Long> numbers(Collection<Long> ids, boolean named) {
    List<Long> asked = List.copyOf(ids);
    List<Long> numbers = stop.ask(new HeapQuery.Numbers(asked, named));
    return IntStream.range(0, asked.size())
        .filter(i -> numbers.get(i) != 0)
        .boxed()
        .collect(Collectors.toMap(asked::get, numbers::get, (a, b) -> a));
  }

  /** The number of one referent, which no other value will have, and by which Perl can name it. */
  public long number(long id) {
    return Optional.ofNullable(numbers(List.of(id), true).get(id))
        .orElseThrow(
            () ->
                new DebugException(
                    DebugException.Code.NOT_FOUND, "That value is no longer there."));
  }

  /**
   * The value that was given a number, at this stop or an earlier one, unless it has been freed.
   */
  public Optional<Referent> numbered(long number) {
    return stop.evaluate(0, Instance.nameOf(number), Inspect.Evaluate.Mode.PATH).values().stream()
        .map(Value::target)
        .filter(Objects::nonNull)
        .findFirst();
  }

  /** One value in depth. */
  public ValueDetails valueDetails(long id) {
    return new ValueDetails(stop, stop.ask(new HeapQuery.Details(id)));
  }

  /** A class and its ancestors. The object, if not 0, is one whose lazy attributes to look at. */
  public ClassHierarchy hierarchy(String className, long object) {
    return new ClassHierarchy(stop.ask(new HeapQuery.Ancestry(className, object)));
  }

  /**
   * Follows perl's search for a method, and calls nothing.
   *
   * @param method a name, which may start with {@code SUPER::} or a class
   * @param caller the package that the call is written in, which {@code SUPER::} is relative to
   */
  public MethodLookup lookUp(String className, String method, String caller) {
    int gap = method.lastIndexOf("::");
    String start = gap < 0 ? className : method.substring(0, gap);
    boolean above = gap >= 0 && (start.equals("SUPER") || start.endsWith("::SUPER"));
    String from =
        !above ? start : start.equals("SUPER") ? caller : start.replaceFirst("::SUPER$", "");
    return hierarchy(from, 0)
        .lookUp(method.substring(gap < 0 ? 0 : gap + 2), above, home -> hierarchy(home, 0));
  }

  /** The id of the sub that a frame is running. */
  public long runningSub(int frame) {
    return stop.ask(new HeapQuery.RunningSub(frame)).id();
  }

  /** Where to keep what later stops compare themselves with. */
  private Attachments lasting() {
    return stop.target().map(Target::attachments).orElseGet(stop::attachments);
  }

  private List<Instance> describe(HeapSnapshot snapshot, IntStream nodes) {
    List<Long> addresses = nodes.mapToObj(snapshot::address).toList();
    return addresses.isEmpty()
        ? List.of()
        : stop.ask(new HeapQuery.Instances(snapshot.id, addresses));
  }

  private Reachability reachability() {
    Reachability known = latest;
    HeapQuery.Walked walked =
        stop.ask(new HeapQuery.Walk(known == null ? "" : known.snapshot.id, false, false, 0));
    Reachability reachability =
        known != null && walked.id().equals(known.snapshot.id)
            ? known
            : new Reachability(new HeapSnapshot(walked));
    latest = reachability;
    return reachability;
  }
}
