package nacre.core.graph;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import nacre.core.classes.MethodResolution;
import nacre.core.heap.Heap;
import nacre.core.session.Stop;
import nacre.core.state.ProgramState;
import nacre.protocol.data.Referent;
import nacre.protocol.message.HeapQuery;

/** What the agent of a stopped program can add to a graph. */
record LiveFacts(Stop stop) implements HeapFacts {
  private static final int MOST_LEAKED = 200;

  @Override
  public Optional<MethodResolution> methods(ProgramState state) {
    return Optional.of(MethodResolution.at(stop, state));
  }

  @Override
  public Map<Long, Long> serials(Collection<Long> addresses) {
    return Heap.of(stop).numbers(addresses);
  }

  @Override
  public Set<Long> freed(Collection<Long> serials) {
    return Set.copyOf(stop.ask(new HeapQuery.Freed(List.copyOf(serials))));
  }

  @Override
  public List<Referent> leaked() {
    return Heap.of(stop).recentLeaks(MOST_LEAKED);
  }

  @Override
  public Map<String, Long> tally(long address) {
    return stop.ask(new HeapQuery.Tally(address));
  }
}
