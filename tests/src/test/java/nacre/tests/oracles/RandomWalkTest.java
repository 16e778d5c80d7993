package nacre.tests.oracles;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import nacre.protocol.data.Setting;
import nacre.tests.Debuggee;
import nacre.tests.EveryPerl;
import nacre.tests.Product;

/** {@code s}, {@code n}, {@code r} and {@code c} end where a plain tracer says that they should. */
class RandomWalkTest {
  @EveryPerl
  void stepsEndWhereTheTracePredicts(Debuggee perl) throws IOException {
    RandomWalk.Counts counts = new RandomWalk.Counts();
    List<String> failures = new ArrayList<>();
    for (long seed : Seeds.orUsually(12).toArray()) {
      RandomProgram program = new RandomProgram(seed, 3, 9);
      program.files().forEach(perl::file);
      Product.Result alone =
          new Product(perl.folder).runOther(List.of(perl.perl, Debuggee.PROGRAM));
      assertThat(alone.status()).as("seed %d alone: %s%s", seed, alone.err(), program).isZero();
      Trace trace = new Trace(perl);
      assertThat(trace.result()).as("seed %d, traced\n%s", seed, program).isEqualTo(alone);

      int returnValues = seed % 3 == 0 ? 2 : 1;
      int asInWindow = seed % 4 == 0 ? 1 : 0;
      perl.with(Setting.RETURN_VALUES, returnValues)
          .with(Setting.JUST_MY_CODE, asInWindow)
          .with(Setting.TRACK_OBJECTS, asInWindow)
          .open(Debuggee.PROGRAM);
      RandomWalk walk = new RandomWalk(perl, trace, new Random(seed), counts);
      try {
        walk.run();
        assertThat(new Product.Result(perl.exit(), perl.out(), perl.err())).isEqualTo(alone);
      } catch (AssertionError | RuntimeException e) {
        failures.add(
            "Seed %d, with %s: %s\n%s--- the walk\n%s--- errors\n%s%s"
                .formatted(
                    seed, perl.session().settings(), e, program, walk, perl.err(), perl.logged));
      }
    }
    System.out.printf(
        "%s: %d stops; r knew the values of %d of %d returns%n",
        perl.perl, counts.stops, counts.knownReturns, counts.returns);
    assertThat(failures).withFailMessage(() -> String.join("\n\n", failures)).isEmpty();
    assertThat(counts.knownReturns).isPositive();
  }
}
