package nacre.tests.recording;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import nacre.core.export.Page;
import nacre.core.recording.Recording;
import nacre.tests.Debuggee;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** Where the likely mistakes of a run are shown. */
class ExplainRunTest {
  private static final String PROGRAM = "my $n = 1;\nif ($n = 5) { print 'five' }\n";

  @TempDir Path folder;
  @RegisterExtension final Debuggee debug = new Debuggee();

  @Test
  void listsOnlyWhatHasRunSoFar() {
    Runs.live(debug, PROGRAM);
    debug.type("explain run").startsWith("No likely mistakes");
    debug.type("c");
    debug.type("explain run").startsWith("Likely mistake at prog.pl line 2: A single `=`");
  }

  @Test
  void worksInASavedRecording() {
    Runs.replay(debug, Runs.record(folder, PROGRAM));
    debug.type("explain run").contains("line 2: A single `=`");
  }

  @Test
  void saysHowToRecordARunThatIsNot() {
    Runs.live(debug, PROGRAM, Runs.PLAIN);
    debug.type("explain run").contains("--record FILE");
  }

  @Test
  void thePageHasThem() throws IOException {
    assertThat(page(PROGRAM)).contains("Likely mistake at prog.pl line 2");
  }

  @Test
  void thePageHasThatOfACompileError() throws IOException {
    assertThat(page("my $n = 1\nprint $n;\n")).contains("line 1: A semicolon is missing");
  }

  private String page(String program) throws IOException {
    Recording recording = Runs.record(folder, program);
    Page.write(recording, 0, recording.size() - 1, Map.of(), folder.resolve("run.html"));
    return Files.readString(folder.resolve("run.html"));
  }
}
