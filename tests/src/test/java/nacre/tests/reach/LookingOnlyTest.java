package nacre.tests.reach;

import static java.nio.charset.StandardCharsets.UTF_8;
import static nacre.tests.reach.Unattended.attach;
import static nacre.tests.reach.Unattended.awaitWaiting;
import static nacre.tests.reach.Unattended.startWaiting;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import nacre.tests.Debuggee;
import nacre.tests.EveryPerl;
import nacre.tests.reach.Listener.Guest;
import nacre.tests.reach.Unattended.Way;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** What is shown of a daemon that was started without {@code -d}. */
class LookingOnlyTest {
  private static final String DAEMON =
      """
      my @jobs = bless {}, 'Job';
      print "ready\\n";
      while (<STDIN>) { push @jobs, map { bless { text => 'x' x 2000 }, 'Job' } 1 .. 1000; print "done\\n" }
      """;

  @RegisterExtension final Listener programs = new Listener();
  @RegisterExtension final Debuggee nacre = new Debuggee();

  @EveryPerl
  void aModuleThatFailedToLoadDoesNotHideTheFiles(Debuggee perl) throws IOException {
    programs.file("Optional.pm", "use Not::Installed;\n");
    visit(perl.perl, "eval { require './Optional.pm' }; " + DAEMON);
    nacre.type("l 1").contains("Optional.pm");
  }

  @Test
  void growthIsCountedFromOneAttachToTheNext() throws IOException {
    Guest guest = visit("perl", DAEMON);
    nacre.type("growth").contains("first measure", "'detach'", "'R'");
    workDetached(guest);
    nacre
        .type("R", "growth")
        .containsPattern("\\+2\\.\\d MB +@jobs")
        .doesNotContain("--track-objects");
  }

  @Test
  void objectsAreCountedFromOneAttachToTheNext() throws IOException {
    Guest guest = visit("perl", DAEMON);
    nacre.type("objects");
    workDetached(guest);
    nacre.type("R", "objects").containsPattern("Job +1001 +\\+1000");
  }

  @Test
  void theBreakpointsAreNotRefusedOneByOneAtEachAttach() throws IOException {
    visit("perl", DAEMON);
    nacre.type("detach", "catch die");
    assertThat(nacre.session().breakpoints().all()).hasSize(1);
    nacre.type("R").contains("without -d").doesNotContain("cannot be stopped");
  }

  @EveryPerl
  void standbyAddsNoPackageToTheUsersOwn(Debuggee perl) throws IOException {
    visit(perl.perl, DAEMON);
    assertThat(nacre.selection().state().packages())
        .noneMatch(each -> String.valueOf(each.file()).endsWith("Standby.pm"));
  }

  private Guest visit(String perl, String program) throws IOException {
    Guest guest = startWaiting(programs, perl, Way.STANDBY, program);
    attach(nacre, guest.process().pid());
    return guest;
  }

  private void workDetached(Guest guest) throws IOException {
    nacre.type("detach");
    guest.process().getOutputStream().write("go\n".getBytes(UTF_8));
    guest.process().getOutputStream().flush();
    guest.awaitOutput("done\n");
    awaitWaiting(guest.process().pid());
  }
}
