package nacre.core.command;

import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import nacre.core.files.Encoding;
import nacre.protocol.data.DebugException;

/** Reads files of commands, however an editor saved them. */
public final class CommandFile {
  private static final int MOST_BYTES = 16 << 20;

  private CommandFile() {}

  /** All the file's lines, since a blank one or a comment may be part of a here-document. */
  public static List<String> read(Path file) {
    byte[] bytes;
    try (InputStream in = new FileInputStream(file.toFile())) {
      bytes = in.readNBytes(MOST_BYTES + 1);
    } catch (IOException e) {
      throw unreadable(file, whyNot(file));
    }
    String text = Encoding.textOf(bytes);
    if (bytes.length > MOST_BYTES || text.indexOf('\0') >= 0) {
      throw unreadable(file, "it is not a text file of commands");
    }
    return lines(text);
  }

  /** Whether a line is blank or a comment. */
  public static boolean isEmpty(String line) {
    return line.isBlank() || line.stripLeading().startsWith("#");
  }

  /** The first of some lines that is neither blank nor a comment, or an empty one. */
  public static String firstOf(Collection<String> lines) {
    return lines.stream().filter(line -> !isEmpty(line)).findFirst().orElse("");
  }

  private static List<String> lines(String text) {
    List<String> lines = new ArrayList<>(text.replaceFirst("^\uFEFF", "").lines().toList());
    if (!lines.isEmpty() && lines.get(lines.size() - 1).stripTrailing().endsWith("\\")) {
      lines.add("");
    }
    return lines;
  }

  private static String whyNot(Path file) {
    if (Files.isDirectory(file)) {
      return "it is a folder";
    }
    return Files.exists(file) ? "permission denied" : "there is no such file";
  }

  private static DebugException unreadable(Path file, String why) {
    return new DebugException(
        DebugException.Code.NOT_FOUND, "Cannot read commands from " + file + ": " + why + ".");
  }
}
