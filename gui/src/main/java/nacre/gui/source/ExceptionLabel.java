package nacre.gui.source;

import java.util.Objects;
import java.util.regex.Pattern;
import nacre.core.state.ProgramState;
import nacre.core.value.PerlText;
import nacre.core.value.Preview;
import nacre.gui.pane.Controls;
import nacre.gui.workbench.StopText;
import nacre.protocol.data.Referent;
import nacre.protocol.data.Slot;
import nacre.protocol.data.StopInfo;
import nacre.protocol.data.Value;

/** What is written beside the line at a stop for an exception or a warning. */
final class ExceptionLabel {
  private static final int MOST_FIELDS = 50;
  private static final int LONGEST = 500;
  private static final Pattern MESSAGE_KEY = Pattern.compile("[-_]?(?:message|msg|error|text)");

  private ExceptionLabel() {}

  /** Empty at any other stop. An object's message is read from its fields; no method is called. */
  static String describe(ProgramState state, StopInfo stop) {
    Value thrown = stop.thrown();
    if (thrown == null) {
      return "";
    }
    String heading = stop.reason() == StopInfo.Reason.WARN ? "Warning: " : "Exception: ";
    Referent object = thrown.target();
    if (object != null && object.type().equals("HASH")) {
      for (Slot slot : state.slots(object.id(), 0, MOST_FIELDS, LONGEST).slots()) {
        if (MESSAGE_KEY.matcher(slot.name()).matches()
            && slot.value().kind() == Value.Kind.STRING) {
          String name = PerlText.printable(Objects.requireNonNullElse(object.className(), "HASH"));
          return heading + StopText.thrown(slot.value()) + " (" + name + ")";
        }
      }
    }
    return heading
        + (object == null
            ? StopText.thrown(thrown)
            : Controls.oneLine(Preview.of(state, thrown), LONGEST));
  }
}
