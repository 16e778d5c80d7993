package nacre.core.summary;

import java.util.function.Function;
import nacre.protocol.data.Value;

/**
 * How the values inside a container or a summary are written.
 *
 * @param width a part that would start further right than this is left out
 * @param isOutermost whether the container has the line to itself
 */
record InnerText(int width, boolean isOutermost, Function<Value, String> text) {
  /** For a summary whose text is not wanted, so that nothing is read for it. */
  static final InnerText NONE = new InnerText(0, false, value -> "");

  String of(Value value) {
    return text.apply(value);
  }
}
