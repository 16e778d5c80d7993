package nacre.tests.recording;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import nacre.core.export.Page;
import nacre.core.recording.Recording;
import nacre.tests.Product;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Records and exports as a user does. {@link BrowsersTest} works the pages. */
class PageTest {
  private static final String SAMPLE =
      Product.ROOT.resolve("tests/src/test/resources/recording-1.jsonl").toString();

  @TempDir Path folder;

  @Test
  void aPageIsOneOfflineFileThatNeedsNoSource() throws IOException {
    Product nacre = new Product(folder).file("p.pl", "my $n = 1;\nprint $n;\n");
    nacre.file("notes.txt", "\uFEFF# Notes\r\np.pl:2: Look here,\r\n  class.\r\n");
    nacre.commands("c").run("term", "--record", "run.nacre", "p.pl");
    Files.delete(folder.resolve("p.pl"));
    assertThat(nacre.run("export", "--notes", "notes.txt", "run.nacre", "page.html"))
        .isEqualTo(new Product.Result(0, "", ""));
    assertThat(Files.readString(folder.resolve("page.html")))
        .contains("{\"1\":\"Look here, class.\"}")
        .doesNotContain("http:", "https:");
    assertThat(Files.getPosixFilePermissions(folder.resolve("page.html")))
        .isEqualTo(Files.getPosixFilePermissions(Files.createFile(folder.resolve("plain"))));
  }

  @Test
  void aPartOfARunHasOnlyItsOwnNotes() throws IOException {
    Product nacre = new Product(folder).file("notes.txt", "1: early\n2: inside\n4: too late\n");
    nacre.run("export", "--notes=notes.txt", "--steps=2-3", SAMPLE, "a.html");
    assertThat(Files.readString(folder.resolve("a.html"))).contains(">{\"1\":\"inside\"}<");
  }

  @Test
  void theTeachersFoldersAreNotInThePage() throws IOException {
    Path own = folder.resolve("private élèves");
    Product nacre = new Product(folder);
    nacre.file("private élèves/a/Util.pm", "sub first { sub { 1 } } 1;\n");
    nacre.file("private élèves/b/Util.pm", "sub second { die 'no' } 1;\n");
    nacre.file(
        "private élèves/p.pl",
        """
        require $0 =~ s/p.pl\\z/$_\\/Util.pm/r for qw(a b);
        my ($name, $code) = ($0, first());
        eval { second() };
        my $error = $@;
        $code->();
        second();
        """);
    nacre.commands("c").run("term", "--record", "run.nacre", own.resolve("p.pl").toString());
    nacre.run("export", "run.nacre", "page.html");
    assertThat(Files.readString(folder.resolve("page.html")))
        .contains("\"program\":\"p.pl\"", "a/Util.pm", "died at line 1 of b/Util.pm: no")
        .doesNotContain("private", folder.getFileName().toString());
  }

  @Test
  void generatedCodeDoesNotNameItsLibrarysFolder() throws IOException {
    Path lesson = Product.ROOT.resolve("samples/lessons/12-moose.pl");
    LessonsTest.needs(lesson);
    Recording run = Runs.record(Runs.launch("perl", lesson), Runs.RECORDED, folder.resolve("run"));
    Page.write(run, 0, run.size() - 1, Map.of(), folder.resolve("page.html"));
    assertThat(Files.readString(folder.resolve("page.html")))
        .contains("[Closure.pm:")
        .doesNotContain("/Closure.pm");
  }

  @Test
  void mistakesAreToldAndNothingIsLost() throws IOException {
    Product nacre = new Product(folder).file("notes.txt", "99: too far\n").file("keep.pl", "1;\n");
    assertThat(nacre.run("export", SAMPLE, "keep.pl").err()).contains("does not end in .html");
    assertThat(folder.resolve("keep.pl")).hasContent("1;");
    assertThat(nacre.run("export", "--notes=notes.txt", SAMPLE, "a.html").err())
        .contains("Line 1 of notes.txt");
    assertThat(nacre.run("export", "--steps", "9-3", SAMPLE, "a.html").status()).isEqualTo(2);
    assertThat(nacre.run("open", "keep.pl").err()).contains("keep.pl is not a recording");
    assertThat(folder.resolve("a.html")).doesNotExist();
    assertThat(nacre.commands("forward 7", "p $class").run("open", SAMPLE).err())
        .contains("Recorded step 8 of", "Circle\n");
  }
}
