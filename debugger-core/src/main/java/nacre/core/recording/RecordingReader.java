package nacre.core.recording;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import com.google.gson.JsonParseException;
import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;
import nacre.core.files.FileProblem;
import nacre.protocol.data.DebugException;
import org.jspecify.annotations.Nullable;

/** Reads a recording, which is data and nothing else: no part of it is run or looked up. */
final class RecordingReader {
  private static final int LONGEST_HEADER = 1 << 16;

  private final Path file;
  private final long mostBytes;
  private final byte[] buffer = new byte[1 << 14];
  private int next;
  private int filled;
  private long bytes;
  private int steps;

  RecordingReader(Path file, long mostBytes) {
    this.file = file;
    this.mostBytes = mostBytes;
  }

  /** Whether it starts as a recording of any version does. */
  static boolean looksLikeOne(Path file) {
    try (InputStream in = open(file)) {
      return new RecordingReader(file, LONGEST_HEADER).header(in) != null;
    } catch (IOException | DebugException e) {
      return false;
    }
  }

  Recording read() {
    try (InputStream in = open(file)) {
      RecordingFormat.Header header = header(in);
      if (header == null) {
        throw refusal("is not a recording. Make one with --record FILE.");
      } else if (header.version() > RecordingFormat.VERSION) {
        throw refusal(
            "was made by a newer Nacre: it has version %d of the format, and this one reads up to %d. Upgrade Nacre to open it."
                .formatted(header.version(), RecordingFormat.VERSION));
      }
      return steps(in, new Recording(requireNonNullElse(header.program(), "")));
    } catch (EOFException e) {
      throw refusal("ends before its first whole step.");
    } catch (ZipException e) {
      throw damaged();
    } catch (IOException e) {
      throw new DebugException(
          DebugException.Code.NOT_FOUND, "Cannot read " + file + ": " + FileProblem.of(e) + ".", e);
    } catch (OutOfMemoryError e) {
      throw tooLarge("it does not fit in memory");
    }
  }

  private Recording steps(InputStream in, Recording recording) throws IOException {
    String line = line(in);
    for (; line != null && !line.strip().equals(RecordingFormat.END); line = line(in)) {
      try {
        if (!line.isBlank()) {
          recording.append(RecordingFormat.GSON.fromJson(line, Step.class));
          steps++;
        }
      } catch (RuntimeException | StackOverflowError e) {
        throw damaged();
      }
    }
    // Reading to the end is what checks the sum.
    for (String more = line; more != null; ) {
      more = line(in);
      if (more != null && !more.isBlank()) {
        throw damaged();
      }
    }
    if (steps == 0) {
      throw refusal(line == null ? "ends before its first whole step." : "has no steps.");
    } else if (line == null) {
      recording.markCutShort();
    }
    return recording;
  }

  private static InputStream open(Path file) throws IOException {
    InputStream in = new BufferedInputStream(Files.newInputStream(file));
    try {
      in.mark(2);
      boolean isPacked = (in.read() | in.read() << 8) == GZIPInputStream.GZIP_MAGIC;
      in.reset();
      return isPacked ? new GZIPInputStream(in, 1 << 14) : in;
    } catch (IOException e) {
      in.close();
      throw e;
    }
  }

  private RecordingFormat.@Nullable Header header(InputStream in) throws IOException {
    String line = line(in, LONGEST_HEADER);
    try {
      RecordingFormat.Header header =
          line == null ? null : RecordingFormat.GSON.fromJson(line, RecordingFormat.Header.class);
      return header != null && RecordingFormat.NAME.equals(header.format()) && header.version() > 0
          ? header
          : null;
    } catch (JsonParseException e) {
      return null;
    }
  }

  private @Nullable String line(InputStream in) throws IOException {
    return line(in, Long.MAX_VALUE);
  }

  /** The next whole line; none at the end, wherever that comes, or when it is too long. */
  private @Nullable String line(InputStream in, long longest) throws IOException {
    ByteArrayOutputStream line = new ByteArrayOutputStream();
    while (line.size() <= longest && (next < filled || fill(in))) {
      int end = next;
      while (end < filled && buffer[end] != '\n') {
        end++;
      }
      line.write(buffer, next, end - next);
      next = end + 1;
      if (end < filled) {
        return line.toString(UTF_8);
      }
    }
    return line.size() == RecordingFormat.END.length()
            && line.toString(UTF_8).equals(RecordingFormat.END)
        ? RecordingFormat.END
        : null;
  }

  private boolean fill(InputStream in) throws IOException {
    try {
      filled = in.read(buffer);
    } catch (EOFException cutShort) {
      filled = -1;
    }
    next = 0;
    bytes += Math.max(0, filled);
    if (bytes > mostBytes + buffer.length) {
      throw tooLarge("it unpacks to more than " + (mostBytes >> 20) + " MB");
    }
    return filled > 0;
  }

  private DebugException damaged() {
    return refusal(
        "is damaged: it makes no sense after " + steps + " steps. Copy or record it again.");
  }

  private DebugException tooLarge(String why) {
    return new DebugException(
        DebugException.Code.TOO_LARGE,
        file + " is too large to open: " + why + ". Record a shorter run.");
  }

  private DebugException refusal(String what) {
    return new DebugException(DebugException.Code.INVALID, file + " " + what);
  }
}
