package nacre.core.recording;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import nacre.protocol.data.ClassOutline;
import nacre.protocol.data.Source;
import nacre.protocol.data.SourceFile;
import nacre.protocol.data.StepSnapshot;
import nacre.protocol.data.StopInfo;
import org.jspecify.annotations.Nullable;

/** The steps of one run, counted from 0. It can be read while it grows, from any thread. */
public final class Recording {
  /** A value of {@link Setting#RECORD}: keep the recent stops. */
  public static final int STOPS = 1;

  /** A value of {@link Setting#RECORD}: keep every statement of the user's own code. */
  public static final int STATEMENTS = 2;

  /** Text that the program wrote just before a step. */
  public record Printed(int step, String text, boolean error) {}

  /** A step, and what it takes from those before it. */
  record Moment(
      Step step,
      @Nullable Activation stack,
      List<StepSnapshot.Binding> specials,
      String phase,
      int statement) {}

  /** One symbol table through time. */
  record Symbols(Versions<Step.Table> heading, Map<String, Versions<StepSnapshot.Entry>> entries) {}

  final ValueHistory values = new ValueHistory();
  final Map<String, Symbols> packages = new TreeMap<>();
  final SourceHistory sources = new SourceHistory();

  /** What the live program has said of its classes. A recording's file has none of it. */
  final Map<String, ClassOutline> classes;

  private final String program;
  private final List<Moment> moments = new ArrayList<>();
  private final List<Step.Scope> scopes;
  private final List<Printed> printed = new ArrayList<>();
  private final Map<String, @Nullable String> paths;
  private volatile boolean cutShort;

  /** The steps that were reached by going back. */
  private final NavigableMap<Integer, Rewound> arrivals = new TreeMap<>();

  /** The branch that was asked for last, with its arrival. */
  private Map.@Nullable Entry<Integer, Branch> lastBranch;

  Recording(String program) {
    this.program = program;
    classes = new ConcurrentHashMap<>();
    scopes = new ArrayList<>();
    paths = Collections.synchronizedMap(new HashMap<>());
  }

  /** An empty one for a {@link Branch} of another. */
  Recording(Recording whole) {
    program = whole.program;
    classes = whole.classes;
    scopes = whole.scopes;
    paths = whole.paths;
  }

  /**
   * Reads a file, up to its last whole step.
   *
   * @throws DebugException if it cannot be read, or is damaged, too large or too new
   */
  public static Recording read(Path file) {
    return new RecordingReader(file).read();
  }

  /** Does now what would otherwise delay the first recorded stop. */
  public static void prepare() {
    RecordingFormat.line(Step.end(null, null));
  }

  /** Fails if a recording cannot be written to a file, or would replace something else there. */
  public static void checkWritable(Path file) {
    RecordingWriter.check(file);
  }

  /** Writes the steps so far. It refuses to replace a file that is not a recording. */
  public void write(Path file) {
    RecordingWriter.check(file);
    try (RecordingWriter writer = new RecordingWriter(file, program)) {
      for (int step = 0; step < size(); step++) {
        writer.write(RecordingFormat.line(moment(step).step()));
      }
      writer.finish();
    } catch (IOException e) {
      throw RecordingWriter.failure(file, e);
    }
  }

  /** The program's name, as perl was given it. */
  public String program() {
    return program;
  }

  public synchronized int size() {
    return moments.size();
  }

  synchronized boolean hasPackage(String name, int step) {
    var symbols = packages.get(name);
    return symbols != null && symbols.heading().at(step) != null;
  }

  /** Whether its file ended before the run did. */
  public boolean isCutShort() {
    return cutShort;
  }

  /** Lets the past know a class as the present does, although its package was not recorded. */
  public void noteClass(ClassOutline outline) {
    classes.put(outline.ancestry().get(0), outline);
  }

  public RecordedState state(int step) {
    return new RecordedState(this, step);
  }

