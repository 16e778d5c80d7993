package nacre.tests.terminal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import nacre.tests.Product;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code --trace-link} shows what Nacre and perl say to each other. */
class LinkTraceTest {
  @TempDir Path folder;

  @Test
  void bothDirectionsAreWrittenALineEach() {
    new Product(folder).commands("p 6 * 7", "q").run("term", "--trace-link", "trace", "-e", "1");
    assertThat(folder.resolve("trace"))
        .content()
        .containsSubsequence("link 1 <- ", "Hello", "link 1 -> ", "6 * 7", "link 1 <- ", "42")
        .satisfies(
            text -> assertThat(text.lines()).allMatch(line -> line.matches("[\\d:.]+ link 1 .*")));
  }

  @Test
  void theSecretIsNotWritten() throws IOException {
    try (Product.Running nacre =
        new Product(folder).start("listen", "--port=0", "--agent=agent", "--trace-link=trace")) {
      String settings = nacre.awaitOut("must be able to read");
      String export =
          settings.lines().filter(line -> line.contains("export ")).findFirst().orElseThrow();
      nacre.send("c\nq\n");
      new Product(folder).runOther(List.of("sh", "-c", export + "; perl -d -e 1"));
      nacre.finish();
    }
    assertThat(folder.resolve("trace"))
        .content()
        .contains("Hello")
        .doesNotContain(Files.readString(folder.resolve("agent/secret")).strip());
  }

  @Test
  void theProgramIsNotOverwritten() {
    Product.Result result =
        new Product(folder)
            .file("prog.pl", "1;\n")
            .run("term", "--trace-link", "prog.pl", "prog.pl");
    assertThat(result.err()).isEqualTo("nacre: The trace prog.pl would overwrite the program.\n");
    assertThat(folder.resolve("prog.pl")).hasContent("1;\n");
  }
}
