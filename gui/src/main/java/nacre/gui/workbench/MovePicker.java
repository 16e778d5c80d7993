package nacre.gui.workbench;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import javafx.geometry.Side;
import nacre.gui.dock.Destination;
import nacre.gui.dock.Dock;
import nacre.gui.pane.Picker;
import org.kordamp.ikonli.Ikon;
import org.kordamp.ikonli.codicons.Codicons;

/** Asks where a pane is to go, for those who do not drag. */
final class MovePicker {
  private static final List<Side> SIDES = List.of(Side.BOTTOM, Side.TOP, Side.LEFT, Side.RIGHT);

  private final Dock dock;
  private final String id;
  private final List<Picker.Choice> choices = new ArrayList<>();

  private MovePicker(Dock dock, String id) {
    this.dock = dock;
    this.id = id;
  }

  static void show(Workbench bench, String id) {
    MovePicker picker = new MovePicker(bench.dock(), id);
    bench.dock().groups().forEach(picker::addGroup);
    for (Side side : SIDES) {
      String name = side.name().toLowerCase(Locale.ROOT);
      picker.add(
          iconOf(side), "To the " + name + " edge of the window", "", new Destination.Edge(side));
    }
    new Picker(bench.root(), "Move " + bench.dock().title(id), "Where to, such as: below console")
        .offer(picker.choices);
  }

  private void addGroup(List<String> group) {
    List<String> others = group.stream().filter(other -> !other.equals(id)).toList();
    for (String other : others) {
      String title = dock.title(other);
      if (dock.hasTab(id) && dock.hasTab(other)) {
        add(
            Codicons.WINDOW,
            "With " + title,
            "as the next tab",
            new Destination.Among(other, true));
      }
      for (Side side : SIDES) {
        add(iconOf(side), wordsFor(side) + title, "", new Destination.Beside(other, side));
      }
    }
  }

  private void add(Ikon icon, String name, String detail, Destination to) {
    choices.add(new Picker.Choice(icon, name, detail, () -> dock.move(id, to)));
  }

  private static String wordsFor(Side side) {
    return switch (side) {
      case TOP -> "Above ";
      case BOTTOM -> "Below ";
      case LEFT -> "Left of ";
      case RIGHT -> "Right of ";
    };
  }

  private static Ikon iconOf(Side side) {
    return switch (side) {
      case TOP -> Codicons.ARROW_UP;
      case BOTTOM -> Codicons.ARROW_DOWN;
      case LEFT -> Codicons.ARROW_LEFT;
      case RIGHT -> Codicons.ARROW_RIGHT;
    };
  }
}
