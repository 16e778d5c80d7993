package nacre.gui.source;

import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import nacre.core.classes.MethodResolution;
import nacre.core.files.LineMap;
import nacre.core.heap.Heap;
import nacre.core.heap.MethodLookup;
import nacre.core.heap.MethodSource;
import nacre.core.selection.Selection;
import nacre.core.session.Status;
import nacre.core.session.Stop;
import nacre.core.syntax.Outline;
import nacre.gui.pane.SourceLine;
import nacre.gui.value.TreeRow;
import nacre.protocol.data.DebugException;
import nacre.protocol.data.Frame;
import nacre.protocol.data.Referent;
import nacre.protocol.data.StopInfo;
import nacre.protocol.data.Value;
import org.jspecify.annotations.Nullable;

/** Finds what a call would run in the stopped program, by reading alone and off the UI thread. */
final class LiveMethod {
  private static final int MOST_FRAMES = 40;

  private final MethodCall call;
  private final String file;
  private final LexedText listing;
  private final LineMap lines;

  /**
   * What the program has to say about a call.
   *
   * @param place none if there is no Perl to go to
   * @param remark what else the user should know; may be empty
   */
  record Answer(Optional<SourceLine> place, String remark) {}

  /** Takes what it needs from the tab, on the UI thread. */
  LiveMethod(MethodCall call, SourceTab tab) {
    this.call = call;
    this.file = tab.document().name();
    this.listing = tab.editor().listing();
    this.lines = tab.editor().marks().lines;
  }

  /** None when the program cannot tell: it is not stopped, or has no such object or class yet. */
  Optional<Answer> find(Selection selection) {
    try {
      return lookUp(selection);
    } catch (DebugException movedOn) {
      return Optional.empty();
    }
  }

  private Optional<Answer> lookUp(Selection selection) {
    if (!(selection.status() instanceof Status.Stopped at)
        || !at.stop().can(Stop.Capability.QUERY)) {
      return Optional.empty();
    }
    Stop stop = at.stop();
    Heap heap = Heap.of(stop);
    boolean variable = call.invocant().startsWith("$");
    Optional<String> live =
        variable
            ? frameInScope(selection, stop).flatMap(frame -> classOfInvocant(selection, frame))
            : Optional.of(call.invocant())
                .filter(name -> !name.isEmpty() && heap.hierarchy(name, 0).subject().exists());
    if (call.isNextMethod()) {
      return next(stop, live);
    }
    if (live.isEmpty() && !call.method().contains("::")) {
      return Optional.empty();
    }
    MethodLookup lookup = heap.lookUp(live.orElse(""), call.method(), call.packageName());
    return lookup
        .found()
        .map(
            step ->
                answer(
                    stop,
                    step.className(),
                    step.method(),
                    step.method().equals("AUTOLOAD") ? lookup.verdict() : ""))
        .or(
            () ->
                live.filter(name -> variable && heap.hierarchy(name, 0).subject().exists())
                    .map(name -> new Answer(Optional.empty(), name + ": " + lookup.verdict())));
  }

  /** With no live class, the order of the call's own package is a guess, and is said to be one. */
  private Optional<Answer> next(Stop stop, Optional<String> live) {
    String caller = call.packageName();
    String remark =
        live.isPresent()
            ? ""
            : "With no live object, this is the next after "
                + caller
                + " in its own order. The object's class may put another first.";
    return MethodResolution.at(stop)
        .findNext(live.orElse(caller), caller, call.sub())
        .map(owner -> answer(stop, owner, call.sub(), remark))
        .or(
            () ->
                live.map(
                    name ->
                        new Answer(
                            Optional.empty(),
                            name + " has no " + call.sub() + " after that of " + caller + ".")));
  }

  private static Answer answer(Stop stop, String owner, String method, String remark) {
    List<MethodSource.Place> places = new MethodSource(stop, owner, method).places();
    if (places.isEmpty()) {
      return new Answer(
          Optional.empty(),
          "No line of Perl was found for "
              + owner
              + "::"
              + method
              + ", which is generated or written in C.");
    }
    String others =
        places.stream()
            .skip(1)
            .map(place -> place.kind() + " at " + lineOf(place).brief())
            .collect(Collectors.joining(", "));
    return new Answer(
        Optional.of(lineOf(places.get(0))),
        others.isEmpty()
            ? remark
            : (remark + " A call of " + method + " also runs: " + others + ".").strip());
  }

  private static SourceLine lineOf(MethodSource.Place place) {
    return new SourceLine(place.file(), place.line());
  }

  /** The chosen frame, or else the innermost, in which the variables mean what they do here. */
  private Optional<Integer> frameInScope(Selection selection, Stop stop) {
    if (stop.info().reason() == StopInfo.Reason.END || call.mentions().isEmpty()) {
      return Optional.empty();
    }
    return Stream.concat(
            stop.state().stack(selection.frame(), 1).frames().stream(),
            stop.state().stack(0, MOST_FRAMES).frames().stream())
        .filter(frame -> frame.location().file().equals(file))
        .filter(frame -> call.mentions().stream().allMatch(each -> holdsItsValue(each, frame)))
        .map(Frame::index)
        .findFirst();
  }

  /** A topic is global, so any call that an outer frame has made may have bound it anew. */
  private boolean holdsItsValue(Outline.Mention mention, Frame frame) {
    Outline outline = listing.outline();
    int statement = listing.statementOf(lines.after(frame.location().line()));
    return outline.meansTheSameAt(mention, statement)
        && (!outline.isTopic(mention)
            || (frame.index() == 0 && outline.isBoundTheSameAt(mention, statement)));
  }

  /** An attribute's accessor on the way is not called: its slot is read. */
  private Optional<String> classOfInvocant(Selection selection, int frame) {
    StringBuilder path = new StringBuilder();
    Matcher accessor = MethodCall.ACCESSOR.matcher(call.invocant());
    while (accessor.find()) {
      accessor.appendReplacement(path, "");
      String name = accessor.group(1);
      if (classAt(selection, frame, path.toString())
          .flatMap(owner -> Heap.of(selection.stop()).lookUp(owner, name, "").found())
          .filter(
              step -> new MethodSource(selection.stop(), step.className(), name).isPlainAccessor())
          .isEmpty()) {
        return Optional.empty();
      }
      path.append("->{").append(name).append('}');
    }
    return classAt(selection, frame, accessor.appendTail(path).toString());
  }

  private Optional<String> classAt(Selection selection, int frame, String path) {
    return new ExpressionAtCaret(path, call.mentions())
        .read(selection, frame)
        .map(TreeRow::value)
        .map(LiveMethod::classOf);
  }

  private static @Nullable String classOf(Value value) {
    Referent target = value.target();
    if (value.kind() == Value.Kind.REFERENCE && target != null) {
      return target.className();
    }
    boolean name = value.kind() == Value.Kind.STRING && value.text().matches("[A-Za-z_][\\w:]*");
    return name ? value.text() : null;
  }
}
