package nacre.tests.oracles;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.LongStream;
import nacre.core.provenance.Tracer;
import nacre.core.provenance.Trail;
import nacre.core.recording.Recording;
import nacre.tests.recording.Runs;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The trail of a value has to be the route that its program was built to send it along. */
class MarkedRouteTest {
  @TempDir Path folder;

  static LongStream seeds() {
    return Seeds.orUsually(12);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void theTrailIsTheRoute(long seed) {
    MarkedRoute marked = new MarkedRoute(seed, seed % 2 == 0);
    Recording recording = Runs.record(folder, marked.program());
    int last = recording.size() - 1;
    assertThat(Runs.output(recording, last, false))
        .as("%s%s", marked.program(), Runs.output(recording, last, true))
        .isEqualTo(MarkedRoute.MARK);

    Trail trail = new Tracer(recording).ofPath(last - 1, 0, "$end");
    List<Integer> lines = new ArrayList<>();
    trail.hops().forEach(hop -> lines.add(0, hop.line()));
    lines.add(0, trail.origin().hop().line());
    assertThat(withoutRepeats(lines))
        .as("seed %d, %s:%n%s", seed, trail.origin().hop(), marked.program())
        .isEqualTo(withoutRepeats(marked.route()));
    assertThat(trail.origin().kind()).isEqualTo(Trail.Kind.LITERAL);
  }

  private static List<Integer> withoutRepeats(List<Integer> lines) {
    List<Integer> kept = new ArrayList<>();
    for (int line : lines) {
      if (kept.isEmpty() || kept.get(kept.size() - 1) != line) {
        kept.add(line);
      }
    }
    return kept;
  }
}
