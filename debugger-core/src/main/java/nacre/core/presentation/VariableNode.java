package nacre.core.presentation;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import nacre.core.state.ProgramState;
import nacre.core.value.PerlPath;
import nacre.core.value.ValueText;
import nacre.protocol.data.Contents;
import nacre.protocol.data.Mark;
import nacre.protocol.data.Slot;
import nacre.protocol.data.Value;
import nacre.protocol.data.Variable;
import org.jspecify.annotations.Nullable;

/**
 * A named value in a tree of variables, as the window and editors show it.
 *
 * @param path Perl that leads to it, where there is any
 * @param part where it stands in what holds it; none at the top of a tree
 */
public record VariableNode(String name, Value value, @Nullable PerlPath path, @Nullable Part part) {
  /** A tree opens anything longer a page at a time. */
  public static final int PAGE = 100;

  private static final int TEXT_LENGTH = 1000;

  /**
   * A slot of the referent at an address.
   *
   * @param index which of its slots it is
   * @param name its key, index or name
   */
  public record Part(long owner, long index, Slot.Role role, String name) {
    /** Whether it is a key, an index or a field, which can be watched for changes. */
    public boolean isField() {
      return role == Slot.Role.KEY || role == Slot.Role.INDEX || role == Slot.Role.FIELD;
    }
  }

  /** Some of a node's children, and how many there are in all. */
  public record Page(List<VariableNode> nodes, long total) {}

  public static VariableNode of(String name, Value value, @Nullable PerlPath path) {
    return new VariableNode(name, value, path, null);
  }

  /** A lexical, special or package variable. */
  public static VariableNode of(Variable variable) {
    return of(variable.name(), variable.value(), pathOf(variable));
  }

  /** Whether a tree should offer to open it. */
  public boolean isExpandable() {
    return value.target() != null && ValueText.mayHaveParts(value.target());
  }

  /** Reads a run of its parts. */
  public Page children(ProgramState state, long start, int count) {
    Contents contents = state.slots(requireNonNull(value.target()).id(), start, count, TEXT_LENGTH);
    List<VariableNode> nodes = new ArrayList<>();
    for (Slot slot : contents.slots()) {
      nodes.add(child(slot, start + nodes.size()));
    }
    return new Page(nodes, contents.total());
  }

  /** The node of one of its slots. Perl cannot name those of the object behind a tie. */
  public VariableNode child(Slot slot, long index) {
    PerlPath inner = path == null || value.kind() == Value.Kind.TIED ? null : path.child(slot);
    Part where = new Part(requireNonNull(value.target()).id(), index, slot.role(), slot.name());
    return new VariableNode(ValueText.name(slot), slot.value(), inner, where);
  }

  public VariableNode readOnly() {
    return new VariableNode(name, value, path == null ? null : path.readOnly(), part);
  }

  public VariableNode named(String other) {
    return new VariableNode(other, value, path, part);
  }

  public boolean isAssignable() {
    return path != null
        && path.isAssignable()
        && value.kind() != Value.Kind.UNAVAILABLE
        && !value.marks().contains(Mark.READ_ONLY);
  }

  /** The statement that gives it a new value, which may end in a comment. */
  public String assignment(String perl) {
    return requireNonNull(path).text() + " = (" + perl + "\n)";
  }

  private static @Nullable PerlPath pathOf(Variable variable) {
    String name = variable.name();
    if (variable.scope() == Variable.Scope.PACKAGE && variable.home() != null) {
      String qualified = variable.qualifiedName();
      return qualified.matches("(?U)[$@%][\\w:]+") ? PerlPath.of(qualified) : null;
    }
    return variable.shadowed() || name.startsWith("&") ? null : PerlPath.of(name);
  }
}
