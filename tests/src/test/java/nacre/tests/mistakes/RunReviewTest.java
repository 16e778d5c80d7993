package nacre.tests.mistakes;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import nacre.core.explain.run.RunReview;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class RunReviewTest {
  @TempDir Path folder;

  static List<Case> mistakes() throws IOException {
    List<Case> all = new ArrayList<>();
    for (String family : List.of("calls", "context", "operators", "variables", "references")) {
      all.addAll(Case.in("run/" + family + ".txt"));
    }
    return all;
  }

  static List<Case> correct() throws IOException {
    return Case.in("run/correct.txt");
  }

  @ParameterizedTest
  @MethodSource("mistakes")
  void namesTheOneMistakeAndItsLine(Case program) {
    assertThat(RunReview.of(program.record(folder)).lines())
        .singleElement()
        .asString()
        .contains(" line " + program.line() + ": ", program.words());
  }

  @ParameterizedTest
  @MethodSource("correct")
  void findsNothingInWhatOnlyLooksLikeAMistake(Case program) {
    RunReview review = RunReview.of(program.record(folder));
    assertThat(review.mistakes()).isEmpty();
    assertThat(review.hasCode()).isTrue();
  }
}
