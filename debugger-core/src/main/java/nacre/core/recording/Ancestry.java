package nacre.core.recording;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import nacre.protocol.data.ClassOutline;

/**
 * The ancestors of a class at a step. Only the user's own packages are recorded, so they end at the
 * first of a library's. A class that is missing may also be a mere name that the user blesses into.
 */
final class Ancestry {
  private Ancestry() {}

  static ClassOutline of(RecordedState state, String className) {
    Set<String> ancestry = new LinkedHashSet<>();
    add(state, className, ancestry);
    return new ClassOutline(List.copyOf(ancestry), false);
  }

  private static void add(RecordedState state, String className, Set<String> ancestry) {
    if (ancestry.add(className)) {
      state.places().packageVariable(className, "@ISA").stream()
          .flatMap(isa -> Stream.ofNullable(isa.value().target()))
          .flatMap(isa -> state.contents(isa.id()).slots().stream())
          .forEach(parent -> add(state, parent.value().text(), ancestry));
    }
  }
}
