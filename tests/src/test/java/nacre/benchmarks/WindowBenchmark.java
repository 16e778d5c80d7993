package nacre.benchmarks;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import javafx.application.Platform;
import javafx.scene.input.KeyCode;
import nacre.gui.WindowRequest;
import nacre.protocol.data.Setting;
import nacre.protocol.data.Settings;

/**
 * Times the window: its start against an empty JavaFX window's, a step to updated panes, and the
 * longest that the UI thread is kept from its events. Starts need Xvfb. Steps use the display if
 * there is one.
 */
public final class WindowBenchmark {
  private static final int STARTS = 11;
  private static final int WARM_STEPS = 60;
  private static final int STEPS = 200;
  private static final String LOOP = "my $n = 0;\nwhile (1) {\n  $n++;\n  $n += 2;\n}\n";
  private static final String OBJECTS =
      "my @items = map { bless { id => $_, name => \"item $_\" }, 'Item' } 1 .. 100_000;\n";
  private static final String ROWS =
      """
      BEGIN {
          require DBIx::Class::Core; require DBIx::Class::Schema;
          @Order::ISA = 'DBIx::Class::Core'; @Shop::ISA = 'DBIx::Class::Schema';
          Order->table('orders'); Order->add_columns(qw( id status customer amount placed ));
          Order->set_primary_key('id'); Shop->register_class( Order => 'Order' );
      }
      my $shop = Shop->connect('dbi:SQLite::memory:');
      $shop->storage->dbh->do('create table orders (id primary key, status, customer, amount, placed)');
      my $orders = $shop->resultset('Order');
      $orders->populate( [ [qw( id status customer amount placed )], map [ $_, 'paid', "c$_", $_, '2024-03-31' ], 1 .. 1000 ] );
      my @rows = $orders->all;
      my $row = $rows[0];
      """;
  private static final Path SAMPLES =
      Path.of(System.getProperty("nacre.root", "."), "samples").toAbsolutePath();

  /** What {@code bin/nacre} gives Java for the window. */
  private static final String LAUNCHER_OPTIONS =
      "-XX:+UseSerialGC -XX:TieredStopAtLevel=1 -XX:NewSize=192m -XX:MetaspaceSize=128m"
          + " -Dsun.reflect.inflationThreshold=200 -XX:CICompilerCount=1 -Xlog:disable";

  private static final String HEADLESS =
      "-Dglass.platform=Monocle -Dmonocle.platform=Headless -Dprism.order=sw";

  private WindowBenchmark() {}

  /** With a folder to work in, this is the second half: a process with the launcher's options. */
  public static void main(String[] arguments) throws Exception {
    if (arguments.length > 0) {
      Platform.setImplicitExit(false);
      Platform.startup(() -> {});
      try {
        steps(Path.of(arguments[0]));
        stalls(Path.of(arguments[0]));
      } finally {
        Platform.exit();
      }
      return;
    }
    Path folder = Files.createTempDirectory("nacre-window");
    try {
      try (WindowStart start = new WindowStart(folder)) {
        starts(start);
      }
      runSecondHalf(folder);
    } finally {
      try (Stream<Path> files = Files.walk(folder)) {
        files.sorted(Comparator.reverseOrder()).map(Path::toFile).forEach(File::delete);
      }
    }
  }

  private static void starts(WindowStart start) throws IOException {
    Path zoo = SAMPLES.resolve("zoo.pl");
    List<Double> second = new ArrayList<>();
    // The launcher lists its classes on one run, and archives them during the next.
    for (String cache : List.of("spare-1", "spare-2", "archived")) {
      start.nacre(cache, zoo);
      second.add(start.nacre(cache, zoo).stop());
      start.awaitArchive(cache);
    }
    List<Double> empty = new ArrayList<>();
    List<Double> first = new ArrayList<>();
    List<Double> later = new ArrayList<>();
    List<Double> whole = new ArrayList<>();
    for (int i = 0; i < STARTS; i++) {
      empty.add(start.empty());
      WindowStart.Times times = start.nacre("archived", zoo);
      later.add(times.stop());
      whole.add(times.panes());
      first.add(start.nacre("new-" + i, zoo).stop());
    }
    double base = percentile(empty, 50);
    report("Empty JavaFX window, median", base, "");
    report("To the first stop", percentile(later, 50), ratio(percentile(later, 50), base));
    report("Until every pane is filled", percentile(whole, 50), times(percentile(whole, 50), base));
    report(
        "To the first stop, on the first launch",
        percentile(first, 50),
        times(percentile(first, 50), base));
    report(
        "To the first stop, on the second launch",
        percentile(second, 50),
        times(percentile(second, 50), base));
  }

