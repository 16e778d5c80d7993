package nacre.tests.recording;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import nacre.core.recording.Recording;
import nacre.core.session.Stop;
import nacre.protocol.data.Setting;
import nacre.protocol.data.Settings;
import nacre.tests.Debuggee;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

class TravelTest {
  private static final String PROGRAM =
      """
      our $calls = 0;
      sub grow {
          my ( $tree, $by ) = @_;
          $calls++;
          $tree->{height} += $by;
          return $tree->{height};
      }
      my $tree = bless { height => 1, rings => [ 10, 20 ] }, 'Tree';
      my $height = grow( $tree, 2 );
      print "grown\\n";
      push @{ $tree->{rings} }, 30;
      $height = grow( $tree, 4 );
      1;
      """;

  @TempDir Path folder;
  @RegisterExtension final Debuggee debug = new Debuggee();

  @Test
  void thePastIsMarkedAndReadByTheUsualCommands() {
    Runs.live(debug, PROGRAM);
    debug.type("c 13", "back 2").contains("In the past, at step 14 of 16.", "prog.pl:5");
    assertThat(debug.prompt().commandLine().prompt()).startsWith("  past DB<");
    debug.type("y").contains("$by = 4", "'height' => 3", "2  30");
    debug.type("T").contains("main::grow(", ", 4) called from file 'prog.pl' line 12");
    debug.type("V main calls").isEqualTo("$calls = 2\n");
    debug.type("x $tree->{rings}[-1]").isEqualTo("0  30\n");
    debug.type("x @{ $tree->{rings} }").isEqualTo("0  10\n1  20\n2  30\n");
    debug.type("p $_[1]").isEqualTo("4\n");
    debug.type("up", "p $height").isEqualTo("3\n");
    debug.type("x $nowhere").contains("The recording has no $nowhere");
    debug.type("forward all").contains("prog.pl:13", "present");
    debug.type("p $height + $calls").isEqualTo("9\n");
  }

  @Test
  void nothingRunsInThePast() {
    Runs.live(debug, PROGRAM);
    debug.type("c 13", "back");
    for (String line : List.of("p grow($tree, 1)", "$calls = 50", "objects", "s grow()")) {
      debug.type(line).contains("needs the live program");
    }
    debug.type("back all", "back").contains("first recorded step");
    debug.type("c").contains("prog.pl:13");
    debug.type("forward").contains("This is the present");
    debug.type("p $calls").isEqualTo("2\n");
  }

  @Test
  void movesGoOverCallsOutOfThemAndToBreakpoints() {
    Runs.live(debug, PROGRAM);
    debug.type("c 13", "back n").contains("prog.pl:12");
    debug.type("back n", "", "", "").contains("prog.pl:9");
    debug.type("s", "s", "back r").contains("prog.pl:9");
    debug.type("s", "r").contains("scalar context return from main::grow: 3", "prog.pl:10");
    debug.type("forward all", "b 4", "back c").contains("step 13 of", "prog.pl:4");
    debug.type("back c").contains("step 5 of", "prog.pl:4");
    debug.type("back c").contains("step 1 of");
  }

  @Test
  void whenGoesToTheStatementThatMadeTheChange() {
    Runs.live(debug, PROGRAM);
    debug.type("c 13", "when $height").contains("prog.pl:12", "changed $height");
    debug.type("when $height").contains("prog.pl:9");
    debug.type("forward all", "when $tree->{height}").contains("step 14 of", "prog.pl:5");
    debug.type("when $tree->{height}").contains("step 6 of", "prog.pl:5");
    debug.type("when $tree->{height}").contains("prog.pl:8");
    debug.type("forward all", "when @{ $tree->{rings} }").contains("prog.pl:11");
    debug.type("when $calls").contains("prog.pl:4");
    debug.type("when $tree->{never}").contains("No recorded statement");
    debug.type("when 1 + 1").contains("Name a variable");
  }

  @Test
  void aFinishedProgramCanBeWalkedBackThrough() {
    Runs.live(debug, PROGRAM);
    debug.type("c", "c", "back").contains("prog.pl:13");
    debug.type("explain").isEqualTo("`main::grow` returned 7\n");
    debug.type("R", "back").contains("first recorded step");
  }

  @Test
  void withNoRecordingTheRecentStopsAreKept() {
    Settings stops = Runs.PLAIN.with(Setting.RECORD, Recording.STOPS);
    Runs.live(debug, "my $n = 0;\nwhile (1) {\n  $n++;\n}\n", stops);
    debug.type("b 3");
    for (int i = 0; i < 250; i++) {
      debug.type("c");
    }
    debug.type("back 90", "p $n").isEqualTo("159\n");
    debug.type("when $n").contains("between this stop and the next");
    assertThat(debug.selection().timeline().orElseThrow().recording().size()).isLessThan(200);
  }

