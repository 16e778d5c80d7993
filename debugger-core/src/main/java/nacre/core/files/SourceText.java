package nacre.core.files;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** The lines of a source file as it is on the disk now, counted as perl counts them. */
public final class SourceText {
  private static final int MOST_BYTES = 32 << 20;
  private static final Pattern DIRECTIVE =
      Pattern.compile("#\\s*line\\s+\\d+(?:\\s+(?:\"[^\"]*\"|\\S+))?\\s*");

  private SourceText() {}

  /** None if it is not a plain file of a sane size that can be read. */
  public static Optional<List<String>> read(Path file) {
    try {
      return Files.isRegularFile(file) && Files.size(file) <= MOST_BYTES
          ? Optional.of(List.of(Encoding.textOf(Files.readAllBytes(file)).split("\r?\n")))
          : Optional.empty();
    } catch (IOException unreadable) {
      return Optional.empty();
    }
  }

  /** Whether it has a {@code #line} directive, as perlsyn defines one. */
  public static boolean renumbers(List<String> lines) {
    return lines.stream()
        .anyMatch(line -> line.startsWith("#") && DIRECTIVE.matcher(line).matches());
  }
}
