package nacre.protocol.data;

import java.util.List;

/**
 * The calls of a statement, in the order in which they run.
 *
 * @param twinsBefore how many earlier statements of its line make calls of the same names
 */
public record StatementCalls(List<StatementCall> calls, int twinsBefore) {
  public StatementCalls {
    calls = List.copyOf(calls);
  }
}
