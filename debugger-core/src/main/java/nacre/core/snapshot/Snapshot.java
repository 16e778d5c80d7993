package nacre.core.snapshot;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.reflect.TypeToken;
import com.google.gson.stream.JsonReader;
import java.io.EOFException;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.zip.ZipException;
import nacre.core.files.FileProblem;
import nacre.core.recording.JsonLines;
import nacre.protocol.data.DebugException;
import nacre.protocol.data.Interpreter;

/**
 * A snapshot's file, in memory. It is data and nothing else: no part of it is run or looked up.
 * Opening checks its sum, and a line is parsed only when it is asked for.
 */
public final class Snapshot {
  private static final byte[] VALUE = "[\"value\",\"".getBytes(UTF_8);

  private record Key(String kind, String name) {}

  private final Path file;
  private final Map<Key, byte[]> lines = new HashMap<>();
  private final Map<Long, byte[]> values = new HashMap<>();
  private final SnapshotFormat.Header header;
  private final SnapshotFormat.End end;
  private final SnapshotFormat.Moment moment;

  private Snapshot(Path file) throws IOException {
    this.file = file;
    try (JsonLines in = JsonLines.open(file)) {
      byte[] first = in.header();
      int version = parse(first, SnapshotFormat.Version.class).version();
      if (version > SnapshotFormat.VERSION) {
        throw refusal(
            "was made by a newer Nacre: it has version %d of the format, and this one reads up to %d. Upgrade Nacre to open it."
                .formatted(version, SnapshotFormat.VERSION));
      }
      header = parse(first, SnapshotFormat.Header.class);
      JsonLines.survey(file, SnapshotFormat.BOUNDS);
      end = readLines(in, SnapshotFormat.sum(0, first));
    }
    moment = find("stop", "", SnapshotFormat.Moment.class).orElseThrow(this::damaged);
    if (moment.frames() < 0
        || moment.frames() > lines.size()
        || header.time() < 0
        || header.time() > Integer.MAX_VALUE * 100L) {
      throw damaged();
    }
  }

  /** Whether a file starts as a snapshot of any version does. */
  public static boolean looksLikeOne(Path file) {
    return JsonLines.hasFormat(file, SnapshotFormat.NAME);
  }

  /**
   * Reads a file.
   *
   * @throws DebugException if it cannot be read, or is damaged, too large or too new
   */
  public static Snapshot read(Path file) {
    try {
      JsonLines.open(file).close();
      if (!looksLikeOne(file)) {
        throw new DebugException(
            DebugException.Code.INVALID,
            file + " is not a snapshot. Make one with the command snapshot.");
      }
      return new Snapshot(file);
    } catch (JsonLines.TooLarge e) {
      throw tooLarge(file, e);
    } catch (OutOfMemoryError e) {
      throw tooLarge(file, JsonLines.TooLarge.forMemory());
    } catch (ZipException | EOFException e) {
      throw damaged(file);
    } catch (IOException e) {
      throw new DebugException(
          DebugException.Code.NOT_FOUND, "Cannot read " + file + ": " + FileProblem.of(e) + ".", e);
    }
  }

  /** The perl that it was taken of. */
  public Interpreter interpreter() {
    return new Interpreter(header.pid(), header.thread(), header.perl(), header.program());
  }

  public Instant time() {
    return Instant.ofEpochSecond(header.time());
  }

  /** How many values and other parts were known of, and did not fit. */
  public long leftOut() {
    return end.leftOut();
  }

  SnapshotFormat.Moment moment() {
    return moment;
  }

  <T> Optional<T> find(String kind, Object name, Class<T> type) {
    return Optional.ofNullable(lines.get(new Key(kind, name.toString())))
        .map(line -> body(line, TypeToken.get(type)));
  }

  <T> Optional<List<T>> findList(String kind, Object name, Class<T> element) {
    @SuppressWarnings("unchecked") // It is made of just these classes.
    TypeToken<List<T>> type = (TypeToken<List<T>>) TypeToken.getParameterized(List.class, element);
    return Optional.ofNullable(lines.get(new Key(kind, name.toString())))
        .map(line -> body(line, type));
  }

  /** Empty when the file has no such line. */
  <T> List<T> list(String kind, Object name, Class<T> element) {
    return findList(kind, name, element).orElse(List.of());
  }

  Optional<SnapshotFormat.SavedValue> value(long id) {
    return Optional.ofNullable(values.get(id))
        .map(line -> body(line, TypeToken.get(SnapshotFormat.SavedValue.class)));
  }

  DebugException damaged() {
    return damaged(file);
  }

  private static DebugException damaged(Path file) {
    return new DebugException(
        DebugException.Code.INVALID,
        file + " is damaged: it is not as it was written. Copy it again.");
  }

  private SnapshotFormat.End readLines(JsonLines in, long headerSum) throws IOException {
    long sum = headerSum;
    SnapshotFormat.End last = null;
    for (byte[] line; (line = in.line(SnapshotFormat.LONGEST_LINE)) != null; ) {
      if ((last != null && line.length > 0) || line.length > SnapshotFormat.LONGEST_LINE) {
        throw damaged();
      } else if (line.length > 0
          && line[0] == '{'
          && (!in.endsInLine() || new String(line, UTF_8).strip().endsWith("}"))) {
        last = parse(line, SnapshotFormat.End.class);
      } else if (line.length > 0 && !in.endsInLine()) {
        sum = SnapshotFormat.sum(sum, line);
        index(line);
      }
    }
    if (last == null) {
      throw refusal("is damaged: it was cut short. Copy it again.");
    } else if (!last.end() || last.sum() != sum) {
      throw damaged();
    }
    return last;
  }

  /** Nearly all lines are values, whose ids are read without a parser. */
  private void index(byte[] line) {
    if (Arrays.mismatch(line, VALUE) == VALUE.length) {
      long id = 0;
      for (int at = VALUE.length; at < line.length && line[at] != '"'; at++) {
        id = 10 * id + line[at] - '0';
      }
      values.put(id, line);
      return;
    }
    try (JsonReader json = new JsonReader(JsonLines.reader(line))) {
      json.beginArray();
      lines.put(new Key(json.nextString(), json.nextString()), line);
    } catch (IOException | IllegalStateException e) {
      throw failure(e);
    }
  }

  private <T> T parse(byte[] line, Class<T> type) {
    try {
      return Objects.requireNonNull(SnapshotFormat.GSON.fromJson(JsonLines.reader(line), type));
    } catch (RuntimeException e) {
      throw failure(e);
    }
  }

  private <T> T body(byte[] line, TypeToken<T> type) {
    try (JsonReader json = new JsonReader(JsonLines.reader(line))) {
      json.beginArray();
      json.skipValue();
      json.skipValue();
      return Objects.requireNonNull(SnapshotFormat.GSON.getAdapter(type).read(json));
    } catch (IOException | RuntimeException e) {
      throw failure(e);
    }
  }

  private DebugException failure(Exception cause) {
    return Objects.requireNonNullElse(cause.getCause(), cause) instanceof JsonLines.TooLarge why
        ? tooLarge(file, why)
        : damaged();
  }

  private static DebugException tooLarge(Path file, JsonLines.TooLarge why) {
    return new DebugException(
        DebugException.Code.TOO_LARGE, file + " is too large to open: " + why.getMessage() + ".");
  }

  private DebugException refusal(String what) {
    return new DebugException(DebugException.Code.INVALID, file + " " + what);
  }
}
