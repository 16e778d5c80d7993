package nacre.gui.value;

import java.util.Objects;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Predicate;
import javafx.scene.control.TreeView;
import javafx.scene.input.KeyCode;
import nacre.core.state.ProgramState;
import nacre.core.value.ValueCopy;
import nacre.gui.pane.Controls;
import nacre.gui.pane.KeyedMenu;
import nacre.gui.pane.ObjectMenu;
import nacre.gui.pane.PaneHost;
import nacre.protocol.data.Referent;
import nacre.protocol.data.Value;

/** What can be done with the selected row of a tree. */
final class RowMenu {
  private static final int LONG_TEXT = 60;

  private final PaneHost host;
  private final ValueTree tree;
  private final KeyedMenu menu = new KeyedMenu();

  RowMenu(PaneHost host, ValueTree tree) {
    this.host = host;
    this.tree = tree;
  }

  void install(TreeView<CellContent> view) {
    Predicate<TreeRow> valued = row -> row.value() != null;
    Predicate<TreeRow> reachable = row -> row.path() != null;
    item(
        "Set Value",
        "F2",
        "Give it the value of a Perl expression.",
        TreeRow::isEditable,
        row -> tree.startEditing());
    item("View Text", "F3", "Open the whole string in a viewer.", RowMenu::isText, this::viewText);
    item(
        "Copy as Perl",
        "Shortcut+C",
        "Copy the value as a Perl expression.",
        valued,
        row -> copy(row, ValueCopy::asPerl));
    item(
        "Copy as JSON",
        "Shortcut+J",
        "Copy the value as JSON text.",
        valued,
        row -> copy(row, ValueCopy::asJson));
    item(
        "Copy Path",
        "Shortcut+Shift+C",
        "Copy the expression that leads to it.",
        reachable,
        row -> Controls.copy(path(row)));
    item(
        "Watch",
        "Shortcut+Shift+W",
        "Show its value at every stop.",
        reachable,
        row -> host.watchRequests().send(path(row)));
    item(
        "Show in Graph",
        "Shortcut+Shift+G",
        "Bring its card into view.",
        row -> row.target() != null,
        this::showInGraph);
    item(
        "Go to Source",
        "F4",
        "Open the line that this row names.",
        row -> row.link() != null,
        row -> tree.activate());
    ObjectMenu.addTo(menu, host, () -> tree.selected().map(TreeRow::target).map(Referent::id));
    item(
        "Stop When This Field Changes",
        "Shortcut+Shift+F",
        "Stop when this part of this one value is changed.",
        RowMenu::isField,
        this::stopAtChange);
    item(
        "When Did This Last Change?",
        "Shortcut+Shift+R",
        "Go back to the recorded statement that changed it.",
        row -> row.origin() != null,
        this::goToLastChange);
    item(
        "Where Did This Come From?",
        "Shortcut+Y",
        "Follow the value back to where it was made, in the console.",
        reachable,
        row -> host.commandRequests().send("why " + path(row)));
    menu.install(view);
    view.setOnKeyPressed(key -> pressed(key.getCode()));
  }

  private void pressed(KeyCode key) {
    if (key == KeyCode.ENTER) {
      tree.activate();
    } else if (key == KeyCode.F2) {
      tree.selected().filter(row -> !row.isEditable()).ifPresent(row -> host.report(whyFixed(row)));
    }
  }

  KeyedMenu keyed() {
    return menu;
  }

  static boolean isLongText(TreeRow row) {
    Value value = row.value();
    return value != null
        && isText(row)
        && (value.text().length() > LONG_TEXT || value.text().contains("\n"));
  }

  void viewText(TreeRow row) {
    host.read(
        selection -> whole(selection.state(), row),
        value -> TextViewer.show(tree, row.path() == null ? row.name() : path(row), value));
  }

  private void item(
      String name, String key, String tip, Predicate<TreeRow> applies, Consumer<TreeRow> action) {
    menu.add(
        name,
        key,
        tip,
        () -> host.stop().isPresent() && tree.selected().filter(applies).isPresent(),
        () -> tree.selected().ifPresent(action));
  }

  private static String whyFixed(TreeRow row) {
    Value value = row.value();
    String reason;
    if (value == null || value.kind() == Value.Kind.UNAVAILABLE) {
      reason = "it has no value here.";
    } else if (row.path() == null) {
      reason = "Perl here has no name for it.";
    } else {
      reason = "it is read-only.";
    }
    return row.name() + " cannot be set: " + reason;
  }

  private static boolean isField(TreeRow row) {
    return row.origin() != null && row.identity().matches("(?s)\\d+/(KEY|INDEX|FIELD)/.*");
  }

  private void stopAtChange(TreeRow row) {
    SlotOrigin origin = Objects.requireNonNull(row.origin());
    ObjectMenu.stopAtChange(host, origin.id(), origin.index());
  }

  private void goToLastChange(TreeRow row) {
    SlotOrigin origin = Objects.requireNonNull(row.origin());
    Value value = Objects.requireNonNull(row.value());
    String label = row.path() == null ? row.name() : path(row);
    host.act(
        selection ->
            selection
                .timeline()
                .filter(
                    timeline -> timeline.goToLastChange(value, origin.id(), origin.index(), label))
                .isPresent(),
        found -> {
          if (!found) {
            host.report("No recorded statement before this one changed " + label + ".");
          }
        });
  }

  private void showInGraph(TreeRow row) {
    host.showInGraph(Objects.requireNonNull(row.target()).id());
  }

  private void copy(TreeRow row, BiFunction<ProgramState, Value, String> form) {
    host.read(
        selection -> form.apply(selection.state(), whole(selection.state(), row)),
        text -> {
          Controls.copy(text);
          host.report("Copied " + row.name() + ".");
        });
  }

  /** The row's value, with as much of a long string as can be had. */
  private static Value whole(ProgramState state, TreeRow row) {
    Value value = Objects.requireNonNull(row.value());
    return value.isTruncated() && row.origin() != null ? row.origin().reread(state) : value;
  }

  private static boolean isText(TreeRow row) {
    return row.value() != null && row.value().kind() == Value.Kind.STRING;
  }

  private static String path(TreeRow row) {
    return Objects.requireNonNull(row.path()).text();
  }
}
