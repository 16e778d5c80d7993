package nacre.gui.objects;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import javafx.scene.control.Button;
import javafx.scene.control.Label;
import javafx.scene.layout.HBox;
import javafx.scene.layout.Priority;
import nacre.core.heap.Heap;
import nacre.core.heap.HeapText;
import nacre.core.heap.Holders;
import nacre.core.heap.ValueDetails;
import nacre.core.selection.Selection;
import nacre.core.session.Status;
import nacre.core.value.PerlText;
import nacre.gui.pane.Controls;
import nacre.gui.pane.PaneHost;
import nacre.gui.pane.PaneReader;
import nacre.gui.value.TextViewer;
import nacre.gui.value.TreeRow;
import nacre.protocol.data.Evaluation;
import nacre.protocol.data.Mark;
import nacre.protocol.data.Referent;
import nacre.protocol.data.Value;
import nacre.protocol.heap.Instance;

/** The value that was last chosen in a tree or in the graph, in depth and from stop to stop. */
final class InspectorPane extends LazyPane {
  private final PaneReader reader;
  private final Label title = Controls.label("", "hint");
  private final Button views =
      button(
          "inspector-views",
          "Run Overloads or Tie",
          "Alt+O",
          "Run the program's code, to show the value as the program sees it.");
  private final Button deparse =
      button("inspector-deparse", "Deparse", "Alt+D", "Show the sub as perl understood it.");
  private long number;
  private long chosen;
  private long chosenAt;
  private boolean withHolders;

  InspectorPane(PaneHost host) {
    super(host, "inspector", "Details of the chosen value");
    reader = host.newReader();
    title.setMaxWidth(Double.MAX_VALUE);
    title.setMinWidth(0);
    HBox.setHgrow(title, Priority.ALWAYS);
    setTop(Controls.tools(title, views, deparse));
    host.selectedReferent()
        .addListener(
            (property, before, now) -> {
              // Looking at a part of the value here is not choosing another.
              if (now.longValue() != 0 && !isFocusWithin()) {
                choose(now.longValue());
              }
            });
    host.status()
        .addListener(
            (property, before, now) -> {
              if (now instanceof Status.Exited) {
                number = 0;
              }
            });
  }

  /** Shows a referent, with its holders. */
  void inspect(long id) {
    withHolders = true;
    choose(id);
  }

  private void choose(long id) {
    chosen = id;
    chosenAt = host.stopCount();
    number = 0;
    refresh();
  }

  @Override
  void empty() {
    say("Choose an object or other reference, in a tree or the graph, to see it in depth.");
  }

  private void say(String message) {
    title.setText("");
    views.setVisible(false);
    deparse.setVisible(false);
    tree.clear(message);
  }

  @Override
  void fill() {
    long known = number;
    long id = chosenAt == host.stopCount() ? chosen : 0;
    if (known == 0 && id == 0) {
      empty();
      return;
    }
    if (known != 0 && host.selection().filter(Selection::isPast).isPresent()) {
      say(
          "This is the past. Go forward to the present to see "
              + Instance.nameOf(known)
              + " again.");
      return;
    }
    reader.read(
        selection ->
            (known == 0
                    ? Optional.of(id)
                    : Heap.of(selection.stop()).numbered(known).map(Referent::id))
                .map(Heap.of(selection.stop())::valueDetails),
        found ->
            found.ifPresentOrElse(
                this::show, () -> say(Instance.nameOf(known) + " has been freed.")),
        this::say);
  }

  private void show(ValueDetails valueDetails) {
    Instance instance = valueDetails.instance();
    number = instance.number();
    title.setText(PerlText.oneLine(instance.referent().plainName(), 200));
    views.setVisible(valueDetails.hasViews());
    views.setOnAction(
        event -> host.act(selection -> valueDetails.views(), seen -> list(valueDetails, seen)));
    deparse.setVisible(valueDetails.isPerlSub());
    deparse.setOnAction(
        event ->
            host.read(
                selection -> valueDetails.deparse(),
                text ->
                    TextViewer.show(
                        this,
                        instance.name(),
                        new Value(Value.Kind.STRING, text, 0, Set.of(Mark.CHARACTERS), null))));
    list(valueDetails, List.of());
  }

  private void list(ValueDetails valueDetails, List<ValueDetails.View> seen) {
    boolean open = withHolders;
    tree.show(
        selection -> {
          Instance instance = valueDetails.instance();
          List<TreeRow> rows = new ArrayList<>();
          for (ValueDetails.View view : seen) {
            Evaluation result = view.result();
            rows.add(
                result.error() != null
                    ? TreeRow.text(view.name()).noted("died: " + result.error().strip())
                    : TreeRow.of(view.name(), result.values().get(0), null).opened(true));
          }
          rows.add(
              TreeRow.group("Holders", state -> holders(selection, instance.referent().id()))
                  .opened(open));
          rows.add(ObjectsPane.row(instance, false).noted(""));
          valueDetails
              .facts()
              .forEach(fact -> rows.add(TreeRow.text(fact.name()).noted(fact.text())));
          return rows;
        },
        "");
  }

  private static List<TreeRow> holders(Selection selection, long id) {
    Holders holders = Heap.of(selection.stop()).holders(id);
    List<TreeRow> rows = new ArrayList<>();
    holders
        .paths()
        .forEach(
            holder ->
                rows.add(TreeRow.text(holder.text()).noted(HeapText.about(holder, selection))));
    HeapText.remarks(holders).forEach(remark -> rows.add(TreeRow.text("").noted(remark)));
    return rows;
  }
}