  /** The {@link nacre.protocol.data.Expr#slot} of a step's statement; 0 when it is not known. */
  public int statement(int step) {
    return moment(step).statement();
  }

  /** Where the program went back to, if a step was reached in that way. */
  public synchronized Optional<Rewound> rewoundAt(int step) {
    return Optional.ofNullable(arrivals.get(step));
  }

  /** The step at which the program went back past this one, if it ever did. */
  public synchronized OptionalInt undoneAt(int step) {
    return arrivals.tailMap(step, false).entrySet().stream()
        .filter(arrival -> arrival.getValue().to() <= step)
        .mapToInt(Map.Entry::getKey)
        .findFirst();
  }

  /** The steps that led to one, and those that followed it until the program next went back. */
  public synchronized Branch branchAt(int step) {
    Integer arrival = arrivals.floorKey(step);
    if (arrival == null) {
      return new Branch(this);
    } else if (lastBranch == null || !lastBranch.getKey().equals(arrival)) {
      lastBranch = Map.entry(arrival, new Branch(this, arrival));
    }
    Branch branch = lastBranch.getValue();
    branch.extendTo(requireNonNullElse(arrivals.higherKey(arrival), size()));
    return branch;
  }

  /** The latest step before one that had not been undone by then; -1 for none. */
  int ledTo(int step) {
    return rewoundAt(step).map(Rewound::to).orElse(step) - 1;
  }

  /** The frame of a step that has this depth, counted from 1 at the outermost. Its line is 0. */
  public StepSnapshot.@Nullable Level call(int step, int depth) {
    Activation frame = Activation.atDepth(moment(step).stack(), depth);
    return frame == null ? null : frame.call();
  }

  /** What was written before this step, oldest first. */
  public synchronized List<Printed> output(int step) {
    return printed.stream().takeWhile(text -> text.step() <= step).toList();
  }

  /** The program's exit status, once its {@code END} blocks have run. */
  public synchronized Optional<Integer> exitStatus() {
    // What global destruction writes makes one more step.
    return moments.subList(Math.max(0, size() - 2), size()).stream()
        .flatMap(moment -> Optional.ofNullable(moment.step().status()).stream())
        .findFirst();
  }

  /** The text of a source file; none if it was not recorded. */
  public synchronized List<String> lines(String file) {
    return lines(file, size());
  }

  /** Why the program stopped at the first step, if it did. */
  public synchronized StopInfo.@Nullable Reason firstReason() {
    return moment(0).step().reason();
  }

  /** The first step after one at which a reload has given a file another text. */
  public synchronized OptionalInt nextReload(String file, int step) {
    return sources.nextChange(file, step);
  }

  /** The text of a file as it was at a step, which a reload may have changed since. */
  public synchronized List<String> lines(String file, int step) {
    return sources.text(file, step).map(Step.Text::lines).orElse(List.of());
  }

  /** Whether the program stopped at a step. */
  public boolean isStop(int step) {
    return moment(step).step().reason() != null;
  }

  /** Whether a step is at an exception or a warning, follows one, or is after the run's end. */
  public boolean mayShowMistake(int step) {
    Moment at = moment(step);
    return at.step().thrown() != null || at.step().errors() != null || at.stack() == null;
  }

  /** Perl's {@code ${^GLOBAL_PHASE}} at a step. */
  public String phaseAt(int step) {
    return moment(step).phase();
  }

  /** The ids of the values that are new or different since the step before. */
  public List<Long> changedAt(int step) {
    return moment(step).step().values().stream().map(Step.Change::id).toList();
  }

  /** Only a live run knows where its files are. A recording's file has no paths. */
  SourceFile origin(Step.Text text) {
    return new SourceFile(text.file(), paths.get(text.file()), text.library());
  }

  synchronized void notePaths(Collection<Source> live) {
    live.forEach(source -> paths.put(source.origin().file(), source.origin().path()));
  }

