package nacre.gui.timeline;

import static java.util.Objects.requireNonNull;

import javafx.application.Platform;
import nacre.core.explain.Lesson;
import nacre.core.recording.RecordingSession;
import nacre.core.session.Session;
import nacre.core.value.PerlText;
import nacre.gui.file.TextFile;
import nacre.gui.pane.Banner;
import nacre.gui.program.PreferenceStore;
import nacre.gui.workbench.Workbench;
import nacre.protocol.data.Motion;
import nacre.protocol.data.Setting;
import nacre.protocol.data.Site;
import org.jspecify.annotations.Nullable;

/** Records a program that is a lesson, asks its question, and leads to its stop. */
final class LessonBanner {
  private final Workbench bench;
  private final Banner banner = new Banner("lesson");
  private volatile @Nullable Session prepared;

  private LessonBanner(Workbench bench) {
    this.bench = bench;
  }

  static void install(Workbench bench) {
    LessonBanner lessons = new LessonBanner(bench);
    bench.addStrip(lessons.banner);
    bench.host().session().addListener((property, before, now) -> lessons.banner.clear());
    bench.runner().preparations().listen(lessons::prepare);
  }

  private void prepare(Session session) {
    Lesson lesson =
        PreferenceStore.programOf(session.launch())
            .flatMap(TextFile::find)
            .flatMap(file -> Lesson.in(file.lines()))
            .orElse(null);
    if (lesson != null) {
      if (!session.equals(prepared)) {
        session.configure(session.settings().with(Setting.RECORD, RecordingSession.STATEMENTS));
      }
      Site stop = Site.line(requireNonNull(session.launch().program()), lesson.line());
      Platform.runLater(() -> ask(lesson, stop));
    }
    prepared = session;
  }

  private void ask(Lesson lesson, Site stop) {
    offer(lesson.question(), stop)
        .offer(
            "What to Look For",
            () ->
                offer(lesson.lookFor(), stop)
                    .offer("Question", () -> ask(lesson, stop))
                    .offer("Hide", banner::clear))
        .offer("Hide", banner::clear);
  }

  private Banner offer(String text, Site stop) {
    return banner
        .say(PerlText.printable(text))
        .offer(
            "Run to Line " + stop.line(),
            () -> bench.host().act(session -> session.resume(Motion.runTo(stop))));
  }
}
