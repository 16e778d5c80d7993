package nacre.gui.source;

import java.util.List;
import java.util.Optional;
import javafx.beans.binding.Bindings;
import javafx.beans.binding.BooleanBinding;
import javafx.collections.FXCollections;
import javafx.collections.ObservableList;
import org.jspecify.annotations.Nullable;

/** The places in the source that have been left, for Back and Forward. */
final class PlaceHistory {
  private static final int MOST_PLACES = 100;

  private final SourcePane pane;
  private final ObservableList<Place> behind = FXCollections.observableArrayList();
  private final ObservableList<Place> ahead = FXCollections.observableArrayList();

  /** Where Back or Forward is going, until its file has been read. */
  private @Nullable Place awaited;

  /** Where the caret was, in the text on show. An eval is not lasting: it goes with its run. */
  record Place(String file, int line, int column, boolean lasting) {
    boolean isOnLineOf(Place other) {
      return file.equals(other.file) && line == other.line;
    }
  }

  PlaceHistory(SourcePane pane) {
    this.pane = pane;
  }

  BooleanBinding canGoBack() {
    return Bindings.isNotEmpty(behind);
  }

  BooleanBinding canGoForward() {
    return Bindings.isNotEmpty(ahead);
  }

  /** The caret's place, if a source is open. */
  Optional<Place> here() {
    return pane.front()
        .get()
        .map(
            tab ->
                new Place(
                    tab.document().key(),
                    tab.editor().caretLine(),
                    tab.editor().getCaretColumn(),
                    tab.document().disk() != null));
  }

  /** Makes a jump, and remembers where it started unless it ends on the same line. */
  void jump(Runnable move) {
    Optional<Place> from = here();
    move.run();
    awaited = null;
    from.filter(place -> here().filter(place::isOnLineOf).isEmpty())
        .ifPresent(
            place -> {
              push(behind, place);
              ahead.clear();
            });
  }

  void back() {
    move(behind, ahead);
  }

  void forward() {
    move(ahead, behind);
  }

  void forgetEvals() {
    behind.removeIf(place -> !place.lasting());
    ahead.removeIf(place -> !place.lasting());
  }

  void clear() {
    behind.clear();
    ahead.clear();
    awaited = null;
  }

  private void move(List<Place> from, List<Place> to) {
    Optional<Place> start = Optional.ofNullable(awaited).or(this::here);
    while (!from.isEmpty()) {
      Place place = from.remove(from.size() - 1);
      if (start.filter(place::isOnLineOf).isEmpty()) {
        start.ifPresent(left -> push(to, left));
        awaited = place;
        pane.revisit(
            place.file(),
            tab -> tab.ifPresentOrElse(found -> arrive(found, place), () -> awaited = null));
        return;
      }
    }
  }

  private void arrive(SourceTab tab, Place place) {
    if (place.equals(awaited)) {
      awaited = null;
    }
    CodeEditor editor = tab.editor();
    editor.reveal(place.line());
    int index = editor.getCurrentParagraph();
    editor.moveTo(index, Math.min(place.column(), editor.getParagraphLength(index)));
  }

  private static void push(List<Place> places, Place place) {
    if (!places.isEmpty() && places.get(places.size() - 1).isOnLineOf(place)) {
      places.remove(places.size() - 1);
    }
    places.add(place);
    if (places.size() > MOST_PLACES) {
      places.remove(0);
    }
  }
}
