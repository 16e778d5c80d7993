package nacre.core.presentation;

import java.util.Objects;
import java.util.function.Function;
import java.util.regex.Pattern;
import nacre.core.state.ProgramState;
import nacre.core.value.ValueText;
import nacre.protocol.data.Referent;
import nacre.protocol.data.Slot;
import nacre.protocol.data.StopInfo;
import nacre.protocol.data.Value;

/** Words for what was thrown at a stop, or warned of. None of the program's code runs. */
public final class ExceptionText {
  private static final int MOST_FIELDS = 50;
  private static final int LONGEST_FIELD = 500;
  private static final Pattern MESSAGE_KEY = Pattern.compile("[-_]?(?:message|msg|error|text)");

  private ExceptionText() {}

  /** What stands before the message. */
  public static String heading(StopInfo stop) {
    return stop.reason() == StopInfo.Reason.WARN ? "Warning: " : "Exception: ";
  }

  /** A string as a terminal would show it, or else the summary of an object. */
  public static String message(Value thrown) {
    if (thrown.target() != null) {
      return ValueText.summary(thrown);
    }
    return ValueText.decoded(thrown).stripTrailing();
  }

  /** The same, but an object's message is looked for in its fields. */
  public static String messageWithin(
      ProgramState state, Value thrown, Function<Value, String> preview) {
    Referent object = thrown.target();
    if (object == null) {
      return message(thrown);
    }
    if (object.type().equals("HASH")) {
      for (Slot slot : state.slots(object.id(), 0, MOST_FIELDS, LONGEST_FIELD).slots()) {
        if (MESSAGE_KEY.matcher(slot.name()).matches()
            && slot.value().kind() == Value.Kind.STRING) {
          return message(slot.value()).strip()
              + " ("
              + Objects.requireNonNullElse(object.className(), "HASH")
              + ")";
        }
      }
    }
    return preview.apply(thrown);
  }
}
