package nacre.core.recording;

import nacre.core.state.ProgramState;
import nacre.protocol.data.DebugException;
import nacre.protocol.data.Slot;
import nacre.protocol.data.Value;
import nacre.protocol.data.Variable;
import org.jspecify.annotations.Nullable;

/**
 * A variable, or a slot of an array or hash, with the value that it had when it was found.
 *
 * @param owner the id of the variable, or of the array or hash that has the slot
 * @param role with {@code name}, the slot; none for a whole array or hash
 * @param word the last name or key of its path
 * @param variable the variable, when it is one
 */
public record Place(
    Value value,
    long owner,
    Slot.@Nullable Role role,
    String name,
    String word,
    @Nullable Variable variable) {

  public Place(Value value, long owner, Slot.@Nullable Role role, String name, String word) {
    this(value, owner, role, name, word, null);
  }

  public static Place of(Variable variable, Value value) {
    Slot.Role role = variable.name().startsWith("$") ? Slot.Role.TARGET : null;
    return new Place(value, variable.address(), role, "", variable.name().substring(1), variable);
  }

  /**
   * Of a value that was read from a slot of a state.
   *
   * @param owner with {@code index}, the referent that has the slot, and which of its slots it is
   * @param label what the user knows it as, such as {@code $x}
   */
  public static Place ofSlot(
      ProgramState state, Value value, long owner, long index, String label) {
    String word = label.replaceAll("^\\W+|(?s)\\W.*", "");
    if (value.kind() == Value.Kind.AGGREGATE && value.target() != null) {
      return new Place(value, value.target().id(), null, "", word);
    }
    Slot slot =
        state.slots(owner, index, 1, 0).slots().stream()
            .findFirst()
            .orElseThrow(
                () ->
                    new DebugException(
                        DebugException.Code.INVALID, "That value is no longer there."));
    word = slot.role() == Slot.Role.KEY ? slot.name() : word;
    return new Place(value, owner, slot.role(), slot.name(), word);
  }

  /** A package variable is known by its name, since {@code local} gives that another address. */
  public boolean isPackageVariable() {
    return variable != null && variable.home() != null;
  }

  /** Of {@code $_}, {@code $@} and the captures, only the values are recorded. */
  public boolean isSpecial() {
    return variable != null && variable.scope() == Variable.Scope.SPECIAL && role != null;
  }

  /** Whether both are the same variable or slot, whatever their values. */
  public boolean isSame(Place other) {
    if (isSpecial()) {
      return other.isSpecial() && word.equals(other.word);
    } else if (variable != null
        && other.variable != null
        && isPackageVariable()
        && variable.qualifiedName().equals(other.variable.qualifiedName())) {
      return true;
    }
    return owner != 0 && owner == other.owner && role == other.role && name.equals(other.name);
  }
}
