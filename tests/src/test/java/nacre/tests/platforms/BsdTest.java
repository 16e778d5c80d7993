package nacre.tests.platforms;

import static org.assertj.core.api.Assertions.assertThat;

import nacre.protocol.data.Motion;
import nacre.protocol.data.StopInfo;
import nacre.tests.Product;
import nacre.tests.engine.Debuggee;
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
    program.session().resume(Motion.CONTINUE);
    program.awaitOutput("spinning");
    program.session().pause();
    assertThat(program.stop().reason()).isEqualTo(StopInfo.Reason.PAUSE);
  }

  @Test
  void aSleepAfterAStopRunsItsCourse() {
    program.start("my ( undef, $left ) = select undef, undef, undef, 0.3;\nprint $left;\n");
    program.finish();
    assertThat(program.out()).isEqualTo("0");
  }

  @Test
  void theProgramKeepsItsHandlerForSigpipe() {
    program.start("$SIG{PIPE} = sub { print 'piped' };\nkill PIPE => $$;\n1;\n");
    program.go(Motion.STEP_OVER);
    program.finish();
    assertThat(program.out()).isEqualTo("piped");
  }
}
