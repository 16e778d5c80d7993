package nacre.gui.console;

import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.OptionalInt;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.regex.Pattern;
import javafx.animation.PauseTransition;
import javafx.application.Platform;
import javafx.scene.control.Label;
import javafx.scene.control.ScrollPane;
import javafx.scene.input.KeyEvent;
import javafx.scene.input.MouseButton;
import javafx.scene.input.MouseEvent;
import javafx.scene.input.ScrollEvent;
import javafx.scene.layout.BorderPane;
import javafx.scene.layout.StackPane;
import javafx.util.Duration;
import nacre.core.value.PerlText;
import nacre.gui.pane.Background;
import nacre.gui.pane.Controls;
import nacre.gui.pane.KeyedMenu;
import nacre.gui.pane.Link;
import nacre.gui.pane.PaneHost;
import nacre.gui.pane.Signal;
import org.fxmisc.flowless.VirtualizedScrollPane;
import org.fxmisc.richtext.Caret;
import org.fxmisc.richtext.CodeArea;
import org.fxmisc.richtext.model.ReadOnlyStyledDocumentBuilder;
import org.fxmisc.richtext.model.SegmentOps;
import org.fxmisc.richtext.model.StyleSpans;
import org.fxmisc.richtext.model.StyleSpansBuilder;
import org.fxmisc.richtext.model.StyledDocument;
import org.fxmisc.richtext.model.TwoDimensional;
import org.fxmisc.richtext.util.UndoUtils;

/** Text that scrolls by, in which {@code at FILE line N} is a link. Any thread may write to it. */
final class Transcript extends BorderPane {
  static final String ERROR = "error";

  private static final Pattern COLOUR_CODE = Pattern.compile("\u001b\\[[0-9;]*m");
  private static final long LEAST_GAP_MILLIS = 30;

  private final PaneHost host;
  private final Backlog backlog = new Backlog();
  private final CodeArea area = new CodeArea();
  private final Label dropped = Controls.label("", "hint");
  private final Label placeholder;
  private final Executor lane = Background.lane("transcript");
  private final AtomicBoolean stale = new AtomicBoolean();
  private final Signal<Transcript> updates = new Signal<>();
  private final PauseTransition rest = new PauseTransition();
  private boolean busy;
  private boolean following = true;
  private long first;

  private record Rendered(
      long first, long from, StyledDocument<Collection<String>, String, Collection<String>> text) {}

  Transcript(PaneHost host, String id, String name, String whenEmpty) {
    this.host = host;
    placeholder = Controls.label(whenEmpty, "empty-state");
    placeholder.setMouseTransparent(true);
    area.setId(id);
    area.setAccessibleText(name);
    area.getStyleClass().add("transcript");
    area.setEditable(false);
    area.setWrapText(true);
    area.setShowCaret(Caret.CaretVisibility.OFF);
    area.setUndoManager(UndoUtils.noOpUndoManager());
    area.setOnMouseClicked(this::clicked);
    area.addEventFilter(ScrollEvent.SCROLL, scroll -> Platform.runLater(this::noteScroll));
    VirtualizedScrollPane<CodeArea> scroll =
        new VirtualizedScrollPane<>(
            area, ScrollPane.ScrollBarPolicy.NEVER, ScrollPane.ScrollBarPolicy.AS_NEEDED);
    scroll.addEventFilter(MouseEvent.MOUSE_RELEASED, release -> noteScroll());
    scroll.addEventFilter(KeyEvent.KEY_RELEASED, release -> noteScroll());
    KeyedMenu menu = new KeyedMenu();
    menu.add("Copy", "Shortcut+C", () -> area.getSelection().getLength() > 0, area::copy);
    menu.add("Select All", "Shortcut+A", () -> true, area::selectAll);
    menu.add("Go to Last Place Named", "F4", () -> true, this::followLastLink);
    menu.add("Wrap Lines, or Not", "Alt+Z", () -> true, () -> switchWrapping(scroll));
    menu.add("Clear", "Shortcut+L", () -> true, this::clear);
    menu.install(area);
    dropped.managedProperty().bind(dropped.textProperty().isNotEmpty());
    rest.setOnFinished(event -> restIsOver());
    setTop(dropped);
    setCenter(new StackPane(scroll, placeholder));
    setMinSize(0, 0);
  }

  void write(String style, String text) {
    backlog.add(style, text);
    changed();
  }

  void clear() {
    backlog.clear();
    changed();
  }

  /** Goes back to showing the latest line as more arrive. */
  void follow() {
    following = true;
  }

  /** Sent each time that new text has been put on show. */
  Signal<Transcript> updates() {
    return updates;
  }

