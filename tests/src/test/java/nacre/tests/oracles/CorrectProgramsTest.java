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
import nacre.tests.SideBySide;
import nacre.tests.TestFolder;
import nacre.tests.recording.Runs;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** {@code explain run} finds nothing in programs that are right. */
class CorrectProgramsTest {
  private static List<Path> samples() throws IOException {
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

  @TestFactory
  Stream<DynamicTest> samplesAndLessons() throws IOException {
    return SideBySide.tests(samples(), CorrectProgramsTest::assertNothingFound);
  }

  @TestFactory
  Stream<DynamicTest> randomPrograms() {
    return SideBySide.tests(
        Seeds.orUsually(4).boxed().toList(),
        (seed, folder) -> {
          new RandomProgram(seed, 2, 6)
              .files()
              .forEach((name, text) -> TestFolder.write(folder, name, text));
          assertNothingFound(folder.resolve(Debuggee.PROGRAM), folder);
        });
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          JSON/PP.pm     | print JSON::PP->new->pretty->encode(decode_json('{"a":[1,null]}'))
          Getopt/Long.pm | @ARGV = qw(--size 3 -v); GetOptions(\\my %o, 'size=i', 'v')
          """)
  void modulesThatAreCopiedToBeTheUsersOwn(String file, String use, @TempDir Path folder)
      throws IOException {
    String module = file.replace("/", "::").replace(".pm", "");
    List<String> where = List.of("perl", "-M" + module, "-e", "print $INC{'" + file + "'}");
    Files.createDirectories(folder.resolve(file).getParent());
    Files.copy(Path.of(new Product(folder).runOther(where).out()), folder.resolve(file));
    assertNothingFound(
        TestFolder.write(folder, Debuggee.PROGRAM, "use lib '.'; use " + module + ";\n" + use),
        folder);
  }

  private static void assertNothingFound(Path program, Path folder) {
    RunReview review =
        RunReview.of(
            Runs.record(Runs.launch("perl", program), Runs.RECORDED, folder.resolve("run.nacre")));
    assertThat(review.hasCode()).isTrue();
    assertThat(review.mistakes()).as(program.toString()).isEmpty();
  }
}
