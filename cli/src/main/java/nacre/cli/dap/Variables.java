package nacre.cli.dap;

import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import nacre.core.presentation.VariableNode;
import nacre.core.summary.Previews;
import nacre.core.summary.Summary;
import nacre.core.value.PerlText;
import nacre.core.value.ValueText;
import nacre.protocol.data.Mark;
import nacre.protocol.data.Referent;
import nacre.protocol.data.Value;
import org.eclipse.lsp4j.debug.Variable;
import org.eclipse.lsp4j.debug.VariablePresentationHint;
import org.eclipse.lsp4j.debug.VariablePresentationHintAttributes;

/** Turns the nodes of a variable tree into what the editor is sent. */
final class Variables {
  private Variables() {}

  /** A node, with a handle if it can be opened. */
  static Variable of(VariableNode node, Handles handles, Handles.Place place) {
    return of(List.of(node), handles, place).get(0);
  }

  static List<Variable> of(List<VariableNode> nodes, Handles handles, Handles.Place place) {
    Previews previews = handles.previews(place);
    previews.of(nodes.stream().map(VariableNode::value).toList());
    return nodes.stream().map(node -> variable(node, previews, handles, place)).toList();
  }

  private static Variable variable(
      VariableNode node, Previews previews, Handles handles, Handles.Place place) {
    Value value = node.value();
    boolean isStorage = node.part() == null && node.name().equals(Summary.STORAGE);
    Variable shown = new Variable();
    shown.setName(node.name());
    shown.setValue(
        (isStorage ? ValueText.summary(value) : previews.of(value))
            + (value.marks().contains(Mark.WEAK) ? " (weak)" : ""));
    shown.setEvaluateName(node.path() == null ? null : node.path().text());
    Referent target = value.target();
    if (target != null) {
      if (handles.showsTypes()) {
        shown.setType(
            PerlText.printable(Objects.requireNonNullElse(target.className(), target.type())));
      }
      if (node.isExpandable()) {
        boolean isSummarised =
            !isStorage
                && previews.summary(node).filter(summary -> !summary.parts().isEmpty()).isPresent();
        boolean indexed = !isSummarised && isIndexed(target);
        shown.setVariablesReference(
            handles.idOf(
                place,
                isSummarised
                    ? VariableContainer.of(state -> summarised(node, handles.previews(place)))
                    : VariableContainer.partsOf(node, indexed)));
        shown.setIndexedVariables(
            indexed ? (int) Math.min(target.size(), Integer.MAX_VALUE) : null);
      }
    }
    if (!node.isAssignable()) {
      VariablePresentationHint hint = new VariablePresentationHint();
      hint.setAttributes(new String[] {VariablePresentationHintAttributes.READ_ONLY});
      shown.setPresentationHint(hint);
    }
    return shown;
  }

  /** What an object's summary names, and then the object again, as it is stored. */
  private static List<VariableNode> summarised(VariableNode node, Previews previews) {
    return Stream.concat(
            previews.summary(node).stream().flatMap(summary -> summary.parts().stream()),
            Stream.of(VariableNode.of(Summary.STORAGE, node.value(), node.path()).readOnly()))
        .toList();
  }

  /**
   * Editors page only what they are told is indexed. A blessed or tied array can have parts besides
   * its elements, which its size leaves out.
   */
  private static boolean isIndexed(Referent target) {
    return target.size() > VariableNode.PAGE
        || (target.type().equals("ARRAY") && target.className() == null && target.size() > 0);
  }
}
