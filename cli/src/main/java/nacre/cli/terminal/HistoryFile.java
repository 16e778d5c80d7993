package nacre.cli.terminal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.stream.Stream;
import nacre.core.command.Console;
import nacre.core.command.Console.Style;
import nacre.core.files.FileProblem;

/**
 * Typed lines that last from one run to the next: a line that gives the version, and then one
 * command a line. Each is appended as it is typed, so that several Nacres can share the file.
 */
final class HistoryFile {
  private static final String HEADER = "# nacre history 1";

  private final Path file;
  private final int kept;
  private final Console console;
  private boolean usable = true;
  private boolean unended;
  private String last = "";

  HistoryFile(Path file, int kept, Console console) {
    this.file = file;
    this.kept = kept;
    this.console = console;
  }

  /** The newest lines, oldest first. A file with no header is one that {@code perl -d} wrote. */
  List<String> load() {
    try {
      if (!Files.isRegularFile(file)) {
        return List.of();
      }
      String text = new String(Files.readAllBytes(file), UTF_8).replaceFirst("^\uFEFF", "");
      List<String> lines = text.lines().map(String::strip).filter(line -> !line.isEmpty()).toList();
      unended = !text.isEmpty() && !text.endsWith("\n");
      boolean own = !lines.isEmpty() && lines.get(0).equals(HEADER);
      if (!own && !lines.isEmpty() && lines.get(0).startsWith("# nacre history")) {
        giveUp("a later Nacre wrote it");
        return List.of();
      }
      List<String> newest = lines.subList(Math.max(own ? 1 : 0, lines.size() - kept), lines.size());
      if (own && kept > 0 && lines.size() > 2L * kept) {
        replace(newest);
      }
      return newest;
    } catch (IOException e) {
      giveUp(FileProblem.of(e));
      return List.of();
    }
  }

  /** Keeps a line, unless it is one character long or repeats the last. */
  void append(String typed) {
    String line = typed.strip();
    if (!usable || kept == 0 || line.length() < 2 || line.equals(last)) {
      return;
    }
    last = line;
    try {
      if (!Files.exists(file)) {
        replace(List.of());
      }
      Files.writeString(file, (unended ? "\n" : "") + line + "\n", StandardOpenOption.APPEND);
      unended = false;
    } catch (IOException e) {
      giveUp(FileProblem.of(e));
    }
  }

  /**
   * A temporary file is readable by its owner alone, as a history that may hold secrets should be.
   */
  private void replace(List<String> lines) throws IOException {
    Path folder = Files.createDirectories(file.toAbsolutePath().resolveSibling("."));
    Path fresh = Files.createTempFile(folder, "history", null);
    Files.write(fresh, Stream.concat(Stream.of(HEADER), lines.stream()).toList(), UTF_8);
    Files.move(fresh, file, StandardCopyOption.ATOMIC_MOVE);
  }

  private void giveUp(String why) {
    usable = false;
    console.write(Style.NOTE, "History is not being kept in " + file + ": " + why + ".\n");
  }
}
