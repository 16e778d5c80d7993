package nacre.gui.console;

import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.regex.Pattern;
import javafx.application.Platform;
import javafx.scene.control.ScrollPane;
import javafx.scene.input.KeyEvent;
import javafx.scene.input.MouseButton;
import javafx.scene.input.MouseEvent;
import javafx.scene.input.ScrollEvent;
import javafx.scene.layout.StackPane;
import nacre.core.value.PerlText;
import nacre.gui.pane.KeyedMenu;
import nacre.gui.pane.PaneHost;
import nacre.gui.pane.SourceLink;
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

/** The lines of a transcript that has some, with their links, scrolling and menu. */
final class TranscriptArea extends StackPane {
  private static final Pattern COLOUR_CODE = Pattern.compile("\u001b\\[[0-9;]*m");
  private static final String COMMAND_LINK = "command-link";

  private final PaneHost host;
  private final CodeArea area = new CodeArea();
  private boolean following = true;
  private long first;

  /** The line to keep in view in place of the last, until more text comes or the user scrolls. */
  private OptionalLong revealed = OptionalLong.empty();

  private Margin margin = Margin.NONE;

  /** The styled lines from one on. Those before the first have been dropped. */
  record Rendered(
      long first, long from, StyledDocument<Collection<String>, String, Collection<String>> text) {}

  TranscriptArea(PaneHost host, String id, String name, Runnable clear) {
    this.host = host;
    area.setId(id);
    area.setAccessibleText(name);
    area.getStyleClass().add("transcript");
    area.setEditable(false);
    area.setWrapText(true);
    area.setShowCaret(Caret.CaretVisibility.OFF);
    area.setUndoManager(UndoUtils.noOpUndoManager());
    area.setOnMouseClicked(this::clicked);
    area.layoutBoundsProperty().addListener((property, before, now) -> keepInView());
    area.addEventFilter(ScrollEvent.SCROLL, scroll -> Platform.runLater(this::noteScroll));
    VirtualizedScrollPane<CodeArea> scroll =
        new VirtualizedScrollPane<>(
            area, ScrollPane.ScrollBarPolicy.NEVER, ScrollPane.ScrollBarPolicy.AS_NEEDED);
    scroll.addEventFilter(MouseEvent.MOUSE_RELEASED, release -> noteScroll());
    scroll.addEventFilter(KeyEvent.KEY_RELEASED, release -> noteScroll());
    KeyedMenu menu = new KeyedMenu();
    menu.add(
        "Copy",
        "Shortcut+C",
        "Copy the selected text.",
        () -> area.getSelection().getLength() > 0,
        area::copy);
    menu.add("Select All", "Shortcut+A", "Select all the text.", () -> true, area::selectAll);
    menu.add(
        "Go to Last Place Named",
        "F4",
        "Open the last file and line that the text names.",
        () -> true,
        this::followLastLink);
    menu.add(
        "Wrap Lines, or Not",
        "Alt+Z",
        "Fold long lines, or scroll sideways.",
        () -> true,
        () -> switchWrapping(scroll));
    menu.add("Clear", "Shortcut+L", "Empty this pane.", () -> true, clear);
    menu.install(area);
    getChildren().add(scroll);
  }

  boolean isEmpty() {
    return area.getLength() == 0;
  }

  void follow() {
    following = true;
  }

  void setMargin(Margin next) {
    margin = next;
    if (!next.equals(Margin.NONE)) {
      area.setParagraphGraphicFactory(index -> next.beside(first + index).orElse(null));
    }
  }

  void reveal(long line) {
    revealed = OptionalLong.of(line);
    if (line >= first && line - first < area.getParagraphs().size()) {
      area.showParagraphInViewport((int) (line - first));
    }
  }

  void show(Rendered update) {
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
    boolean renumbered = first != update.first();
    first = update.first();
    if (renumbered) {
      setMargin(margin);
    }
    following |= area.getLength() == 0;
    revealed = OptionalLong.empty();
    keepInView();
  }

