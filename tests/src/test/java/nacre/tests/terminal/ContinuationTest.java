package nacre.tests.terminal;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import nacre.tests.Debuggee;
import nacre.tests.EveryPerl;
import nacre.tests.Product;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** Commands that go on over several lines. */
class ContinuationTest {
  @RegisterExtension final Debuggee perl = Debuggee.inTerminal();
  @TempDir Path folder;

  @Test
  void aPastedLoopRunsWhole() {
    perl.startAtPrompt("1;\n");
    perl.type("for my $i (1 .. 3)", "{", "  # it's a comment", "", "  $sum += $i;");
    assertThat(perl.prompt().commandLine().prompt()).isEqualTo("  cont: ");

    perl.type("}", "p $sum").isEqualTo("6\n");
  }

  @Test
  void quotesAndHereDocumentsKeepTheirText() {
    perl.startAtPrompt("1;\n");

    perl.type("p 'a", "q", "b'").isEqualTo("a\nq\nb\n");
    perl.type("p <<'A', <<~B", "one \\", "", "# two  ", "A", "  three", "  B")
        .isEqualTo("one \\\n\n# two  \nthree\n\n");
    perl.type("open my $h, '>', \\$out; print $h <<END;", "text", "END", "p $out")
        .isEqualTo("text\n\n");
  }

  @EveryPerl
  void wholeLinesWithOddBracketsRunAtOnce(Debuggee any) {
    any.startAtPrompt(
        "use constant BITS => 2; sub OK { 1 } sub half () { 4 }\n'ab' =~ /a/; $_ = '(';\n1;\n");
    any.type("c 3");

    for (String line :
        List.of(
            "p $'",
            "p $(",
            "p $)",
            "p $\"",
            "p $`",
            "p $[",
            "p /\\(/",
            "p m{[(]}",
            "p q<(>",
            "p tr/(//",
            "p 1 # (",
            "p $#{[1]}",
            "p OK /[(]/",
            "p half /2",
            "p $_ <<BITS",
            "x 1 OK /'/",
            "p $h{y}, $h{s}",
            "p -s $0",
            "b 3 OK /'/",
            "/it's/",
            "= it p '",
            "p (1]",
            "p 1 +")) {
      any.type(line);
      assertThat(any.prompt().commandLine().isContinuing()).as(line).isFalse();
    }
  }

  @EveryPerl
  void nothingIsDefinedOrRunBeforeTheLastLine(Debuggee any) {
    any.startAtPrompt("sub name { 'old' }\n1;\n");

    any.type("sub name {", "'new';", "\\c", "p name()").isEqualTo("old\n");
    any.type("BEGIN { $runs++ } if (1) {", "1;", "}", "p $runs").isEqualTo("1\n");
  }

  @Test
  void aSavedCommandCanBeSourced() {
    perl.startAtPrompt("1;\n");
    perl.type("$text .= <<'END';", "a\\", "", "END", "save kept", "source kept");

    perl.type("p $text").isEqualTo("a\\\n\na\\\n\n\n");
  }

  @Test
  void theStartUpFileMayHaveThem() {
    perl.file("startup", "sub twice {\n\n  2 * shift\n}\n").startAtPrompt("1;\n");

    perl.type("p twice(4)").isEqualTo("8\n");
  }

  @Test
  void aFileOfCommandsThatEndsInsideOneRunsNoneOfIt() {
    Product.Result result =
        new Product(folder)
            .file(
                "script",
                "print <<END;\n# kept\n\nEND\n\n# passed over\nfor (1) {\nprint 'body';\n")
            .run("term", "--commands", "script", "-e", "1");

    assertThat(result.out()).isEqualTo("# kept\n\n");
    assertThat(result.err())
        .doesNotContain("passed over")
        .endsWith("so nothing was run from this line on: for (1) {\n");
  }
}
