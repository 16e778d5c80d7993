package nacre.core.recording;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.Gson;
import com.google.gson.JsonParseException;
import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;
import org.jspecify.annotations.Nullable;

/**
 * A file of lines that may be compressed with gzip, as recordings and snapshots are. It is read
 * within bounds, so that no file keeps Nacre busy for long or takes all its memory.
 */
public final class JsonLines implements AutoCloseable {
  /** The most text that a file may have, before it is compressed. */
  public static final long MOST_BYTES = 256L << 20;

  private static final int LONGEST_HEADER = 1 << 16;
  private static final int BUFFER = 1 << 14;

  /** The share of Java's memory that a file may fill. */
  private static final double MOST_IN_USE = 0.75;

  /** The file passes a bound. The message says which, as a clause. */
  public static final class TooLarge extends IOException {
    private static final long serialVersionUID = 1L;

    private TooLarge(String why) {
      super(why);
    }

    public static TooLarge forMemory() {
      return new TooLarge(
          "it needs more than the %d MB that Java may use, which NACRE_JAVA_OPTS=-Xmx... sets"
              .formatted(Runtime.getRuntime().maxMemory() >> 20));
    }
  }

  /**
   * What a file must keep within.
   *
   * @param memoryEach the bytes of memory that a line takes at the least, however short it is
   */
  public record Bounds(long lines, int memoryEach) {}

  private record Header(@Nullable String format) {}

  private final InputStream in;
  private final byte[] buffer = new byte[BUFFER];
  private int next;
  private int filled;
  private long bytes;
  private boolean endsInLine;

  private JsonLines(Path file) throws IOException {
    InputStream plain = new BufferedInputStream(Files.newInputStream(file));
    try {
      plain.mark(2);
      boolean isPacked = (plain.read() | plain.read() << 8) == GZIPInputStream.GZIP_MAGIC;
      plain.reset();
      in = isPacked ? new GZIPInputStream(plain, BUFFER) : plain;
    } catch (IOException e) {
      plain.close();
      throw e;
    }
  }

  public static JsonLines open(Path file) throws IOException {
    return new JsonLines(file);
  }

  /** Whether its first line names a format. A pipe, which can be read only once, is left alone. */
  public static boolean hasFormat(Path file, String format) {
    if (!Files.isRegularFile(file)) {
      return false;
    }
    try (JsonLines lines = open(file)) {
      Header header = new Gson().fromJson(new String(lines.header(), UTF_8), Header.class);
      return header != null && format.equals(header.format());
    } catch (IOException | JsonParseException e) {
      return false;
    }
  }

  /** Counts a file's lines and bytes, which is far quicker than making sense of them. */
  public static void survey(Path file, Bounds bounds) throws IOException {
    if (!Files.isRegularFile(file)) {
      return;
    }
    long count = 0;
    try (JsonLines lines = open(file)) {
      while (count <= bounds.lines() && lines.fill()) {
        for (int at = 0; at < lines.filled; at++) {
          count += lines.buffer[at] == '\n' ? 1 : 0;
        }
      }
    } catch (ZipException damaged) {
      // Reading it tells where.
    }
    checkCount(count, bounds);
  }

  /** Fails if this many lines are too many. */
  public static void checkCount(long count, Bounds bounds) throws TooLarge {
    if (count > bounds.lines()) {
      throw new TooLarge(String.format(Locale.ROOT, "it has more than %,d lines", bounds.lines()));
    } else if (count * bounds.memoryEach() > Runtime.getRuntime().maxMemory() * MOST_IN_USE) {
      throw TooLarge.forMemory();
    }
  }

  /**
   * A line as text. A long one may be many times its size once it is parsed, so that is watched.
   */
  public static Reader reader(byte[] line) {
    if (line.length < BUFFER) {
      return new StringReader(new String(line, UTF_8));
    }
    return new InputStreamReader(
        new FilterInputStream(new ByteArrayInputStream(line)) {
          @Override
          public int read(byte[] into, int start, int length) throws IOException {
            checkMemory();
            return super.read(into, start, length);
          }
        },
        UTF_8);
  }

  /** The first line, without a byte order mark; empty when there is none that could be a header. */
  public byte[] header() throws IOException {
    byte[] line = line(LONGEST_HEADER);
    if (line == null || line.length > LONGEST_HEADER || endsInLine) {
      return new byte[0];
    }
    boolean hasMark = new String(line, UTF_8).startsWith("\uFEFF");
    return hasMark ? Arrays.copyOfRange(line, 3, line.length) : line;
  }

  /**
   * The next line without its end; none after the last. One that is too long is cut, though not to
   * less than a byte more than the longest.
   */
  public byte @Nullable [] line(long longest) throws IOException {
    ByteArrayOutputStream line = new ByteArrayOutputStream();
    while (line.size() <= longest && (next < filled || fill())) {
      int end = next;
      while (end < filled && buffer[end] != '\n') {
        end++;
      }
      line.write(buffer, next, end - next);
      next = end + 1;
      if (end < filled) {
        return trimmed(line.toByteArray());
      }
    }
    endsInLine = true;
    return line.size() == 0 ? null : line.toByteArray();
  }

  /** Whether the latest line had no end, as when the file was cut short in the middle of it. */
  public boolean endsInLine() {
    return endsInLine;
  }

  @Override
  public void close() throws IOException {
    in.close();
  }

  private static byte[] trimmed(byte[] line) {
    int end = line.length;
    while (end > 0 && (line[end - 1] == '\r' || line[end - 1] == ' ' || line[end - 1] == '\t')) {
      end--;
    }
    return end == line.length ? line : Arrays.copyOf(line, end);
  }

  private boolean fill() throws IOException {
    try {
      filled = in.read(buffer);
    } catch (EOFException cutShort) {
      filled = -1;
    }
    next = 0;
    bytes += Math.max(0, filled);
    if (bytes > MOST_BYTES + BUFFER) {
      throw new TooLarge("it unpacks to more than " + (MOST_BYTES >> 20) + " MB");
    }
    checkMemory();
    return filled > 0;
  }

  /** Java collects garbage for minutes on end before it admits that a nearly full heap is full. */
  private static void checkMemory() throws TooLarge {
    if (shareInUse() > MOST_IN_USE + 0.1) {
      System.gc();
      if (shareInUse() > MOST_IN_USE) {
        throw TooLarge.forMemory();
      }
    }
  }

  private static double shareInUse() {
    Runtime java = Runtime.getRuntime();
    return (double) (java.totalMemory() - java.freeMemory()) / java.maxMemory();
  }
}