  private static void runSecondHalf(Path folder) throws IOException, InterruptedException {
    boolean headless = System.getenv().getOrDefault("DISPLAY", "").isEmpty();
    List<String> command = new ArrayList<>(List.of(WindowStart.JAVA));
    command.addAll(List.of((LAUNCHER_OPTIONS + " " + (headless ? HEADLESS : "")).split(" ")));
    command.addAll(
        List.of(
            "-Dnacre.root=" + SAMPLES.getParent(),
            "-cp",
            System.getProperty("java.class.path"),
            WindowBenchmark.class.getName(),
            folder.toString()));
    Path errors = folder.resolve("errors");
    Process child = new ProcessBuilder(command).inheritIO().redirectError(errors.toFile()).start();
    if (child.waitFor() != 0) {
      throw new IOException(Files.readString(errors));
    }
  }

  private static void steps(Path folder) throws IOException {
    List<Double> times = new ArrayList<>();
    for (String sample : List.of("zoo.pl", "closures.pl", "cycle.pl")) {
      times.addAll(step(folder, SAMPLES.resolve(sample), KeyCode.F11));
    }
    double base = percentile(times, 95);
    report("Step in the samples, median", percentile(times, 50), "");
    report("Step in the samples, 95th percentile", base, "target 50 ms");
    Path array = write(folder, "array.pl", "my @million = ( 1 .. 1_000_000 );\n" + LOOP);
    double large = percentile(step(folder, array, KeyCode.F10), 95);
    report("Step with a million-element array, 95th percentile", large, ratio(large, base));
    Path rows = write(folder, "rows.pl", ROWS + LOOP);
    double summarised = percentile(step(folder, rows, KeyCode.F10), 95);
    report(
        "Step with 1,000 DBIx::Class rows, 95th percentile", summarised, ratio(summarised, base));
    Path file =
        write(
            folder,
            "long.pl",
            "my $n = 0;\n" + "$n += length \"line $n\"; # count\n".repeat(20_000));
    double tall = percentile(step(folder, file, KeyCode.F10), 95);
    report("Step in a 20,000-line file, 95th percentile", tall, ratio(tall, base));
    Path objects = write(folder, "objects.pl", OBJECTS + LOOP);
    Settings uncopied = WindowRequest.DEFAULT_SETTINGS.with(Setting.CHECKPOINTS, 0);
    double without = percentile(step(folder, objects, KeyCode.F10, uncopied), 95);
    double copied = percentile(step(folder, objects, KeyCode.F10), 95);
    report("Step with 100,000 objects, no checkpoints, 95th", without, times(without, base));
    report("The same with checkpoints", copied, ratio(copied, base));
  }

  private static List<Double> step(Path folder, Path program, KeyCode key) {
    return step(folder, program, key, WindowRequest.DEFAULT_SETTINGS);
  }

  private static List<Double> step(Path folder, Path program, KeyCode key, Settings settings) {
    List<Double> times = new ArrayList<>();
    try (DrivenWindow window = new DrivenWindow(folder, program, settings)) {
      while (times.size() < WARM_STEPS + STEPS) {
        double millis = window.time(key);
        if (window.hasEnded()) {
          window.time(KeyCode.F5);
        } else {
          times.add(millis);
        }
      }
    }
    return times.subList(WARM_STEPS, times.size());
  }

  private static void stalls(Path folder) throws IOException {
    try (DrivenWindow window = new DrivenWindow(folder, write(folder, "loop.pl", LOOP))) {
      long end = System.nanoTime() + TimeUnit.SECONDS.toNanos(5);
      report(
          "Longest stall while F10 is held for 5 s",
          window.longestStall(KeyCode.F10, () -> System.nanoTime() > end),
          "");
    }
    Path flood = write(folder, "flood.pl", "print 'x' x 99, \"\\n\" for 1 .. 1_000_000;\n");
    try (DrivenWindow window = new DrivenWindow(folder, flood)) {
      report(
          "Longest stall while 100 MB is printed",
          window.longestStall(KeyCode.F5, window::hasEnded),
          "");
    }
  }

  private static Path write(Path folder, String name, String perl) throws IOException {
    return Files.writeString(folder.resolve(name), perl);
  }

  private static double percentile(List<Double> times, int percent) {
    return times.stream().sorted().toList().get((times.size() * percent + 99) / 100 - 1);
  }

  private static String ratio(double millis, double base) {
    return times(millis, base) + ", target 2";
  }

  private static String times(double millis, double base) {
    return String.format(Locale.ROOT, "%.2f times", millis / base);
  }

  private static void report(String what, double millis, String note) {
    System.out.printf(Locale.ROOT, "%-52s %7.1f ms  %s%n", what, millis, note);
  }
}
