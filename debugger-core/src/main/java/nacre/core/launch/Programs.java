package nacre.core.launch;

import java.io.File;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import nacre.core.system.Windows;

/** Finds and runs other programs as the user's shell would. */
public final class Programs {
  /**
   * Java 17 cannot pass on a letter that its locale lacks, so in the C locale the launcher sets
   * {@code LC_ALL}. This property is then empty if that was unset, and else "=" and its value.
   */
  private static final String OWN_LOCALE = "nacre.locale";

  /**
   * Of the file names, arguments and variables that a program gets: the locale's, or on Windows the
   * system's code page. That need not be {@code native.encoding}, which follows the user's region.
   */
  public static final Charset ENCODING = Charset.forName(System.getProperty("sun.jnu.encoding"));

  private Programs() {}

  /** A command whose environment is the one that the user gave Nacre. */
  public static ProcessBuilder command(List<String> words) {
    ProcessBuilder builder = new ProcessBuilder(words);
    String own = System.getProperty(OWN_LOCALE);
    if (own != null && own.isEmpty()) {
      builder.environment().remove("LC_ALL");
    } else if (own != null) {
      builder.environment().put("LC_ALL", own.substring(1));
    }
    return builder;
  }

  /** Quotes a program's arguments where each would not arrive whole otherwise. */
  public static ProcessBuilder quoted(ProcessBuilder program) {
    if (Windows.IS_HOST) {
      List<String> words = new ArrayList<>(program.command());
      words.subList(1, words.size()).replaceAll(Windows::quoted);
      program.command(words);
    }
    return program;
  }

  /** The file that a name runs: a path from the folder, or else the first on {@code PATH}. */
  public static Optional<Path> find(String name, Path folder) {
    boolean isPath = name.contains("/") || name.contains(File.separator);
    return search(name, isPath ? "" : path(), folder).map(folder::resolve);
  }

  static String path() {
    return Objects.requireNonNullElse(System.getenv("PATH"), "/bin:/usr/bin");
  }

  /** The first program of that name in a list of places, relative to the folder if its place is. */
  static Optional<Path> search(String name, String places, Path folder) {
    for (String place : places.split(File.pathSeparator, -1)) {
      for (String ending : Windows.IS_HOST ? List.of("", ".exe") : List.of("")) {
        try {
          Path file = Path.of(place).resolve(name + ending);
          if (Files.isRegularFile(folder.resolve(file))
              && Files.isExecutable(folder.resolve(file))) {
            return Optional.of(file);
          }
        } catch (InvalidPathException impossible) {
          // No file has such a name.
        }
      }
    }
    return Optional.empty();
  }
}
