package nacre.tests.recording;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import nacre.core.export.Page;
import nacre.core.recording.Recording;
import nacre.tests.Debuggee;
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
    Recording rewound =
        Recording.read(FOLDER.resolveSibling("resources/recording-1-rewound.jsonl"));
    Page.write(rewound, 0, rewound.size() - 1, Map.of(), pages.resolve("rewound.html"));
    exportReloaded();
  }

  /** The file is reloaded in the middle of a call, with a line more at its top. */
  private static void exportReloaded() throws IOException {
    String program =
        "sub word {\n  my $word = 'old';\n  print \"old $word\";\n  return 'old';\n}\nword();\nword();\n";
    Debuggee perl = new Debuggee();
    try {
      perl.with(Runs.RECORDED).startAtPrompt(program);
      perl.type("c 3");
      perl.file(Debuggee.PROGRAM, "# Mended.\n" + program.replace("old", "new"));
      perl.type("reload").contains("changed main::word");
      perl.finish();
      Recording run = perl.session().recording().orElseThrow();
      Page.write(run, 0, run.size() - 1, Map.of(), pages.resolve("reloaded.html"));
    } finally {
      perl.close();
    }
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
