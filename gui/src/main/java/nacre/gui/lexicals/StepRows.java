package nacre.gui.lexicals;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import nacre.core.presentation.CallResult;
import nacre.core.presentation.TopicVariable;
import nacre.core.state.ProgramState;
import nacre.gui.value.TreeRow;
import nacre.protocol.data.CallResults;
import nacre.protocol.data.StopInfo;
import nacre.protocol.data.Value;

/** The rows that come and go with each step: what its calls returned, and {@code $_}. */
final class StepRows {
  private static final int LONGEST_OPEN = 3;

  private StepRows() {}

  static List<TreeRow> of(StopInfo stop, ProgramState state, int frame) {
    List<TreeRow> rows = new ArrayList<>();
    CallResults results = stop.results();
    if (frame == 0 && results != null) {
      List<TreeRow> calls = CallResult.briefly(results).stream().map(StepRows::row).toList();
      TreeRow heading =
          calls.isEmpty()
              ? TreeRow.text("returned")
              : TreeRow.group("returned", later -> calls).opened(true);
      rows.add(heading.noted(results.partial() ? CallResult.PARTIAL : "by the last step's calls"));
    }
    TopicVariable.inUse(stop, state, frame).map(TreeRow::of).ifPresent(rows::add);
    return rows;
  }

  private static TreeRow row(CallResult call) {
    List<Value> values = call.values();
    if (values.size() == 1) {
      return TreeRow.of(call.name(), values.get(0), null);
    }
    return TreeRow.group(
            call.name(),
            later ->
                IntStream.range(0, values.size())
                    .mapToObj(i -> TreeRow.of("[" + i + "]", values.get(i), null))
                    .toList())
        .noted("a list")
        .opened(values.size() <= LONGEST_OPEN);
  }
}
