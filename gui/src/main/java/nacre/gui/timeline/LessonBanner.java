package nacre.gui.timeline;

import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import javafx.application.Platform;
import javafx.beans.property.BooleanProperty;
import javafx.beans.property.ReadOnlyBooleanProperty;
import javafx.beans.property.SimpleBooleanProperty;
import javafx.css.PseudoClass;
import javafx.scene.control.Button;
import javafx.scene.control.ButtonBase;
import javafx.scene.control.Label;
import javafx.scene.control.ToggleButton;
import javafx.scene.layout.HBox;
import javafx.scene.layout.Priority;
import javafx.scene.layout.VBox;
import nacre.core.explain.Explanation;
import nacre.core.explain.Lesson;
import nacre.core.recording.Recording;
import nacre.core.selection.Selection;
import nacre.core.selection.Timeline;
import nacre.core.session.Session;
import nacre.core.value.PerlText;
import nacre.gui.file.TextFile;
import nacre.gui.pane.Controls;
import nacre.gui.program.PreferenceStore;
import nacre.gui.workbench.Workbench;
import nacre.protocol.data.Motion;
import nacre.protocol.data.Setting;
import nacre.protocol.data.Site;
import org.jspecify.annotations.Nullable;
import org.kordamp.ikonli.codicons.Codicons;
import org.kordamp.ikonli.javafx.FontIcon;

/**
 * Records a program that is a lesson, asks its question, and leads to its stop. The hint and the
 * answer are shown on request, here and in the source.
 */
final class LessonBanner extends VBox {
  private static final PseudoClass HINT_HIDDEN = PseudoClass.getPseudoClass("hint-hidden");
  private static final PseudoClass ANSWER_HIDDEN = PseudoClass.getPseudoClass("answer-hidden");

  private final Workbench bench;
  private final Runnable onChange;
  private final BooleanProperty allowsCause = new SimpleBooleanProperty(true);
  private volatile @Nullable Session prepared;
  private @Nullable Lesson lesson;
  private boolean showsHint;
  private boolean showsAnswer;

  private LessonBanner(Workbench bench, Runnable onChange) {
    this.bench = bench;
    this.onChange = onChange;
    setId("lesson");
    getStyleClass().add("lesson");
    managedProperty().bind(visibleProperty());
    setVisible(false);
  }

  /** The listener is told when {@link #allowed} may give something else. */
  static LessonBanner install(Workbench bench, Runnable onChange) {
    LessonBanner banner = new LessonBanner(bench, onChange);
    bench.addStrip(banner);
    bench.host().session().addListener((property, before, now) -> banner.forget());
    bench.runner().preparations().listen(banner::prepare);
    bench.runner().runs().listen(banner::askOfRecording);
    return banner;
  }

  /** False while the student is still to find a bug. */
  ReadOnlyBooleanProperty allowsCause() {
    return allowsCause;
  }

  /** As much of an explanation as does not give away the bug that is to be found. */
  Explanation allowed(Explanation explanation, boolean isOfMistake) {
    return allowsCause.get() || (showsHint && !isOfMistake)
        ? explanation
        : new Explanation("", explanation.events());
  }

  private void prepare(Session session) {
    Lesson found =
        PreferenceStore.programOf(session.origin())
            .flatMap(TextFile::find)
            .flatMap(file -> Lesson.in(file.lines()))
            .orElse(null);
    if (found != null) {
      if (!session.equals(prepared)) {
        session.configure(session.settings().with(Setting.RECORD, Recording.STATEMENTS));
      }
      Site stop = Site.line(session.origin().program().orElseThrow(), found.line());
      Platform.runLater(() -> ask(found, stop));
    } else {
      Platform.runLater(this::forget);
    }
    prepared = session;
  }

  private void askOfRecording(Session session) {
    Optional<Recording> opened =
        bench
            .host()
            .selection()
            .filter(selection -> session.origin().isFile())
            .flatMap(Selection::timeline)
            .map(Timeline::recording);
    opened.ifPresent(
        recording ->
            Lesson.in(recording.lines(recording.program()))
                .ifPresent(found -> ask(found, Site.line(recording.program(), found.line()))));
  }

  private void forget() {
    lesson = null;
    showsHint = false;
    showsAnswer = false;
    setVisible(false);
    holdBack();
  }

  private void ask(Lesson asked, Site stop) {
    lesson = asked;
    Label question = text(asked.question(), "lesson-question");
    question.setGraphic(new FontIcon(Codicons.QUESTION));
    HBox.setHgrow(question, Priority.ALWAYS);
    HBox row = new HBox(question);
    row.getStyleClass().add("lesson-row");
    getChildren().setAll(row);
    offer(
        row,
        new Button("Run to Line " + stop.line()),
        () -> bench.host().act(selection -> selection.resume(Motion.runTo(stop))));
    offerPassage(row, "Hint", asked.hint(), showsHint, shown -> showsHint = shown);
    offerPassage(row, "Answer", asked.answer(), showsAnswer, shown -> showsAnswer = shown);
    offer(row, new Button("Hide"), () -> setVisible(false));
    setVisible(true);
    holdBack();
  }

  private void offerPassage(
      HBox row, String name, Lesson.Passage passage, boolean isShown, Consumer<Boolean> show) {
    boolean hasText = !passage.text().isEmpty();
    if (!hasText && (lesson == null || !lesson.hasBug())) {
      return;
    }
    ToggleButton button = new ToggleButton(name);
    button.setSelected(isShown);
    offer(
        row,
        button,
        () -> {
          show.accept(button.isSelected());
          holdBack();
        });
    if (hasText) {
      Label label = text("", "lesson-passage");
      String words = name + ": " + PerlText.printable(passage.text()).replace("\n", "  •  ");
      label.textProperty().bind(button.selectedProperty().map(shown -> shown ? words : ""));
      label.visibleProperty().bind(button.selectedProperty());
      label.managedProperty().bind(button.selectedProperty());
      getChildren().add(label);
    }
  }

  private void holdBack() {
    bench.root().pseudoClassStateChanged(HINT_HIDDEN, lesson != null && !showsHint);
    bench.root().pseudoClassStateChanged(ANSWER_HIDDEN, lesson != null && !showsAnswer);
    allowsCause.set(lesson == null || !lesson.hasBug() || showsAnswer);
    bench.runner().commandLine().ifPresent(prompt -> prompt.explainUnasked(allowsCause.get()));
    onChange.run();
  }

  private static void offer(HBox row, ButtonBase button, Runnable action) {
    button.getStyleClass().addAll(List.of("button", "small"));
    button.setMinWidth(USE_PREF_SIZE);
    button.setOnAction(event -> action.run());
    row.getChildren().add(button);
  }

  private static Label text(String words, String style) {
    Label label = Controls.label(PerlText.printable(words), style);
    label.setWrapText(true);
    label.setMaxWidth(Double.MAX_VALUE);
    label.setMinHeight(USE_PREF_SIZE);
    return label;
  }
}
