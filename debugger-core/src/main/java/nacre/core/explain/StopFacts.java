package nacre.core.explain;

import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import nacre.core.classes.MethodResolution;
import nacre.core.explain.cause.Causes;
import nacre.core.explain.cause.Diagnosis;
import nacre.core.recording.RecordedState;
import nacre.core.recording.Recording;
import nacre.core.session.Stop;
import nacre.core.state.ProgramState;
import nacre.protocol.data.DebugException;
import nacre.protocol.data.Frame;
import nacre.protocol.data.Value;
import nacre.protocol.message.Inspect;
import org.jspecify.annotations.Nullable;

/**
 * The facts that an explanation may rest on, live or recorded.
 *
 * @param reader gives the value of a variable or path in a frame, and runs no code
 * @param causes explains the messages that perl gave here
 */
record StopFacts(
    ProgramState state,
    String phase,
    List<Frame> frames,
    BiFunction<Integer, String, Optional<Value>> reader,
    MethodResolution methods,
    Function<String, List<Diagnosis>> causes) {

  /** A variable, with any literal keys after it. */
  static final String PATH =
      "\\$\\w+(?:(?:->)?(?:\\{\\s*['\"]?\\$?\\w+['\"]?\\s*}|\\[-?\\$?\\w+]))*";

  private static final int FRAMES_READ = 8;
  private static final int LONGEST_STATEMENT = 8;
  private static final int LONGEST_TEXT = 1000;

  static StopFacts of(Recording recording, int step) {
    RecordedState past = recording.state(step);
    return new StopFacts(
        past,
        past.stop().phase(),
        past.stack(0, FRAMES_READ).frames(),
        past::read,
        MethodResolution.at(past),
        text -> Causes.at(recording, step, text));
  }

  /** The step is the stop's place in the recording, if there is one. */
  static StopFacts of(Stop stop, ProgramState state, @Nullable Recording recording, int step) {
    return new StopFacts(
        state,
        stop.info().phase(),
        state.stack(0, FRAMES_READ).frames(),
        (frame, path) ->
            stop.evaluate(frame, path, Inspect.Evaluate.Mode.PATH).values().stream().findFirst(),
        MethodResolution.at(stop, state),
        text -> Causes.at(stop, state, text, recording, step));
  }

  Optional<Value> read(Frame frame, String path) {
    return reader
        .apply(frame.index(), path)
        .filter(value -> value.kind() != Value.Kind.UNAVAILABLE);
  }

  /** The text from a frame's line to the end of its statement, with no comments. */
  String statement(Frame frame) {
    StringBuilder text = new StringBuilder();
    int first = frame.location().line();
    for (String line : lines(frame, first, first + LONGEST_STATEMENT)) {
      String code = line.replaceFirst("(^|\\s)#\\s.*", "").strip();
      text.append(code).append(' ');
      if (code.contains(";") || code.endsWith("}") || code.matches(".*(\\)|\\bsub)\\s*\\{")) {
        break;
      }
    }
    return text.length() > LONGEST_TEXT ? "" : text.toString().strip();
  }

  List<String> lines(Frame frame, int first, int last) {
    try {
      List<String> lines = state.source(frame.location().file()).lines();
      return first < 1 || first > Math.min(last, lines.size())
          ? List.of()
          : lines.subList(first - 1, Math.min(last, lines.size()));
    } catch (DebugException noSource) {
      return List.of();
    }
  }
}
