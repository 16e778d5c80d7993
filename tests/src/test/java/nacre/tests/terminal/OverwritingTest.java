package nacre.tests.terminal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import nacre.tests.Product;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** No file that Nacre writes replaces one that it or the program uses. */
class OverwritingTest {
  private static final String PROGRAM = "require './settings';\nprint 'ran';\n";

  @TempDir Path folder;
  private Product nacre;

  @BeforeEach
  void writeFiles() throws IOException {
    nacre =
        new Product(folder)
            .file("main", PROGRAM)
            .file("settings", "1;\n")
            .file("lib/Late.pm", "# Loaded later.\npackage Late;\n1;\n")
            .file("data.json", "[]\n")
            .file("commands", "c\n");
    Files.createSymbolicLink(folder.resolve("symbolic"), Path.of("main"));
    Files.createSymbolicLink(folder.resolve("dangling"), Path.of("new"));
    Files.createLink(folder.resolve("hard"), folder.resolve("main"));
    Files.createLink(folder.resolve("module"), folder.resolve("lib/Late.pm"));
  }

  @ParameterizedTest
  @CsvSource({
    "--log lib/../main main, main, the program",
    "--log symbolic main, main, the program",
    "--log hard main, main, the program",
    "--log commands --commands ./commands main, commands, the commands file",
    "--log data.json main --in=data.json, data.json, an argument of the program",
    "--log data.json main <data.json, data.json, standard input",
    "--log module main, lib/Late.pm, a file of Perl",
    "--record main main, main, the program",
    "--log data.json main, data.json, a file that a program may read",
  })
  void anOptionIsRefused(String arguments, String file, String victim) throws IOException {
    String before = Files.readString(folder.resolve(file));
    Product.Result result = shell("term " + arguments);
    assertThat(result.err()).endsWith(" would overwrite " + victim + ".\n");
    assertThat(result.status()).isEqualTo(1);
    assertThat(folder.resolve(file)).hasContent(before);
  }

  @Test
  void anEarlierLogOrRecordingIsReplacedWhateverItsName() {
    for (int run = 0; run < 2; run++) {
      assertThat(shell("term --log log.json --record run.db --commands commands main").status())
          .isZero();
    }
  }

  @Test
  void aSourcedFileIsNotEmptiedForATrace() {
    nacre.file("more", "p 1\n").commands("source more", "o LineInfo=more").run("term", "main");

    assertThat(folder.resolve("more")).hasContent("p 1\n");
  }

  @Test
  void theLogAndTheRecordingCannotBeOneNewFile() {
    assertThat(shell("term --log dangling --record new main").err())
        .isEqualTo("nacre: The log dangling would overwrite the recording.\n");
    assertThat(folder.resolve("new")).doesNotExist();
  }

  @Test
  void commandsAreRefused() {
    nacre.file("commands", "n\nsave hard\nsave settings\ngraph data.json\no LineInfo=commands\n");
    nacre.run("term", "--commands", "commands", "--log", "log", "main", "data.json");
    assertThat(folder.resolve("log"))
        .content()
        .contains(
            "hard would overwrite the program.",
            "settings would overwrite a file of the program.",
            "data.json would overwrite an argument of the program.",
            "commands would overwrite the commands file.");
    assertThat(folder.resolve("main")).hasContent(PROGRAM);
  }

  @Test
  void aRecordingIsKeptFromItsPageAndItsLog() {
    shell("term --commands commands --record run.html main");
    nacre.file("notes.html", "\n");
    assertThat(shell("export run.html run.html").err()).contains("overwrite the recording");
    assertThat(shell("export --notes notes.html run.html notes.html").err())
        .contains("overwrite the notes");
    assertThat(shell("open --log run.html run.html").err()).contains("overwrite the recording");
    assertThat(shell("export run.html page.html").status()).isZero();
  }

  @Test
  void aLogSharesStandardOutputWithoutEmptyingIt() {
    shell("term --commands commands --log /dev/stdout main >>data.json");
    assertThat(folder.resolve("data.json")).content().startsWith("[]\n").contains("DB<1> c\nran");
  }

  @Test
  void anOldLogIsReplaced() {
    shell("term --commands commands --log log main");
    assertThat(shell("term --commands commands --log log main").out()).isEqualTo("ran");
    assertThat(folder.resolve("log")).content().containsOnlyOnce("DB<1>");
  }

  private Product.Result shell(String arguments) {
    return nacre.runOther(List.of("sh", "-c", "\"$0\" " + arguments, Product.LAUNCHER.toString()));
  }
}
