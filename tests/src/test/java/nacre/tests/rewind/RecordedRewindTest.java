package nacre.tests.rewind;

import static nacre.tests.rewind.Rewinding.start;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import nacre.core.recording.Recording;
import nacre.core.selection.LastStatement;
import nacre.core.selection.Timeline;
import nacre.protocol.data.Setting;
import nacre.tests.Debuggee;
import nacre.tests.EveryPerl;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** A recording stays true across a rewind, and its marked steps run any Perl. */
class RecordedRewindTest {
  private static final String PROGRAM =
      """
      my $box = { n => 1 }; our $name = 'a';
      $box->{n}++;
      $name .= 'b';
      $box->{n} *= 10;
      print "n $box->{n}\\n";
      sub twice { 2 * $box->{n} }
      END { unlink 'kept' }
      """;

  @RegisterExtension final Debuggee debuggee = new Debuggee().with(Setting.RECORD, Recording.STOPS);

  private Timeline timeline() {
    return debuggee.selection().timeline().orElseThrow();
  }

  @Test
  void eachStepShowsWhatThereWasAsItRan() {
    debuggee.with(Setting.RECORD, Recording.STATEMENTS);
    start(debuggee, PROGRAM);
    debuggee.type("c 2", "c 5", "rewind", "$box->{n} = 5", "c 5");
    List<String> steps =
        IntStream.range(2, timeline().recording().size())
            .mapToObj(
                step -> {
                  timeline().goTo(step);
                  return debuggee.stop().location().line()
                      + ":"
                      + debuggee.print("$box->{n}")
                      + debuggee.print("$name");
                })
            .toList();
    assertThat(steps)
        .containsExactly("2:1a", "3:2a", "4:2ab", "5:20ab", "2:1a", "3:6a", "4:6ab", "5:60ab");
  }

  /** The scans of each loop are enough for the kernel to be asked which pages are written. */
  @Test
  void aLargeHeapIsStillFollowedInTheRevivedCopy() {
    debuggee.with(Setting.RECORD, Recording.STATEMENTS);
    start(
        debuggee,
        """
        my @rows = map [ map "text $_", 1 .. 500 ], 1 .. 4;
        for ( 1 .. 30 ) { umask }
        my $n = 1;
        for ( 1 .. 30 ) { umask }
        $rows[2][7] = "set to $n", umask;
        $n++;
        1;
        """);
    debuggee.type("c 4", "c 7");
    debuggee.type("rewind").doesNotContain("userfaultfd", "pagemap");
    debuggee.type("$n = 5", "c 7", "back", "p $rows[2][7]").isEqualTo("set to 5\n");
  }

  @EveryPerl
  void aMarkedStepCallsSubsAndShowsNewValues(Debuggee perl) {
    start(perl.with(Setting.RECORD, Recording.STOPS), PROGRAM);
    perl.type("c 3", "c 5", "back", "p twice()").isEqualTo("4\n");
    perl.type("x [ map { +{ it => $_ } } $box->{n} ]").contains("'it' => 2");
    perl.type("forward", "p twice()").isEqualTo("40\n");
  }

  @Test
  void whatIsDoneAtAMarkedStepChangesNeitherTheProgramNorItsCopy() {
    debuggee.file("kept", "");
    start(debuggee, PROGRAM);
    debuggee.type("c 3", "c 5", "back", "$box->{n} = 7; print 'lost'").contains("thrown away");
    debuggee.type("exit").contains("The program is as it was");
    assertThat(debuggee.folder.resolve("kept")).exists();
    debuggee.type("p twice()").isEqualTo("4\n");
    debuggee.type("rewind").contains("prog.pl:3");
    debuggee.finish();
    assertThat(debuggee.out()).isEqualTo("n 20\n");
  }

  @Test
  void theStopAtWhichStatementsBeginToBeRecordedKeepsItsMark() {
    start(debuggee, PROGRAM);
    debuggee.type("n", "record on", "n", "back", "p twice()").isEqualTo("2\n");
  }

  @Test
  void marksStayOnTheirStopsWhenOldStepsAreForgotten() {
    start(debuggee, "my $n = 0;\nsub twice { 2 * $n }\nwhile (1) {\n$n++;\n}\n");
    int size = 0;
    while (timeline().recording().size() > size) {
      size = timeline().recording().size();
      debuggee.type("c 4");
    }
    int now = Integer.parseInt(debuggee.print("$n"));
    debuggee.type("back 2", "p twice()").isEqualTo(2 * (now - 2) + "\n");
  }

  @Test
  void theStatementThatWasUndoneHasNotJustRun() {
    start(debuggee, PROGRAM);
    debuggee.type("c 2", "n", "rewind");
    assertThat(LastStatement.of(debuggee.selection())).isEmpty();
    debuggee.type("n");
    assertThat(LastStatement.of(debuggee.selection()).orElseThrow().line()).isEqualTo(2);
  }

  @Test
  void onlyStopsThatAreKeptAreMarked() {
    start(debuggee, PROGRAM);
    debuggee.type("n", "n", "n", "rewind 2");
    assertThat(timeline().liveSteps()).containsExactly(0, 1, 4);
    debuggee.type("back", "rewind").contains("No copy was kept at this step");
  }
}
