package nacre.protocol.data;

import java.util.List;

/**
 * Where a class stands.
 *
 * @param ancestry the class and then all that it is known to inherit from, depth first
 * @param library whether it is known to belong to an installed module
 */
public record ClassOutline(List<String> ancestry, boolean library) {
  public ClassOutline {
    ancestry = List.copyOf(ancestry);
  }
}
