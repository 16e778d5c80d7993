package nacre.gui.stack;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import nacre.core.presentation.FrameName;
import nacre.core.summary.Previews;
import nacre.core.value.PerlText;
import nacre.core.value.ValueText;
import nacre.gui.pane.SourceLine;
import nacre.protocol.data.Frame;
import nacre.protocol.data.Value;

/** Words for a frame of the call stack. */
final class FrameText {
  private static final int LONGEST_ARGUMENT = 40;

  private static final int MOST_PREVIEWS = 60;

  private FrameText() {}

  static String name(Frame frame) {
    return PerlText.printable(FrameName.of(frame));
  }

  /** Such as {@code (Dog {name: 'Rex'}, 'sit') in list context}; empty for the main program. */
  static String call(Frame frame, Map<Value, String> previews) {
    if (frame.kind() == Frame.Kind.MAIN || frame.index() < 0) {
      return "";
    }
    String context = frame.context().name().toLowerCase(Locale.ROOT) + " context";
    if (frame.kind() != Frame.Kind.SUB || frame.argumentCount() < 0) {
      return context;
    }
    List<String> shown = new ArrayList<>();
    for (Value argument : frame.arguments()) {
      shown.add(
          PerlText.oneLine(
              previews.getOrDefault(argument, ValueText.summary(argument)), LONGEST_ARGUMENT));
    }
    if (frame.argumentCount() > shown.size()) {
      shown.add("… " + (frame.argumentCount() - shown.size()) + " more");
    }
    return "(" + String.join(", ", shown) + ") in " + context;
  }

  /** The whole of it on one line, with its path. */
  static String describe(Frame frame, Map<Value, String> previews) {
    return (name(frame) + " " + call(frame, previews)).strip()
        + " at "
        + frame.location().file()
        + " line "
        + frame.location().line();
  }

  /** Reads the previews of the arguments of the innermost frames of the user's own code. */
  static Map<Value, String> argumentPreviews(List<Frame> frames, Previews previews) {
    List<Value> arguments =
        frames.stream()
            .filter(frame -> frame.index() == 0 || !frame.library())
            .flatMap(frame -> frame.arguments().stream())
            .distinct()
            .limit(MOST_PREVIEWS)
            .toList();
    List<String> texts = previews.brief(arguments);
    return IntStream.range(0, arguments.size())
        .boxed()
        .collect(Collectors.toMap(arguments::get, texts::get));
  }

  static SourceLine place(Frame frame) {
    return new SourceLine(frame.location().file(), frame.location().line());
  }
}
