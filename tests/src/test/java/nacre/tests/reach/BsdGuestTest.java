package nacre.tests.reach;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import nacre.tests.Product;
import nacre.tests.reach.Listener.Guest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** A program that attaches down the agent's path for macOS and the BSDs. */
class BsdGuestTest {
  private static final Path PERL =
      Product.ROOT.resolve("tests/src/test/resources/platforms/bsd-perl");

  @RegisterExtension final Listener nacre = new Listener();

  @Test
  void aBlockedReadIsNotBrokenByANewBreakpoint() throws Exception {
    nacre.file(
        "read.pl", "$| = 1;\nmy $got = print('reading') && sysread STDIN, my $text, 9;\n1;\n");
    Guest guest = nacre.listen().start(PERL.toString(), "read.pl");
    guest.awaitOutput("reading");
    Path status = Path.of("/proc/" + guest.process().pid() + "/status");
    Listener.until(() -> Files.readString(status).contains("(sleeping)"));
    nacre.breakAt("read.pl", 3);
    guest.process().getOutputStream().write('x');
    guest.process().getOutputStream().flush();
    assertThat(nacre.stop().location().line()).isEqualTo(3);
    assertThat(nacre.print("$got")).isEqualTo("1");
  }
}
