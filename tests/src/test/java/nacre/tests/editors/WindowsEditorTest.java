package nacre.tests.editors;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import nacre.tests.Product;
import nacre.tests.platforms.Wine;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The debug adapter through {@code nacre.cmd}, under Wine. */
class WindowsEditorTest {
  private static final Path TESTS =
      Product.ROOT.resolve("tests/src/test/editors/windows/wine.test.js");

  @Test
  void passes(@TempDir Path folder) throws IOException, InterruptedException {
    Product wine = Wine.in(folder).environment("NACRE_LAUNCHER", Wine.LAUNCHER);
    EditorsTest.scratch = folder;
    EditorsTest.installTheClient();

    Product.Result result = wine.runOther(List.of("node", "--test-reporter=tap", TESTS.toString()));

    assertThat(result.out()).contains("# fail 0").doesNotContain("# pass 0");
    assertThat(result.status()).isZero();
  }
}
