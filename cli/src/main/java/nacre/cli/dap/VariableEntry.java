package nacre.cli.dap;

import java.util.Objects;
import java.util.Set;
import nacre.core.value.PerlPath;
import nacre.core.value.PerlText;
import nacre.core.value.ValueText;
import nacre.protocol.data.Mark;
import nacre.protocol.data.Referent;
import nacre.protocol.data.Slot;
import nacre.protocol.data.Value;
import org.eclipse.lsp4j.debug.Variable;
import org.eclipse.lsp4j.debug.VariablePresentationHint;
import org.eclipse.lsp4j.debug.VariablePresentationHintAttributes;
import org.jspecify.annotations.Nullable;

/**
 * A named value in the editor's tree.
 *
 * @param path Perl that leads to it, where there is any
 */
record VariableEntry(String name, Value value, @Nullable PerlPath path, @Nullable Field field) {
  /** A key, index or field of the referent at an address. */
  record Field(long owner, String name) {}

  /** Editors open anything longer a page at a time, if they are told that it is indexed. */
  private static final int PAGE = 100;

  VariableEntry(String name, Value value, @Nullable PerlPath path) {
    this(name, value, path, null);
  }

  static VariableEntry of(Referent owner, @Nullable PerlPath path, Slot slot) {
    boolean isField = Set.of(Slot.Role.KEY, Slot.Role.INDEX, Slot.Role.FIELD).contains(slot.role());
    return new VariableEntry(
        ValueText.name(slot),
        slot.value(),
        path == null ? null : path.child(slot),
        isField ? new Field(owner.id(), slot.name()) : null);
  }

  /** As the editor is sent it, with a handle if it can be opened. */
  Variable shown(Handles handles, Handles.Place place) {
    Variable shown = new Variable();
    shown.setName(name);
    shown.setValue(ValueText.summary(value) + (value.marks().contains(Mark.WEAK) ? " (weak)" : ""));
    shown.setEvaluateName(path == null ? null : path.text());
    Referent target = value.target();
    if (target != null) {
      shown.setType(
          PerlText.printable(Objects.requireNonNullElse(target.className(), target.type())));
      if (ValueText.mayHaveParts(target)) {
        // A blessed or tied array can have parts besides its elements, which its size leaves out.
        boolean indexed =
            target.size() > PAGE
                || (target.type().equals("ARRAY")
                    && target.className() == null
                    && target.size() > 0);
        PerlPath stem = value.kind() == Value.Kind.TIED ? null : path;
        shown.setVariablesReference(
            handles.idOf(place, VariableContainer.partsOf(target, stem, indexed)));
        shown.setIndexedVariables(
            indexed ? (int) Math.min(target.size(), Integer.MAX_VALUE) : null);
      }
    }
    if (!isAssignable()) {
      VariablePresentationHint hint = new VariablePresentationHint();
      hint.setAttributes(new String[] {VariablePresentationHintAttributes.READ_ONLY});
      shown.setPresentationHint(hint);
    }
    return shown;
  }

  boolean isAssignable() {
    return path != null
        && !value.marks().contains(Mark.READ_ONLY)
        && value.kind() != Value.Kind.UNAVAILABLE;
  }
}
