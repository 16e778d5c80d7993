package nacre.tests.rewind;

import static nacre.tests.rewind.Rewinding.read;
import static nacre.tests.rewind.Rewinding.start;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import nacre.core.recording.Recording;
import nacre.core.recording.Rewound;
import nacre.core.replay.ReplaySession;
import nacre.protocol.data.Setting;
import nacre.tests.Debuggee;
import nacre.tests.EveryPerl;
import nacre.tests.Product;
import nacre.tests.recording.Runs;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Questions about the past are answered from the steps that led to the present. */
class UndoneStepsTest {
  private static final String PROGRAM =
      """
      my $x = 1; my $box = { n => 5 };
      $x += 10;
      my $y = $x;
      $x *= 2, undef $box;
      print "$x $y\\n";
      """;

  private static final String CALLS =
      """
      my $total = 0;
      sub add {
          my ($n) = @_;
          $total += $n;
          $DB::single = 1 if $n == 7;
          return $total;
      }
      my $second = 7;
      my $sum = add(3) + add($second);
      print $sum;
      """;

  @RegisterExtension
  final Debuggee debuggee = new Debuggee().with(Setting.RECORD, Recording.STATEMENTS);

  private Recording recording() {
    return debuggee.session().recording().orElseThrow();
  }

  @Test
  void whenPassesOverAChangeThatWasUndone() {
    start(debuggee, PROGRAM);
    debuggee
        .type("c 4", "c 5", "rewind", "when $x")
        .contains("This statement changed", "prog.pl:2");
    debuggee.type("when $x").contains("prog.pl:1");
  }

  @Test
  void whenPassesOverItAmongStopsAlone() {
    start(debuggee.with(Setting.RECORD, Recording.STOPS), PROGRAM);
    debuggee.type("c 2", "c 4", "c 5", "rewind", "when $x").contains("prog.pl:2");
  }

  @Test
  void aStatementThatRanTwiceIsFoundInTheAttemptThatStands() {
    start(debuggee, PROGRAM);
    debuggee.type("c 2", "n", "rewind", "n", "rewind", "n", "when $x").contains("step 7 of 8");
  }

  @Test
  void inAnAttemptThatWasUndoneItsOwnStepsCount() {
    start(debuggee, PROGRAM);
    debuggee.type("c 4", "c 5", "rewind", "back").contains("undone when the program went back");
    debuggee.type("when $x").contains("prog.pl:4");
  }

  @Test
  void aValueThatTheUndoneAttemptFreedKeepsItsPast() {
    start(debuggee, PROGRAM);
    debuggee.type("c 4", "c 5", "rewind", "when $box->{n}").contains("step 2 of", "prog.pl:1");
  }

  @Test
  void whyFollowsAValueAcrossTheRewind() {
    start(debuggee, PROGRAM);
    debuggee.type("c 3", "c 5", "rewind", "n", "why $y");
    assertThat(debuggee.prompt().shown())
        .containsSubsequence("$y is 11", "step 7  prog.pl:3", "step 3  prog.pl:2")
        .doesNotContain("not certain");
  }

  @EveryPerl
  void retryGoesBackToTheFirstStepOfThatCallAndNotOfAnEarlierOne(Debuggee perl) {
    start(perl.with(Setting.RECORD, Recording.STATEMENTS), CALLS);
    perl.type("c", "retry", "n", "why $n").contains("prog.pl:8").doesNotContain("not certain");
    perl.type("when $total").contains("step 5 of", "This statement changed");
  }

  @EveryPerl
  void aRetryOfASubWithALexicalSubUndoesOnlyThatCall(Debuggee perl) {
    start(
        perl.with(Setting.RECORD, Recording.STATEMENTS),
        CALLS.replace("return $total;", "my sub total { $total } return total();"));
    perl.type("c", "retry", "when $total").contains("This statement changed", "prog.pl:4");
  }

