package nacre.core.explain.run;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import nacre.core.code.ProgramCode;
import nacre.core.code.Statement;
import nacre.core.explain.cause.Nodes;
import nacre.core.recording.RecordedState;
import nacre.core.recording.Recording;
import nacre.protocol.data.Expr;
import nacre.protocol.data.Expr.Kind;
import nacre.protocol.data.Frame;
import nacre.protocol.data.Location;
import nacre.protocol.data.StepSnapshot;
import org.jspecify.annotations.Nullable;

/** A recording by statement and by call, beside the program's code. */
final class Run {
  /**
   * Of each statement and each sub, so many runs are kept from the start, and as many from the end.
   */
  private static final int SAMPLE = 20;

  private static final Set<Kind> CONTROL_FLOW =
      Set.of(Kind.BLOCK, Kind.STATEMENT, Kind.IF, Kind.WHILE, Kind.FOREACH);

  final Recording recording;
  final int size;
  final Variables variables;

  private final List<Site> roots = new ArrayList<>();
  private final List<Site> subs = new ArrayList<>();
  private final Set<String> packages = new HashSet<>();
  private final List<Site> sites;
  private final IdentityHashMap<Expr, Site> byNode = new IdentityHashMap<>();
  private final Map<String, List<Site>> byLine = new HashMap<>();
  private final IdentityHashMap<Expr, List<Site>> bodies = new IdentityHashMap<>();
  private final IdentityHashMap<Expr, List<Execution>> executions = new IdentityHashMap<>();
  private final IdentityHashMap<Expr, List<Call>> calls = new IdentityHashMap<>();
  private final Map<Integer, String> output = new HashMap<>();

  /** The statement that each frame is running, by depth. */
  private final NavigableMap<Integer, Execution> running = new TreeMap<>();

  private final NavigableMap<Integer, Call> open = new TreeMap<>();
  private boolean isWhole = true;

  /** Of the first {@code size} steps. */
  Run(Recording recording, int size) {
    this.recording = recording;
    this.size = size;
    RecordedState end = recording.state(size - 1);
    ProgramCode code = new ProgramCode(end);
    end.files().stream()
        .filter(file -> !file.library())
        .flatMap(file -> code.in(file.file()).stream())
        .forEach(this::add);
    sites = roots.stream().flatMap(Site::nodes).toList();
    sites.forEach(site -> byNode.put(site.node, site));
    variables = new Variables(sites);
    recording.output(size - 1).stream()
        .filter(text -> !text.error())
        .forEach(text -> output.put(text.step(), text.text()));
    for (int step = 0; step < size; step++) {
      read(step);
    }
  }

  private void add(Statement statement) {
    Site root = new Site(this, statement, statement.expr(), null, 0);
    roots.add(root);
    append(byLine, statement.file() + ":" + statement.line(), root);
    packages.add(statement.packageName());
    boolean isFirst = append(bodies, statement.body(), root).size() == 1;
    if (isFirst && statement.isInSub() && !statement.isInAnonymousSub()) {
      subs.add(root);
    }
  }

  private void read(int step) {
    RecordedState state = recording.state(step);
    int depth = state.depth();
    if (state.followsGap()) {
      isWhole = false;
      running.clear();
      open.clear();
    }
    if (state.stop().thrown() != null) {
      return;
    }
    Site root = state.location().flatMap(at -> rootAt(at, recording.statement(step))).orElse(null);
    Execution before = running.get(depth);
    boolean isEntry = root != null && isEntry(root, before, state);
    leave(step, isEntry ? depth : depth + 1, state.events());
    Execution previous = running.remove(depth);
    if (previous != null) {
      previous.end = step;
    }
    if (root != null) {
      if (isEntry) {
        enter(root, step, state);
      }
      Call within = open.isEmpty() ? null : open.lastEntry().getValue();
      Execution now = new Execution(step, root, within);
      if (previous != null && previous.root.sharesSubWith(root)) {
        previous.next = now;
      }
      if (within != null && within.first.sharesSubWith(root) && !isInExpression(root.statement)) {
        within.last = now;
      }
      running.put(depth, now);
      sample(executions, root.node, now);
    }
  }

