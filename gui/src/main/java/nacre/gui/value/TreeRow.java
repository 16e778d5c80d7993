package nacre.gui.value;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import nacre.core.presentation.VariableNode;
import nacre.core.state.ProgramState;
import nacre.core.value.PerlPath;
import nacre.gui.pane.SourceLine;
import nacre.protocol.data.Referent;
import nacre.protocol.data.Value;
import nacre.protocol.data.Variable;
import org.jspecify.annotations.Nullable;

/**
 * One line of a {@link ValueTree}. Its name tells it from its siblings from one stop to the next.
 *
 * @param value none for a group or a plain line
 * @param note shown after the value, more faintly
 * @param identity what to compare across stops to see that it changed; empty for nothing
 * @param children reads what lies under it, off the UI thread. None means the value's own parts
 * @param open whether it is expanded until the user says otherwise
 * @param link where Enter or a double click leads
 */
public record TreeRow(
    String name,
    @Nullable Value value,
    String note,
    @Nullable PerlPath path,
    String identity,
    @Nullable Function<ProgramState, List<TreeRow>> children,
    boolean open,
    @Nullable SourceLine link,
    @Nullable SlotOrigin origin) {

  /** A lexical or package variable. */
  public static TreeRow of(Variable variable) {
    return of(VariableNode.of(variable))
        .identifiedBy(variable.address() == 0 ? "" : variable.address() + variable.name())
        .from(variable.address() == 0 ? null : new SlotOrigin(variable.address(), 0));
  }

  /** A value, which expands into its parts. */
  public static TreeRow of(String name, Value value, @Nullable PerlPath path) {
    Referent target = value.target();
    SourceLine link = target == null ? null : SourceLine.parse(target.place()).orElse(null);
    return new TreeRow(name, value, "", path, "", null, false, link, null);
  }

  static TreeRow of(VariableNode node) {
    return of(node.name(), node.value(), node.path());
  }

  /** A heading, whose rows are read when it is expanded. */
  public static TreeRow group(String name, Function<ProgramState, List<TreeRow>> children) {
    return new TreeRow(name, null, "", null, "", children, false, null, null);
  }

  /** A line of text. */
  public static TreeRow text(String name) {
    return new TreeRow(name, null, "", null, "", null, false, null, null);
  }

  public TreeRow noted(String text) {
    return new TreeRow(name, value, text, path, identity, children, open, link, origin);
  }

  public TreeRow identifiedBy(String other) {
    return new TreeRow(name, value, note, path, other, children, open, link, origin);
  }

  public TreeRow opened(boolean expanded) {
    return new TreeRow(name, value, note, path, identity, children, expanded, link, origin);
  }

  public TreeRow linkedTo(@Nullable SourceLine line) {
    return new TreeRow(name, value, note, path, identity, children, open, line, origin);
  }

  public TreeRow from(@Nullable SlotOrigin slot) {
    return new TreeRow(name, value, note, path, identity, children, open, link, slot);
  }

  /** What its value refers to, if anything. */
  public @Nullable Referent target() {
    return value == null ? null : value.target();
  }

  /** None for a group or a plain line. */
  Optional<VariableNode> node() {
    return Optional.ofNullable(value).map(shown -> VariableNode.of(name, shown, path));
  }

  boolean isExpandable() {
    return children != null || node().filter(VariableNode::isExpandable).isPresent();
  }

  boolean isEditable() {
    return node().filter(VariableNode::isAssignable).isPresent();
  }
}
