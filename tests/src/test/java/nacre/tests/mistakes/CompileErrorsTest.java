package nacre.tests.mistakes;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import nacre.core.explain.Explanation;
import nacre.core.recording.Recording;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class CompileErrorsTest {
  @TempDir Path folder;

  static List<Case> mistakes() throws IOException {
    return Case.in("compile.txt");
  }

  @ParameterizedTest
  @MethodSource("mistakes")
  void theRecordingNamesTheMistakeAndItsLine(Case program) {
    assertThat(lastExplanation(program.record(folder)))
        .as(program.name())
        .contains(" line " + program.line() + ": ", program.words());
  }

  @Test
  void anErrorThatNoRuleKnowsGetsNoGuess() {
    assertThat(lastExplanation(new Case("", 0, "", "print 1 + / 2 / / ;\n").record(folder)))
        .isEmpty();
  }

  private static String lastExplanation(Recording recording) {
    return Explanation.of(recording, recording.size() - 1).sentence();
  }
}
