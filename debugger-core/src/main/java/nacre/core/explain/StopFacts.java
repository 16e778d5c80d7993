package nacre.core.explain;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import nacre.core.recording.RecordedState;
import nacre.core.session.Session;
import nacre.core.state.ProgramState;
import nacre.core.value.ValueText;
import nacre.protocol.data.DebugException;
import nacre.protocol.data.Frame;
import nacre.protocol.data.Referent;
import nacre.protocol.data.StopInfo;
import nacre.protocol.data.Value;
import nacre.protocol.message.Inspect;

/**
 * The facts that an explanation may rest on, live or recorded.
 *
 * @param reader gives the value of a variable or path in a frame, and runs no code
 * @param isC3 whether a class looks for its methods in C3 order
 */
record StopFacts(
    ProgramState state,
    String phase,
    List<Frame> frames,
    BiFunction<Integer, String, Optional<Value>> reader,
    Predicate<String> isC3) {

  /** A variable, with any literal keys after it. */
  static final String PATH =
      "\\$\\w+(?:(?:->)?(?:\\{\\s*['\"]?\\$?\\w+['\"]?\\s*}|\\[-?\\$?\\w+]))*";

  private static final int FRAMES_READ = 8;
  private static final int LONGEST_STATEMENT = 8;
  private static final int LONGEST_TEXT = 1000;
  private static final int LONGEST_VALUE = 60;

  static StopFacts of(RecordedState past) {
    return new StopFacts(
        past, past.stop().phase(), past.stack(0, FRAMES_READ).frames(), past::read, past::isC3);
  }

  static StopFacts of(Session session, ProgramState state, StopInfo stop) {
    return new StopFacts(
        state,
        stop.phase(),
        state.stack(0, FRAMES_READ).frames(),
        (frame, path) ->
            session.evaluate(frame, path, Inspect.Evaluate.Mode.PATH).values().stream().findFirst(),
        name -> session.heap().hierarchy(name, 0).order().equals("C3"));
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

  /** The class that a method would be looked for in, were this its invocant. */
  static Optional<String> classOf(Value value) {
    Referent target = value.target();
    return value.kind() == Value.Kind.STRING
        ? Optional.of(value.text()).filter(name -> name.matches("\\w+(::\\w+)*"))
        : Optional.ofNullable(
            value.kind() == Value.Kind.REFERENCE && target != null ? target.className() : null);
  }

  static String code(String perl) {
    return "`" + perl + "`";
  }

  /** Such as {@code 'Rex'}, "undef", "a Dog object" or "a plain array". */
  static String describe(Value value) {
    Referent target = value.target();
    if (target == null || value.kind() == Value.Kind.TIED) {
      String text = ValueText.summary(value);
      return text.length() > LONGEST_VALUE ? text.substring(0, LONGEST_VALUE) + "…" : text;
    }
    return target.className() == null
        ? "a plain " + noun(target)
        : "an object of class " + target.className();
  }

  static String noun(Referent referent) {
    return switch (referent.type()) {
      case "CODE" -> "sub";
      case "REF" -> "scalar";
      default -> referent.type().toLowerCase(Locale.ROOT);
    };
  }

  /** Such as "A, B and C". */
  static String listed(List<String> words, String joint) {
    int last = words.size() - 1;
    return last < 1
        ? String.join("", words)
        : String.join(", ", words.subList(0, last)) + " " + joint + " " + words.get(last);
  }
}
