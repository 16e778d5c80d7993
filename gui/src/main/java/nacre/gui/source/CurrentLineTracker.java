package nacre.gui.source;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import nacre.core.presentation.TopicVariable;
import nacre.core.selection.LastStatement;
import nacre.core.selection.Selection;
import nacre.core.state.ProgramState;
import nacre.core.summary.InlineValues;
import nacre.core.summary.Previews;
import nacre.core.value.PerlText;
import nacre.gui.pane.CompileError;
import nacre.gui.pane.PaneHost;
import nacre.gui.pane.PaneReader;
import nacre.gui.pane.SourceLine;
import nacre.protocol.data.Location;
import nacre.protocol.data.StopInfo;
import org.jspecify.annotations.Nullable;

/** Keeps the chosen frame's statement marked and in view, with its values and any problem. */
final class CurrentLineTracker {
  private static final int FRAMES_SEARCHED = 1000;

  private final PaneHost host;
  private final SourcePane pane;
  private final Documents documents;
  private final PaneReader reader;
  private final PaneReader stackReader;
  private @Nullable Location frame;
  private String followed = "";
  private String complained = "";
  private boolean reading;

  /** Where the caret was last put, and at which stop. */
  private Optional<PlaceHistory.Place> revealed = Optional.empty();

  private long revealedAt;
  private long tidiedAt;

  private record View(
      Location location,
      int justRun,
      Document document,
      Map<Integer, String> values,
      String thrown) {}

  CurrentLineTracker(PaneHost host, SourcePane pane, Documents documents) {
    this.host = host;
    this.pane = pane;
    this.documents = documents;
    this.reader = host.newReader();
    this.stackReader = host.newReader();
    host.onRefresh(this::follow);
    host.session().addListener((property, before, now) -> revealed = Optional.empty());
    host.compileErrors().listen(this::reportProblem);
  }

  /** The chosen frame's statement, while there is one. */
  Optional<Location> frame() {
    return Optional.ofNullable(frame);
  }

  private void follow() {
    StopInfo stop = host.hasFrames() ? host.stop().orElse(null) : null;
    if (stop == null) {
      reader.cancel();
      if (frame != null) {
        frame = null;
        pane.all().forEach(this::unmark);
      }
      return;
    }
    int index = host.selectedFrame().get();
    // A reload can give a stop another place.
    String moment = host.stopCount() + "/" + index + "/" + stop.location().file();
    // Under a key that is held down, stops outrun their reads. The arrow then moves at once.
    boolean outrun = reading;
    reading = true;
    pane.front()
        .get()
        .filter(tab -> outrun && index == 0 && tab.document().name().equals(stop.location().file()))
        .ifPresent(
            tab ->
                mark(
                    new View(stop.location(), 0, tab.document(), tab.editor().marks().values, ""),
                    moment));
    ProgramState state = host.state();
    Previews previews = host.previews();
    reader.read(
        selection -> view(selection, state, previews, stop, index),
        view -> {
          reading = false;
          mark(view, moment);
          closeUnusedTexts(state);
          if (index == 0 && !moment.equals(complained)) {
            complained = moment;
            reportProblem(CompileError.at(stop));
          }
        },
        failure -> {
          pane.all().forEach(this::unmark);
          host.report(failure);
        });
  }

  /** Once at each stop, closes the texts from before a reload that no frame runs. */
  private void closeUnusedTexts(ProgramState state) {
    List<SourceTab> old = pane.superseded();
    long stop = host.stopCount();
    if (old.isEmpty() || tidiedAt == stop) {
      tidiedAt = stop;
      return;
    }
    stackReader.read(
        selection -> state.stack(0, FRAMES_SEARCHED),
        stack -> {
          tidiedAt = stop;
          List<String> running =
              stack.frames().stream().map(each -> each.location().file()).toList();
          old.stream()
              .filter(tab -> !stack.more() && !running.contains(tab.document().name()))
              .forEach(pane::close);
        });
  }

  private View view(
      Selection selection, ProgramState state, Previews previews, StopInfo stop, int index) {
    Location location =
        index == 0 ? stop.location() : state.stack(index, 1).frames().get(0).location();
    Document document = documents.load(selection, location.file());
    return new View(
        location,
        LastStatement.of(selection)
            .filter(last -> index == 0 && last.file().equals(location.file()))
            .map(Location::line)
            .orElse(0),
        document,
        InlineValues.of(
            document.base().listing(),
            location.line(),
            state,
            index,
            TopicVariable.inUse(stop, state, index),
            previews),
        ExceptionLabel.describe(state, previews, stop));
  }

  /** Back returns to a place that the user went to, or to another frame, but not through steps. */
  private void mark(View view, String moment) {
    boolean news = !moment.equals(followed);
    followed = moment;
    if (!news) {
      draw(view, false);
      return;
    }
    PlaceHistory history = pane.history();
    boolean wandered =
        revealed.filter(last -> history.here().filter(last::isOnLineOf).isEmpty()).isPresent();
    if (wandered || revealedAt == host.stopCount()) {
      history.jump(() -> draw(view, true));
    } else {
      draw(view, true);
    }
    revealed = history.here();
    revealedAt = host.stopCount();
  }

  private void draw(View view, boolean news) {
    frame = view.location();
    Optional<SourceTab> found =
        news ? Optional.of(pane.bringForward(view.document())) : pane.tabOf(view.document());
    pane.all().stream().filter(other -> !found.equals(Optional.of(other))).forEach(this::unmark);
    found.ifPresent(
        tab -> {
          tab.show(view.document());
          EditorMarks marks = tab.editor().marks();
          marks.current = view.location().line();
          marks.justRun = view.justRun();
          marks.innermost = host.selectedFrame().get() == 0;
          marks.values = view.values();
          marks.problems =
              view.thrown().isEmpty() ? Map.of() : Map.of(marks.current, view.thrown());
          tab.viewport()
              .change(
                  () -> {
                    if (news) {
                      tab.editor().reveal(marks.lines.after(marks.current));
                    }
                    tab.editor().redraw();
                  });
        });
  }

  private void unmark(SourceTab tab) {
    EditorMarks marks = tab.editor().marks();
    if (marks.current != 0) {
      marks.current = 0;
      marks.justRun = 0;
      marks.values = Map.of();
      marks.problems = Map.of();
      tab.editor().redraw();
    }
  }

  private void reportProblem(List<CompileError> compileErrors) {
    if (compileErrors.isEmpty()) {
      return;
    }
    SourceLine first = compileErrors.get(0).place();
    Map<Integer, String> problems = new HashMap<>();
    compileErrors.stream()
        .filter(compileError -> compileError.place().file().equals(first.file()))
        .forEach(
            compileError ->
                problems.putIfAbsent(
                    compileError.place().line(), PerlText.oneLine(compileError.message(), 500)));
    pane.open(
        first,
        tab -> {
          tab.editor().marks().problems = problems;
          tab.editor().redraw();
          tab.editor().requestFocus();
        });
  }
}
