package nacre.tests.engine;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.Stream;
import nacre.protocol.data.Motion;
import nacre.tests.Debuggee;
import nacre.tests.EveryPerl;

/** The step over of the window and the editors, and when a line uses {@code $_}. */
class StepOverBlocksTest {
  @EveryPerl
  void aOneLineBlockIsOneStep(Debuggee perl) {
    perl.start(
        """
        my @rows = ( 1 .. 300_000 );
        my @big = grep { $_ > 5 } @rows;
        @big = sort { $b <=> $a } map { my $n = $_; $n + 1 } @big[ 0 .. 99 ];
        my $text = "@{[ scalar @{ +[@big] } ]}" =~ s/(.)/$1 + 1/ger;
        1;
        """);
    assertThat(perl.lines(Motion.STEP_OVER_BLOCKS, 4)).containsExactly(2, 3, 4, 5);
  }

  @EveryPerl
  void aChainOfOneLineBlocksIsOneStep(Debuggee perl) {
    perl.start(
        "1;\nmy @all = map { $_ * 2 }\n  grep { $_ % 2 }\n  sort { $a <=> $b } 1 .. 5;\n1;\n");
    assertThat(perl.lines(Motion.STEP_OVER_BLOCKS, 2)).endsWith(5);
  }

  @EveryPerl
  void theBodyOfALoopOverSuchAListIsStillEntered(Debuggee perl) {
    perl.start(
        "my $sum;\nfor my $n ( sort { $a <=> $b } grep { $_ > 98 } 1 .. 100 ) {\n  $sum += $n;\n}\n1;\n");
    assertThat(perl.lines(Motion.STEP_OVER_BLOCKS, 4)).containsExactly(2, 3, 3, 5);
  }

  @EveryPerl
  void aBlockOfSeveralLinesIsSteppedThrough(Debuggee perl) {
    perl.start("my @all = map {\n  $_ * 2;\n} 1, 2;\n1;\n");
    assertThat(perl.lines(Motion.STEP_OVER_BLOCKS, 3)).containsExactly(2, 2, 4);
  }

  @EveryPerl
  void fromInsideTheBlockItFinishesTheStatement(Debuggee perl) {
    perl.start("my @all = map { $_ * 2 } 1 .. 50;\n1;\n");
    perl.go(Motion.STEP_IN);
    assertThat(perl.lines(Motion.STEP_OVER_BLOCKS, 1)).containsExactly(2);
  }

  @EveryPerl
  void theTerminalsStepStopsAtEachTurn(Debuggee perl) {
    perl.start("my @all = map { $_ * 2 } 1, 2;\n1;\n");
    assertThat(perl.lines(Motion.STEP_OVER, 3)).containsExactly(1, 1, 2);
  }

  @EveryPerl
  void aStopSaysWhetherItsLineUsesThePresentTopic(Debuggee perl) {
    perl.start(
        """
        my @rows = ( { id => 1 } );
        for (@rows) {
          my $id = $_->{id};
          $id = $_[0];
          $id = /HASH/;
          $id = length;
          $id =~ /1/;
          $id += $_ for 1;
          @rows = grep { $_ } @rows;
        }
        """);
    perl.go(Motion.STEP_IN);
    assertThat(Stream.generate(() -> perl.go(Motion.STEP_IN).usesTopic()).limit(8))
        .containsExactly(true, false, true, true, false, false, false, true);
  }
}
