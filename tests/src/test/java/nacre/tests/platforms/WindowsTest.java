package nacre.tests.platforms;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import nacre.tests.Product;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The terminal's commands through {@code nacre.cmd}, under Wine. */
class WindowsTest {
  @TempDir Path folder;
  private Product nacre;

  @BeforeEach
  void findWine() {
    nacre = Wine.in(folder);
  }

  private Product.Result debug(String program, String commands, String... arguments) {
    List<String> start = List.of(Wine.LAUNCHER, "term", "--commands", "typed", "-Ilib", "main.pl");
    return nacre
        .file("main.pl", program)
        .file("typed", commands)
        .runOther(Stream.concat(start.stream(), Stream.of(arguments)).toList());
  }

  @Test
  void aProgramIsSteppedAndGetsItsArgumentsAndInput() {
    nacre
        .file("Lib/Dog.pm", "package Dog;\nsub bark {\n  my $n = shift;\n  return $n + 1;\n}\n1;\n")
        .input("typed in");
    Product.Result result =
        debug(
            "use Dog;\nmy $got = Dog::bark(5);\nprint join '|', @ARGV, <STDIN>;\nexit $got;\n",
            "b LIB\\dog.pm:4\nc\ny\nr\nn\nc\nq\n",
            "a b",
            "say \"hi\" twice");

    assertThat(result.err())
        .containsSubsequence("lib/Dog.pm:4", "$n = 5", "from Dog::bark: 6", "main.pl:4");
    assertThat(result.out()).isEqualTo("a b|say \"hi\" twice|typed in");
    assertThat(result.status()).isEqualTo(6);
  }

  @Test
  void itSaysThatItCannotGoBackAndTheProgramGoesOn() {
    Product.Result result =
        debug("sub f {\n  print 'once';\n}\nf();\n", "o checkpoints=20\ns\nrewind\nretry\nc\nq\n");

    String refusal = "Nacre cannot go back on Windows, which has no fork.";
    assertThat(result.err()).containsSubsequence("rewind", refusal, "retry", refusal);
    assertThat(result.out()).isEqualTo("once");
  }

  @Test
  void aForkedChildIsATargetOfItsOwn() {
    Product.Result result =
        debug(
            "if ( !fork ) {\n  my $mine = 7;\n  exit;\n}\nwait;\n", "b 3\nc\np $mine * 6\nc\nq\n");

    assertThat(result.err()).containsSubsequence("Target 2", "main.pl:3", "42");
  }

  @Test
  void aRecordingKnowsItsFilesByEitherSlash() {
    nacre.file("lib/My/Dog.pm", "package My::Dog;\nsub bark {\n  return 'woof';\n}\n1;\n");
    nacre.file("main.pl", "use My::Dog;\nMy::Dog::bark();\n").commands("c", "q");
    nacre.runOther(
        List.of(Wine.LAUNCHER, "term", "--record", "run.nacre", "-I.\\lib", ".\\main.pl"));

    Product.Result opened =
        nacre.commands("l LIB\\my\\dog.pm:3", "f main.pl", "l 2", "q").run("open", "run.nacre");
    assertThat(opened.err()).containsSubsequence("return 'woof'", "My::Dog::bark();");

    nacre.file("notes", "main.pl:2: It calls.\nMy\\Dog.pm:3: It barks.\n");
    assertThat(nacre.run("export", "--notes", "notes", "run.nacre", "page.html").err()).isEmpty();
    assertThat(folder.resolve("page.html")).isNotEmptyFile();
  }

  @Test
  void slowTypedPerlDoesNotCallTheProgramsHandlerForSigchld() {
    Product.Result result =
        debug("$SIG{CHLD} = sub { print 'child' };\nprint 'end';\n", "n\nsleep 1\nc\nq\n");

    assertThat(result.out()).isEqualTo("end");
  }

  @Test
  void theAgentIsNotAmongTheProgramsFiles() {
    assertThat(debug("1;\n", "f Nacre\nq\n").err()).contains("No file matching 'Nacre'");
  }

  @Test
  void aShellCommandKeepsItsQuotes() {
    Product.Result result =
        debug("1;\n", "!! \"perl\" -e \"print qq{<$ARGV[0]> <$ARGV[1]>}\" \"a  b\" \"c\"\nq\n");

    assertThat(result.err()).contains("<a  b> <c>");
  }

  /** Perl keeps a script with __END__ open in the same way, and the window saves as export does. */
  @Test
  void aFileThatPerlHasOpenCanBeReplaced() {
    nacre.file("page.html", "old").file("main.pl", "1;\n").commands("c", "q");
    nacre.run("term", "--record", "run.nacre", "main.pl");
    debug(
        "open PAGE, '<', 'page.html' or die;\n1;\n",
        "n\n!! nacre.cmd export run.nacre page.html\nq\n");

    assertThat(folder.resolve("page.html")).content(UTF_8).contains("<html");
  }

  @Test
  void theLauncherLeavesNoVariablesOfItsOwn() {
    Product.Result result = debug("print join ' ', grep { /^nacre/i } sort keys %ENV;\n", "c\nq\n");

    assertThat(result.out())
        .doesNotContain("NACRE_HOME", "NACRE_JAR", "NACRE_TUNING", "NACRE_JAVA ")
        .contains("NACRE_JAVA_OPTS");
  }

  @Test
  void aTemporaryFolderThatPerlCannotNameIsReported() {
    String start =
        """
        export LC_ALL=C.UTF-8 WINEDEBUG=-all
        exec wine cmd /c 'set TMP=C:\\\u0416& call %s' term main.pl
        """;
    String launcher = "Z:" + Wine.INSTALLED.resolve("bin/nacre.cmd").toString().replace('/', '\\');
    Product.Result result =
        nacre
            .file("main.pl", "1;\n")
            .file("start", start.formatted(launcher))
            .environment("JAVA_HOME", "C:\\Program Files\\Java")
            .runOther(List.of("sh", "start"));

    assertThat(result.err()).startsWith("nacre: ").contains("Set TMP to another").hasLineCount(1);
    assertThat(result.status()).isOne();
  }

  @Test
  void theLastErrorSurvivesAStop() {
    Product.Result result = debug("$^E = 1234;\nprint 0 + $^E;\n", "n\ny\nc\nq\n");

    assertThat(result.out()).isEqualTo("1234");
  }

  @Test
  void anAlarmThatFallsDueAtAStopComesAfterIt() {
    Product.Result result =
        debug(
            "$SIG{ALRM} = sub { $rang = 1 };\nalarm 1;\n1;\n1 until $rang;\nprint 'rang';\n",
            "c 3\nsleep 2\np 'rang: ', 0 + $rang\nc\nq\n");

    assertThat(result.err()).contains("rang: 0");
    assertThat(result.out()).isEqualTo("rang");
  }
}
