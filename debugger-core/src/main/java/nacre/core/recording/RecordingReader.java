package nacre.core.recording;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import com.google.gson.JsonParseException;
import java.io.EOFException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.zip.ZipException;
import nacre.core.files.FileProblem;
import nacre.protocol.data.DebugException;
import org.jspecify.annotations.Nullable;

/** Reads a recording, which is data and nothing else: no part of it is run or looked up. */
final class RecordingReader {

  /**
   * The shortest step that Nacre writes has 24 bytes, so a full recording has fewer lines. It takes
   * 200 in memory.
   */
  private static final JsonLines.Bounds BOUNDS = new JsonLines.Bounds(12_000_000, 200);

  private final Path file;
  private int steps;

  RecordingReader(Path file) {
    this.file = file;
  }

  Recording read() {
    try (JsonLines lines = JsonLines.open(file)) {
      RecordingFormat.Header header = header(lines);
      if (header == null) {
        throw refusal(
            "is not a recording or a snapshot. Make one with --record FILE, or the command snapshot.");
      } else if (header.version() > RecordingFormat.VERSION) {
        throw refusal(
            "was made by a newer Nacre: it has version %d of the format, and this one reads up to %d. Upgrade Nacre to open it."
                .formatted(header.version(), RecordingFormat.VERSION));
      }
      JsonLines.survey(file, BOUNDS);
      return steps(lines, new Recording(requireNonNullElse(header.program(), "")));
    } catch (JsonLines.TooLarge e) {
      throw tooLarge(e);
    } catch (EOFException e) {
      throw refusal("ends before its first whole step.");
    } catch (ZipException e) {
      throw damaged();
    } catch (IOException e) {
      throw new DebugException(
          DebugException.Code.NOT_FOUND, "Cannot read " + file + ": " + FileProblem.of(e) + ".", e);
    } catch (OutOfMemoryError e) {
      throw tooLarge(JsonLines.TooLarge.forMemory());
    }
  }

  private Recording steps(JsonLines lines, Recording recording) throws IOException {
    boolean hasEnd = false;
    long count = 0;
    // Reading on after the end is what checks gzip's sum.
    for (byte[] line; (line = lines.line(Long.MAX_VALUE)) != null; ) {
      JsonLines.checkCount(++count, BOUNDS);
      if (line.length < 2 * RecordingFormat.END.length()
          && new String(line, UTF_8).strip().equals(RecordingFormat.END)
          && !hasEnd) {
        hasEnd = true;
      } else if (line.length > 0 && !lines.endsInLine()) {
        if (hasEnd) {
          throw damaged();
        }
        append(recording, line);
      }
    }
    if (steps == 0) {
      throw refusal(hasEnd ? "has no steps." : "ends before its first whole step.");
    } else if (!hasEnd) {
      recording.markCutShort();
    }
    return recording;
  }

  private void append(Recording recording, byte[] line) {
    try {
      recording.append(RecordingFormat.GSON.fromJson(JsonLines.reader(line), Step.class));
      steps++;
    } catch (RuntimeException | StackOverflowError e) {
      throw e.getCause() instanceof JsonLines.TooLarge why ? tooLarge(why) : damaged();
    }
  }

  private static RecordingFormat.@Nullable Header header(JsonLines lines) throws IOException {
    try {
      RecordingFormat.Header header =
          RecordingFormat.GSON.fromJson(
              new String(lines.header(), UTF_8), RecordingFormat.Header.class);
      return header != null && RecordingFormat.NAME.equals(header.format()) && header.version() > 0
          ? header
          : null;
    } catch (JsonParseException e) {
      return null;
    }
  }

  private DebugException damaged() {
    return refusal(
        "is damaged: it makes no sense after " + steps + " steps. Copy or record it again.");
  }

  private DebugException tooLarge(JsonLines.TooLarge why) {
    return new DebugException(
        DebugException.Code.TOO_LARGE,
        file + " is too large to open: " + why.getMessage() + ". Record a shorter run.");
  }

  private DebugException refusal(String what) {
    return new DebugException(DebugException.Code.INVALID, file + " " + what);
  }
}
