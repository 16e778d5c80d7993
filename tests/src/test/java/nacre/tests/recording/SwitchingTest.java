package nacre.tests.recording;

import static org.assertj.core.api.Assertions.assertThat;

import nacre.core.recording.Recording;
import nacre.protocol.data.Setting;
import nacre.tests.Debuggee;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** A recording starts and ends at any stop of a program that was started without one. */
class SwitchingTest {
  private static final String PROGRAM =
      """
      my %total = ( sum => 0 );
      sub add {
          my ($amount) = @_;
          $total{sum} += $amount;
          return $total{sum};
      }
      add(1);
      add(10);
      add(100);
      add(1000);
      1;
      """;

  @RegisterExtension final Debuggee debug = new Debuggee();

  @Test
  void theStopAtWhichItStartsIsItsFirstStep() {
    debug.startAtPrompt(PROGRAM);
    debug.type("c 4", "record on").contains("Each statement is being recorded.");
    debug.type("c 9", "back all").contains("at step 1 of 7", "prog.pl:4");
    debug.type("p $total{sum}").isEqualTo("0\n");
    debug.type("T").contains("main::add(1) called from file 'prog.pl' line 7");
    debug.type("forward", "p $total{sum}").isEqualTo("1\n");
  }

  @Test
  void whatChangesWhileItIsOffIsThereWhenItIsOnAgain() {
    debug.startAtPrompt(PROGRAM);
    debug.type("record on", "c 8", "record off").contains("not being recorded", "6 steps");
    debug.type("c 10", "record on", "c 11", "back 2").contains("prog.pl:4");
    debug.type("p $total{sum}").isEqualTo("111\n");
    debug.type("record").contains("12 steps");
  }

  @Test
  void theStatementAtWhichItIsOnAgainCanBeFollowed() {
    debug.startAtPrompt("my $n = 2;\nmy $twice = $n * 2;\n1;\n");
    debug.type("record on", "record off", "n", "record on", "n");
    debug.type("why $twice").contains("$n * 2");
  }

  @Test
  void theExceptionAtWhichItStartsIsInItsFirstStep() {
    debug.startAtPrompt("1;\ndie 'no luck';\n");
    debug.type("catch die", "c", "record on");
    assertThat(debug.session().recording().orElseThrow().state(0).stop().thrown()).isNotNull();
  }

  @Test
  void theStepsSoFarCanBeSaved() {
    debug.startAtPrompt(PROGRAM);
    debug.type("record on", "c 8", "record save " + debug.folder.resolve("part.nacre"));
    assertThat(Recording.read(debug.folder.resolve("part.nacre")).size()).isEqualTo(6);
  }

  @Test
  void itSaysThatOutputWhichGoesPastNacreIsLeftOut() {
    debug.startAtPrompt(PROGRAM);
    debug.type("record on").contains("output is left out");
    debug.type("record off", "record on").doesNotContain("output");
    debug.type("record save " + debug.folder.resolve("part.nacre")).contains("output is left out");
  }

  @Test
  void itSaysNothingOfOutputThatIsRecorded() {
    debug.with(Setting.RECORD, Recording.STATEMENTS).startAtPrompt(PROGRAM);
    debug.type("record save " + debug.folder.resolve("all.nacre")).doesNotContain("output");
  }

  @Test
  void whatWasUndefWhenItStartedMayHaveBeenAssigned() {
    debug.startAtPrompt("my %h;\nmy $x = $h{absent};\n1;\n2;\n");
    debug.type("c 3", "record on", "n", "why $x").contains("no value when the recording began");
  }
}