  void markCutShort() {
    cutShort = true;
  }

  synchronized Moment moment(int step) {
    return moments.get(step);
  }

  /** Fails with a runtime exception when the step does not follow from those before it. */
  synchronized void append(Step step) {
    Rewound rewound = step.rewound();
    if (rewound != null) {
      Objects.checkFromToIndex(rewound.between() ? 0 : 1, rewound.to(), size());
      arrivals.put(size(), rewound);
    }
    scopes.addAll(step.scopes());
    add(step);
  }

  /** Adds to a branch a step of the whole recording that follows the branch's last. */
  synchronized void appendFrom(Recording whole, int step) {
    add(whole.moment(step).step());
  }

  /**
   * Makes a branch's last step, or a new one after it, what the program was when it had gone back.
   * A value keeps its past, even if the attempt that was undone had freed it.
   */
  synchronized void arriveFrom(Recording whole, int step, Rewound rewound) {
    int index = rewound.between() ? size() : size() - 1;
    Set<Long> touched = new HashSet<>();
    for (int undone = rewound.to(); undone <= step; undone++) {
      Step each = whole.moment(undone).step();
      each.sources().forEach(text -> sources.add(index, text));
      each.packages().forEach(table -> apply(index, table));
      touched.addAll(each.freed());
      each.values().forEach(change -> touched.add(change.id()));
    }
    touched.forEach(id -> values.copy(index, id, whole.values, step));
    Moment now = whole.moment(step);
    Moment first = rewound.between() ? null : moments.remove(index);
    moments.add(
        new Moment(
            first == null ? now.step() : first.step(),
            Activation.renumbered(now.stack(), first == null ? null : first.stack(), index),
            now.specials(),
            now.phase(),
            now.statement()));
  }

  private void add(Step step) {
    int index = moments.size();
    Moment last = index == 0 ? new Moment(step, null, List.of(), "RUN", 0) : moments.get(index - 1);
    step.sources().forEach(text -> sources.add(index, text));
    step.freed().forEach(id -> values.free(index, id));
    step.values().forEach(change -> values.apply(index, change));
    step.packages().forEach(table -> apply(index, table));
    if (step.output() != null) {
      printed.add(new Printed(index, step.output(), false));
    }
    if (step.errors() != null) {
      printed.add(new Printed(index, step.errors(), true));
    }
    moments.add(
        new Moment(
            step,
            stack(index, step, last.stack()),
            requireNonNullElse(step.specials(), last.specials()),
            requireNonNullElse(step.phase(), last.phase()),
            step.statement()));
  }

  private @Nullable Activation stack(int index, Step step, @Nullable Activation before) {
    int depth = step.keep();
    Activation stack = depth == 0 ? null : requireNonNull(Activation.atDepth(before, depth));
    Map<Integer, StepSnapshot.Level> earlier = new HashMap<>();
    for (Activation old = before; old != null && old.depth() > depth; old = old.outer()) {
      earlier.put(old.depth(), old.call());
    }
    for (Step.Call frame : step.frames()) {
      depth++;
      StepSnapshot.Level call =
          frame.call() != null ? frame.call() : requireNonNull(earlier.get(depth));
      List<StepSnapshot.Binding> variables =
          frame.scope() == 0 ? null : scopes.get(frame.scope() - 1).variables();
      stack = new Activation(call, frame.line(), variables, depth, index, stack);
    }
    return stack;
  }

  private void apply(int index, Step.Table table) {
    Symbols symbols =
        packages.computeIfAbsent(
            table.name(), name -> new Symbols(new Versions<>(), new TreeMap<>()));
    symbols.heading().put(index, table);
    for (String name : table.removed()) {
      requireNonNull(symbols.entries().get(name)).put(index, null);
    }
    for (StepSnapshot.Entry entry : table.symbols()) {
      symbols.entries().computeIfAbsent(entry.name(), name -> new Versions<>()).put(index, entry);
    }
  }
}
