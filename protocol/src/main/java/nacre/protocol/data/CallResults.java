package nacre.protocol.data;

import java.util.List;

/**
 * What the calls that a step passed over gave back, in the order in which they returned. Those of
 * subs written in C are never seen.
 *
 * @param partial whether others were left out, to keep the step quick
 */
public record CallResults(List<Returned> calls, boolean partial) {
  public CallResults {
    calls = List.copyOf(calls);
  }
}
