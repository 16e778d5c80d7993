package nacre.tests.terminal;

import java.nio.file.Path;
import nacre.tests.Product;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** A revived program has the terminal, in a real one. */
class RewindInterruptTest {
  @TempDir Path folder;

  @Test
  @EnabledOnOs(OS.LINUX)
  void itReadsTheKeyboardAndCtrlCPausesIt() {
    new Product(folder)
        .file(
            "main.pl",
            """
            $| = 1;
            print 'name? ';
            my $name = <STDIN>;
            print 'hello ', $name;
            1 while !$main::done;
            exit 5;
            """);
    try (PseudoTerminal terminal = new PseudoTerminal(folder)) {
      terminal.enter("\"$NACRE\" term main.pl; echo status $?").awaitEnd("DB<1>");
      terminal.enter("o checkpoints=5").awaitEnd("DB<2>").enter("n").awaitEnd("name? ';", "DB<2>");
      terminal.enter("rewind").awaitEnd("$| = 1;", "DB<3>").enter("c").awaitEnd("name?");
      terminal.enter("Ann").awaitEnd("hello Ann").press("C-c").awaitEnd("done;", "DB<3>");
      terminal.enter("$main::done = 1").awaitEnd("DB<4>").enter("c").awaitEnd("info.", "DB<4>");
      terminal.enter("q").awaitEnd("status 5", "sh>");
    }
  }
}
