package nacre.tests.rewind;

import static nacre.tests.rewind.Rewinding.start;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.util.Objects;
import nacre.core.recording.Recording;
import nacre.core.state.ProgramState;
import nacre.protocol.data.Motion;
import nacre.protocol.data.Setting;
import nacre.protocol.data.StopInfo;
import nacre.protocol.data.Variable;
import nacre.tests.Debuggee;
import nacre.tests.EveryPerl;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code rewind} makes an earlier stop the live program, with what the user has set since. */
class RewindTest {
  private static final String COUNTING =
      """
      my $n = 1;
      $n *= 2;
      $n *= 3;
      $n *= 5;
      print "$n\\n";
      """;

  @RegisterExtension final Debuggee debuggee = new Debuggee();

  @EveryPerl
  void goesBackAndRunsOnWithAChangedValue(Debuggee perl) {
    start(perl, COUNTING);
    perl.type("n", "n", "n", "rewind 2").contains("prog.pl:2");
    perl.type("p $n").isEqualTo("1\n");
    perl.type("$n = 7");
    assertThat(perl.finish()).isZero();
    assertThat(perl.out()).isEqualTo("210\n");
  }

  @Test
  void theSameStopCanBeGoneBackToAgainAndAgain() {
    start(debuggee, COUNTING);
    debuggee.type("n");
    for (int i = 0; i < 5; i++) {
      debuggee.type("$n = 100", "n", "rewind", "p $n").isEqualTo("1\n");
    }
  }

  @Test
  void rewindZeroUndoesWhatWasTyped() {
    start(debuggee, COUNTING);
    debuggee.type("n", "$n = 100", "rewind 0", "p $n").isEqualTo("1\n");
  }

  @EveryPerl
  void aCopyIsNoneTheWorseForWhatWasReadAtItsStop(Debuggee perl) {
    start(
        perl,
        """
        sub Pet::DESTROY { print 'freed ' }
        my $pet = bless { a => 1, b => 2 }, 'Pet'; each %$pet;
        my $left = 0;
        $left++ while each %$pet;
        undef $pet;
        print $left;
        """);
    perl.runTo(3);
    ProgramState state = perl.selection().state();
    for (Variable variable : state.lexicals(0)) {
      state.slots(Objects.requireNonNull(variable.value().target()).id(), 0, 10, 10);
    }
    perl.type("n", "rewind").contains("prog.pl:3");
    perl.finish();
    assertThat(perl.out()).isEqualTo("freed 1");
  }

  @Test
  void goesBackFromTheEndOfAProgramThatDied() {
    debuggee.with(Setting.STOP_AT_END, 1);
    start(debuggee, "my $ok = 0;\n$ok or die;\nprint 'lived';\n");
    debuggee.type("n", "c").contains("terminated");
    debuggee.type("rewind", "$ok = 1", "c");
    debuggee.awaitOutput("lived");
  }

  @Test
  void canBeTurnedOnAtAStop() {
    debuggee.startAtPrompt(COUNTING);
    debuggee.type("n", "rewind").contains("o checkpoints=20");
    debuggee.type("o checkpoints=3", "n", "rewind").contains("prog.pl:2");
  }

  @ParameterizedTest
  @ValueSource(ints = {0, Recording.STOPS})
  void theListTellsTheStopsOfALoopApartByTheirVariables(int record) {
    start(
        debuggee.with(Setting.RECORD, record),
        "my $same = 1;\nfor my $fruit (qw(fig pear plum)) {\n  print $fruit;\n}\n");
    debuggee.type("b 3", "c", "c", "c", "rewind list");
    assertThat(debuggee.prompt().shown())
        .isEqualTo(
            record == 0
                ? "1\tprog.pl:3\t$fruit = 'pear'\n2\tprog.pl:3\t$fruit = 'fig'\n3\tprog.pl:1\n"
                : "1\tprog.pl:3, step 3\t$fruit = 'pear'\n2\tprog.pl:3, step 2\t$fruit = 'fig'\n3\tprog.pl:1, step 1\n");
    debuggee.type("rewind 2", "p $fruit").isEqualTo("fig\n");
  }

  @Test
  void reachesAsManyStopsAsWereAskedFor() {
    start(debuggee, COUNTING);
    debuggee.type("o checkpoints=2", "n", "n", "n", "n", "rewind list");
    assertThat(debuggee.prompt().shown()).isEqualTo("1\tprog.pl:4\n2\tprog.pl:3\n");
    debuggee.type("rewind 3").contains("prog.pl:3: rewind 2.");
    await().until(() -> Rewinding.copiesOf(debuggee.pid()).size() == 3);
    debuggee.type("o checkpoints=0");
    assertThat(Rewinding.copiesOf(debuggee.pid())).isEmpty();
  }

  @Test
  void breakpointsAreThoseOfThePresent() {
    start(debuggee, COUNTING);
    debuggee.type("b 3", "n", "n", "B 3", "b 4", "rewind 2", "c").contains("prog.pl:4");
  }

