package nacre.tests.editors;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import nacre.tests.Product;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Runs the tests in {@code src/test/editors}, which need Node.js for their independent client. */
class EditorsTest {
  private static final Path FOLDER = Product.ROOT.resolve("tests/src/test/editors");

  @TempDir static Path scratch;

  @BeforeAll
  static void installTheClient() throws IOException, InterruptedException {
    Product.needs(
        "Node.js 20 and npm",
        "npm --version && node -e 'process.exit(parseInt(process.versions.node) < 20 ? 1 : 0)'");
    Path installed = FOLDER.resolve("node_modules/.package-lock.json");
    if (installed.toFile().lastModified()
        < FOLDER.resolve("package-lock.json").toFile().lastModified()) {
      run("npm", "ci", "--no-audit", "--no-fund");
    }
  }

  static List<String> files() throws IOException {
    try (Stream<Path> all = Files.list(FOLDER)) {
      return all.map(file -> file.getFileName().toString())
          .filter(name -> name.endsWith(".test.js"))
          .sorted()
          .toList();
    }
  }

  @ParameterizedTest
  @MethodSource("files")
  void passes(String file) throws IOException, InterruptedException {
    assertThat(run("node", "--test-reporter=tap", file))
        .contains("# fail 0")
        .doesNotContain("# pass 0");
  }

  private static String run(String... command) throws IOException, InterruptedException {
    Path log = Files.createTempFile(scratch, "node", ".log");
    ProcessBuilder builder =
        new ProcessBuilder(command)
            .directory(FOLDER.toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile());
    builder.environment().put("NACRE_LAUNCHER", Product.LAUNCHER.toString());
    Process process = builder.start();
    try {
      int status = process.waitFor();
      assertThat(status).as("%s", Files.readString(log)).isZero();
      return Files.readString(log);
    } finally {
      process.descendants().forEach(ProcessHandle::destroyForcibly);
      process.destroyForcibly();
    }
  }
}
