package nacre.gui.file;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import nacre.core.launch.Distribution;

/** The folder that a program belongs to. */
public final class Project {

  private static final Set<String> SKIPPED = Set.of("blib", "local", "node_modules", "target");
  private static final Pattern PERL_FILE = Pattern.compile("(?i).*\\.(pl|pm|t|psgi|cgi|pod)");
  private static final int MOST_VISITS = 20_000;
  private static final int DEEPEST = 12;

  private Project() {}

  /** The distribution, or else the file's own folder. */
  public static Path rootOf(Path file) {
    return Distribution.topOf(file).orElseGet(() -> Objects.requireNonNull(file.getParent()));
  }

  /**
   * The Perl files under a folder, nearest first.
   *
   * @param cutShort whether the tree was too vast to be looked through
   */
  public record PerlFiles(List<Path> paths, boolean cutShort) {}

  public static PerlFiles perlFiles(Path root) {
    List<Path> found = new ArrayList<>();
    Deque<Path> folders = new ArrayDeque<>(List.of(root));
    int visits = 0;
    while (!folders.isEmpty() && visits < MOST_VISITS) {
      for (Path entry : entries(folders.removeFirst())) {
        visits++;
        String name = entry.getFileName().toString();
        if (!Files.isDirectory(entry, LinkOption.NOFOLLOW_LINKS)) {
          if (PERL_FILE.matcher(name).matches() || isScript(entry)) {
            found.add(entry);
          }
        } else if (!name.startsWith(".")
            && !SKIPPED.contains(name)
            && entry.getNameCount() - root.getNameCount() < DEEPEST) {
          folders.addLast(entry);
        }
      }
    }
    return new PerlFiles(found, visits >= MOST_VISITS);
  }

  static List<Path> entries(Path folder) {
    try (Stream<Path> entries = Files.list(folder)) {
      return entries.limit(MOST_VISITS).sorted().toList();
    } catch (IOException | UncheckedIOException e) {
      return List.of();
    }
  }

  private static boolean isScript(Path file) {
    if (file.getFileName().toString().contains(".") || !Files.isRegularFile(file)) {
      return false;
    }
    try (InputStream in = Files.newInputStream(file)) {
      return new String(in.readNBytes(80), ISO_8859_1).matches("(?s)#![^\\n]*perl.*");
    } catch (IOException e) {
      return false;
    }
  }
}
