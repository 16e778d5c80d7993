package nacre.tests.reach;

import static org.assertj.core.api.Assertions.assertThat;

import nacre.core.recording.Recording;
import nacre.tests.Debuggee;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.extension.RegisterExtension;

/** One of the programs of a command is recorded from a stop on. */
class RunRecordingTest {
  private static final String TEST =
      """
      use Test::More tests => 1;
      my $n = %d;
      $n *= 2;
      $n += 1;
      ok $n;
      """;

  private static final String FORKS =
      """
      my $n = 1;
      my $child = fork;
      if ( !$child ) {
          $n = 10;
          $n += 5;
          $n *= 2;
          exit;
      }
      waitpid $child, 0;
      $n++;
      1;
      """;

  @RegisterExtension final Debuggee debug = new Debuggee();

  private void proveBoth() {
    debug.file("t/a.t", TEST.formatted(3)).file("t/b.t", TEST.formatted(20));
    RunPrompt.run(debug, "prove", "t").contains("a.t:2");
  }

  @Test
  void aTestHasAPast() {
    proveBoth();
    debug.type("record on").contains("Each statement is being recorded", "output is left out");
    debug.type("c 5", "back 2", "p $n").isEqualTo("3\n");
  }

  @Test
  void itsStepsCanBeSavedAfterItHasEnded() {
    proveBoth();
    debug.type("b t/b.t:5", "record on", "c").contains("b.t:5");
    debug.type("back").contains("Only target 1 is recorded");
    debug.type("record save a.nacre").contains("Wrote a.nacre");
    Recording saved = Recording.read(debug.folder.resolve("a.nacre"));
    assertThat(saved.state(3).location().orElseThrow().line()).isEqualTo(5);
  }

  @Test
  void anotherTestTakesTheRecordingOver() {
    proveBoth();
    debug.type("b t/b.t:3", "record on", "c").contains("b.t:3");
    debug.type("record").contains("not being recorded");
    debug.type("record on").contains("The steps of target 1 are dropped");
    debug.type("c 5", "when $n").contains("b.t:4");
    debug.type("p $n").isEqualTo("40\n");
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void aStepAfterARewindIsRecorded() {
    proveBoth();
    debug.type("o checkpoints=5", "record on", "n", "n", "rewind", "$n = 7", "c 5");
    debug.type("back", "p $n").isEqualTo("14\n");
  }

  @Test
  @EnabledOnOs({OS.LINUX, OS.MAC})
  void aWorkerThatARecordedProgramHasForkedIsRecordedByItself() {
    debug.file("main.pl", FORKS);
    RunPrompt.run(debug, "perl", "main.pl");
    debug.type("b 5", "record on", "c").contains("main.pl:5");
    debug.type("record on", "c 7", "back", "p $n").isEqualTo("15\n");
    assertThat(debug.session().recording().orElseThrow().size()).isEqualTo(3);
  }

  @Test
  @EnabledOnOs({OS.LINUX, OS.MAC})
  void aRecordingIsSeenAndEndedFromAnotherProcess() {
    debug.file("main.pl", FORKS);
    RunPrompt.run(debug, "perl", "main.pl");
    debug.type("b 5", "record on", "c").contains("main.pl:5");
    debug.type("record").contains("Only target 1 is being recorded");
    debug.type("record off", "b 11", "c").contains("main.pl:11");
    debug.type("record").contains("Statements are not being recorded");
  }

  @Test
  @EnabledOnOs({OS.LINUX, OS.MAC})
  void aWorkersStatementsAreNotItsParentsSteps() {
    debug.file("main.pl", FORKS);
    RunPrompt.run(debug, "perl", "main.pl");
    debug.type("record on", "c 11", "when $n").contains("main.pl:10");
    debug.type("back", "back").contains("main.pl:3");
  }
}
