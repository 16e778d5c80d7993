package nacre.tests.mistakes;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import nacre.core.explain.run.RunReview;
import nacre.tests.SideBySide;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

class RunReviewTest {
  @TestFactory
  Stream<DynamicTest> namesTheOneMistakeAndItsLine() throws IOException {
    List<Case> all = new ArrayList<>();
    for (String family : List.of("calls", "context", "operators", "variables", "references")) {
      all.addAll(Case.in("run/" + family + ".txt"));
    }
    return SideBySide.tests(
        all,
        (program, folder) ->
            assertThat(RunReview.of(program.record(folder)).lines())
                .as(program.name())
                .singleElement()
                .asString()
                .contains(" line " + program.line() + ": ", program.words()));
  }

  @TestFactory
  Stream<DynamicTest> findsNothingInWhatOnlyLooksLikeAMistake() throws IOException {
    return SideBySide.tests(
        Case.in("run/correct.txt"),
        (program, folder) -> {
          RunReview review = RunReview.of(program.record(folder));
          assertThat(review.mistakes()).as(program.name()).isEmpty();
          assertThat(review.hasCode()).isTrue();
        });
  }
}
