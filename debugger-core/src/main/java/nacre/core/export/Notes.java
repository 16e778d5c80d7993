package nacre.core.export;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import nacre.core.files.Encoding;
import nacre.core.files.FileNames;
import nacre.core.files.FileProblem;
import nacre.core.recording.Recording;
import nacre.protocol.data.DebugException;
import nacre.protocol.data.Location;
import org.jspecify.annotations.Nullable;

/** A teacher's notes on the steps of a recording, from a file of lines like {@code 12: text}. */
public final class Notes {
  private static final long LARGEST = 4 << 20;
  private static final Pattern NOTE = Pattern.compile("(?:(\\S+?):)?(\\d{1,9}):\\s+(.*)");

  private Notes() {}

  /**
   * The notes by step, counted from 0. {@code FILE:LINE: text} is for each step at that line, and
   * an indented line goes on from the one before.
   */
  public static Map<Integer, String> read(Path file, Recording recording) {
    Map<Integer, String> notes = new TreeMap<>();
    List<Integer> steps = List.of();
    int number = 0;
    for (String line : lines(file)) {
      number++;
      Matcher note = NOTE.matcher(line);
      boolean goesOn = line.startsWith(" ") || line.startsWith("\t");
      if (line.isBlank() || line.startsWith("#")) {
        continue;
      } else if (!goesOn) {
        steps =
            note.matches()
                ? steps(recording, note.group(1), Integer.parseInt(note.group(2)))
                : List.of();
      }
      if (steps.isEmpty()) {
        throw refusal(
            "Line %d of %s %s."
                .formatted(
                    number,
                    file,
                    note.matches()
                        ? "names no step of the recording"
                        : "should start with STEP: or FILE:LINE: and a space"));
      }
      String text = goesOn ? line.strip() : note.group(3).strip();
      steps.forEach(step -> notes.merge(step, text, (a, b) -> a + (goesOn ? " " : "\n") + b));
    }
    return notes;
  }

  private static List<Integer> steps(Recording recording, @Nullable String file, int number) {
    if (file == null) {
      return number >= 1 && number <= recording.size() ? List.of(number - 1) : List.of();
    }
    Predicate<Location> isThere = at -> at.line() == number && FileNames.matches(file, at.file());
    return IntStream.range(0, recording.size())
        .filter(step -> recording.state(step).location().filter(isThere).isPresent())
        .boxed()
        .toList();
  }

  private static List<String> lines(Path file) {
    try {
      if (Files.size(file) > LARGEST) {
        throw refusal(file + " is too large to be a file of notes.");
      }
      byte[] bytes = Files.readAllBytes(file);
      return Encoding.textOf(bytes).lines().toList();
    } catch (IOException e) {
      throw refusal("Cannot read the notes " + file + ": " + FileProblem.of(e) + ".");
    }
  }

  private static DebugException refusal(String message) {
    return new DebugException(DebugException.Code.INVALID, message);
  }
}
