package nacre.cli.dap;

import java.util.Objects;
import nacre.core.presentation.VariableNode;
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
    Value value = node.value();
    Variable shown = new Variable();
    shown.setName(node.name());
    shown.setValue(ValueText.summary(value) + (value.marks().contains(Mark.WEAK) ? " (weak)" : ""));
    shown.setEvaluateName(node.path() == null ? null : node.path().text());
    Referent target = value.target();
    if (target != null) {
      shown.setType(
          PerlText.printable(Objects.requireNonNullElse(target.className(), target.type())));
      if (node.isExpandable()) {
        boolean indexed = isIndexed(target);
        shown.setVariablesReference(handles.idOf(place, VariableContainer.partsOf(node, indexed)));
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

  /**
   * Editors page only what they are told is indexed. A blessed or tied array can have parts besides
   * its elements, which its size leaves out.
   */
  private static boolean isIndexed(Referent target) {
    return target.size() > VariableNode.PAGE
        || (target.type().equals("ARRAY") && target.className() == null && target.size() > 0);
  }
}
