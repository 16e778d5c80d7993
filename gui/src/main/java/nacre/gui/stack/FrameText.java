package nacre.gui.stack;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import nacre.core.presentation.FrameName;
import nacre.core.value.PerlText;
import nacre.core.value.ValueText;
import nacre.gui.pane.SourceLine;
import nacre.protocol.data.Frame;
import nacre.protocol.data.Value;

/** Words for a frame of the call stack. */
final class FrameText {
  private static final int LONGEST_ARGUMENT = 40;

  private FrameText() {}

  static String name(Frame frame) {
    return PerlText.printable(FrameName.of(frame));
  }

  /** Such as {@code (Dog {2 keys}, 'sit') in list context}; empty for the main program. */
  static String call(Frame frame) {
    if (frame.kind() == Frame.Kind.MAIN) {
      return "";
    }
    String context = frame.context().name().toLowerCase(Locale.ROOT) + " context";
    if (frame.kind() != Frame.Kind.SUB || frame.argumentCount() < 0) {
      return context;
    }
    List<String> shown = new ArrayList<>();
    for (Value argument : frame.arguments()) {
      shown.add(PerlText.oneLine(ValueText.summary(argument), LONGEST_ARGUMENT));
    }
    if (frame.argumentCount() > shown.size()) {
      shown.add("… " + (frame.argumentCount() - shown.size()) + " more");
    }
    return "(" + String.join(", ", shown) + ") in " + context;
  }

  /** The whole of it on one line, with its path. */
  static String describe(Frame frame) {
    return (name(frame) + " " + call(frame)).strip()
        + " at "
        + frame.location().file()
        + " line "
        + frame.location().line();
  }

  static SourceLine place(Frame frame) {
    return new SourceLine(frame.location().file(), frame.location().line());
  }
}