  @Test
  void watchesAreThoseOfThePresent() {
    start(debuggee, "my ($x, $y) = (0, 0);\n1;\n$x++;\n$y++;\n1;\n");
    debuggee.type("n", "w $x", "n", "n", "W $x", "w $y", "rewind", "c");
    assertThat(debuggee.prompt().shown()).contains("$y changed").doesNotContain("$x changed");
  }

  @Test
  void aStopAtAnExceptionComesBackWithIt() {
    start(debuggee, "eval { die qq{boom\\n} };\n1;\n");
    debuggee.type("catch die", "c", "n", "rewind").contains("boom");
    assertThat(debuggee.stop().reason()).isEqualTo(StopInfo.Reason.DIE);
  }

  @EveryPerl
  void theExitStatusCarriesOver(Debuggee perl) {
    start(perl, "1;\n2;\nexit 42;\n");
    perl.type("n", "rewind", "n", "n", "rewind");
    assertThat(perl.finish()).isEqualTo(42);
  }

  @Test
  void deathByASignalCarriesOver() {
    start(debuggee, "1;\nkill TERM => $$;\nsleep 60;\n");
    debuggee.type("n", "rewind");
    assertThat(debuggee.finish()).isEqualTo(128 + 15);
  }

  @Test
  void theStatusOfAnExecCarriesOver() {
    start(debuggee, "1;\nexec 'sh', '-c', 'exit 9';\n");
    debuggee.type("n", "rewind");
    assertThat(debuggee.finish()).isEqualTo(9);
  }

  @EveryPerl
  void theProcessIdStaysAndItsSignalsArrive(Debuggee perl) {
    start(
        perl,
        """
        my ($pid, $got) = $$;
        $SIG{USR1} = sub { $got = 1 };
        kill USR1 => $pid;
        select undef, undef, undef, 0.01 until $got;
        my $child = fork || exit($$ == $pid);
        waitpid $child, 0;
        print $$ == $pid ? "same $?" : 'other';
        """);
    perl.type("n", "n", "rewind");
    perl.finish();
    assertThat(perl.out()).isEqualTo("same 0");
  }

  @Test
  void anAlarmGoesOn() {
    start(debuggee, "alarm 500;\n1;\n1;\nprint alarm(0) > 400 ? 'set' : 'lost';\n");
    debuggee.type("n", "n", "rewind");
    debuggee.finish();
    assertThat(debuggee.out()).isEqualTo("set");
  }

  @Test
  void aRevivedProgramCanBePaused() {
    start(debuggee, "1;\nprint 'looping';\n1 while 1;\n");
    debuggee.type("n", "rewind");
    debuggee.selection().resume(Motion.CONTINUE);
    debuggee.awaitOutput("looping");
    debuggee.selection().pause();
    assertThat(debuggee.stop().reason()).isEqualTo(StopInfo.Reason.PAUSE);
  }

  @EveryPerl
  void worksInTaintMode(Debuggee perl) {
    perl.switches.add("-T");
    start(perl, COUNTING + "print length $ENV{PATH} > 0;\n");
    perl.type("n", "n", "rewind");
    perl.finish();
    assertThat(perl.out()).isEqualTo("30\n1");
  }

  @Test
  void aForkedChildGoesBackByItself() {
    start(
        debuggee,
        """
        if (!fork) {
            my $n = 1;
            $n++;
            exit $n;
        }
        wait;
        print $? >> 8;
        """);
    debuggee.type("b 3", "c", "B *", "n", "rewind", "$n = 10");
    debuggee.finish();
    assertThat(debuggee.out()).isEqualTo("11");
  }

  @Test
  void saysThatItCannotWithThreads() {
    debuggee.needsThreads();
    start(debuggee, "use threads;\nthreads->create(sub { 1 })->join;\n1;\n1;\n");
    debuggee.type("c 3", "n", "rewind").contains("cannot go back in a program that has started");
    assertThat(Rewinding.copiesOf(debuggee.pid())).isEmpty();
  }

  @Test
  void aCopyThatWasKilledLeavesTheProgramWhereItWas() {
    start(debuggee, COUNTING);
    debuggee.type("n", "n");
    await().until(() -> Rewinding.copiesOf(debuggee.pid()).size() == 3);
    Rewinding.copiesOf(debuggee.pid()).forEach(ProcessHandle::destroyForcibly);
    await().until(() -> Rewinding.copiesOf(debuggee.pid()).isEmpty());
    debuggee.type("rewind").contains("has gone");
    debuggee.finish();
    assertThat(debuggee.out()).isEqualTo("30\n");
  }

  @Test
  void aSubOfThatNameComesFirst() {
    start(debuggee, "sub rewind { print 'mine' }\n1;\n");
    debuggee.type("rewind");
    debuggee.awaitOutput("mine");
  }
}
