package nacre.protocol.data;

import java.util.List;

/**
 * What a sub gave back.
 *
 * @param known false when its return was not seen, as when it died
 * @param gone what the values led to as it returned, if perl has freed or changed that since. Those
 *     have odd ids.
 */
public record Returned(
    String sub, Context context, boolean known, List<Value> values, List<Contents> gone) {
  public Returned {
    values = List.copyOf(values);
    gone = List.copyOf(gone);
  }
}
