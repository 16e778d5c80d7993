package nacre.tests.recording;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import nacre.core.recording.Recording;
import nacre.protocol.data.StepSnapshot;
import nacre.tests.Debuggee;
import nacre.tests.EveryPerl;
import nacre.tests.TestFolder;

/** The return of a call in void context is recorded, however often the call is made. */
class VoidReturnsTest {
  private static final String SHARE =
      """
      my $total = 0;
      sub share {
          return if $_[0] < 0; $total += 100 / $_[0];
      }
      """;

  /** The line of each step that has the event. */
  private static List<Integer> returnsOfShare(Debuggee perl, String program) {
    Recording recording =
        Runs.record(
            Runs.launch(
                perl.perl, TestFolder.write(perl.folder, Debuggee.PROGRAM, SHARE + program)),
            Runs.RECORDED,
            perl.folder.resolve("run.nacre"));
    return IntStream.range(0, recording.size())
        .mapToObj(recording::state)
        .filter(state -> state.events().stream().anyMatch(VoidReturnsTest::isReturnOfShare))
        .map(state -> state.location().orElseThrow().line())
        .toList();
  }

  private static boolean isReturnOfShare(StepSnapshot.Event event) {
    return event.kind() == StepSnapshot.Event.Kind.RETURNED && "main::share".equals(event.sub());
  }

  @EveryPerl
  void eachIsTold(Debuggee perl) {
    assertThat(returnsOfShare(perl, "for my $n ( 1 .. 30 ) {\n  share($n);\n  $total++;\n}\n"))
        .hasSize(30)
        .containsOnly(7);
  }

  @EveryPerl
  void oneThatDiesOutOfItsCallerHasNotReturned(Debuggee perl) {
    String program =
        """
        sub all { for my $n ( reverse 0 .. 29 ) { share($n); $total++ } }
        eval { all() };
        $total = 0;
        """;
    assertThat(returnsOfShare(perl, program)).hasSize(29);
  }

  @EveryPerl
  void oneThatDiesIntoAnEvalOfItsCallerHasNotReturned(Debuggee perl) {
    String program = "for my $n ( reverse 0 .. 29 ) { eval { share($n); $total++ }; $total-- }\n";
    // On perl 5.26 the agent cannot tell such a return from a die, and tells neither.
    assertThat(returnsOfShare(perl, program).size()).isIn(29, 0);
  }
}
