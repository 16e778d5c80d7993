package nacre.core.export;

import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import nacre.core.presentation.ExceptionText;
import nacre.core.recording.RecordedState;
import nacre.core.recording.Recording;
import nacre.core.syntax.Listing;
import nacre.core.syntax.Token;
import nacre.core.value.PerlText;
import nacre.protocol.data.Catcher;
import nacre.protocol.data.Frame;
import nacre.protocol.data.Location;
import nacre.protocol.data.StepSnapshot;
import nacre.protocol.data.Value;
import org.jspecify.annotations.Nullable;

/**
 * How a recorded run ended.
 *
 * @param sentence empty when the recording stops before the program's end
 * @param step the step whose statement died, or -1
 * @param place where it died, in the user's own code
 */
record Ending(String sentence, int step, @Nullable Location place) {
  private static final int FRAMES_SEARCHED = 100;
  private static final int LONGEST_MESSAGE = 500;
  private static final Pattern PLACE =
      Pattern.compile("(?m)^[^#\\n].* at (.+?) line (\\d{1,9})(?:, <.*> \\w+ \\d+)?\\.?\\n?\\z");
  private static final Pattern DYING = Pattern.compile("(?:\\w+::)*(?:die|croak|confess|throw)");
  private static final List<String> NOT_DYING = List.of("exit", "warn", "carp");

  static Ending of(Recording recording) {
    int last = recording.size() - 1;
    if (recording.state(last).location().isPresent()) {
      return uncaught(recording, last)
          .orElse(saying(recording.isCutShort() ? "The recording was cut short here." : ""));
    }
    int status = recording.exitStatus().orElse(-1);
    if (status == 0) {
      return saying("The program has finished, with exit status 0.");
    }
    // Perl writes its message first, and then runs destructors and END blocks.
    for (int step = last; step > 0 && isClearingUp(recording, step); step--) {
      int after = step;
      Optional<Ending> death =
          uncaught(recording, step - 1).or(() -> fromMessage(recording, after, status));
      if (death.isPresent()) {
        return death.get();
      }
    }
    return saying(
        status < 0
            ? "The program has ended. The recording does not have its exit status."
            : "The program has ended with exit status " + status + ".");
  }

  private static Ending saying(String sentence) {
    return new Ending(sentence, -1, null);
  }

  private static boolean isClearingUp(Recording recording, int step) {
    List<Frame> frames = frames(recording.state(step));
    return frames.isEmpty()
        || List.of("END", "DESTRUCT").contains(recording.phaseAt(step))
        || frames.stream()
            .anyMatch(frame -> String.valueOf(frame.location().sub()).endsWith("::DESTROY"));
  }

  /** When the run stopped at this step for an exception that nothing was waiting to catch. */
  private static Optional<Ending> uncaught(Recording recording, int step) {
    RecordedState state = recording.state(step);
    Catcher catcher = state.stop().catcher();
    Value thrown = state.stop().thrown();
    if (thrown == null || catcher == null || catcher.location() != null) {
      return Optional.empty();
    }
    return frames(state).stream()
        .filter(frame -> !frame.library())
        .findFirst()
        .map(frame -> died(step, frame.location(), ExceptionText.message(thrown)));
  }

  /** When what was written just before this step is the message of such an exception. */
  private static Optional<Ending> fromMessage(Recording recording, int step, int status) {
    RecordedState after = recording.state(step);
    List<Location> own = ownPlaces(recording.state(step - 1), after);
    String errors = after.errors();
    String message = errors.substring(Math.max(0, errors.length() - 4 * LONGEST_MESSAGE));
    if (own.isEmpty() || message.isBlank() || after.followsGap()) {
      return Optional.empty();
    }
    List<String> words = wordsAt(recording, own.get(0));
    boolean saysDie = words.stream().anyMatch(DYING.asMatchPredicate());
    Matcher named = PLACE.matcher(message);
    boolean hasPlace = named.find();
    boolean mayBeWarning = status < 0 || words.stream().anyMatch(NOT_DYING::contains);
    if (!saysDie && (!hasPlace || mayBeWarning)) {
      return Optional.empty();
    }
    Location place =
        own.stream()
            .filter(at -> hasPlace && at.file().equals(named.group(1)))
            .filter(at -> at.line() == Integer.parseInt(named.group(2)))
            .findFirst()
            .orElse(own.get(0));
    boolean isBacktrace = hasPlace && named.group().startsWith("\t");
    return Optional.of(died(step - 1, place, hasPlace && !isBacktrace ? named.group() : message));
  }

  /** Innermost first, without the calls that returned before the next step. */
  private static List<Location> ownPlaces(RecordedState before, RecordedState after) {
    List<Frame> frames = frames(before);
    int outside = 0;
    for (StepSnapshot.Event event : after.events()) {
      if (event.kind() == StepSnapshot.Event.Kind.RETURNED) {
        while (outside < frames.size() && frames.get(outside).kind() != Frame.Kind.SUB) {
          outside++;
        }
        outside++;
      }
    }
    return frames.stream()
        .skip(outside)
        .filter(frame -> !frame.library())
        .map(Frame::location)
        .toList();
  }

  private static Ending died(int step, Location place, String message) {
    String text =
        message.strip().replace(" at " + place.file() + " line " + place.line() + ".", "");
    return new Ending(
        "The program died at line %d of %s: %s"
            .formatted(
                place.line(),
                PerlText.printable(place.file()),
                PerlText.oneLine(text, LONGEST_MESSAGE)),
        step,
        place);
  }

  /** The names in the statement that starts on a line, outside its strings and comments. */
  private static List<String> wordsAt(Recording recording, Location at) {
    Listing listing = new Listing(recording.lines(at.file()));
    int start = listing.startOf(at.line());
    int nextLine = listing.startOf(at.line() + 1);
    List<Token> rest = listing.tokens().stream().filter(token -> token.start() >= start).toList();
    int end =
        rest.stream()
            .filter(token -> List.of(";", "}").contains(token.in(listing.text())))
            .mapToInt(Token::end)
            .findFirst()
            .orElse(nextLine);
    return rest.stream()
        .filter(token -> token.start() < Math.max(end, nextLine))
        .map(token -> token.in(listing.text()))
        .toList();
  }

  private static List<Frame> frames(RecordedState state) {
    return state.stack(0, FRAMES_SEARCHED).frames();
  }
}
