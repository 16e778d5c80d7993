package nacre.cli.dap;

import static nacre.core.command.CommandContext.mistake;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import nacre.core.presentation.VariableNode;
import nacre.core.presentation.VariableNode.Page;
import nacre.core.state.ProgramState;
import nacre.core.value.PerlText;
import nacre.protocol.data.Variable;

/** What is inside a scope or a value. It is read when asked for, a page at a time. */
final class VariableContainer {

  private interface Reader {
    Page read(ProgramState state, long start, int count);
  }

  /** Whether the editor was told that these are indexed, and not named. */
  final boolean indexed;

  private final Reader reader;

  /** Where each row that the editor has seen stands, since it gives only a name to change one. */
  private final Map<String, Long> positions = new HashMap<>();

  private VariableContainer(boolean indexed, Reader reader) {
    this.indexed = indexed;
    this.reader = reader;
  }

  static VariableContainer of(Function<ProgramState, List<VariableNode>> list) {
    return new VariableContainer(
        false,
        (state, start, count) -> {
          List<VariableNode> all = list.apply(state);
          return new Page(all.stream().skip(start).limit(count).toList(), all.size());
        });
  }

  static VariableContainer ofVariables(Function<ProgramState, List<Variable>> list) {
    return of(
        state -> {
          Map<String, Integer> seen = new HashMap<>();
          List<VariableNode> rows = new ArrayList<>();
          for (Variable variable : list.apply(state)) {
            String name = PerlText.printable(variable.name());
            int earlier = seen.merge(name, 1, Integer::sum) - 1;
            rows.add(
                earlier > 0
                    ? VariableNode.of(
                        name + " (hidden" + (earlier > 1 ? " " + earlier : "") + ")",
                        variable.value(),
                        null)
                    : VariableNode.of(name, variable.value(), VariableNode.of(variable).path()));
          }
          return rows;
        });
  }

  static VariableContainer partsOf(VariableNode owner, boolean indexed) {
    return new VariableContainer(indexed, owner::children);
  }

  /** The rows from one on. */
  VariableContainer from(long first) {
    return new VariableContainer(
        false,
        (state, start, count) -> {
          Page page = reader.read(state, first + start, count);
          return new Page(page.nodes(), page.total() - first);
        });
  }

  Page read(ProgramState state, long start, int count) {
    Page page = reader.read(state, start, count);
    for (int i = 0; i < page.nodes().size(); i++) {
      positions.put(page.nodes().get(i).name(), start + i);
    }
    return page;
  }

  /** A row as it is now. */
  VariableNode named(ProgramState state, String name) {
    Long position = positions.get(name);
    return Stream.<Supplier<Page>>of(
            () -> reader.read(state, position == null ? 0 : position, 1),
            () -> reader.read(state, 0, VariableRequests.MOST_ROWS))
        .map(page -> page.get().nodes().stream().filter(row -> row.name().equals(name)).findFirst())
        .flatMap(Optional::stream)
        .findFirst()
        .orElseThrow(() -> mistake("There is no " + name + " here."));
  }
}
