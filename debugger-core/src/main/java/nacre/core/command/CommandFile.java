package nacre.core.command;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import nacre.protocol.data.DebugException;

/** Reads files of commands, however an editor saved them. */
public final class CommandFile {
  private static final int MOST_BYTES = 16 << 20;

  private CommandFile() {}

  /** The file's lines, without blank ones, comments, or white space at their ends. */
  public static List<String> read(Path file) {
    byte[] bytes;
    try (InputStream in = new FileInputStream(file.toFile())) {
      bytes = in.readNBytes(MOST_BYTES + 1);
    } catch (IOException e) {
      throw unreadable(file, whyNot(file));
    }
    String text = decode(bytes);
    if (bytes.length > MOST_BYTES || text.indexOf('\0') >= 0) {
      throw unreadable(file, "it is not a text file of commands");
    }
    return lines(text);
  }

  /** The same lines, with each that ends in a backslash joined to the next. */
  public static List<String> joined(List<String> lines) {
    List<String> whole = new ArrayList<>();
    String start = "";
    for (String line : lines) {
      if (line.endsWith("\\")) {
        start += line.substring(0, line.length() - 1) + "\n";
      } else {
        whole.add((start + line).strip());
        start = "";
      }
    }
    return whole;
  }

  private static List<String> lines(String text) {
    List<String> commands = new ArrayList<>();
    boolean continued = false;
    for (String raw : text.replaceFirst("^\uFEFF", "").split("\r\n|\r|\n", -1)) {
      String line = raw.stripTrailing();
      if (continued || !(line.isEmpty() || line.stripLeading().startsWith("#"))) {
        commands.add(line);
        continued = line.endsWith("\\");
      }
    }
    if (continued) {
      commands.add("");
    }
    return commands;
  }

  private static String decode(byte[] bytes) {
    int mark = bytes.length < 2 ? 0 : (bytes[0] & 0xff) << 8 | (bytes[1] & 0xff);
    if (mark == 0xfffe || mark == 0xfeff) {
      return new String(bytes, UTF_16);
    }
    try {
      return UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
    } catch (CharacterCodingException e) {
      return new String(bytes, ISO_8859_1);
    }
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
