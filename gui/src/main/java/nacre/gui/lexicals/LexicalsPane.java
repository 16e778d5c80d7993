package nacre.gui.lexicals;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import javafx.scene.control.TextField;
import javafx.scene.layout.BorderPane;
import nacre.core.heap.ArgumentAliases;
import nacre.core.selection.Selection;
import nacre.core.state.ProgramState;
import nacre.gui.pane.Controls;
import nacre.gui.pane.PaneHost;
import nacre.gui.value.Localised;
import nacre.gui.value.TreeRow;
import nacre.gui.value.ValueTree;
import nacre.protocol.data.Context;
import nacre.protocol.data.Frame;
import nacre.protocol.data.Returned;
import nacre.protocol.data.StopInfo;
import nacre.protocol.data.Value;
import nacre.protocol.data.Variable;

/** The variables that the chosen frame can see, grouped by how it comes to see them. */
public final class LexicalsPane extends BorderPane {
  private final PaneHost host;
  private final ValueTree tree;

  public LexicalsPane(PaneHost host) {
    this.host = host;
    tree = new ValueTree(host, "Lexical variables");
    tree.setId("lexicals");
    TextField filter = Controls.field("lexicals-filter", "Filter by name or value");
    filter.getStyleClass().add("small");
    tree.filter().bind(filter.textProperty());
    setTop(Controls.tools(filter));
    setCenter(tree);
    host.onRefresh(this::refresh);
    refresh();
  }

  @Override
  public void requestFocus() {
    tree.requestFocus();
  }

  private void refresh() {
    if (host.hasFrames()) {
      int frame = host.selectedFrame().get();
      StopInfo stop = host.stop().orElseThrow();
      ProgramState state = host.state();
      tree.show(selection -> rows(selection, state, frame, stop), "No variables here.");
    } else {
      tree.clear(host.whyEmpty("variables"));
    }
  }

  private static List<TreeRow> rows(
      Selection selection, ProgramState state, int index, StopInfo stop) {
    List<TreeRow> rows = new ArrayList<>(CauseRows.of(stop));
    Returned returned = index == 0 ? stop.returned() : null;
    if (returned != null && returned.known() && returned.context() != Context.VOID) {
      group(rows, "returned", numbered(returned.values(), List.of()), returned.sub(), true);
    }
    rows.addAll(StepRows.of(stop, state, index));
    for (Frame frame : state.stack(index, 1).frames()) {
      int unseen = frame.argumentCount() - frame.arguments().size();
      String note = unseen > 0 ? "as passed, with " + unseen + " more" : "as passed";
      group(
          rows,
          "arguments",
          numbered(frame.arguments(), ArgumentAliases.notes(selection.stop(), frame)),
          note,
          true);
    }
    List<Variable> lexicals = new ArrayList<>(state.lexicals(index));
    Collections.reverse(lexicals);
    group(rows, "my", of(lexicals, Variable.Scope.MY), "", true);
    group(rows, "field", of(lexicals, Variable.Scope.FIELD), "", true);
    group(rows, "captured", of(lexicals, Variable.Scope.CAPTURED), "", true);
    group(rows, "state", of(lexicals, Variable.Scope.STATE), "", true);
    group(rows, "our", ours(selection, lexicals), "", true);
    group(rows, "outer", of(lexicals, Variable.Scope.OUTER), "not used by this sub", false);
    rows.add(
        TreeRow.group("special", later -> later.specials(index).stream().map(TreeRow::of).toList())
            .noted("$_  @_  $@  $!  $1"));
    return rows;
  }

  private static void group(
      List<TreeRow> into, String name, List<TreeRow> rows, String note, boolean open) {
    if (!rows.isEmpty()) {
      into.add(TreeRow.group(name, state -> rows).noted(note).opened(open));
    }
  }

  private static List<TreeRow> numbered(List<Value> values, List<String> notes) {
    return IntStream.range(0, values.size())
        .mapToObj(
            i ->
                TreeRow.of("[" + i + "]", values.get(i), null)
                    .noted(i < notes.size() ? notes.get(i) : ""))
        .toList();
  }

  private static List<TreeRow> of(List<Variable> variables, Variable.Scope scope) {
    return variables.stream()
        .filter(variable -> variable.scope() == scope)
        .map(variable -> TreeRow.of(variable).noted(note(variable)))
        .toList();
  }

  private static List<TreeRow> ours(Selection selection, List<Variable> variables) {
    return variables.stream()
        .filter(variable -> variable.scope() == Variable.Scope.OUR)
        .map(
            variable -> {
              String qualified = variable.qualifiedName();
              return TreeRow.of(variable)
                  .noted(
                      note(variable)
                          + Localised.note(selection, qualified)
                              .map(place -> ", " + place)
                              .orElse(""));
            })
        .toList();
  }

  private static String note(Variable variable) {
    if (variable.shadowed()) {
      return "hidden by a later " + variable.name();
    }
    return variable.home() == null ? "" : "in " + variable.home();
  }
}
