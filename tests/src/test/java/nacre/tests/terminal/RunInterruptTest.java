package nacre.tests.terminal;

import java.nio.file.Path;
import nacre.tests.Product;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** Ctrl-C under {@code nacre run}, in a real terminal. */
class RunInterruptTest {
  @TempDir Path folder;

  @Test
  @EnabledOnOs(OS.LINUX)
  void ctrlCPausesAProgramThatItWouldEndAndSparesItsLauncher() {
    new Product(folder)
        .file(
            "serve.pl",
            """
        $SIG{INT} = sub { die 'ended' }; $| = 1;
        my $count = print('ready') && sysread STDIN, my $line, 99;
        print "read $count";
        """);
    try (PseudoTerminal terminal = new PseudoTerminal(folder)) {
      terminal
          .enter("\"$NACRE\" run -- sh -c 'perl serve.pl; echo , done; exit 4'; echo status $?")
          .awaitEnd("DB<1>");
      terminal.enter("c").awaitEnd("ready").press("C-c").awaitEnd("my $line, 99;", "DB<1>");
      terminal.enter("p 6 * 7").awaitEnd("42", "DB<2>").enter("c").awaitStartOfLine().enter("abc");
      terminal.awaitEnd(
          "read 4, done",
          "Debugged program terminated with status 4. Use q to quit or R to restart.",
          "DB<2>");
      terminal.enter("q").awaitEnd("status 4", "sh>");
    }
  }
}
