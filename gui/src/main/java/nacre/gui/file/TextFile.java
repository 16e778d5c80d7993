package nacre.gui.file;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.charset.CharsetEncoder;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import nacre.core.files.AtomicFile;
import nacre.core.files.Encoding;
import nacre.core.files.LineMap;
import nacre.core.files.SourceText;

/** A source file as it was on disk at one moment. It is saved in the form that it was found in. */
public final class TextFile {
  private static final int MOST_BYTES = 32 << 20;

  /** A longer line is shown cut short, since it would take seconds to lay out. */
  private static final int LONGEST_LINE = 5000;

  private final Path path;
  private final byte[] bytes;
  private final FileTime modified;
  private final Encoding encoding;
  private final List<String> raw;
  private final List<String> lines;
  private final boolean crLf;

  /** The file is no longer what it was when it was read. */
  public static final class ChangedElsewhere extends IOException {
    private static final long serialVersionUID = 1L;
  }

  private TextFile(Path path, byte[] bytes, FileTime modified) {
    this.path = path;
    this.bytes = bytes;
    this.modified = modified;
    this.encoding = Encoding.of(bytes);
    this.raw = List.of(encoding.decode(bytes).split("\n", -1));
    this.lines = raw.stream().map(TextFile::shown).toList();
    this.crLf =
        raw.stream().filter(line -> line.endsWith("\r")).count() * 2 >= Math.max(1, raw.size() - 1);
  }

  public static TextFile read(Path path) throws IOException {
    BasicFileAttributes facts = Files.readAttributes(path, BasicFileAttributes.class);
    if (!facts.isRegularFile() || facts.size() > MOST_BYTES) {
      throw new IOException(facts.isRegularFile() ? "It is too large" : "It is not a plain file");
    }
    return new TextFile(path, Files.readAllBytes(path), facts.lastModifiedTime());
  }

  /** The file, or none if it cannot be read. */
  public static Optional<TextFile> find(Path path) {
    try {
      return Optional.of(read(path));
    } catch (IOException e) {
      return Optional.empty();
    }
  }

  /** The real path of a file that is named from a folder, if there is such a file. */
  public static Optional<Path> locate(Path folder, String name) {
    try {
      return Optional.of(folder.resolve(name).toRealPath()).filter(Files::isRegularFile);
    } catch (IOException | InvalidPathException e) {
      return Optional.empty();
    }
  }

  /** A line as an editor shows it. Perl does not end a line at a carriage return. */
  public static String shown(String line) {
    String text = withoutReturn(line).replace('\r', '␍');
    return text.length() > LONGEST_LINE ? text.substring(0, LONGEST_LINE) + "…" : text;
  }

  public Path path() {
    return path;
  }

  /** Its lines as they are shown. After a final line end comes an empty one. */
  public List<String> lines() {
    return lines;
  }

  public boolean isEditable() {
    return Files.isWritable(path) && lines.stream().allMatch(line -> line.length() <= LONGEST_LINE);
  }

  /** Whether it has a {@code #line} directive, as perlsyn defines one. */
  public boolean renumbersLines() {
    return SourceText.renumbers(lines);
  }

  public boolean wasModifiedAfter(Instant moment) {
    return modified.toInstant().isAfter(moment);
  }

  /** Whether the disk still seems to hold this. */
  public boolean isCurrent() {
    try {
      return Files.getLastModifiedTime(path).equals(modified) && Files.size(path) == bytes.length;
    } catch (IOException e) {
      return false;
    }
  }

  /** Such as {@code UTF-8, CRLF}. */
  public String form() {
    return (encoding.charset().equals(ISO_8859_1) ? "Latin-1" : encoding.charset().name())
        + (encoding.marked() ? " with BOM" : "")
        + (crLf ? ", CRLF" : "");
  }

  /**
   * Writes new lines in place of these. Each line that was there before keeps its own line end.
   *
   * @param overwrite whether to do so even if the file has been changed elsewhere
   */
  public TextFile save(List<String> edited, boolean overwrite) throws IOException {
    byte[] fresh = encoding.encode(join(edited));
    if (!overwrite && !(Files.exists(path) && Arrays.equals(read(path).bytes, bytes))) {
      throw new ChangedElsewhere();
    }
    AtomicFile.write(path, fresh);
    return new TextFile(path, fresh, Files.getLastModifiedTime(path));
  }

  private String join(List<String> edited) throws IOException {
    LineMap map = LineMap.between(lines, edited);

    CharsetEncoder encoder = encoding.charset().newEncoder();
    StringBuilder text = new StringBuilder();
    for (int i = 0; i < edited.size(); i++) {
      int old = map.before(i + 1) - 1;
      String line = edited.get(i);
      if (old >= 0 && raw.get(old).indexOf('\r') >= 0 && raw.get(old).indexOf('␍') < 0) {
        line = line.replace('␍', '\r');
      }
      if (!encoder.canEncode(line)) {
        throw new IOException(
            "Line " + (i + 1) + " has a character that " + form() + " text cannot hold");
      }
      text.append(line);
      if (i + 1 < edited.size()) {
        boolean both = (old >= 0 && old + 1 < raw.size()) ? raw.get(old).endsWith("\r") : crLf;
        text.append(both ? "\r\n" : "\n");
      } else if (old == raw.size() - 1 && raw.get(old).endsWith("\r")) {
        text.append('\r');
      }
    }
    return text.toString();
  }

  private static String withoutReturn(String line) {
    return line.endsWith("\r") ? line.substring(0, line.length() - 1) : line;
  }
}
