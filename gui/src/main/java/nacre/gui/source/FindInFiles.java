package nacre.gui.source;

import java.nio.file.Path;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javafx.scene.control.CheckBox;
import javafx.scene.control.Label;
import javafx.scene.control.ListView;
import javafx.scene.control.TextField;
import javafx.scene.layout.Priority;
import javafx.scene.layout.VBox;
import nacre.gui.file.TextFile;
import nacre.gui.pane.Controls;
import nacre.gui.pane.DelayedTask;
import nacre.gui.pane.Picker;
import nacre.gui.pane.SourceLine;
import nacre.gui.pane.ThemedDialog;
import nacre.gui.workbench.Workbench;
import org.jspecify.annotations.Nullable;

/** A dialog that searches every file as the user types. It opens again as it was left. */
final class FindInFiles {
  private static final long LULL_MILLIS = 120;

  private final Workbench bench;
  private final SourcePane pane;
  private final Navigation navigation;
  private final TextField field = Controls.field("search-text", "Text to find");
  private final CheckBox exact = new CheckBox("Match case");
  private final CheckBox words = new CheckBox("Whole words");
  private final ListView<FileSearch.Match> list = new ListView<>();
  private final Label count = Controls.label("", "hint");
  private final Label placeholder = Controls.label("", "empty-state");
  private final DelayedTask lull = new DelayedTask(this::search);
  private final AtomicLong latest = new AtomicLong();
  private @Nullable ThemedDialog dialog;
  private @Nullable FileSearch files;
  private FileSearch.@Nullable Match picked;
  private boolean searching;

  /** Whether Enter was pressed before the matches had come. */
  private boolean impatient;

  FindInFiles(Workbench bench, SourcePane pane, Navigation navigation) {
    this.bench = bench;
    this.pane = pane;
    this.navigation = navigation;
    Stream.of(field.textProperty(), exact.selectedProperty(), words.selectedProperty())
        .forEach(property -> property.addListener((changed, before, now) -> searchSoon()));
    Picker.steer(field, list, this::pick);
    count.setId("search-count");
    list.setId("search-matches");
    list.setAccessibleText("Matching lines");
    list.getStyleClass().addAll("framed", "picker");
    list.setPlaceholder(placeholder);
    list.setCellFactory(view -> new MatchCell());
    list.setOnMouseClicked(click -> pick());
    list.setFocusTraversable(false);
    VBox.setVgrow(list, Priority.ALWAYS);
  }

  void open() {
    pane.front()
        .get()
        .map(tab -> tab.editor().getSelectedText())
        .filter(selected -> !selected.isEmpty() && !selected.contains("\n"))
        .filter(selected -> !selected.equalsIgnoreCase(field.getText()))
        .ifPresent(field::setText);
    searchSoon();
    ThemedDialog opened =
        new ThemedDialog(bench.root(), "Find in Files")
            .add(field, list)
            .aside(exact, words, count)
            .onClosed(this::release);
    dialog = opened;
    dialog.show(field);
    field.selectAll();
    Map<String, List<String>> open = new HashMap<>();
    pane.all().forEach(tab -> open.put(tab.document().key(), tab.editor().lines()));
    navigation.inBackground(
        selection -> new FileSearch(selection, navigation.indexOfRun(selection), open),
        made -> {
          if (opened.equals(dialog)) {
            files = made;
            search();
          }
        });
  }

  /** Ends any search, and lets go of the texts that were read. */
  private void release() {
    latest.incrementAndGet();
    lull.stop();
    files = null;
    dialog = null;
  }

  private void searchSoon() {
    latest.incrementAndGet();
    searching = true;
    impatient = false;
    placeholder.setText("Searching…");
    lull.start(LULL_MILLIS);
  }

  private void search() {
    FileSearch within = files;
    long mine = latest.incrementAndGet();
    lull.stop();
    if (field.getText().isEmpty()) {
      show(List.of());
    } else if (within != null) {
      Pattern pattern = pattern();
      navigation.inBackground(
          selection -> within.find(pattern, () -> latest.get() == mine),
          matches -> {
            if (latest.get() == mine) {
              show(matches);
            }
          });
    }
  }

  private Pattern pattern() {
    String text = Pattern.quote(field.getText());
    return Pattern.compile(
        words.isSelected() ? "(?<!\\w)" + text + "(?!\\w)" : text,
        exact.isSelected() ? 0 : Pattern.CASE_INSENSITIVE | Pattern.UNICODE_CASE);
  }

  private void show(List<FileSearch.Match> matches) {
    searching = false;
    list.getItems().setAll(matches.stream().limit(FileSearch.MOST_MATCHES).toList());
    int index = Math.max(0, list.getItems().indexOf(picked));
    list.getSelectionModel().select(index);
    list.scrollTo(Math.max(0, index - 6));
    placeholder.setText(
        field.getText().isEmpty()
            ? "The project's Perl files are searched, and then those that perl has loaded."
            : "No file has that text.");
    String found = describe(matches);
    count.setText(
        files != null && files.isCutShort()
            ? (found.isEmpty() ? "" : found + ". ") + "Only part of this large project is searched."
            : found);
    if (impatient) {
      pick();
    }
  }

  private static String describe(List<FileSearch.Match> matches) {
    if (matches.size() > FileSearch.MOST_MATCHES) {
      return "The first " + FileSearch.MOST_MATCHES + " lines";
    }
    long files = matches.stream().map(match -> match.place().file()).distinct().count();
    return matches.isEmpty()
        ? ""
        : matches.size()
            + (matches.size() == 1 ? " line in " : " lines in ")
            + files
            + (files == 1 ? " file" : " files");
  }

  private void pick() {
    FileSearch.Match match = list.getSelectionModel().getSelectedItem();
    impatient = searching;
    if (!searching && match != null && dialog != null) {
      picked = match;
      dialog.close();
      if (match.library()) {
        TextFile.locate(Path.of(""), match.place().file())
            .ifPresent(pane.documents()::noteInstalled);
      }
      pane.open(new SourceLine(match.place().file(), 0), tab -> select(tab.editor(), match));
    }
  }

  /** The tab may show perl's text, whose lines are not the file's: the nearest like it is taken. */
  private void select(CodeEditor editor, FileSearch.Match match) {
    List<String> lines = editor.lines();
    int wanted = match.place().line() - 1;
    Optional<Integer> same =
        IntStream.range(0, lines.size())
            .filter(index -> lines.get(index).equals(match.text()))
            .boxed()
            .min(Comparator.comparing(index -> Math.abs(index - wanted)));
    bench.dock().focus("source");
    editor.reveal(same.orElse(wanted) + 1);
    same.ifPresent(index -> editor.selectRange(index, match.start(), index, match.end()));
  }
}
