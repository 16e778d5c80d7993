package nacre.core.graph;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import nacre.core.recording.Timeline;
import nacre.core.session.Session;
import nacre.protocol.data.Referent;

/**
 * What a live perl can add to a graph. The defaults suit a recorded state, which knows none of it.
 */
public interface HeapFacts {
  HeapFacts NONE = new HeapFacts() {};

  /** The facts of the state that a session is showing, which may be a recorded one. */
  static HeapFacts of(Session session) {
    return Timeline.of(session).filter(Timeline::isPast).isPresent()
        ? NONE
        : new LiveFacts(session);
  }

  /** For each address, a number that no other value has had or will have. */
  default Map<Long, Long> serials(Collection<Long> addresses) {
    return Map.of();
  }

  /** Those of the serial numbers whose values perl has freed. */
  default Set<Long> freed(Collection<Long> serials) {
    return Set.of();
  }

  /** Values that only a cycle keeps alive, as far as a quick look can tell. */
  default List<Referent> leaked() {
    return List.of();
  }

  /** How many slots of an array or hash refer to each class or type; empty when that is unknown. */
  default Map<String, Long> tally(long address) {
    return Map.of();
  }
}
