package nacre.core.command.data;

import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import nacre.protocol.data.Context;
import nacre.protocol.data.Frame;
import nacre.protocol.data.Location;
import nacre.protocol.data.Referent;
import nacre.protocol.data.Value;

/** Calls, as {@code T} and the {@code frame} option write them. */
final class CallText {
  private static final Pattern BARE = Pattern.compile("-?[\\d.]+|\\*[\\w:]*");

  private CallText() {}

  static String backtraceLine(Frame frame, Location caller, int width) {
    String detail = Objects.requireNonNullElse(frame.detail(), "");
    String what =
        switch (frame.kind()) {
          case EVAL_BLOCK -> "eval {...}";
          case EVAL_STRING -> "eval " + quoted(detail);
          case REQUIRE -> "require " + quoted(detail);
          case SUB, FORMAT, MAIN -> Objects.requireNonNullElse(frame.location().sub(), "main");
        };
    String arguments =
        frame.kind() != Frame.Kind.SUB || frame.argumentCount() < 0
            ? ""
            : arguments(
                frame.arguments(), frame.argumentCount() > frame.arguments().size(), false, width);
    String file = caller.file().equals("-e") ? "-e" : "file '" + caller.file() + "'";
    return sign(frame.context())
        + " = "
        + cut(what, width)
        + arguments
        + " called from "
        + file
        + " line "
        + caller.line();
  }

  static String sign(Context context) {
    return switch (context) {
      case VOID -> ".";
      case SCALAR -> "$";
      case LIST -> "@";
    };
  }

  static String arguments(List<Value> values, boolean more, boolean addresses, int width) {
    String list =
        values.stream()
            .map(value -> argument(value, addresses))
            .collect(Collectors.joining(", ", "(", more ? ", ...)" : ")"));
    return cut(list, width);
  }

  private static String argument(Value value, boolean addresses) {
    Referent target = value.target();
    return switch (value.kind()) {
      case UNDEF, EMPTY_SLOT -> "undef";
      case TIED -> "tied";
      case UNAVAILABLE -> "(" + value.text() + ")";
      case REFERENCE, AGGREGATE -> target == null ? "undef" : reference(target, addresses);
      case NUMBER, STRING, GLOB ->
          BARE.matcher(value.text()).matches() ? value.text() : string(value);
    };
  }

  private static String reference(Referent target, boolean addresses) {
    return addresses
        ? quoted(target.plainName())
        : "ref(" + Objects.requireNonNullElse(target.className(), target.type()) + ")";
  }

  private static String string(Value value) {
    StringBuilder out = new StringBuilder();
    for (int c : quoted(value.text()).codePoints().toArray()) {
      boolean meta = c >= 0x80 && c <= 0xff;
      int low = meta ? c & 0x7f : c;
      out.append(meta ? "M-" : "");
      if (low < ' ' || low == 0x7f) {
        out.append('^').append((char) (low ^ 0x40));
      } else {
        out.appendCodePoint(low);
      }
    }
    return out + (value.isTruncated() ? "..." : "");
  }

  private static String quoted(String text) {
    return "'" + text.replace("\\", "\\\\").replace("'", "\\'") + "'";
  }

  private static String cut(String text, int width) {
    return text.length() > width ? text.substring(0, Math.max(0, width - 3)) + "..." : text;
  }
}
