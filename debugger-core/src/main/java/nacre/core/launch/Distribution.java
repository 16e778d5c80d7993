package nacre.core.launch;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The Perl distribution that a file is in, which is known by its layout. */
public final class Distribution {
  private static final List<String> SIGNS =
      List.of("Makefile.PL", "Build.PL", "dist.ini", "cpanfile", "META.json", "minil.toml");

  private Distribution() {}

  /** Its top folder, if the file is in one. */
  public static Optional<Path> topOf(Path file) {
    Path child = file;
    for (Path folder = file.getParent(); folder != null; folder = folder.getParent()) {
      Path top = folder;
      boolean tests = child.endsWith("t") || child.endsWith("xt");
      if (Files.isDirectory(top.resolve("lib"))
          && (tests || SIGNS.stream().anyMatch(sign -> Files.exists(top.resolve(sign))))) {
        return Optional.of(top);
      }
      child = folder;
    }
    return Optional.empty();
  }

  /**
   * Gives a test its distribution's {@code lib}, as {@code prove -l} does.
   *
   * @param program the absolute path of the launch's program
   */
  public static Launch withLibrary(Launch launch, Path program) {
    Optional<Path> lib = topOf(program).map(top -> top.resolve("lib"));
    if (!program.toString().endsWith(".t") || lib.isEmpty()) {
      return launch;
    }
    String include =
        "-I" + (lib.get().equals(launch.directory().resolve("lib")) ? "lib" : lib.get());
    return new Launch(
        launch.perl(),
        launch.switches().contains(include)
            ? launch.switches()
            : Stream.concat(launch.switches().stream(), Stream.of(include)).toList(),
        launch.program(),
        launch.arguments(),
        launch.directory(),
        launch.environment(),
        launch.streams(),
        launch.starter());
  }
}
