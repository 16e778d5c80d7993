package nacre.tests.oracles;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import nacre.core.explain.Lesson;
import nacre.core.explain.run.RunReview;
import nacre.core.files.SourceText;
import nacre.tests.Debuggee;
import nacre.tests.Product;
import nacre.tests.TestFolder;
import nacre.tests.recording.Runs;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** {@code explain run} finds nothing in programs that are right. */
class CorrectProgramsTest {
  @TempDir Path folder;

  static List<Path> samples() throws IOException {
    try (Stream<Path> files = Files.walk(Product.ROOT.resolve("samples"))) {
      return files
          .filter(file -> file.toString().endsWith(".pl") && !hasBug(file))
          .sorted()
          .toList();
    }
  }

  private static boolean hasBug(Path file) {
    return SourceText.read(file).flatMap(Lesson::in).filter(Lesson::hasBug).isPresent();
  }

  @ParameterizedTest
  @MethodSource("samples")
  void samplesAndLessons(Path program) {
    assertNothingFound(program);
  }

  @Test
  void randomPrograms() {
    for (long seed : Seeds.orUsually(4).toArray()) {
      new RandomProgram(seed, 3, 9)
          .files()
          .forEach((name, text) -> TestFolder.write(folder, name, text));
      assertNothingFound(folder.resolve(Debuggee.PROGRAM));
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          JSON/PP.pm     | print JSON::PP->new->pretty->encode(decode_json('{"a":[1,null]}'))
          Getopt/Long.pm | @ARGV = qw(--size 3 -v); GetOptions(\\my %o, 'size=i', 'v')
          """)
  void modulesThatAreCopiedToBeTheUsersOwn(String file, String use) throws IOException {
    String module = file.replace("/", "::").replace(".pm", "");
    List<String> where = List.of("perl", "-M" + module, "-e", "print $INC{'" + file + "'}");
    Files.createDirectories(folder.resolve(file).getParent());
    Files.copy(Path.of(new Product(folder).runOther(where).out()), folder.resolve(file));
    assertNothingFound(
        TestFolder.write(folder, Debuggee.PROGRAM, "use lib '.'; use " + module + ";\n" + use));
  }

  private void assertNothingFound(Path program) {
    RunReview review =
        RunReview.of(
            Runs.record(Runs.launch("perl", program), Runs.RECORDED, folder.resolve("run.nacre")));
    assertThat(review.hasCode()).isTrue();
    assertThat(review.mistakes()).as(program.toString()).isEmpty();
  }
}
