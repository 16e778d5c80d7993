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
import nacre.core.state.ProgramState;
import nacre.core.value.PerlPath;
import nacre.core.value.PerlText;
import nacre.protocol.data.Contents;
import nacre.protocol.data.Referent;
import nacre.protocol.data.Variable;
import org.jspecify.annotations.Nullable;

/** What is inside a scope or a value. It is read when asked for, a page at a time. */
final class VariableContainer {
  private static final int TEXT_LENGTH = 1000;

  /** Some of the rows, and how many there are in all. */
  record Page(List<VariableEntry> rows, long total) {}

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

  static VariableContainer of(Function<ProgramState, List<VariableEntry>> list) {
    return new VariableContainer(
        false,
        (state, start, count) -> {
          List<VariableEntry> all = list.apply(state);
          return new Page(all.stream().skip(start).limit(count).toList(), all.size());
        });
  }

  static VariableContainer ofVariables(Function<ProgramState, List<Variable>> list) {
    return of(
        state -> {
          Map<String, Integer> seen = new HashMap<>();
          List<VariableEntry> rows = new ArrayList<>();
          for (Variable variable : list.apply(state)) {
            String name = PerlText.printable(variable.name());
            int earlier = seen.merge(name, 1, Integer::sum) - 1;
            rows.add(
                earlier > 0
                    ? new VariableEntry(
                        name + " (hidden" + (earlier > 1 ? " " + earlier : "") + ")",
                        variable.value(),
                        null)
                    : new VariableEntry(name, variable.value(), pathOf(variable)));
          }
          return rows;
        });
  }

  static VariableContainer partsOf(Referent referent, @Nullable PerlPath path, boolean indexed) {
    return new VariableContainer(
        indexed,
        (state, start, count) -> {
          Contents contents = state.slots(referent.id(), start, count, TEXT_LENGTH);
          return new Page(
              contents.slots().stream()
                  .map(slot -> VariableEntry.of(referent, path, slot))
                  .toList(),
              contents.total());
        });
  }

  /** The rows from one on. */
  VariableContainer from(long first) {
    return new VariableContainer(
        false,
        (state, start, count) -> {
          Page page = reader.read(state, first + start, count);
          return new Page(page.rows, page.total - first);
        });
  }

  Page read(ProgramState state, long start, int count) {
    Page page = reader.read(state, start, count);
    for (int i = 0; i < page.rows.size(); i++) {
      positions.put(page.rows.get(i).name(), start + i);
    }
    return page;
  }

  /** A row as it is now. */
  VariableEntry named(ProgramState state, String name) {
    Long position = positions.get(name);
    return Stream.<Supplier<Page>>of(
            () -> reader.read(state, position == null ? 0 : position, 1),
            () -> reader.read(state, 0, VariableRequests.MOST_ROWS))
        .map(page -> page.get().rows.stream().filter(row -> row.name().equals(name)).findFirst())
        .flatMap(Optional::stream)
        .findFirst()
        .orElseThrow(() -> mistake("There is no " + name + " here."));
  }

  private static @Nullable PerlPath pathOf(Variable variable) {
    String name = variable.name();
    if (variable.scope() == Variable.Scope.PACKAGE) {
      name = name.charAt(0) + variable.home() + "::" + name.substring(1);
      return name.matches("[$@%][\\w:]+") ? PerlPath.of(name) : null;
    }
    return variable.shadowed() || name.startsWith("&") ? null : PerlPath.of(name);
  }
}