  @Test
  void recordingCanBeSwitchedOnAtAStop() {
    Settings stops = Runs.PLAIN.with(Setting.RECORD, Recording.STOPS);
    Runs.live(debug, PROGRAM, stops);
    debug.type("c 11");
    debug.session().configure(stops.with(Setting.RECORD, Recording.STATEMENTS));
    debug.type("c 13", "back", "p $tree->{height}").isEqualTo("7\n");
    debug.type("back 6").contains("prog.pl:11");
    debug.type("back 2").contains("prog.pl:1)");
  }

  @Test
  void aFileIsBrowsedWithNoPerlAndNoSource() throws IOException {
    Recording recording = Runs.record(folder, PROGRAM);
    Files.delete(folder.resolve("prog.pl"));
    Runs.replay(debug, recording);
    debug.type("l 4-5").contains("$calls++;");
    debug.type("b grow", "c", "c", "n", "p $by").isEqualTo("4\n");
    debug.type("p $by + 1").contains("needs the live program");
    debug.type("forward all", "forward").contains("last step");
    debug.type("R").contains("Recorded step 1 of");
  }

  @Test
  void whatABoundLeftOutIsMarked() {
    String program =
        """
        use List::Util ();
        use Text::Wrap ();
        my @big = ( 1 .. 1500 );
        my $long = 'x' x 3000;
        my $env = \\%ENV;
        1;
        """;
    Runs.replay(debug, Runs.record(folder, program));
    debug
        .type("forward 3", "o dumpLimit=0", "x \\@big")
        .contains("999  1000", "500 more not recorded");
    debug.type("x $big[1200]").contains("not recorded");
    debug.type("x $long").contains("3,000");
    debug.type("x $env").contains("not recorded").doesNotContain("hunter2", "empty");
    debug.type("V Text::Wrap").contains("only the user's own packages were recorded");
  }

  @Test
  void aForkedChildIsLeftOut() {
    String program = "my $pid = fork;\nexit 0 if !$pid;\nwaitpid $pid, 0;\nprint \"done\\n\";\n";
    Recording recording = Runs.record(folder, program);
    assertThat(
            IntStream.range(0, recording.size())
                .mapToObj(step -> recording.state(step).stop().location().line()))
        .containsExactly(1, 2, 3, 4, 0);
    assertThat(Runs.output(recording, 4, false)).isEqualTo("done\n");
  }

  @Test
  void aRecordedStopSaysThatItCanOnlyBeRead() {
    Stop stop = Runs.replay(debug, Runs.record(folder, PROGRAM)).selection().stop();
    assertThat(Stop.Capability.values()).noneMatch(stop::can);
    debug.type("target 1").isEqualTo("That needs a live program, and this is a recording.\n");
  }

  @Test
  void aChildIsNotShownItsParentsPast() {
    Runs.live(
            debug,
            "my $who = 'parent';\nif (!fork) {\n  $who = 'child'; $DB::single = 1;\n  exit }\nwait;\n")
        .type("c");
    debug.type("back").isEqualTo("Only target 1 is recorded, so this one has no past.\n");
  }

  @Test
  void steppingOutShowsWhatTheSubReturnedAndNotItsLastCall() {
    Runs.replay(
        debug,
        Runs.record(
            folder, "sub inner { 'a' }\nsub outer {\n  'b' . inner() }\nmy $x = outer();\n1;\n"));
    debug.type("s", "r").contains("return from main::outer: 'ba'");
  }

  @Test
  void bytesPrintInThePastAsTheyDoNow() {
    Runs.live(debug, "my $word = \"caf\\xc3\\xa9\";\n1;\n1;\n")
        .type("n", "n", "back", "p $word")
        .isEqualTo("café\n");
  }

  @Test
  void aStopKeepsTheStartOfALongListOfRecordsInDepth() {
    String program =
        "my @rows = map { { fields => { id => $_ } } } 0 .. 1999; my @few = map { { id => $_ } } 0 .. 149;\n1;\n1;\n";
    Runs.live(debug, program, Runs.PLAIN.with(Setting.RECORD, Recording.STOPS))
        .type("c 2", "n", "back");
    debug.type("p $rows[3]{fields}{id}").isEqualTo("3\n");
    debug.type("p $few[149]{id}").isEqualTo("149\n");
    debug.type("p $rows[1500]{fields}{id}").contains("recorded");
  }
}
