package nacre.gui.source;

import javafx.geometry.Pos;
import javafx.scene.control.Label;
import javafx.scene.control.ListCell;
import javafx.scene.layout.HBox;
import javafx.scene.layout.Priority;
import nacre.core.files.FileNames;
import nacre.core.value.PerlText;
import nacre.gui.pane.Controls;

/** Draws a line that a search has found, with the match marked and its place at the right. */
final class MatchCell extends ListCell<FileSearch.Match> {
  private static final int MOST_BEFORE = 30;

  private final Label before = Controls.label("", "code");
  private final Label found = Controls.label("", "code");
  private final Label after = Controls.label("", "code");
  private final Label place = Controls.label("", "row-note");
  private final HBox line = new HBox(before, found, after, place);

  MatchCell() {
    setPrefWidth(0);
    found.getStyleClass().add("found-text");
    place.getStyleClass().add("found-place");
    before.setMinWidth(USE_PREF_SIZE);
    place.setMinWidth(USE_PREF_SIZE);
    after.setPrefWidth(0);
    after.setMinWidth(0);
    after.setMaxWidth(Double.MAX_VALUE);
    HBox.setHgrow(after, Priority.ALWAYS);
    line.setAlignment(Pos.BASELINE_LEFT);
    line.prefWidthProperty().bind(widthProperty().subtract(16));
    Controls.explainOnHover(
        this, () -> isEmpty() ? null : PerlText.printable(getItem().place().file()));
  }

  @Override
  protected void updateItem(FileSearch.Match match, boolean empty) {
    super.updateItem(match, empty);
    setGraphic(empty ? null : line);
    setAccessibleText(empty ? null : match.place().brief() + " " + match.text().strip());
    if (!empty) {
      String start = match.text().substring(0, match.start()).stripLeading();
      int extra = start.length() - MOST_BEFORE;
      before.setText(shown(extra > 0 ? "…" + start.substring(extra) : start));
      found.setText(shown(match.text().substring(match.start(), match.end())));
      after.setText(shown(match.text().substring(match.end())));
      // The folder tells namesakes apart, such as DateTime.pm and InflateColumn/DateTime.pm.
      String file =
          FileNames.plain(match.place().file()).replaceFirst("(?s).*/([^/]*/[^/]*)$", "$1");
      place.setText(shown(file + ":" + match.place().line()));
    }
  }

  private static String shown(String text) {
    return PerlText.printable(text.replace('\t', ' '));
  }
}
