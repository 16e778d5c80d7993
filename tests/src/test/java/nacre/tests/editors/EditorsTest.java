package nacre.tests.editors;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import nacre.tests.NodeTests;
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
    new NodeTests(FOLDER, scratch).install();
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
    new NodeTests(FOLDER, scratch)
        .pass(file, Map.of("NACRE_LAUNCHER", Product.LAUNCHER.toString()));
  }
}
