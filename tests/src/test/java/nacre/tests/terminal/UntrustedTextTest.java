package nacre.tests.terminal;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.util.List;
import java.util.Random;
import java.util.Set;
import javax.xml.parsers.DocumentBuilderFactory;
import nacre.core.commandline.Commands;
import nacre.tests.Debuggee;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.w3c.dom.Document;

/** Whatever is typed gets an answer, and whatever the program holds stays text. */
class UntrustedTextTest {
  /** These run other programs, touch files, or end the session. */
  private static final Set<String> LEFT_OUT =
      Set.of(
          "edit", "q", "!!", "|", "||", "man", "perldoc", "save", "source", "graph", "detach",
          "rerun");

  private static final List<String> PIECES =
      List.of(
          " ",
          " ",
          " ",
          "0",
          "3",
          "-1",
          "99999999999",
          "1-",
          "+",
          ".",
          "*",
          "?",
          "/",
          "~",
          ":",
          "::",
          "(",
          ")",
          "[",
          "]",
          "}",
          "'",
          "\"",
          ",",
          "$x",
          "@_",
          "%h",
          "$h{",
          "->",
          "&",
          "f",
          "main::f",
          "prog.pl",
          "load",
          "off",
          "é",
          "\t",
          "\u0000",
          "\ud83d\ude00");

  @RegisterExtension final Debuggee debug = Debuggee.inTerminal();

  @Test
  void aMalformedCommandIsRefusedInWordsAndDebuggingGoesOn() {
    debug.startAtPrompt(
        "my $x = 1; my %h = (a => [1]);\nsub f { 1 }\nwhile (1) {\n  $DB::single = 1; f() }\n");
    List<String> names =
        Commands.all().stream()
            .flatMap(command -> command.help().names().stream())
            .filter(name -> !LEFT_OUT.contains(name) && !name.matches("[{<>=!R].*"))
            .toList();
    Random random = new Random(5);
    for (int i = 0; i < 1500; i++) {
      StringBuilder line = new StringBuilder(names.get(random.nextInt(names.size())));
      line.append(random.nextInt(4) == 0 ? "" : " ");
      random.ints(random.nextInt(5), 0, PIECES.size()).forEach(n -> line.append(PIECES.get(n)));
      assertThat(debug.prompt().answer(line.toString()).lines())
          .as("the answer to %s", line)
          .noneMatch(said -> said.matches(".*(fault of its own|agent failed|java\\.lang).*"));
      debug.prompt().commandLine().discardUnfinished();
    }
    debug.type("p 6 * 7").endsWith("42\n");
  }

  @Test
  void keysAndClassNamesAreNeitherRunNorObeyed() throws Exception {
    debug.startAtPrompt(
        """
        my $odd = qq{\\e[2J\\x9b'"\\}]; \\$main::ran = 1; \\@{[ \\$main::ran = 1 ]} \\\\ <script>&\\n"];};
        our $root = bless { $odd => bless({ text => $odd }, "In$odd") }, "Out$odd";
        our ($inner) = values %$root; $inner->{back} = $root;
        sub look { $DB::single = 1;
          1 }
        look($root, $odd);
        """);
    debug.prompt().answer("c");
    for (String command :
        List.of(
            "x $root",
            "p $odd",
            "y",
            "X root",
            "T",
            "args",
            "objects",
            "leaks",
            "holders $inner",
            "inspect $inner",
            "class $inner",
            "which $inner->name",
            "m $inner",
            "i $inner")) {
      assertThat(debug.prompt().answer(command))
          .as(command)
          .isNotBlank()
          .doesNotContain("\u001b", "\u009b");
    }
    String path =
        debug
            .prompt()
            .answer("holders $inner")
            .lines()
            .filter(l -> l.startsWith("$_[0]"))
            .findFirst()
            .orElseThrow();
    debug.type("p " + path + " == $inner").isEqualTo("1\n");
    debug.prompt().answer("graph out.svg $root", "graph out.dot $root");
    Document picture =
        DocumentBuilderFactory.newInstance()
            .newDocumentBuilder()
            .parse(debug.folder.resolve("out.svg").toFile());
    assertThat(picture.getElementsByTagName("script").getLength()).isZero();
    assertThat(Files.readString(debug.folder.resolve("out.dot")))
        .contains("&lt;script")
        .doesNotContain("<script", "\u001b");
    debug.type("p defined $main::ran ? 'ran' : 'text'").isEqualTo("text\n");
  }
}
