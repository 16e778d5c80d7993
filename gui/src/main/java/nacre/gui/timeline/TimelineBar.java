package nacre.gui.timeline;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Locale;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import javafx.beans.property.BooleanProperty;
import javafx.beans.property.SimpleBooleanProperty;
import javafx.css.PseudoClass;
import javafx.scene.control.Label;
import javafx.scene.control.Slider;
import javafx.scene.layout.HBox;
import javafx.scene.layout.Priority;
import nacre.core.explain.Explanation;
import nacre.core.replay.RewindNote;
import nacre.core.replay.Stride;
import nacre.core.selection.RecordingSwitch;
import nacre.core.selection.Selection;
import nacre.core.selection.Timeline;
import nacre.core.session.SessionEvent;
import nacre.core.session.Status;
import nacre.core.state.ProgramState;
import nacre.core.value.PerlText;
import nacre.gui.action.Action;
import nacre.gui.action.Actions;
import nacre.gui.pane.Controls;
import nacre.gui.pane.GoingBack;
import nacre.gui.pane.PaneHost;
import nacre.gui.pane.PaneReader;
import nacre.gui.workbench.Workbench;
import org.jspecify.annotations.Nullable;
import org.kordamp.ikonli.codicons.Codicons;

/** The strip that moves through recorded steps, marks the past, and explains the step on show. */
public final class TimelineBar extends HBox {
  private static final PseudoClass PAST = PseudoClass.getPseudoClass("past");

  private final Workbench bench;
  private final PaneHost host;
  private final PaneReader reader;
  private final Slider slider = new Slider(0, 1, 0);
  private final CheckpointMarks marks = new CheckpointMarks(slider);
  private final Label position = Controls.label("", "timeline-position");
  private final Label explanation = Controls.label("", "explanation");
  private final BooleanProperty canGoBack = new SimpleBooleanProperty();
  private final BooleanProperty canGoForward = new SimpleBooleanProperty();
  private final BooleanProperty canRewind = new SimpleBooleanProperty();
  private final BooleanProperty canRetry = new SimpleBooleanProperty();
  private final BooleanProperty isLive = new SimpleBooleanProperty();
  private final BooleanProperty canRecord = new SimpleBooleanProperty();
  private final BooleanProperty records = new SimpleBooleanProperty();

  /** Where the slider was dragged to last. Moves that it has overtaken are skipped. */
  private final AtomicInteger wanted = new AtomicInteger(-1);

  private boolean following;
  private @Nullable LessonBanner lesson;
  private Explanation latest = Explanation.NONE;

  private TimelineBar(Workbench bench) {
    this.bench = bench;
    host = bench.host();
    reader = host.newReader();
    setId("timeline");
    getStyleClass().add("timeline");
    managedProperty().bind(visibleProperty());
    visibleProperty().bind(bench.hasProgram());
    slider.setId("timeline-slider");
    slider.setAccessibleText("Recorded steps");
    slider.setBlockIncrement(1);
    slider.disableProperty().bind(canGoBack.or(canGoForward).not());
    slider.valueProperty().addListener((property, before, now) -> dragged(now.doubleValue()));
    position.setMinWidth(USE_PREF_SIZE);
    explanation.setId("explanation");
    explanation.setWrapText(true);
    explanation.setMaxWidth(Double.MAX_VALUE);
    explanation.setPrefWidth(0);
    Controls.explainOnHover(explanation, explanation::getAccessibleHelp);
    setHgrow(explanation, Priority.ALWAYS);
    host.onRefresh(this::refresh);
    host.events()
        .listen(
            event -> {
              if (event instanceof SessionEvent.SettingsChanged) {
                showPosition();
              }
            });
  }

  /** Adds the strip, and all else that the window has for recordings and lessons. */
  public static void install(Workbench bench) {
    TimelineBar bar = new TimelineBar(bench);
    bar.addActions();
    bench.addStrip(bar);
    RecordingFiles.install(bench);
    bar.lesson = LessonBanner.install(bench, bar::showExplanation);
    MistakesBanner.install(bench, bar.lesson.allowsCause());
  }

  private void addActions() {
    Action record =
        new Action(
                "record",
                "Record Every Statement",
                "Keep each statement of your own code from here on, and not only the stops.",
                this::switchRecording)
            .icon(Codicons.RECORD)
            .checkedWhen(records)
            .enabledWhen(canRecord);
    Action[] moves = {
      backward("run-back", "Run Back", "to a breakpoint, or to the first step", Stride.BREAKPOINT)
          .keys("Shortcut+F7")
          .icon(Codicons.DEBUG_REVERSE_CONTINUE),
      backward("step-back-over", "Step Back Over", "one step, over calls", Stride.OVER)
          .keys("Shift+F7")
          .icon(Codicons.DEBUG_STEP_BACK),
      backward("step-back", "Step Back", "one step", Stride.STATEMENT)
          .keys("F7")
          .icon(Codicons.CHEVRON_LEFT),
      new Action(
              "step-forward",
              "Step Forward",
              "Show the next recorded step.",
              () -> travel(timeline -> timeline.forward(Stride.STATEMENT)))
          .keys("F8")
          .icon(Codicons.CHEVRON_RIGHT)
          .enabledWhen(canGoForward),
      new Action(
              "to-present",
              "Go to the Last Step",
              "Leave the past, or go to the end of a recording.",
              () -> travel(timeline -> timeline.goTo(Integer.MAX_VALUE)))
          .keys("Shift+F8")
          .icon(Codicons.ARROW_RIGHT)
          .enabledWhen(canGoForward)
    };
    bench.actions().add(Actions.Heading.GO, moves);
    Action rewind = rewindAction();
    Action retry = retryAction();
    bench.actions().add(Actions.Heading.RUN, rewind, retry, record);
    getChildren()
        .addAll(
            record.button(),
            moves[0].button(),
            moves[1].button(),
            moves[2].button(),
            marks,
            moves[3].button(),
            moves[4].button(),
            rewind.button(),
            retry.button(),
            position,
            explanation);
    lookupAll(".button").forEach(button -> button.setFocusTraversable(false));
  }

