package nacre.core.summary;

import java.util.function.Function;
import nacre.protocol.data.Value;

/**
 * How the values inside a container or a summary are written.
 *
 * @param width a part that would start further right than this is left out
 */
record InnerText(int width, Function<Value, String> text) {
  String of(Value value) {
    return text.apply(value);
  }
}
