package nacre.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import nacre.tests.Product;

/** The first release, built from this repository's history and kept in the user's cache. */
final class Release {
  static final String COMMIT = "4b53caa";

  private static final String BUILD =
      """
      set -e
      rm -rf "$2" && mkdir -p "$2"
      git -C "$1" archive "$3" | tar -x -C "$2"
      cd "$2" && mvn -B -q -Dquick -Dmaven.test.skip -pl cli -am package && : >built
      """;

  private Release() {}

  /** Builds it first, unless that has been done. */
  static Path launcher() throws IOException, InterruptedException {
    Path folder = Path.of(System.getProperty("user.home"), ".cache/nacre-ci/release-" + COMMIT);
    if (!Files.exists(folder.resolve("built"))) {
      ProcessBuilder build =
          new ProcessBuilder(
              "sh", "-c", BUILD, "sh", Product.ROOT.toString(), folder.toString(), COMMIT);
      if (build.inheritIO().start().waitFor() != 0) {
        throw new IOException("Release " + COMMIT + " did not build. Is the whole history here?");
      }
    }
    try (Stream<Path> built = Files.list(folder.resolve("cli/target/dist"))) {
      return built
          .map(each -> each.resolve("bin/nacre"))
          .filter(Files::exists)
          .findAny()
          .orElseThrow();
    }
  }
}
