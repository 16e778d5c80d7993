package nacre.tests.recording;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonParser;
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
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What the last step of a page says of how the program ended. */
class EndingTest {
  @TempDir Path folder;
  @RegisterExtension final Debuggee debug = new Debuggee();

  /** A tilde stands for the end of a line. */
  @ParameterizedTest
  @CsvSource(
      delimiterString = " => ",
      quoteCharacter = '`',
      textBlock =
          """
          1;~die "oops"; => died at line 2: oops
          1;~die "oops\\n"; => died at line 2: oops
          my $x;~$x->go;~1; => died at line 2: Can't call method "go" on an undefined value
          sub f { 0 }~f() or die "no\\n"; => died at line 2: no
          sub f { 0 }~f()->go; => died at line 2: Can't locate object method
          package P; use Carp;~sub f { croak "bad" }~package main;~P::f(); => died at line 4: bad
          sub DESTROY { 1 }~{ my $o = bless {};~die "inside" } => died at line 3: inside
          END { print 1 }~die "before"; => died at line 2: before
          $SIG{__DIE__} = sub { 1 };~die "heard"; => died at line 2: heard
          1;~die bless [], 'Oops'; => died at line 2: Oops=ARRAY
          1;~warn "last"; => finished, with exit status 0.
          1;~eval { die "caught" }; => finished, with exit status 0.
          warn "usage";~exit 2; => ended with exit status 2.
          1;~warn("usage"), exit 2; => ended with exit status 2.
          END { $? = 1 }~warn "last"; => ended with exit status 1.
          1;~kill "KILL", $$; => does not have its exit status
          """)
  void theLastStepSays(String program, String words) throws IOException {
    Recording run = Runs.record(folder, program.replace('~', '\n') + "\n");
    assertThat(endingOf(run)).contains(words);
  }

  @Test
  void aRunThatIsStoppedAtItsFatalErrorHasDied() throws IOException {
    Runs.live(debug, "1;\ndie 'oops';\n").type("catch uncaught", "c");
    Recording run = debug.selection().timeline().orElseThrow().recording();
    assertThat(endingOf(run)).isEqualTo("The program died at line 2: oops");
  }

  private String endingOf(Recording run) throws IOException {
    Path page = folder.resolve("page.html");
    Page.write(run, 0, run.size() - 1, Map.of(), page);
    String data =
        Files.readString(page).replaceFirst("(?s).*?<script id=\"data\".*?>(.*?)</script>.*", "$1");
    String sentence =
        JsonParser.parseString(data)
            .getAsJsonObject()
            .getAsJsonObject("ending")
            .get("sentence")
            .getAsString();
    return sentence.replace(" of " + Debuggee.PROGRAM, "");
  }
}
