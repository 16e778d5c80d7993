package nacre.tests.reach;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Perl loads its debugger twice when the #! line asks for a loop. */
class ShebangLoopTest {
  @RegisterExtension final Listener nacre = new Listener();

  @Test
  void aProgramThatAttachesIsStillDebugged() throws Exception {
    nacre.file("in.txt", "one\n");
    nacre.file("loop.pl", "#!perl -wln\nprint uc;\n");
    nacre.listen(true, usual -> usual);
    var guest = nacre.start("perl", "loop.pl", "in.txt");
    nacre.stop();
    nacre.breakAt("loop.pl", 2);
    nacre.proceed();
    assertThat(nacre.stop().location().line()).isEqualTo(2);
    assertThat(nacre.print("$_")).isEqualTo("one");
    nacre.proceed();
    assertThat(guest.finish()).isEqualTo("ONE\n");
  }
}
