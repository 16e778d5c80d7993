package nacre.gui.pane;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import javafx.scene.Node;
import javafx.scene.control.Label;
import javafx.scene.control.ListCell;
import javafx.scene.control.ListView;
import javafx.scene.control.OverrunStyle;
import javafx.scene.control.TextField;
import javafx.scene.input.KeyCode;
import javafx.scene.input.KeyEvent;
import javafx.scene.layout.Priority;
import javafx.scene.layout.VBox;
import nacre.core.value.PerlText;
import org.jspecify.annotations.Nullable;
import org.kordamp.ikonli.Ikon;
import org.kordamp.ikonli.javafx.FontIcon;

/** A dialog that narrows a long list as the user types. */
public final class Picker {
  private static final int MOST_SHOWN = 200;

  /** The worst rank of a choice that has the text in its name. */
  private static final int IN_NAME = 2;

  /** One thing to pick, and what picking it does. */
  public record Choice(Ikon icon, String name, String detail, Runnable action) {}

  private final ThemedDialog dialog;
  private final TextField field;
  private final ListView<Choice> list = new ListView<>();
  private final Label placeholder = Controls.label("Looking…", "empty-state");
  private @Nullable List<Choice> all;
  private List<Choice> rest = List.of();
  private boolean complete;
  private boolean impatient;

  /** Opens the dialog, with nothing to pick yet. */
  public Picker(Node owner, String title, String prompt) {
    field = Controls.field("picker-text", prompt);
    field
        .textProperty()
        .addListener(
            (property, before, now) -> {
              impatient = false;
              narrow();
            });
    steer(field, list, this::enter);
    list.setId("picker");
    list.setAccessibleText(title);
    list.getStyleClass().addAll("framed", "picker");
    list.setPlaceholder(placeholder);
    list.setCellFactory(view -> new ChoiceCell());
    list.setOnMouseClicked(click -> pick());
    list.setFocusTraversable(false);
    VBox.setVgrow(list, Priority.ALWAYS);
    dialog = new ThemedDialog(owner, title).add(field, list).onClosed(() -> impatient = false);
    dialog.show(field);
  }

  /** Has Up and Down in a field move through a list, and Enter do something. */
  public static void steer(TextField field, ListView<?> list, Runnable enter) {
    field.addEventFilter(
        KeyEvent.KEY_PRESSED,
        key -> {
          int step = key.getCode() == KeyCode.DOWN ? 1 : key.getCode() == KeyCode.UP ? -1 : 0;
          int count = list.getItems().size();
          if (step != 0 && count > 0) {
            key.consume();
            int index = Math.floorMod(list.getSelectionModel().getSelectedIndex() + step, count);
            list.getSelectionModel().select(index);
            list.scrollTo(Math.max(0, index - 6));
          } else if (key.getCode() == KeyCode.ENTER) {
            key.consume();
            enter.run();
          }
        });
  }

  public void offer(List<Choice> choices) {
    all = choices;
    offerRest(List.of());
  }

  /** Offers the likelier choices, while {@link #offerRest} is still to come. */
  public void offerFirst(List<Choice> choices) {
    all = choices;
    narrow();
    if (impatient) {
      enter();
    }
  }

  /** Adds choices that come after any of the first whose names match as well. */
  public void offerRest(List<Choice> choices) {
    int index = list.getSelectionModel().getSelectedIndex();
    Choice chosen = list.getSelectionModel().getSelectedItem();
    rest = choices;
    complete = true;
    placeholder.setText("Nothing matches.");
    narrow();
    if (index > 0 && list.getItems().contains(chosen)) {
      list.getSelectionModel().select(chosen);
      list.scrollTo(Math.max(0, list.getSelectionModel().getSelectedIndex() - 6));
    }
    if (impatient) {
      enter();
    }
  }

  private void narrow() {
    if (all != null) {
      String wanted = wanted();
      Map<Integer, List<Choice>> ranked = new TreeMap<>();
      for (Choice choice : all) {
        ranked.computeIfAbsent(rank(choice, wanted), rank -> new ArrayList<>()).add(choice);
      }
      rest.stream()
          .collect(
              Collectors.groupingBy(
                  choice -> rank(choice, wanted), TreeMap::new, Collectors.toList()))
          .forEach(
              (rank, choices) -> {
                for (Choice choice : choices) {
                  boolean exact = choice.name().equalsIgnoreCase(wanted);
                  int place = rank < 0 ? rank : exact ? 0 : Math.max(rank, IN_NAME);
                  ranked.computeIfAbsent(place, unused -> new ArrayList<>()).add(choice);
                }
              });
      ranked.remove(-1);
      ranked
          .getOrDefault(0, new ArrayList<>())
          .sort(Comparator.comparing(choice -> !choice.name().equals(field.getText().strip())));
      list.getItems()
          .setAll(ranked.values().stream().flatMap(List::stream).limit(MOST_SHOWN).toList());
      list.getSelectionModel().selectFirst();
      list.scrollTo(0);
    }
  }

  private String wanted() {
    return field.getText().strip().toLowerCase(Locale.ROOT);
  }

  /** Lower is better; -1 is no match. */
  private static int rank(Choice choice, String wanted) {
    String name = choice.name().toLowerCase(Locale.ROOT);
    String detail = choice.detail().toLowerCase(Locale.ROOT);
    String path = wanted.replace("::", "/");
    boolean module =
        name.endsWith(".pm")
            && ("/" + (detail.isEmpty() ? name : detail)).endsWith("/" + path + ".pm");
    if (wanted.isEmpty() || name.equals(wanted) || name.endsWith("::" + wanted) || module) {
      return 0;
    }
    if (name.contains(wanted)) {
      return name.startsWith(wanted) || name.contains("::" + wanted) ? 1 : IN_NAME;
    }
    if (detail.contains(path)) {
      return 3;
    }
    int at = 0;
    for (int i = 0; i < name.length() && at < wanted.length(); i++) {
      at += name.charAt(i) == wanted.charAt(at) ? 1 : 0;
    }
    return at == wanted.length() ? 4 : -1;
  }

  /** Until all have been offered, only a choice with the text in its name is good enough. */
  private void enter() {
    Choice choice = list.getSelectionModel().getSelectedItem();
    impatient = !complete && (choice == null || rank(choice, wanted()) > IN_NAME);
    if (!impatient) {
      pick();
    }
  }

  private void pick() {
    Choice choice = list.getSelectionModel().getSelectedItem();
    if (choice != null) {
      impatient = false;
      dialog.close();
      choice.action().run();
    }
  }

  private static final class ChoiceCell extends ListCell<Choice> {
    private final FontIcon icon = new FontIcon();
    private final Label name = Controls.label("", "row-name");
    private final Label detail = Controls.label("", "row-note");
    private final InlineBox line = new InlineBox(name, detail);

    ChoiceCell() {
      setPrefWidth(0);
      name.setGraphic(icon);
      // The rest is for the detail, which is often a file and a line.
      name.maxWidthProperty().bind(widthProperty().multiply(0.7));
      name.setTextOverrun(OverrunStyle.CENTER_ELLIPSIS);
      line.prefWidthProperty().bind(widthProperty().subtract(16));
    }

    @Override
    protected void updateItem(Choice choice, boolean empty) {
      super.updateItem(choice, empty);
      setGraphic(empty ? null : line);
      setAccessibleText(empty ? null : choice.name() + " " + choice.detail());
      if (!empty) {
        icon.setIconCode(choice.icon());
        name.setText(PerlText.printable(choice.name()));
        detail.setText(PerlText.printable(choice.detail()));
      }
    }
  }
}
