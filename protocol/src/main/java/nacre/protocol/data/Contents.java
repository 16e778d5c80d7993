package nacre.protocol.data;

import java.util.List;

/**
 * A referent with a run of its slots. Hash keys come sorted.
 *
 * @param total how many slots it has in all
 */
public record Contents(Referent referent, List<Slot> slots, long total) {
  public Contents {
    slots = List.copyOf(slots);
  }
}
