package nacre.core.presentation;

import java.util.Objects;
import java.util.function.Function;
import java.util.regex.Pattern;
import nacre.core.state.ProgramState;
import nacre.core.value.PerlText;
import nacre.core.value.ValueText;
import nacre.protocol.data.Catcher;
import nacre.protocol.data.Location;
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

  /** A sentence that says what will catch the exception. */
  public static String fate(Catcher catcher) {
    return fate(catcher, place -> place.file() + " line " + place.line());
  }

  /** The same, with another way to write a place. */
  public static String fate(Catcher catcher, Function<Location, String> placeText) {
    Location location = catcher.location();
    if (location == null) {
      return "Nothing will catch it.";
    }
    String at = " at " + placeText.apply(location) + ".";
    String owner =
        Objects.requireNonNullElse(location.sub(), location.packageName())
            .replaceFirst("::__ANON__.*", "");
    Function<String, String> by =
        what -> "It will be caught by " + (catcher.library() ? owner : "your " + what) + at;
    return PerlText.printable(
        switch (catcher.kind()) {
          case TRY -> by.apply("try");
          case HELPER -> by.apply("call of " + catcher.helper());
          case DO -> by.apply("do FILE");
          case ASYNC ->
              "It will fail the future of "
                  + Objects.requireNonNullElse(location.sub(), "an async sub")
                  + ".";
          case DESTRUCTOR -> "Perl will catch it at the end of the destructor, and at most warn.";
          case NATIVE -> "It will be caught by XS code that was called" + at;
          case EVAL, NONE -> by.apply("eval");
        });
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
