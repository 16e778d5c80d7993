package nacre.tests.terminal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import nacre.tests.Product;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Nacre on a real pseudo-terminal. */
class KeyboardTest {
  private static final String CYAN = "\033[36m";
  private static final Path SAMPLE = Product.ROOT.resolve("tests/src/test/resources/history-1");

  @TempDir Path folder;
  private PseudoTerminal terminal;

  @BeforeEach
  void openATerminal() {
    new Product(folder)
        .file(
            "dog.pl",
            """
            my $dog = { name => 'Rex', nick => 'R' };
            $| = 1; print 'Name? '; my $name = <STDIN>;
            print "Hello $name";
            print 'asleep'; sleep 1000;
            print 'Again? '; my $again = <STDIN>;
            print "Got $again"; 1 while !$::enough;
            exit 5;
            """);
    terminal = new PseudoTerminal(folder);
  }

  @AfterEach
  void closeIt() {
    if (terminal != null) {
      terminal.close();
    }
  }

  @Test
  void aPastedLoopKeepsItsTabsAndAnOpenOneCanBeGivenUp() {
    terminal.enter("\"$NACRE\" term dog.pl").awaitEnd("DB<1>");
    terminal.enter("for (1 .. 3) {\n\t$sum\t+= $_;\n}").awaitEnd("cont: }", "DB<2>");
    terminal.enter("p (").awaitEnd("cont:").press("C-c").awaitEnd("cont:", "DB<2>");
    terminal.enter("p $sum").awaitEnd("6", "DB<3>");
  }

  @Test
  void aPastedIfWaitsForItsElse() {
    terminal.enter("\"$NACRE\" term dog.pl").awaitEnd("DB<1>");
    terminal
        .enter("if (0) {\n$n = 1;\n}\n\n# or\nelsif (0) { $n = 2 }\nelse {\n$n = 42;\n}\np $n")
        .awaitEnd("DB<2> p $n", "42", "DB<3>");
  }

  @Test
  void editingCompletionAndHistory() throws IOException {
    Path history = Files.createDirectories(folder.resolve("config/nacre")).resolve("history");
    Files.copy(SAMPLE, history);
    terminal.enter("\"$NACRE\" term dog.pl").awaitEnd("DB<1>");
    assertThat(terminal.coloured()).contains(CYAN + "main::(dog.pl:1):");

    terminal.enter("n").awaitEnd("<STDIN>;", "DB<1>");
    terminal
        .type("6 * 8")
        .press("BSpace")
        .type("7")
        .press("C-a")
        .enter("p ")
        .awaitEnd("p 6 * 7", "42", "DB<2>");
    terminal.type("p $do").press("Tab").type("->{n").press("Tab").awaitEnd("name}", "nick}");
    terminal.type("a").press("Tab", "Enter").awaitEnd("p $dog->{name}", "Rex", "DB<3>");
    terminal.type("discarded").press("C-c").awaitEnd("discarded", "DB<3>");
    terminal.press("Up", "Up", "Enter").awaitEnd("p 6 * 7", "42", "DB<4>");
    terminal.press("C-r").enter("earlier").awaitEnd("from an earlier day ☺", "DB<5>");
    terminal.enter("o pager='tr a-z A-Z'").awaitEnd("DB<6>");
    terminal.enter("|p 'paged'").awaitEnd("PAGED", "DB<7>");
    terminal.press("C-d").awaitEnd("sh>");

    assertThat(Files.readString(history))
        .startsWith(Files.readString(SAMPLE) + "p 6 * 7\np $dog->{name}\n");
    terminal.enter("stty -a | grep -o '.icanon'").awaitEnd("'.icanon'", "icanon", "sh>");
  }

  @Test
  void theProgramGetsItsInputAndControlCPausesIt() {
    terminal.enter("NO_COLOR=1 \"$NACRE\" term dog.pl; echo status $?").awaitEnd("DB<1>");
    assertThat(terminal.coloured()).doesNotContain("\033[");

    terminal.enter("!! echo waiting; sleep 1000").awaitEnd("1000", "waiting");
    terminal.press("C-c").awaitEnd("DB<2>").enter("H *").awaitEnd("cleansed", "DB<1>");
    terminal.enter("c").awaitEnd("Name?").enter("Ann").awaitEnd("Hello Ann", "asleep");
    terminal.press("C-c").awaitEnd("DB<1>");
    terminal.enter("print 'spinning'; 1 while 1").awaitEnd("1 while 1", "spinning");
    terminal.press("C-c").awaitEnd("Interrupted.", "DB<2>");

    terminal.enter("c").awaitEnd("Again?").press("C-c").awaitEnd("my $again = <STDIN>;", "DB<2>");
    terminal.enter("c").awaitEnd("DB<2> c").enter("Bob").awaitEnd("Got Bob");
    terminal.press("C-c").awaitEnd("1 while !$::enough;", "DB<2>");
    terminal.enter("$::enough = 1").awaitEnd("DB<3>");
    terminal.enter("c").awaitEnd("additional info.", "DB<3>");
    terminal.enter("q").awaitEnd("status 5", "sh>");
  }

  @Test
  void withItsStreamsRedirectedTheProgramLeavesTheTerminalToNacre() throws IOException {
    new Product(folder)
        .file(".perldb", "open my $f, '>', 'ran'")
        .file("config/nacre/startup", "b 4\n");
    terminal.enter("echo Piped | \"$NACRE\" term dog.pl >out 2>&1").awaitEnd("DB<1>");

    terminal.enter("c").awaitEnd("sleep 1000;", "DB<1>").enter("q").awaitEnd("sh>");

    assertThat(Files.readString(folder.resolve("out"))).startsWith("Name? Hello Piped\n");
    assertThat(folder.resolve("ran")).doesNotExist();
  }
}