  @Test
  void whyShowsEachHopInTheTextThatItRanAfterAFixAndRetry() throws IOException {
    start(debuggee, CALLS);
    debuggee.type("c");
    String fixed = "# Mended.\n" + read(debuggee, Debuggee.PROGRAM).replace("+= $n", "-= $n");
    debuggee.file(Debuggee.PROGRAM, fixed);
    debuggee.type("reload", "retry", "n", "why $n");
    assertThat(debuggee.prompt().shown())
        .containsSubsequence("prog.pl:4  my ($n) = @_;", "prog.pl:8  my $second = 7;")
        .doesNotContain("not certain");
  }

  @Test
  void aRetryAmongStopsAloneFollowsTheLastStopBeforeTheCall() {
    start(debuggee.with(Setting.RECORD, Recording.STOPS), CALLS);
    debuggee.type("n", "c", "retry");
    assertThat(recording().rewoundAt(3)).contains(new Rewound(2, true));
  }

  @Test
  void aRewindToBeforeTheRecordingBeganUndoesAllItsSteps() {
    start(debuggee.with(Setting.RECORD, 0), PROGRAM);
    debuggee.type("c 2", "c 4", "record on", "n", "rewind 2");
    debuggee.type("when $x").contains("No recorded statement");
    assertThat(recording().rewoundAt(2)).contains(new Rewound(0, true));
  }

  @Test
  void theMarkStaysRightWhenOldStopsAreForgotten() {
    start(debuggee.with(Setting.RECORD, Recording.STOPS), "my $n = 0;\nwhile (1) {\n$n++;\n}\n");
    debuggee.type("o checkpoints=2", "b 3");
    while (recording().size() < 197) {
      debuggee.proceed();
    }
    debuggee.type("rewind", "c", "c", "rewind 2");
    assertThat(recording().size()).isEqualTo(101);
    assertThat(recording().rewoundAt(97)).contains(new Rewound(96, false));
    assertThat(recording().rewoundAt(100)).contains(new Rewound(98, false));
  }

  @Test
  void explainRunLeavesOutAMistakeThatWasUndone() {
    start(
        debuggee, "use warnings;\nmy %h = (name => 1);\nmy $k = 'nmae';\nprint $h{$k} + 1;\n1;\n");
    debuggee.type("c 4", "n", "explain run").contains("nmae");
    debuggee.type("rewind", "$k = 'name'", "n", "explain run").contains("No likely mistakes");
  }

  @Test
  void explainSaysAtAStopThatWasGoneBackToWhatItSaidThere() {
    start(debuggee, "my $dog = bless {}, 'Dog';\n1;\n2;\n");
    debuggee.type("n", "n", "rewind", "explain").contains("Blessed Dog");
  }

  @Test
  void aSavedRecordingKnowsWhereTheProgramWentBack() {
    start(debuggee, PROGRAM);
    debuggee.type("c 4", "c 5", "rewind");
    Path file = debuggee.folder.resolve("run.nacre");
    recording().write(file);
    debuggee.open(new ReplaySession(Recording.read(file), Runs.PLAIN)).startAtPrompt();
    debuggee.type("forward to 7").contains("The program went back here, to step 5.");
    debuggee.type("when $x").contains("prog.pl:2");
  }

  @Test
  void aRetriedMethodOfFunctionParametersKeepsWhatCameBeforeIt() {
    Product.needsModule("Function::Parameters");
    start(
        debuggee,
        """
        use Function::Parameters;
        my %rate;
        $rate{gbp} = 3;
        method convert($amount) {
            my $rate = $rate{gbp};
            return $amount * $rate;
        }
        main->convert(2);
        """);
    debuggee.type("c 6", "retry", "n", "why $rate").contains("prog.pl:3", "the literal 3");
  }

  @Test
  void aRetriedCallThatHadAwaitedIsNotTakenForALaterOne() {
    Product.needsModule("Future::AsyncAwait");
    start(
        debuggee,
        """
        use Future::AsyncAwait;
        my ($later, $begun) = (Future->new, 0);
        async sub job {
            my ($n) = @_;
            $begun++;
            await $later;
            return $n;
        }
        my $one = job(1);
        my $two = job(2);
        $later->done;
        """);
    debuggee.type("b 7", "c", "retry").contains("main::job(prog.pl:4)");
    debuggee.type("when $begun").doesNotContain("prog.pl:5");
  }
}
