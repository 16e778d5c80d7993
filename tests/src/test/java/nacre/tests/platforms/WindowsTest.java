package nacre.tests.platforms;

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
  void aForkedChildIsATargetOfItsOwn() {
    Product.Result result =
        debug(
            "if ( !fork ) {\n  my $mine = 7;\n  exit;\n}\nwait;\n", "b 3\nc\np $mine * 6\nc\nq\n");

    assertThat(result.err()).containsSubsequence("Target 2", "main.pl:3", "42");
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
