package nacre.core.graph;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import nacre.core.session.Session;
import nacre.protocol.data.Referent;
import nacre.protocol.message.HeapQuery;

/** What the agent of a stopped program can add to a graph. */
record LiveFacts(Session session) implements HeapFacts {
  private static final int MOST_LEAKED = 200;

  @Override
  public Map<Long, Long> serials(Collection<Long> addresses) {
    return session.heap().numbers(addresses);
  }

  @Override
  public Set<Long> freed(Collection<Long> serials) {
    return Set.copyOf(session.ask(new HeapQuery.Freed(List.copyOf(serials))));
  }

  @Override
  public List<Referent> leaked() {
    return session.heap().recentLeaks(MOST_LEAKED);
  }

  @Override
  public Map<String, Long> tally(long address) {
    return session.ask(new HeapQuery.Tally(address));
  }
}
