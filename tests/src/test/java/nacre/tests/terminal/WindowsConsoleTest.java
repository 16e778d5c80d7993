package nacre.tests.terminal;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import nacre.tests.Product;
import nacre.tests.platforms.Wine;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Wine's console. Java is started directly, because Ctrl-C ends Wine's cmd.exe. */
class WindowsConsoleTest {
  @TempDir Path folder;

  private void write(String program) {
    String start =
        """
        unset LANG LC_ALL SHELL
        export WINEPREFIX='%s' WINEDEBUG=-all LC_CTYPE=C.UTF-8 WINEPATH='C:\\Strawberry\\perl\\bin'
        exec wine 'C:\\Program Files\\Java\\bin\\java.exe' -XX:TieredStopAtLevel=1 \\
          -jar "Z:$(ls '%s'/lib/nacre-cli-*.jar)" term main.pl
        """;
    new Product(folder)
        .file("start", start.formatted(Wine.prefix(), Wine.INSTALLED))
        .file("main.pl", program);
  }

  @Test
  void linesAreEditedTheProgramGetsItsInputAndCtrlCPauses() {
    write("$| = print 'name? ';\nprint 'hi ', scalar <STDIN>;\n1 while 1;\n");
    try (PseudoTerminal terminal = new PseudoTerminal(folder)) {
      terminal.enter("sh start").awaitEnd("DB<1>");
      terminal.type("p 6*8").press("BSpace").enter("7").awaitEnd("42", "DB<2>");
      terminal.press("Up", "Left").enter("1").awaitEnd("p 6*17", "102", "DB<3>");
      terminal.enter("c").awaitEnd("name?").enter("Rex").awaitEnd("hi Rex");
      terminal.press("C-c").awaitEnd("main::(main.pl:3): 1 while 1;", "DB<3>");
      terminal.enter("q").awaitEnd("sh>");
    }
  }

  @Test
  void ctrlCAtThePromptDoesNotReachTheProgram() {
    write("$SIG{INT} = sub { $calls++ };\n1;\n");
    try (PseudoTerminal terminal = new PseudoTerminal(folder)) {
      terminal.enter("sh start").awaitEnd("DB<1>").enter("n").awaitEnd("1;", "DB<1>");
      terminal.press("C-c").awaitStartOfLine();
      terminal.enter("p 0 + $calls, ref $SIG{INT}").awaitEnd("0CODE", "DB<2>");
      terminal.enter("q").awaitEnd("sh>");
    }
  }

  @Test
  void theShellAndThePagerStayOutOfRedirectedOutput() {
    write("print 'own';\n");
    try (PseudoTerminal terminal = new PseudoTerminal(folder)) {
      terminal.enter("sh start >out").awaitEnd("DB<1>");
      terminal.enter("!! perl -e \"print 6 * 7\"").awaitEnd("42", "DB<2>");
      terminal.enter("|p 6 * 8").awaitEnd("48", "DB<3>");
      terminal.enter("o inhibit_exit=0").awaitEnd("DB<4>").enter("c").awaitEnd("sh>");
    }
    assertThat(folder.resolve("out")).hasContent("own");
  }
}
