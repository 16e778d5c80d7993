package nacre.tests.platforms;

import static org.assertj.core.api.Assertions.assertThat;

import nacre.protocol.data.Motion;
import nacre.protocol.data.Site;
import nacre.protocol.data.StopInfo;
import nacre.tests.Debuggee;
import nacre.tests.Product;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** The agent's path for macOS and the BSDs, on Linux. {@code .ci/run} sends the engine down it. */
class BsdTest {
  private static final String PERL =
      Product.ROOT.resolve("tests/src/test/resources/platforms/bsd-perl").toString();

  @RegisterExtension final Debuggee program = new Debuggee(PERL);

  @Test
  void theLinkRaisesSigio() {
    program.start("1;\n");
    assertThat(program.print("join ',', grep { $SIG{$_} } qw(IO URG)")).isEqualTo("IO");
  }

  @Test
  void aRunningProgramCanBePaused() {
    program.start("$| = 1; print 'spinning';\n1 while 1;\n");
    program.selection().resume(Motion.CONTINUE);
    program.awaitOutput("spinning");
    program.selection().pause();
    assertThat(program.stop().reason()).isEqualTo(StopInfo.Reason.PAUSE);
  }

  /** There the acknowledgement would raise SIGIO, and cut a sleep short. Linux raises none. */
  @Test
  void theProgramGoesOnOnlyWhenAllThatWasSentIsAcknowledged() {
    program.environment.put("DARWIN_FOLLOWS_ACKS", "1");
    program.start("print $Darwin::last_on_link;\n");
    program.finish();
    assertThat(program.out()).isEqualTo("received");
  }

  @Test
  void anAccentInANameMatchesJoinedOrApart() {
    program.start(
        """
        mkdir "cafe\\xcc\\x81"; open my $file, '>', "cafe\\xcc\\x81/dog.pl" or die;
        print {$file} "1;\\n2;\\n"; close $file;
        require "cafe\\xcc\\x81/dog.pl";
        """);
    program.breakAt(Site.line("caf\u00e9/dog.pl", 2));
    assertThat(program.proceed().location().file()).endsWith("dog.pl");
    program.print("unlink qq{cafe\\xcc\\x81/dog.pl}; rmdir qq{cafe\\xcc\\x81}");
  }

  @Test
  void theProgramKeepsItsHandlerForSigpipe() {
    program.start("$SIG{PIPE} = sub { print 'piped' };\nkill PIPE => $$;\n1;\n");
    program.go(Motion.STEP_OVER);
    program.finish();
    assertThat(program.out()).isEqualTo("piped");
  }
}