  private Action rewindAction() {
    return new Action(
            "rewind",
            "Rewind",
            "Make the program as it was at the marked step on show, or at the last stop, and go on from there.",
            () -> GoingBack.rewind(host, this))
        .keys("Shortcut+F8")
        .icon(Codicons.DISCARD)
        .enabledWhen(canRewind);
  }

  private Action retryAction() {
    return new Action(
            "retry",
            "Retry This Call",
            "Make the program as it was when the selected frame's sub was called.",
            () -> GoingBack.retry(host, this))
        .keys("Shortcut+Shift+F8")
        .icon(Codicons.DEBUG_RESTART_FRAME)
        .enabledWhen(canRetry);
  }

  private Action backward(String id, String name, String howFar, Stride stride) {
    return new Action(
            id,
            name,
            "Go back " + howFar + ". Nothing runs again.",
            () -> travel(timeline -> timeline.back(stride)))
        .enabledWhen(canGoBack);
  }

  private void travel(Consumer<Timeline> move) {
    host.act(selection -> selection.timeline().ifPresent(move));
  }

  private void switchRecording() {
    boolean on = !records.get();
    host.act(selection -> RecordingSwitch.turn(selection, on));
  }

  private void dragged(double value) {
    if (!following && wanted.getAndSet((int) Math.round(value)) < 0) {
      travel(
          timeline -> {
            int step = wanted.getAndSet(-1);
            if (step != timeline.position()) {
              timeline.goTo(step);
            }
          });
    }
  }

  private void refresh() {
    showPosition();
    if (host.session().get().isEmpty()) {
      explain(Explanation.NONE);
    } else {
      ProgramState state = host.state();
      reader.read(
          selection -> Explanation.of(selection, () -> state),
          this::explain,
          failure -> explain(Explanation.NONE));
    }
  }

  private void explain(Explanation found) {
    latest = found;
    showExplanation();
  }

  private void showExplanation() {
    Explanation found = lesson == null ? latest : lesson.allowed(latest, isAtMistake());
    String events = String.join(". ", found.events());
    String text = found.sentence().isEmpty() ? events : found.sentence();
    String note = rewindNote();
    explanation.setText(PerlText.oneLine((note + " " + text).strip().replace("`", ""), 1000));
    explanation.setAccessibleHelp(
        PerlText.printable(
                (note + "\n" + found.sentence() + "\n" + String.join("\n", found.events())).strip())
            .replace("`", ""));
  }

  private String rewindNote() {
    return host.selection()
        .filter(selection -> !(selection.status() instanceof Status.Running))
        .flatMap(Selection::timeline)
        .filter(Timeline::coversTarget)
        .flatMap(timeline -> RewindNote.at(timeline.recording(), timeline.position()))
        .orElse("");
  }

  /** Whether the explanation may be that of an error, of a warning, or of the whole run. */
  private boolean isAtMistake() {
    Selection selection = host.selection().orElse(null);
    if (selection == null || !(selection.status() instanceof Status.Stopped stopped)) {
      return true;
    }
    return selection
        .timeline()
        .filter(timeline -> timeline.position() >= 0)
        .filter(timeline -> timeline.position() < timeline.recording().size())
        .map(timeline -> timeline.recording().mayShowMistake(timeline.position()))
        .orElse(stopped.info().thrown() != null);
  }

  private void showPosition() {
    Selection selection = host.selection().orElse(null);
    Timeline timeline = selection == null ? null : selection.timeline().orElse(null);
    int size = timeline == null ? 0 : timeline.recording().size();
    int step = timeline == null ? -1 : timeline.position();
    boolean rests = !(host.status().get() instanceof Status.Running);
    boolean isPast = timeline != null && timeline.isPast();
    isLive.set(timeline != null && timeline.hasPresent());
    canRecord.set(selection != null && RecordingSwitch.exists(selection));
    records.set(canRecord.get() && RecordingSwitch.isOn(requireNonNull(selection)));
    canGoBack.set(rests && step > 0);
    canGoForward.set(isPast && (isLive.get() || step < size - 1));
    List<Integer> marked = timeline == null ? List.of() : timeline.liveSteps();
    boolean isStopped =
        host.status().get() instanceof Status.Stopped
            && selection != null
            && !selection.session().origin().isFile();
    canRewind.set(isStopped && (!isPast || marked.contains(step)));
    canRetry.set(isStopped && !isPast && host.hasFrames());
    pseudoClassStateChanged(PAST, isPast);
    String count = String.format(Locale.ROOT, "step %,d of %,d", step + 1, size);
    position.setText(
        size == 0 || !rests
            ? ""
            : (!isLive.get() ? "Recorded " : isPast ? "In the past: " : "Now: ") + count);
    if (!slider.isValueChanging() && wanted.get() < 0) {
      following = true;
      slider.setMax(Math.max(1, size - 1));
      slider.setValue(size < 2 ? 1 : step);
      following = false;
    }
    marks.show(marked);
  }
}
