package nacre.tests.terminal;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import nacre.tests.Product;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** The program gets the streams and signals that Nacre was given, with their faults. */
@EnabledOnOs(OS.LINUX)
class InheritanceTest {
  private static final String DEBUG = "\"$0\" term --commands commands --log log ";
  private static final String RECORD = DEBUG + "--record run.nacre ";

  @TempDir Path folder;

  @Test
  void closedInputIsEmpty() {
    assertThat(shell("print <STDIN> // 'nothing'", DEBUG + "main.pl <&-").out())
        .isEqualTo("nothing");
  }

  @Test
  void closedInputHoldsNoCommands() {
    Product.Result result = shell("print 'ran'", "\"$0\" term main.pl <&-");
    assertThat(result.err()).isEqualTo("main::(main.pl:1):\tprint 'ran'\n  DB<1> \n");
    assertThat(result.status()).isZero();
  }

  @Test
  void writingToClosedStreamsFails() {
    String program = "exit grep { !syswrite($_, 'x') && $!{EBADF} } \\*STDOUT, \\*STDERR";
    assertThat(shell(program, DEBUG + "main.pl >&- 2>&-").status()).isEqualTo(2);
    assertThat(shell(program, RECORD + "main.pl >&-").status()).isEqualTo(1);
  }

  @Test
  void aFullDeviceFailsARecordedWrite() {
    String program = "syswrite STDOUT, 'x' or warn qq($!\\n);\nwarn qq(end\\n)";
    assertThat(shell(program, RECORD + "main.pl >/dev/full").err())
        .isEqualTo("No space left on device\nend\n");
  }

  @Test
  void aBrokenPipeKillsARecordedProgram() {
    assertThat(intoHead("$| = 1; print qq(y\\n) while 1").err()).isEqualTo("141\n");
  }

  @Test
  void aRecordedProgramHandlesItsOwnBrokenPipe() {
    String program =
        """
        $SIG{PIPE} = sub { die "broken\\n" };
        eval { while (1) {
            syswrite STDOUT, "y\\n" } };
        warn $@;
        """;
    assertThat(intoHead(program).err()).isEqualTo("broken\n0\n");
  }

  @Test
  void blockedAndIgnoredSignalsAreInherited() {
    String program =
        """
        open my $status, '<', '/proc/self/status' or die;
        print grep(/SigBlk/, <$status>), map { $SIG{$_} // '-' } qw(QUIT PIPE XFSZ HUP TERM);
        """;
    String parent =
        "perl -MPOSIX -e '$SIG{$_} = q(IGNORE) for qw(QUIT PIPE HUP); $SIG{XFSZ} = q(DEFAULT);"
            + " sigprocmask(SIG_SETMASK, POSIX::SigSet->new(SIGUSR1)); exec @ARGV' ";
    assertThat(shell(program, parent + DEBUG + "main.pl").out())
        .isEqualTo("SigBlk:\t0000000000000200\nIGNOREIGNORE-IGNORE-");
  }

  private Product.Result intoHead(String program) {
    return shell(program, "{ " + RECORD + "main.pl; echo $? >&2; } | head -1");
  }

  private Product.Result shell(String program, String line) {
    return new Product(folder)
        .file("main.pl", program)
        .file("commands", "c\n")
        .runOther(List.of("sh", "-c", line, Product.LAUNCHER.toString()));
  }
}
