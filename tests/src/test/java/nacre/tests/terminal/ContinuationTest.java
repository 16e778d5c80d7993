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
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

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
  void inAFileABlockWaitsForItsOtherClauses() {
    String clauses =
        """
        if (0) { $s .= 'a' } # no

        else { $s .= 'b' }
        for (1) { $s .= 'c' }
        continue { $s .= 'd' }
        eval { die }
          or $s .= 'e';
        if (1) { $s .= 'f' }
        catch warn
        """;
    perl.file("startup", clauses).file("again", clauses).startAtPrompt("1;\n");

    perl.type("source again");
    perl.type("p $s").isEqualTo("bcdefbcdef\n");
  }

  @Test
  void theStartUpFileMayHaveThem() {
    perl.file("startup", "sub twice {\n\n  2 * shift\n}\n").startAtPrompt("1;\n");

    perl.type("p twice(4)").isEqualTo("8\n");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aScriptGoesOnAfterALineThatIsNeverClosed(boolean isPiped) {
    String script =
        "print <<END;\n# kept\n\nEND\np (1\nn\nfor (1, 2) {\nprint $x;\n}\nq\nprint 'late';\n";
    Product product = new Product(folder).file("prog.pl", "$x = 7;\n1;\n").file("script", script);

    Product.Result result =
        isPiped
            ? product.input(script).run("term", "prog.pl")
            : product.run("term", "--commands", "script", "prog.pl");

    assertThat(result.out()).isEqualTo("# kept\n\n77");
    assertThat(result.err()).containsSubsequence("> p (1\nsyntax error", "> n\nmain::(prog.pl:2)");
  }

  @Test
  void twoMistakesInAFileDoNotSwallowTheCommandsBetweenThem() {
    perl.file("script", "p 'a\n$ran++\np 'b\np (1\n$ran++\np 2)\n").startAtPrompt("1;\n");

    perl.type("source script");
    perl.type("p $ran").isEqualTo("2\n");
  }

  @Test
  void aLoopWithAMistakeInAFileRunsNoneOfItsBody() {
    perl.file("script", "for (1) {\n$ran++;\n1 + ;\n}\n").startAtPrompt("1;\n");

    perl.type("source script");
    perl.type("p $ran // 'never'").isEqualTo("never\n");
  }

  @Test
  void theStartUpFileGoesOnAfterALineThatIsNeverClosed() {
    perl.file("startup", "p (1\n$ran = 5\n").startAtPrompt("1;\n");

    perl.type("p $ran").isEqualTo("5\n");
  }
}
