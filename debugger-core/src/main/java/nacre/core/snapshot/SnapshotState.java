package nacre.core.snapshot;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import nacre.core.files.FileNames;
import nacre.core.recording.StoredState;
import nacre.protocol.data.ClassOutline;
import nacre.protocol.data.CodeTree;
import nacre.protocol.data.Contents;
import nacre.protocol.data.Context;
import nacre.protocol.data.DebugException;
import nacre.protocol.data.Frame;
import nacre.protocol.data.Location;
import nacre.protocol.data.PackageSummary;
import nacre.protocol.data.Referent;
import nacre.protocol.data.Slot;
import nacre.protocol.data.Source;
import nacre.protocol.data.SourceFile;
import nacre.protocol.data.StackPage;
import nacre.protocol.data.SubPlace;
import nacre.protocol.data.Symbol;
import nacre.protocol.data.Value;
import nacre.protocol.data.Variable;
import nacre.protocol.heap.ClassFacts;
import nacre.protocol.message.HeapQuery;

/** A program as a snapshot has it. */
final class SnapshotState implements StoredState {
  private static final Wording WORDING =
      new Wording(
          "That needs a live program. In a snapshot you can read a variable, or a path such as $o->{k}[0].",
          "The snapshot has no %s in this frame.",
          "saved");

  final Snapshot file;
  final SavedValues values;

  private final List<Long> numbered = new ArrayList<>();
  private final Map<Long, Long> numbers = new HashMap<>();

  SnapshotState(Snapshot file) {
    this.file = file;
    values = new SavedValues(file);
  }

  static DebugException missing(String message) {
    return new DebugException(DebugException.Code.NOT_FOUND, message);
  }

  /** Values are numbered as the user comes to see them, as in a live program. */
  synchronized long numberOf(long id) {
    return numbers.computeIfAbsent(
        id,
        absent -> {
          numbered.add(id);
          return (long) numbered.size();
        });
  }

  @Override
  public synchronized Optional<Referent> numbered(long number) {
    return number < 1 || number > numbered.size()
        ? Optional.empty()
        : values.referent(numbered.get((int) number - 1));
  }

  @Override
  public Optional<Referent> scalar(long owner, Slot.Role role, String name) {
    return role == Slot.Role.TARGET
        ? values.referent(owner)
        : file.list("links", owner, HeapQuery.Edge.class).stream()
            .filter(edge -> edge.variable() && edge.role() == role && edge.name().equals(name))
            .findFirst()
            .flatMap(edge -> values.referent(edge.to()));
  }

  @Override
  public Wording wording() {
    return WORDING;
  }

  @Override
  public int depth() {
    return file.moment().frames();
  }

  @Override
  public Contents contents(long id) {
    return slots(id, 0, Integer.MAX_VALUE, Integer.MAX_VALUE);
  }

  @Override
  public Value whole(Variable variable) {
    return variable.value().isTruncated() && file.value(variable.address()).isPresent()
        ? contents(variable.address()).slots().stream()
            .map(Slot::value)
            .findFirst()
            .orElse(variable.value())
        : variable.value();
  }

  @Override
  public StackPage stack(int start, int count) {
    int all = depth() + (file.moment().deeper() ? 1 : 0);
    int end = (int) Math.min(all, (long) start + count);
    return new StackPage(
        IntStream.range(Math.max(0, start), end).mapToObj(this::frame).toList(), end < all);
  }

  @Override
  public List<Variable> lexicals(int frame) {
    return ofFrame("lexicals", frame);
  }

  @Override
  public List<Variable> specials(int frame) {
    return ofFrame("specials", frame);
  }

  @Override
  public Contents slots(long id, long start, int count, int textLength) {
    return values.contents(values.required(id), start, count, textLength);
  }

  @Override
  public Optional<Contents> firstSlots(long id, int count, int textLength) {
    return file.value(id).map(value -> values.contents(value, 0, count, textLength));
  }

  @Override
  public List<PackageSummary> packages() {
    return file.list("packages", "", PackageSummary.class);
  }

  @Override
  public List<Symbol> symbols(String packageName) {
    return file.list("symbols", plainName(packageName), Symbol.class);
  }

  @Override
  public List<ClassOutline> classes(List<String> names) {
    return names.stream()
        .map(this::savedClass)
        .map(saved -> new ClassOutline(saved.ancestry(), saved.facts().library()))
        .toList();
  }

  /**
   * A path is of the machine that the program ran on, and the file there may have changed since.
   */
  @Override
  public List<SourceFile> files() {
    return file.list("files", "", SourceFile.class).stream()
        .map(SnapshotState::withoutPath)
        .toList();
  }

  @Override
  public Source source(String name) {
    return file.find("source", name, Source.class)
        .or(
            () ->
                FileNames.find(
                        name.matches("\\w+(::\\w+)+") ? name.replace("::", "/") + ".pm" : name,
                        file.list("files", "", SourceFile.class))
                    .flatMap(found -> file.find("source", found.file(), Source.class)))
        .map(saved -> new Source(withoutPath(saved.origin()), saved.lines(), saved.breakable()))
        .orElseThrow(() -> missing("The snapshot has no source of '" + name + "'."));
  }

  @Override
  public List<CodeTree> code(String name) {
    return file.list("code", name, CodeTree.class);
  }

  @Override
  public List<SubPlace> subs() {
    return file.list("subs", "", SubPlace.class);
  }

  /** A name that no package has is a class with nothing in it. */
  SnapshotFormat.SavedClass savedClass(String name) {
    return file.find("class", plainName(name), SnapshotFormat.SavedClass.class)
        .orElseGet(
            () ->
                new SnapshotFormat.SavedClass(
                    new ClassFacts(
                        name, false, false, List.of(), null, null, List.of(), null, List.of(),
                        List.of()),
                    List.of(name),
                    "dfs",
                    List.of(name),
                    List.of()));
  }

  private static String plainName(String packageName) {
    return packageName.replaceFirst("^(?:::|main::)++(?=.)", "");
  }

  private static SourceFile withoutPath(SourceFile saved) {
    return new SourceFile(saved.file(), null, saved.library());
  }

  private Frame frame(int index) {
    if (index < depth()) {
      return file.find("frame", index, Frame.class)
          .filter(frame -> frame.index() == index)
          .orElseThrow(file::damaged);
    }
    Location unknown = new Location("(outer frames were not saved)", 0, "main", null, 0);
    return new Frame(
        index, Frame.Kind.MAIN, unknown, Context.VOID, null, List.of(), -1, false, true);
  }

  private List<Variable> ofFrame(String kind, int frame) {
    return file.findList(kind, frame, Variable.class)
        .orElseThrow(() -> missing("The snapshot has no variables of frame " + frame + "."));
  }
}