  private void switchWrapping(VirtualizedScrollPane<CodeArea> scroll) {
    area.setWrapText(!area.isWrapText());
    scroll.setHbarPolicy(
        area.isWrapText() ? ScrollPane.ScrollBarPolicy.NEVER : ScrollPane.ScrollBarPolicy.ALWAYS);
  }

  private void changed() {
    if (!stale.getAndSet(true)) {
      Platform.runLater(this::catchUp);
    }
  }

  private void restIsOver() {
    busy = false;
    catchUp();
  }

  private void catchUp() {
    if (!busy && stale.getAndSet(false)) {
      busy = true;
      Background.run(lane, () -> render(backlog.take()), this::show, failure -> busy = false);
    }
  }

  private void show(Rendered update) {
    long start = System.nanoTime();
    int kept = (int) (update.from() - update.first());
    if (kept == 0) {
      area.replace(update.text());
    } else {
      if (update.first() > first) {
        area.deleteText(0, area.getAbsolutePosition((int) (update.first() - first), 0));
      }
      area.replace(area.getAbsolutePosition(kept, 0), area.getLength(), update.text());
      area.setParagraphStyle(kept, update.text().getParagraphStyle(0));
    }
    first = update.first();
    dropped.setText(
        first == 0 ? "" : String.format(Locale.ROOT, " %,d earlier lines were dropped.", first));
    placeholder.setVisible(area.getLength() == 0);
    following |= area.getLength() == 0;
    if (following) {
      area.showParagraphAtBottom(area.getParagraphs().size() - 1);
    }
    if (area.getLength() > 0) {
      updates.send(this);
    }
    // However fast text comes, showing it takes no more than a tenth of the UI thread's time.
    rest.setDuration(
        Duration.millis(Math.min(1000, LEAST_GAP_MILLIS + (System.nanoTime() - start) * 9e-6)));
    rest.playFromStart();
  }

  private void noteScroll() {
    following =
        area.getSelection().getLength() == 0
            && (area.getVisibleParagraphs().isEmpty()
                || area.lastVisibleParToAllParIndex() >= area.getParagraphs().size() - 2);
  }

  private void clicked(MouseEvent click) {
    OptionalInt hit = area.hit(click.getX(), click.getY()).getCharacterIndex();
    if (click.getButton() == MouseButton.PRIMARY && click.isStillSincePress() && hit.isPresent()) {
      TwoDimensional.Position at =
          area.offsetToPosition(hit.getAsInt(), TwoDimensional.Bias.Forward);
      Link.in(area.getText(at.getMajor())).stream()
          .filter(link -> link.start() <= at.getMinor() && at.getMinor() < link.end())
          .forEach(link -> host.sourceRequests().send(link.place()));
    }
  }

  private void followLastLink() {
    for (int i = area.getParagraphs().size() - 1; i >= 0; i--) {
      List<Link> links = Link.in(area.getText(i));
      if (!links.isEmpty()) {
        host.sourceRequests().send(links.get(0).place());
        return;
      }
    }
  }

  private static Rendered render(Backlog.Update update) {
    ReadOnlyStyledDocumentBuilder<Collection<String>, String, Collection<String>> document =
        new ReadOnlyStyledDocumentBuilder<>(SegmentOps.styledTextOps(), List.of());
    for (List<Backlog.Piece> line : update.lines()) {
      StringBuilder text = new StringBuilder();
      StyleSpansBuilder<Collection<String>> spans = new StyleSpansBuilder<>();
      spans.add(List.of(), 0);
      for (Backlog.Piece piece : line) {
        String shown = printable(piece.text());
        text.append(shown);
        spans.add(List.of(piece.style()), shown.length());
      }
      boolean error = line.stream().anyMatch(piece -> piece.style().equals(ERROR));
      document.addParagraph(
          List.of(text.toString()),
          linked(spans.create(), Link.in(text.toString())),
          error ? List.of("error-line") : List.of());
    }
    return new Rendered(update.first(), update.from(), document.build());
  }

  private static String printable(String text) {
    String line = text.endsWith("\r") ? text.substring(0, text.length() - 1) : text;
    return PerlText.printable(COLOUR_CODE.matcher(line).replaceAll(""));
  }

  private static StyleSpans<Collection<String>> linked(
      StyleSpans<Collection<String>> plain, List<Link> links) {
    if (links.isEmpty()) {
      return plain;
    }
    StyleSpansBuilder<Collection<String>> marks = new StyleSpansBuilder<>();
    int at = 0;
    for (Link link : links) {
      marks.add(List.of(), link.start() - at).add(List.of("link"), link.end() - link.start());
      at = link.end();
    }
    marks.add(List.of(), plain.length() - at);
    return plain.overlay(marks.create(), (under, over) -> over.isEmpty() ? under : over);
  }
}