  /** A statement in the block of a {@code map} or a {@code do} is never the last of its sub. */
  private static boolean isInExpression(Statement statement) {
    return statement.around().stream()
        .dropWhile(outer -> !Nodes.identical(outer, statement.body()))
        .anyMatch(outer -> !CONTROL_FLOW.contains(outer.kind()));
  }

  /** A loop at the start of a sub has a step only when it begins. */
  private boolean isEntry(Site root, @Nullable Execution before, RecordedState state) {
    return root.statement.isInSub()
        && bodyOf(root.statement).get(0).equals(root)
        && (before == null
            || !before.root.sharesSubWith(root)
            || !state.events().isEmpty()
            || state.eventsLeftOut() > 0
            || bodyOf(root.statement).size() == 1)
        && state.stack(0, 1).frames().get(0).kind() == Frame.Kind.SUB;
  }

  private void enter(Site root, int step, RecordedState state) {
    Execution caller = running.get(state.depth() - 1);
    Call call = new Call(root, step, caller);
    if (caller != null && caller.calls.size() < SAMPLE) {
      caller.calls.add(call);
    }
    open.put(state.depth(), call);
    sample(calls, root.statement.body(), call);
  }

  /** Ends the statements and calls from a depth inwards. The innermost returned first. */
  private void leave(int step, int depth, List<StepSnapshot.Event> events) {
    running.tailMap(depth, true).values().forEach(each -> each.end = step);
    running.tailMap(depth, true).clear();
    List<StepSnapshot.Event> returns = new ArrayList<>(events);
    for (Call call : open.tailMap(depth, true).descendingMap().values()) {
      String name = call.isAnonymous() ? "__ANON__" : "::" + call.name();
      returns.stream()
          .filter(event -> event.kind() == StepSnapshot.Event.Kind.RETURNED)
          .filter(event -> String.valueOf(event.sub()).contains(name))
          .findFirst()
          .ifPresent(event -> call.returned = returns.remove(returns.indexOf(event)));
    }
    open.tailMap(depth, true).clear();
  }

  private Optional<Site> rootAt(Location at, int number) {
    List<Site> onLine = byLine.getOrDefault(at.file() + ":" + at.line(), List.of());
    return Nodes.only(onLine.stream().filter(each -> each.node.slot() == number));
  }

  private static <K, V> List<V> append(Map<K, List<V>> map, K key, V value) {
    List<V> list = map.computeIfAbsent(key, absent -> new ArrayList<>());
    list.add(value);
    return list;
  }

  private static <V> void sample(Map<Expr, List<V>> map, Expr key, V value) {
    List<V> list = append(map, key, value);
    if (list.size() > 2 * SAMPLE) {
      list.remove(SAMPLE);
    }
  }

  /** Whether every statement was recorded, so that one which has no step did not run. */
  boolean isWhole() {
    return isWhole;
  }

  boolean hasEnded() {
    return recording.state(size - 1).location().isEmpty();
  }

  /** Every node of the user's code, whether it ran or not. */
  Stream<Site> sites() {
    return sites.stream();
  }

  Stream<Site> statementsThatRan() {
    return roots.stream().filter(root -> executions.containsKey(root.node));
  }

  Stream<Call> calls() {
    return calls.values().stream()
        .flatMap(List::stream)
        .sorted(Comparator.comparing(call -> call.step));
  }

  Optional<Site> site(Expr node) {
    return Optional.ofNullable(byNode.get(node));
  }

  /** The statements of the sub, or the top level, that a statement is in. */
  List<Site> bodyOf(Statement statement) {
    return bodies.getOrDefault(statement.body(), List.of());
  }

  /** The first statement of each named sub. */
  Stream<Site> subs() {
    return subs.stream();
  }

  List<Execution> executionsOf(Statement statement) {
    return executions.getOrDefault(statement.expr(), List.of());
  }

  /** Of the sub that a statement is in. */
  List<Call> callsOf(Statement statement) {
    return calls.getOrDefault(statement.body(), List.of());
  }

  String outputBefore(int step) {
    return output.getOrDefault(step, "");
  }

  /** A class and those that it inherits from, as far as they were recorded. */
  List<String> ancestry(int step, String className) {
    return recording.state(step).classes(List.of(className)).get(0).ancestry();
  }

  /** Whether the user's code has a statement in a package. */
  boolean defines(String packageName) {
    return packages.contains(packageName);
  }
}
