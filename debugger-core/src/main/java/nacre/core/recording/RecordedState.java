package nacre.core.recording;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static java.util.Objects.requireNonNullElseGet;
import static nacre.protocol.data.StepSnapshot.listed;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.Stream;
import nacre.core.files.FileNames;
import nacre.protocol.data.ClassOutline;
import nacre.protocol.data.CodeTree;
import nacre.protocol.data.Contents;
import nacre.protocol.data.Context;
import nacre.protocol.data.DebugException;
import nacre.protocol.data.Failure;
import nacre.protocol.data.Frame;
import nacre.protocol.data.Location;
import nacre.protocol.data.PackageSummary;
import nacre.protocol.data.Referent;
import nacre.protocol.data.Returned;
import nacre.protocol.data.Slot;
import nacre.protocol.data.Source;
import nacre.protocol.data.SourceFile;
import nacre.protocol.data.StackPage;
import nacre.protocol.data.StepSnapshot;
import nacre.protocol.data.StopInfo;
import nacre.protocol.data.SubPlace;
import nacre.protocol.data.Symbol;
import nacre.protocol.data.Value;
import nacre.protocol.data.Variable;
import nacre.protocol.message.Inspect;
import org.jspecify.annotations.Nullable;

/** A program at one recorded step. What was left out of the recording is marked as such. */
public final class RecordedState implements StoredState {
  private static final Wording WORDING =
      new Wording(
          "That needs the live program. In the past you can read a variable, or a path such as $o->{k}[0].",
          "The recording has no %s at this step.",
          "recorded");

  private final Recording recording;
  private final RecordedValues values;
  private final CopyValues results = new CopyValues();
  private final int step;
  private final Recording.Moment moment;

  /** A variable of another scope that paths may begin with, as it is at this step. */
  private final @Nullable Variable lent;

  RecordedState(Recording recording, int step) {
    this(recording, step, null);
  }

  RecordedState(Recording recording, int step, @Nullable Variable lent) {
    this.recording = recording;
    this.lent = lent;
    this.step = step;
    moment = recording.moment(step);
    values = new RecordedValues(recording, step);
  }

  /** Where the results of Perl that was run at this step are read. */
  public CopyValues results() {
    return results;
  }

  /** The statement that is about to run; none once the program has finished. */
  public Optional<Location> location() {
    return Optional.ofNullable(moment.stack()).map(Activation::location);
  }

  /** The step, as the stop that it would have been. */
  public StopInfo stop() {
    if (moment.step().failure() != null) {
      return stop(StopInfo.Reason.FAIL, List.of(), null, null);
    }
    StopInfo.Reason reason = moment.step().reason();
    boolean isThrow = reason == StopInfo.Reason.DIE || reason == StopInfo.Reason.WARN;
    return stop(isThrow ? requireNonNull(reason) : StopInfo.Reason.STEP, List.of(), null, null);
  }

  /** What was returned, blessed and destroyed since the step before. */
  public List<StepSnapshot.Event> events() {
    return moment.step().events();
  }

  /** How many more events there were than the recording has. */
  public int eventsLeftOut() {
    return moment.step().eventsLeftOut();
  }

  /** Whether statements that were not recorded may have run since the step before. */
  public boolean followsGap() {
    return moment.step().gap();
  }

  /** What the program wrote to standard error since the step before. */
  public String errors() {
    return requireNonNullElse(moment.step().errors(), "");
  }

  /** The value of a variable or a path such as {@code $o->{k}}, if the recording has it. */
  public Optional<Value> read(int frame, String path) {
    return evaluate(frame, path, Inspect.Evaluate.Mode.PATH).values().stream().findFirst();
  }

  /** The variables and slots of this step, by name and by address. */
  public RecordedPlaces places() {
    return new RecordedPlaces(recording, this, step);
  }

  @Override
  public Optional<Variable> unlisted(String written, String name, String home) {
    return Optional.ofNullable(lent)
        .filter(variable -> variable.name().equals(written))
        .or(() -> places().packageVariable(home, name));
  }

  /** Whether a recorded package looks for its methods in C3 order. */
  public boolean isC3(String packageName) {
    synchronized (recording) {
      Recording.Symbols symbols = recording.packages.get(packageName);
      Step.Table heading = symbols == null ? null : symbols.heading().at(step);
      return heading != null && heading.c3();
    }
  }

