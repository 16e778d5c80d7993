package nacre.core.summary;

import java.util.function.Function;
import nacre.protocol.data.Value;

/** Makes the summary of one class's objects from their fields. */
@FunctionalInterface
interface Summariser {
  /**
   * Fails with {@link Field.UnknownLayout} for an object that is not as expected.
   *
   * @param inner gives the text of a value inside the object
   */
  Summary of(Field object, Function<Value, String> inner);
}
