package nacre.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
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
 * Measures what recording costs: for each statement against the first release, for lessons under
 * {@code nacre term}, and for a long run over a heap of 200 objects. {@code -Dnacre.steps} sets the
 * length of that run, and {@code -Dnacre.againstRelease} leaves out all but the first part.
 */
public final class RecordingBenchmark {
  private static final int STEPS = Integer.getInteger("nacre.steps", 100_000);
  private static final int ROUNDS = 3;
  private static final int TURNS = 6000;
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

  /**
   * The same work on any number of objects, in lists of 100 so that all are recorded. Each turn is
   * five statements, and with a third argument one of them calls a library. It runs for a tenth of
   * the turns first, and prints the microseconds for a statement: elapsed, and of processor time in
   * perl and in Nacre together. That of Nacre is read from Linux's /proc.
   */
  private static final String TIMED =
      """
      use File::Basename (); use Time::HiRes ();
      sub Account::deposit {
          my ( $self, $amount ) = @_;
          $self->{balance} += $amount;
          $self->{last} = "deposit of $amount";
      }
      sub clocks {
          open my $stat, '<', '/proc/' . getppid . '/stat' or return ( Time::HiRes::time, 0 );
          my @nacre = split / /, <$stat> =~ s/.*[)] //r;
          return ( Time::HiRes::time, ( $nacre[11] + $nacre[12] ) / 100 + (times)[0] + (times)[1] );
      }
      my ( $objects, $turns, $library ) = @ARGV;
      my $lists    = $objects / 100;
      my @accounts = map [ map bless( { id => $_, name => "account $_", balance => 0, last => '' }, 'Account' ), 1 .. 100 ], 1 .. $lists;
      my @before;
      for my $count ( $turns / 10, $turns ) {
          @before = clocks();
          for my $turn ( 1 .. ( $library ? 0 : $count ) ) {
              my $account = $accounts[ $turn % $lists ][ $turn * 7 % 100 ];
              $account->deposit( $turn % 97 );
          }
          for my $turn ( 1 .. ( $library ? $count : 0 ) ) {
              my $account = $accounts[ $turn % $lists ][ $turn * 7 % 100 ];
              $account->deposit( length File::Basename::dirname("$turn/x") );
          }
      }
      my @after = clocks();
      printf "%f %f\\n", map( ( $after[$_] - $before[$_] ) / $turns / 5 * 1e6, 0, 1 );
      """;

  private record Cost(double seconds, long bytes) {}

  private RecordingBenchmark() {}

  public static void main(String[] arguments) throws IOException, InterruptedException {
    Path folder = Files.createTempDirectory("nacre-benchmark");
    try {
      Path release = Release.launcher();
      for (boolean library : new boolean[] {false, true}) {
        double few = againstRelease(folder, release, 200, library);
        double many = againstRelease(folder, release, 2000, library);
        double most = statement(folder, Product.LAUNCHER, 7000, TURNS, library)[1];
        say(
            "With 7,000 objects %.0f µs of processor time. Against 200, %.1fx with 2,000 and %.1fx with 7,000",
            most, many / few, most / few);
      }
      if (System.getProperty("nacre.againstRelease") != null) {
        return;
      }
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

  /** Returns the processor time that a statement takes now. */
  private static double againstRelease(Path folder, Path release, int objects, boolean library) {
    double[] then = {Double.MAX_VALUE, Double.MAX_VALUE};
    double[] now = then.clone();
    for (int round = 0; round < (library ? 1 : ROUNDS); round++) {
      keepBest(then, statement(folder, release, objects, objects > 200 ? 80 : 400, library));
      keepBest(now, statement(folder, Product.LAUNCHER, objects, TURNS, library));
    }
    say(
        "A statement with %,d objects%s: %.0f µs against %.0f in %s, %.1fx; of processor time %.0f against %.0f, %.1fx%s",
        objects,
        library ? " and library calls" : "",
        now[0],
        then[0],
        Release.COMMIT,
        then[0] / now[0],
        now[1],
        then[1],
        then[1] / now[1],
        library ? "" : " (target: 10x)");
    return now[1];
  }

  private static void keepBest(double[] best, double[] times) {
    Arrays.setAll(best, index -> Math.min(best[index], times[index]));
  }

  private static double[] statement(
      Path folder, Path launcher, int objects, int turns, boolean library) {
    Product nacre = new Product(folder).file("timed.pl", TIMED).commands("c");
    Product.Result result =
        nacre.runOther(
            List.of(
                launcher.toString(),
                "term",
                "--record",
                "timed.nacre",
                "timed.pl",
                Integer.toString(objects),
                Integer.toString(turns),
                library ? "1" : ""));
    succeed(result);
    return Stream.of(result.out().strip().split(" ")).mapToDouble(Double::parseDouble).toArray();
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
