package nacre.core.graph;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import nacre.core.classes.MethodResolution;
import nacre.core.recording.RecordedState;
import nacre.core.session.Stop;
import nacre.core.state.ProgramState;
import nacre.protocol.data.Referent;

/** What a live perl can add to a graph. The defaults know none of it. */
public interface HeapFacts {
  HeapFacts NONE = new HeapFacts() {};

  /** The facts of a stop, live or recorded. */
  static HeapFacts of(Stop stop) {
    return stop.state() instanceof RecordedState past
        ? of(past)
        : stop.can(Stop.Capability.QUERY) ? new LiveFacts(stop) : NONE;
  }

  /** A recording tells values apart by their address and the step at which they were first seen. */
  static HeapFacts of(RecordedState past) {
    return new HeapFacts() {
      @Override
      public Optional<MethodResolution> methods(ProgramState state) {
        return Optional.of(MethodResolution.at(past));
      }

      @Override
      public Map<Long, Long> serials(Collection<Long> addresses) {
        return addresses.stream()
            .distinct()
            .collect(
                Collectors.toMap(
                    id -> id,
                    id -> (id ^ (long) past.birthOf(id).orElse(0) << 42) & Long.MAX_VALUE));
      }
    };
  }

  /** How methods are found, read through this state. */
  default Optional<MethodResolution> methods(ProgramState state) {
    return Optional.empty();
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