  /** The step at which a value was first seen, which tells it from others at its address. */
  public OptionalInt birthOf(long id) {
    ValueHistory.Node node = values.node(id);
    return node == null ? OptionalInt.empty() : OptionalInt.of(node.born());
  }

  @Override
  public StackPage stack(int start, int count) {
    List<Frame> frames = new ArrayList<>();
    Activation frame = Activation.atDepth(moment.stack(), depth() - start);
    for (; frame != null && frames.size() < count; frame = frame.outer()) {
      StepSnapshot.Level call = frame.call();
      frames.add(
          new Frame(
              depth() - frame.depth(),
              call.kind(),
              frame.location(),
              call.context(),
              call.detail(),
              arguments(frame),
              call.called() ? call.argumentCount() : -1,
              call.method(),
              call.library()));
      if (frame.outer() == null && recording.moment(frame.step()).step().deeper()) {
        Location unknown = new Location("(outer frames were not recorded)", 0, "main", null, 0);
        if (frames.size() < count) {
          frames.add(
              new Frame(
                  depth(),
                  Frame.Kind.MAIN,
                  unknown,
                  Context.VOID,
                  null,
                  List.of(),
                  -1,
                  false,
                  true));
        }
      }
    }
    return new StackPage(frames, frame != null);
  }

  @Override
  public List<Variable> lexicals(int index) {
    Activation frame = frame(index);
    if (frame.variables() == null && frame.call().library()) {
      Value why = RecordedValues.unavailable("(the variables of a library were not recorded)");
      return List.of(new Variable("$…", Variable.Scope.MY, 0, why, null, false));
    }
    return listed(frame.variables()).stream().map(this::variable).toList();
  }

  @Override
  public List<Variable> specials(int index) {
    Referent array = argumentArray(index).referent();
    Value value = new Value(Value.Kind.AGGREGATE, "", 0, Set.of(), array);
    Variable arguments = new Variable("@_", Variable.Scope.SPECIAL, array.id(), value, null, false);
    return Stream.concat(Stream.of(arguments), moment.specials().stream().map(this::variable))
        .toList();
  }

  @Override
  public Contents slots(long id, long start, int count, int textLength) {
    return results
        .slots(id, start, count, textLength)
        .orElseGet(() -> RecordedValues.page(contents(id), start, count, textLength));
  }

  @Override
  public Optional<Contents> firstSlots(long id, int count, int textLength) {
    return id < 0 || values.node(id) != null
        ? Optional.of(slots(id, 0, count, textLength))
        : results.slots(id, 0, count, textLength);
  }

  @Override
  public List<PackageSummary> packages() {
    List<PackageSummary> found = new ArrayList<>();
    synchronized (recording) {
      recording.packages.forEach(
          (name, symbols) -> {
            Step.Table heading = symbols.heading().at(step);
            if (heading != null) {
              found.add(new PackageSummary(name, entries(name).size(), heading.file(), false));
            }
          });
    }
    found.add(new PackageSummary("(not recorded)", 0, null, true));
    return found;
  }

  /** A package that was not recorded has one symbol, which says so. */
  @Override
  public List<Symbol> symbols(String packageName) {
    if (!recording.hasPackage(packageName, step)) {
      Value why = RecordedValues.unavailable("(only the user's own packages were recorded)");
      Variable mark = new Variable("$…", Variable.Scope.PACKAGE, 0, why, packageName, false);
      return List.of(new Symbol("…", List.of(mark), null, null, null));
    }
    return entries(packageName).stream()
        .map(
            entry ->
                new Symbol(
                    entry.name(),
                    entry.variables().stream().map(this::variable).toList(),
                    entry.descriptor(),
                    entry.importedFrom(),
                    entry.constant()))
        .toList();
  }

  @Override
  public List<ClassOutline> classes(List<String> names) {
    return names.stream()
        .map(
            name ->
                requireNonNullElseGet(recording.classes.get(name), () -> Ancestry.of(this, name)))
        .toList();
  }

  @Override
  public List<SourceFile> files() {
    synchronized (recording) {
      return recording.sources.texts(step).stream().map(text -> recording.origin(text)).toList();
    }
  }

