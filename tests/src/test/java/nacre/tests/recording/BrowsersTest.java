package nacre.tests.recording;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import nacre.core.export.Page;
import nacre.core.recording.Recording;
import nacre.tests.NodeTests;
import nacre.tests.Product;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Exports the programs in {@code src/test/page}, and runs the tests there in each browser. */
class BrowsersTest {
  private static final Path FOLDER = Product.ROOT.resolve("tests/src/test/page");

  @TempDir static Path pages;

  @BeforeAll
  static void export() throws IOException, InterruptedException {
    new NodeTests(FOLDER, pages).install();
    try (Stream<Path> programs = Files.list(FOLDER.resolve("programs"))) {
      programs.forEach(BrowsersTest::export);
    }
    List.of("03-invocant.pl", "05-super.pl")
        .forEach(name -> export(Product.ROOT.resolve("samples/lessons").resolve(name)));
  }

  private static void export(Path program) {
    String name = program.getFileName().toString().replace(".pl", "");
    Recording run =
        Runs.record(Runs.launch("perl", program), Runs.RECORDED, pages.resolve(name + ".nacre"));
    Map<Integer, String> notes = name.equals("markup") ? Map.of(3, "Look <b>here</b>.") : Map.of();
    Page.write(run, 0, run.size() - 1, notes, pages.resolve(name + ".html"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"chromium", "firefox-esr"})
  void thePageWorksIn(String browser) throws IOException, InterruptedException {
    Product.needs(browser, "command -v " + browser);
    new NodeTests(FOLDER, pages)
        .pass("page.test.js", Map.of("NACRE_BROWSER", browser, "NACRE_PAGES", pages.toString()));
  }
}
