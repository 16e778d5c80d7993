package nacre.protocol.data;

import java.util.List;

/**
 * What a sub gave back.
 *
 * @param known false when the call was not entered by stepping, so its values were not seen
 */
public record Returned(String sub, Context context, boolean known, List<Value> values) {
  public Returned {
    values = List.copyOf(values);
  }
}