  @Override
  public Source source(String file) {
    synchronized (recording) {
      SourceHistory sources = recording.sources;
      return sources
          .text(file, step)
          .or(() -> FileNames.find(file, files()).flatMap(it -> sources.text(it.file(), step)))
          .map(text -> new Source(recording.origin(text), text.lines(), text.breakable()))
          .orElseThrow(() -> missing("The source of '" + file + "' was not recorded."));
    }
  }

  @Override
  public List<CodeTree> code(String file) {
    synchronized (recording) {
      return recording.sources.code(file, step);
    }
  }

  @Override
  public List<SubPlace> subs() {
    return packages().stream()
        .flatMap(known -> symbols(known.name()).stream())
        .flatMap(symbol -> symbol.variables().stream())
        .flatMap(variable -> SubPlaces.of(variable).stream())
        .distinct()
        .sorted(Comparator.comparing(SubPlace::name))
        .toList();
  }

  /** The step as a stop that a move through the recording has ended at. */
  public StopInfo stop(
      StopInfo.Reason reason,
      List<Integer> hit,
      @Nullable Returned returned,
      @Nullable String note) {
    Failure failure = moment.step().failure();
    Location nowhere = new Location(recording.program(), 0, "main", null, 0);
    return new StopInfo(
        moment.stack() == null ? StopInfo.Reason.END : reason,
        location().orElse(nowhere),
        moment.phase(),
        hit,
        List.of(),
        returned,
        moment.step().thrown(),
        moment.step().catcher(),
        failure == null ? null : failure.within(depth()),
        note,
        0,
        List.of());
  }

  @Override
  public Wording wording() {
    return WORDING;
  }

  @Override
  public Contents contents(long id) {
    return id < 0 ? argumentArray((int) (-id - 1)) : values.contents(id);
  }

  @Override
  public int depth() {
    return moment.stack() == null ? 0 : moment.stack().depth();
  }

  /** The {@code @_} that a frame sees. It has no address here, so its id is below zero. */
  private Contents argumentArray(int index) {
    Activation frame = frame(index);
    while (frame.outer() != null && !frame.call().called()) {
      frame = frame.outer();
    }
    List<Slot> slots = new ArrayList<>();
    int shifted = Math.max(0, frame.call().shifted());
    arguments(frame).stream()
        .skip(shifted)
        .forEach(value -> slots.add(new Slot(Slot.Role.INDEX, "" + slots.size(), value)));
    int size = Math.max(0, frame.call().argumentCount() - shifted);
    Referent array =
        new Referent(-index - 1L, "ARRAY", null, size, null, null, null, null, null, Set.of());
    return RecordedValues.withLeftOut(array, slots, Math.max(0, size - slots.size()));
  }

  private List<Value> arguments(Activation frame) {
    List<Value> passed = new ArrayList<>();
    for (StepSnapshot.Held held : frame.call().arguments()) {
      boolean isGone =
          held.value() == null && birthOf(held.address()).orElse(step + 1) > frame.step();
      passed.add(isGone ? RecordedValues.unavailable("(freed)") : values.value(held));
    }
    return passed;
  }

  Variable variable(StepSnapshot.Binding binding) {
    StepSnapshot.Held held = binding.held();
    if (held == null && binding.home() != null) {
      held =
          entries(binding.home()).stream()
              .flatMap(entry -> entry.variables().stream())
              .filter(global -> global.name().equals(binding.name()))
              .flatMap(global -> Stream.ofNullable(global.held()))
              .findFirst()
              .orElse(null);
    }
    return new Variable(
        binding.name(),
        binding.scope(),
        held == null ? 0 : held.address(),
        held == null ? RecordedValues.UNDEF : values.value(held),
        binding.home(),
        binding.shadowed());
  }

  private List<StepSnapshot.Entry> entries(String packageName) {
    synchronized (recording) {
      return Stream.ofNullable(recording.packages.get(packageName))
          .flatMap(symbols -> symbols.entries().values().stream())
          .flatMap(versions -> Stream.ofNullable(versions.at(step)))
          .toList();
    }
  }

  private Activation frame(int index) {
    Activation frame = Activation.atDepth(moment.stack(), depth() - index);
    if (frame == null) {
      throw missing("There is no frame " + index + " in the recording.");
    }
    return frame;
  }

  private static DebugException missing(String message) {
    return new DebugException(DebugException.Code.NOT_FOUND, message);
  }
}
