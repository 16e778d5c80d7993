package nacre.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.Stream;
import nacre.core.explain.Explanation;
import nacre.core.launch.Launch;
import nacre.core.live.LaunchedSession;
import nacre.core.recording.Recording;
import nacre.core.replay.ReplaySession;
import nacre.core.selection.Selection;
import nacre.core.session.Session;
import nacre.core.state.ProgramState;
import nacre.protocol.data.Limits;
import nacre.protocol.data.Setting;
import nacre.protocol.data.Variable;
import nacre.tests.Debuggee;
import nacre.tests.Product;
import nacre.tests.TestFolder;
import nacre.tests.recording.Runs;

/**
 * Measures what recording costs: for lessons under {@code nacre term}, and for a long run over a
 * heap of 200 objects. {@code -Dnacre.steps} sets the length of that run.
 */
public final class RecordingBenchmark {
  private static final int STEPS = Integer.getInteger("nacre.steps", 100_000);
  private static final int ROUNDS = 3;
  private static final int STEPS_SHOWN = 200;

  /** Each turn of the loop is five statements, and changes two fields of one object. */
  private static final String PROGRAM =
      """
      package Account;
      sub new { my ( $class, $id ) = @_; return bless { id => $id, name => "account $id", balance => 0, last => '' }, $class }
      sub deposit {
          my ( $self, $amount ) = @_;
          $self->{balance} += $amount;
          $self->{last} = "deposit of $amount";
      }
      package main;
      my @accounts;
      push @accounts, Account->new($_) for 1 .. 200;
      for my $turn ( 1 .. %d ) {
          my $account = $accounts[ $turn * 7 %% 200 ];
          $account->deposit( $turn %% 97 );
      }
      """;

  private record Cost(double seconds, long bytes) {}

  private RecordingBenchmark() {}

  public static void main(String[] arguments) throws IOException {
    Path folder = Files.createTempDirectory("nacre-benchmark");
    try {
      for (String lesson : List.of("05-super.pl", "11-destroy-and-weaken.pl", "12-moose.pl")) {
        lesson(folder, Product.ROOT.resolve("samples/lessons").resolve(lesson));
      }
      Cost tenth = record(folder, STEPS / 10);
      Cost whole = record(folder, STEPS);
      say(
          "%,d statements: %.1f s, %.2f MB (target: under 20 MB)",
          STEPS, whole.seconds, whole.bytes / 1e6);
      say(
          "Ten times the steps: %.1fx the time, %.1fx the size (target: at most 12x)",
          whole.seconds / tenth.seconds, (double) whole.bytes / tenth.bytes);
      browse(folder.resolve("run.nacre"));
    } finally {
      try (Stream<Path> files = Files.walk(folder)) {
        files.sorted(Comparator.reverseOrder()).forEach(file -> file.toFile().delete());
      }
    }
  }

  private static void lesson(Path folder, Path file) {
    Product nacre = new Product(folder).commands("c");
    double plain = Double.MAX_VALUE;
    double recorded = Double.MAX_VALUE;
    for (int round = 0; round < ROUNDS; round++) {
      plain = Math.min(plain, seconds(() -> succeed(nacre.run("term", file.toString()))));
      recorded =
          Math.min(
              recorded,
              seconds(
                  () -> succeed(nacre.run("term", "--record", "lesson.nacre", file.toString()))));
    }
    say(
        "%s: %.2f s, and %.2f s recorded: %.2fx (target: at most 3x)",
        file.getFileName(), plain, recorded, recorded / plain);
  }

  private static void succeed(Product.Result result) {
    if (result.status() != 0) {
      throw new IllegalStateException(result.err());
    }
  }

  private static Cost record(Path folder, int steps) throws IOException {
    Launch launch =
        Runs.launch(
            "perl", TestFolder.write(folder, Debuggee.PROGRAM, PROGRAM.formatted(steps / 5)));
    Path file = folder.resolve("run.nacre");
    double seconds =
        seconds(
            () -> {
              Session session =
                  LaunchedSession.recorded(
                      launch, Runs.RECORDED.with(Setting.STOP_AT_ENTRY, false), file);
              try (Selection selection = new Selection(session)) {
                selection.start();
                selection.awaitRest();
              }
            });
    return new Cost(seconds, Files.size(file));
  }

  /**
   * Showing a step is moving to it and reading its stack, variables, whole heap and explanation.
   */
  private static void browse(Path file) {
    long start = System.nanoTime();
    Recording recording = Recording.read(file);
    say("Opening its %,d steps: %.1f s", recording.size(), (System.nanoTime() - start) / 1e9);
    Session session = new ReplaySession(recording, Runs.PLAIN);
    try (Selection selection = new Selection(session)) {
      selection.start();
      show(selection, recording.size() / 2);
      double[] times =
          new Random(1)
              .ints(STEPS_SHOWN, 0, recording.size())
              .mapToDouble(step -> 1000 * seconds(() -> show(selection, step)))
              .sorted()
              .toArray();
      say(
          "Showing a step: median %.1f ms, worst of %d %.1f ms (target: within 100 ms)",
          times[times.length / 2], STEPS_SHOWN, times[times.length - 1]);
    }
  }

  private static void show(Selection selection, int step) {
    selection.timeline().orElseThrow().goTo(step);
    ProgramState state = selection.state();
    List<Long> roots =
        state.stack(0, 100).frames().stream()
            .flatMap(frame -> state.lexicals(frame.index()).stream())
            .map(Variable::address)
            .toList();
    state.explore(roots, new Limits(10, 1000, 100_000, 1000, true));
    Explanation.of(selection);
  }

  private static double seconds(Runnable work) {
    long start = System.nanoTime();
    work.run();
    return (System.nanoTime() - start) / 1e9;
  }

  @SuppressWarnings("AnnotateFormatMethod")
  private static void say(String format, Object... values) {
    System.out.println(String.format(Locale.ROOT, format, values));
  }
}
