package nacre.tests.engine;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import nacre.protocol.data.Setting;
import nacre.tests.Debuggee;
import nacre.tests.EveryPerl;

/** The program's switches, signals, timers and descriptors are its own. */
class ProcessStateTest {
  @EveryPerl
  void aLoopOnTheShebangLineKeepsItsLineNumbers(Debuggee perl) {
    perl.arguments.add("in.txt");
    perl.file("in.txt", "a:b\nc:d\n")
        .start("#!/usr/bin/perl -w -lnF:\nmy $n = __LINE__;\nprint qq($n $F[1]);\n");
    assertThat(perl.runTo(3).location().line()).isEqualTo(3);
    assertThat(perl.print("$_")).isEqualTo("a:b");
    assertThat(perl.selection().state().source(Debuggee.PROGRAM).lines())
        .containsExactly("#!/usr/bin/perl -w -lnF:", "my $n = __LINE__;", "print qq($n $F[1]);");
    perl.finish();
    assertThat(perl.out()).isEqualTo("2 b\n2 d\n");
  }

  @EveryPerl
  void theShebangLineCanEditInPlace(Debuggee perl) throws IOException {
    perl.arguments.add("in.txt");
    perl.file("in.txt", "one\n").start("#!perl -pi.bak\n$_ = uc;\n");
    assertThat(perl.finish()).isZero();
    assertThat(Files.readString(perl.folder.resolve("in.txt"))).isEqualTo("ONE\n");
  }

  @EveryPerl
  void aProgramWithALoopFindsItsOwnEnvironment(Debuggee perl) {
    perl.environment.put("PERL5DB", "mine");
    perl.start("#!perl -lanT\nBEGIN { print $ENV{PERL5DB}, grep /^NACRE_SIG/, keys %ENV }\n");
    perl.session().input().orElseThrow().close();
    perl.finish();
    assertThat(perl.out()).isEqualTo("mine\n");
  }

  @EveryPerl
  void aFaultDuringAStopLeavesSignalsAndTheAlarm(Debuggee perl) {
    perl.start(
        """
        $SIG{USR1} = sub { print 'signal ' };
        alarm 500;
        my $fail = sub { die "fault " };
        for my $stop ($fail, sub { Devel::Nacre::Transport::SignalMask::with_signals_unblocked($fail) }) {
            eval { Devel::Nacre::Transport::SignalMask::with_signals_blocked($stop) };
            print substr $@, 0, 6;
            kill USR1 => $$;
        }
        print alarm(0) > 400 ? 'alarm' : 'no alarm';
        """);
    perl.finish();
    assertThat(perl.out()).isEqualTo("fault signal fault signal alarm");
  }

  @EveryPerl
  void theLinkOfADaemonTakesNoStandardDescriptor(Debuggee perl) {
    perl.with(Setting.STOP_AT_END, 0)
        .start(
            """
            open my $out, '>&', \\*STDOUT or die;
            close $_ for \\*STDIN, \\*STDOUT, \\*STDERR;
            if (fork) { wait; exit }
            warn "to nobody\\n";
            my @files = map { open my $file, '<', $0; $file } 1 .. 3;
            syswrite $out, join ' ', map { fileno $_ } @files;
            """);
    perl.finish();
    assertThat(perl.out()).isEqualTo("0 1 2");
  }
}
