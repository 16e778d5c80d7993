package nacre.tests.installed;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import nacre.tests.Product;

/** Runs shell scripts outside the checkout, as a user who has a folder of their own. */
final class Shell {
  /** Stops in a sample's method and prints its argument. {@code $1} is the folder of samples. */
  static final String MAIN_JOB =
      "job() { printf 'b Keeper::feed\\nc\\np \"fed $_[1]\"\\nc\\nq\\n' | nacre term \"$1/zoo.pl\"; }\n";

  private Shell() {}

  static Product.Result run(Path folder, String script) {
    // Only a file carries the script's accents past this Java's own locale.
    return new Product(folder)
        .file("script.sh", "set -eu\n" + MAIN_JOB + script)
        .environment("XDG_CACHE_HOME", folder.resolve("cache").toString())
        .environment("CHECKOUT", Product.ROOT.toString())
        .runOther(List.of("sh", "script.sh"));
  }

  static void assertDidTheJob(Product.Result result) {
    assertThat(result.err()).contains("Keeper::feed(", "fed biscuits\n");
    assertThat(result.out()).startsWith("Rex says").endsWith("meals served\n");
    assertThat(result.status()).isZero();
  }
}
