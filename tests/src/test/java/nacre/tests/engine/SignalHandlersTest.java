package nacre.tests.engine;

import static org.assertj.core.api.Assertions.assertThat;

import nacre.protocol.data.Setting;
import nacre.tests.Debuggee;
import nacre.tests.EveryPerl;

/** What a signal handler of the program's throws reaches the program. */
class SignalHandlersTest {
  @EveryPerl
  void aTimeoutIsNotLostWhileTheAgentIsAtWork(Debuggee perl) {
    perl.with(Setting.TRACE_CALLS, 2)
        .start(
            """
            use Time::HiRes 'ualarm';
            sub leaf { 1 }
            $SIG{ALRM} = sub { $main::rung = 1; die "timeout\\n" };
            for (1 .. 5) { $main::rung = 0; eval { ualarm(20_000); leaf() until $main::rung }; print $@ }
            """);
    perl.finish();

    assertThat(perl.out()).isEqualTo("timeout\n".repeat(5));
  }

  @EveryPerl
  void aSignalThatWaitedForAStopThrowsInTheProgram(Debuggee perl) throws Exception {
    perl.start("$SIG{USR1} = sub { die \"told\\n\" };\neval {\n  1; 2 };\nprint $@;\n");
    perl.runTo(3);
    new ProcessBuilder("sh", "-c", "kill -USR1 " + perl.pid()).start().waitFor();
    perl.finish();

    assertThat(perl.out()).isEqualTo("told\n");
  }
}
