package nacre.tests.platforms;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import nacre.tests.Product;

/** Java and perl for Windows, in the Wine prefix that {@code .ci/windows} makes and keeps. */
public final class Wine {
  /** Takes the arguments of {@code nacre}, and gives them to {@code nacre.cmd}. */
  public static final String LAUNCHER =
      Product.ROOT.resolve("tests/src/test/resources/platforms/nacre-in-wine").toString();

  /** The folder that holds {@code bin} and {@code lib}. */
  public static final Path INSTALLED = Product.LAUNCHER.getParent().getParent();

  private Wine() {}

  /** Skips the test outside CI when there is no Wine. */
  public static String prefix() {
    String prefix = Objects.requireNonNullElse(System.getenv("NACRE_TEST_WINEPREFIX"), "");
    if (!prefix.isEmpty()) {
      return prefix;
    }
    Product.needs("Wine, micromamba or npm", "wine --version && micromamba --version && npm -v");
    // The cache that the tests are given goes with each clean build.
    Product.Result made =
        new Product(Product.ROOT)
            .environment("XDG_CACHE_HOME", "")
            .runOther(List.of(".ci/windows"));
    assertThat(made.status()).as(made.err()).isZero();
    return made.out().strip();
  }

  /** Surroundings in which {@link #LAUNCHER} runs. */
  public static Product in(Path folder) {
    return new Product(folder)
        .environment("WINEPREFIX", prefix())
        .environment("NACRE_INSTALLED", INSTALLED.toString())
        .environment("NACRE_JAVA_OPTS", "-XX:TieredStopAtLevel=1");
  }
}
