package nacre.core.presentation;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import nacre.core.value.PerlText;
import nacre.protocol.data.CallResults;
import nacre.protocol.data.Returned;
import nacre.protocol.data.Value;
import org.jspecify.annotations.Nullable;

/** What one call gave back during a step, under a name that no other of them has. */
public record CallResult(String name, List<Value> values) {
  /** What is said when {@link CallResults#partial} is true. */
  public static final String PARTIAL = "some calls were not followed";

  /** In the order in which they returned. An empty list is given as one value that says so. */
  public static List<CallResult> of(@Nullable CallResults results) {
    return named(results, sub -> sub);
  }

  /** The same without their packages, which leave no room for a value in a narrow pane. */
  public static List<CallResult> briefly(@Nullable CallResults results) {
    return named(results, sub -> sub.replaceFirst("^(?:\\w+::)+", ""));
  }

  private static List<CallResult> named(
      @Nullable CallResults results, UnaryOperator<String> naming) {
    Map<String, Integer> seen = new HashMap<>();
    List<CallResult> all = new ArrayList<>();
    for (Returned call : results == null ? List.<Returned>of() : results.calls()) {
      String name = naming.apply(call.sub());
      int count = seen.merge(name, 1, Integer::sum);
      all.add(
          new CallResult(
              PerlText.printable(name) + (count == 1 ? "" : " (" + count + ")"),
              call.values().isEmpty()
                  ? List.of(new Value(Value.Kind.UNAVAILABLE, "empty list", 0, Set.of(), null))
                  : call.values()));
    }
    return all;
  }

  /** A node for each value. */
  public List<VariableNode> nodes() {
    return IntStream.range(0, values.size())
        .mapToObj(
            i ->
                VariableNode.of(
                    name + (values.size() > 1 ? " [" + i + "]" : ""), values.get(i), null))
        .toList();
  }
}
