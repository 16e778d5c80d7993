package nacre.core.value;

import java.util.List;
import java.util.Set;
import java.util.StringJoiner;
import nacre.core.state.ProgramState;
import nacre.protocol.data.Contents;
import nacre.protocol.data.Evaluation;
import nacre.protocol.data.Referent;
import nacre.protocol.data.Slot;
import nacre.protocol.data.Value;

/** A value on one line with its first parts, for places where it cannot be opened. */
public final class Preview {
  private static final int MOST_PARTS = 10;
  private static final int LONGEST_PART = 60;

  private Preview() {}

  /** Such as {@code Dog {age => 3, toys => [2 items]}}. None of the program's code is run. */
  public static String of(ProgramState state, Value value) {
    Referent target = value.target();
    if (target == null
        || value.kind() == Value.Kind.TIED
        || target.tiedTo() != null
        || !Set.of("HASH", "ARRAY").contains(target.type())) {
      return ValueText.summary(value);
    }
    String name = target.className() == null ? "" : PerlText.printable(target.className()) + " ";
    return name
        + (target.type().equals("HASH")
            ? parts(state, target, "{", "}")
            : parts(state, target, "[", "]"));
  }

  /** What an expression gave in list context. */
  public static String of(ProgramState state, Evaluation result) {
    List<Value> values = result.values();
    Referent list = result.list();
    if (values.size() == 1) {
      return of(state, values.get(0));
    }
    return listed(
        values.stream().limit(MOST_PARTS).map(ValueText::summary).toList(),
        list == null ? values.size() : list.size(),
        "(",
        ")");
  }

  private static String parts(ProgramState state, Referent target, String open, String close) {
    Contents contents = state.slots(target.id(), 0, MOST_PARTS, LONGEST_PART);
    List<String> parts =
        contents.slots().stream()
            .map(
                slot ->
                    (slot.role() == Slot.Role.INDEX ? "" : ValueText.name(slot) + " => ")
                        + ValueText.summary(slot.value()))
            .toList();
    return listed(parts, contents.total(), open, close);
  }

  private static String listed(List<String> parts, long total, String open, String close) {
    StringJoiner text = new StringJoiner(", ", open, close);
    parts.forEach(text::add);
    return (total > parts.size() ? text.add("…") : text).toString();
  }
}
