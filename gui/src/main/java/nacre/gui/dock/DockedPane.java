package nacre.gui.dock;

import java.util.Optional;
import java.util.function.Supplier;
import javafx.beans.property.BooleanProperty;
import javafx.beans.property.SimpleBooleanProperty;
import javafx.scene.Node;
import javafx.scene.control.Tab;
import javafx.scene.layout.Region;
import nacre.gui.pane.Controls;

/** One pane of a dock: its tab, and its content, which is blank until the pane is made. */
final class DockedPane {
  final String id;
  final Area area;
  final Tab tab;
  final PanePlaceholder content;
  final BooleanProperty open = new SimpleBooleanProperty();
  final BooleanProperty inFront = new SimpleBooleanProperty();

  DockedPane(String id, String title, Area area, Supplier<Region> maker) {
    this.id = id;
    this.area = area;
    content = new PanePlaceholder(maker);
    tab = new Tab(title);
    tab.setId("tab-" + id);
  }

  boolean isCentre() {
    return area == Area.CENTRE;
  }

  /** What it fills of the window, with any tabs. */
  Region frame() {
    return tab.getTabPane() == null ? content : tab.getTabPane();
  }

  /** What draws its tab, while that is on show. */
  Optional<Node> tabNode() {
    return Optional.ofNullable(tab.getTabPane()).map(tabs -> tabs.lookup("#" + tab.getId()));
  }

  boolean hasFocus() {
    return inFront.get() && Controls.holdsFocus(frame());
  }

  /** Takes note of whether its tab is the selected one. */
  void noteSelection() {
    boolean selected = open.get() && tab.getTabPane() != null && tab.isSelected();
    if (selected) {
      // Not before: a pane that is never brought forward is never styled or laid out.
      tab.setContent(content);
      Controls.markTab(tab, "unread", false);
    }
    inFront.set(selected || (isCentre() && open.get()));
  }
}
