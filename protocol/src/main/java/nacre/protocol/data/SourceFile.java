package nacre.protocol.data;

import org.jspecify.annotations.Nullable;

/**
 * A file or string eval that perl has compiled.
 *
 * @param file as perl names it
 * @param path its real, absolute path on the program's machine; none for evals and {@code -e}
 * @param library whether it lies in one of perl's own library folders
 */
public record SourceFile(String file, @Nullable String path, boolean library) {
  /** Whether it is the text that a file had before a reload. */
  public boolean isSuperseded() {
    return path == null && isSuperseded(file);
  }

  /** The same, by its name alone. */
  public static boolean isSuperseded(String file) {
    return !ownName(file).equals(file);
  }

  /** Perl's name for the file that has or had a text. */
  public static String ownName(String file) {
    return file.replaceFirst(" \\(before reload \\d+\\)\\z", "");
  }
}