  private void keepInView() {
    if (revealed.isPresent()) {
      reveal(revealed.getAsLong());
    } else if (following) {
      area.showParagraphAtBottom(area.getParagraphs().size() - 1);
    }
  }

  private void switchWrapping(VirtualizedScrollPane<CodeArea> scroll) {
    area.setWrapText(!area.isWrapText());
    scroll.setHbarPolicy(
        area.isWrapText() ? ScrollPane.ScrollBarPolicy.NEVER : ScrollPane.ScrollBarPolicy.ALWAYS);
  }

  private void noteScroll() {
    revealed = OptionalLong.empty();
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
      Optional<CommandLink> command =
          commandLink(at.getMajor())
              .filter(link -> link.start() <= at.getMinor() && at.getMinor() < link.end());
      if (command.isPresent()) {
        following = false;
        host.commandRequests().send(command.get().command());
        return;
      }
      SourceLink.in(area.getText(at.getMajor())).stream()
          .filter(link -> link.start() <= at.getMinor() && at.getMinor() < link.end())
          .findFirst()
          .ifPresentOrElse(
              link -> host.sourceRequests().send(link.place()),
              () -> {
                if (click.getClickCount() == 1) {
                  margin.clicked(first + at.getMajor());
                }
              });
    }
  }

  /** Text that the program wrote never has this style. */
  private Optional<CommandLink> commandLink(int paragraph) {
    return area.getParagraph(paragraph).getStyledSegments().stream()
        .filter(segment -> segment.getStyle().contains(COMMAND_LINK))
        .findFirst()
        .flatMap(segment -> CommandLink.of("  " + segment.getSegment()));
  }

  private void followLastLink() {
    for (int i = area.getParagraphs().size() - 1; i >= 0; i--) {
      List<SourceLink> links = SourceLink.in(area.getText(i));
      if (!links.isEmpty()) {
        host.sourceRequests().send(links.get(0).place());
        return;
      }
    }
  }

  /** Any thread may do this. */
  static Rendered render(LineBuffer.Update update) {
    ReadOnlyStyledDocumentBuilder<Collection<String>, String, Collection<String>> document =
        new ReadOnlyStyledDocumentBuilder<>(SegmentOps.styledTextOps(), List.of());
    for (List<LineBuffer.Piece> line : update.lines()) {
      StringBuilder text = new StringBuilder();
      StyleSpansBuilder<Collection<String>> spans = new StyleSpansBuilder<>();
      spans.add(List.of(), 0);
      for (LineBuffer.Piece piece : line) {
        String shown = printable(piece.text());
        CommandLink link =
            text.isEmpty() && piece.style().equals("location")
                ? CommandLink.of(shown).orElse(null)
                : null;
        int plain = link == null ? shown.length() : link.start();
        text.append(shown);
        spans.add(List.of(piece.style()), plain);
        if (link != null) {
          spans.add(List.of("link", COMMAND_LINK), shown.length() - plain);
        }
      }
      boolean error = line.stream().anyMatch(piece -> piece.style().equals(Transcript.ERROR));
      document.addParagraph(
          List.of(text.toString()),
          linked(spans.create(), SourceLink.in(text.toString())),
          error ? List.of("error-line") : List.of());
    }
    return new Rendered(update.first(), update.from(), document.build());
  }

  private static String printable(String text) {
    String line = text.endsWith("\r") ? text.substring(0, text.length() - 1) : text;
    return PerlText.printable(COLOUR_CODE.matcher(line).replaceAll(""));
  }

  private static StyleSpans<Collection<String>> linked(
      StyleSpans<Collection<String>> plain, List<SourceLink> links) {
    if (links.isEmpty()) {
      return plain;
    }
    StyleSpansBuilder<Collection<String>> marks = new StyleSpansBuilder<>();
    int at = 0;
    for (SourceLink link : links) {
      marks.add(List.of(), link.start() - at).add(List.of("link"), link.end() - link.start());
      at = link.end();
    }
    marks.add(List.of(), plain.length() - at);
    return plain.overlay(marks.create(), (under, over) -> over.isEmpty() ? under : over);
  }
}
