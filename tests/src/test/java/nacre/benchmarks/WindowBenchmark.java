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

/**
 * Times the window: its start against an empty JavaFX window's, a step to updated panes, and the
 * longest that the UI thread is kept from its events. It uses the display if there is one.
 */
public final class WindowBenchmark {
  private static final int STARTS = 5;
  private static final int WARM_STEPS = 60;
  private static final int STEPS = 200;
  private static final String LOOP = "my $n = 0;\nwhile (1) {\n  $n++;\n  $n += 2;\n}\n";
  private static final Path SAMPLES =
      Path.of(System.getProperty("nacre.root", "."), "samples").toAbsolutePath();

  private WindowBenchmark() {}

  public static void main(String[] arguments) throws Exception {
    if (System.getenv().getOrDefault("DISPLAY", "").isEmpty()) {
      WindowProbe.HEADLESS.forEach(System::setProperty);
    }
    Path folder = Files.createTempDirectory("nacre-window");
    try {
      starts(folder);
      Platform.setImplicitExit(false);
      Platform.startup(() -> {});
      steps(folder);
      stalls(folder);
    } finally {
      Platform.exit();
      try (Stream<Path> files = Files.walk(folder)) {
        files.sorted(Comparator.reverseOrder()).map(Path::toFile).forEach(File::delete);
      }
    }
  }

  private static void starts(Path folder) throws IOException, InterruptedException {
    List<Double> empty = new ArrayList<>();
    List<Double> stopped = new ArrayList<>();
    for (int i = 0; i < STARTS; i++) {
      empty.add(start(folder));
      stopped.add(start(folder, SAMPLES.resolve("zoo.pl").toString()));
    }
    double base = percentile(empty, 50);
    report("Empty JavaFX window, median", base, "");
    report(
        "Window at its first stop, median",
        percentile(stopped, 50),
        ratio(percentile(stopped, 50), base));
  }

  private static double start(Path folder, String... program)
      throws IOException, InterruptedException {
    List<String> command =
        new ArrayList<>(
            List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:+UseSerialGC"));
    ProcessBuilder builder =
        new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.DISCARD);
    if (System.getProperty("glass.platform") != null) {
      WindowProbe.HEADLESS.forEach((name, value) -> command.add("-D" + name + "=" + value));
      builder.environment().put("DISPLAY", "headless");
    }
    command.addAll(
        List.of("-cp", System.getProperty("java.class.path"), WindowProbe.class.getName()));
    command.addAll(List.of(program));
    builder.environment().put("XDG_CONFIG_HOME", folder.toString());
    long start = System.nanoTime();
    Process child = builder.start();
    if (child.getInputStream().read() < 0) {
      throw new IOException("The window did not open.");
    }
    double millis = (System.nanoTime() - start) / 1e6;
    child.waitFor();
    return millis;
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
    Path file =
        write(
            folder,
            "long.pl",
            "my $n = 0;\n" + "$n += length \"line $n\"; # count\n".repeat(20_000));
    double tall = percentile(step(folder, file, KeyCode.F10), 95);
    report("Step in a 20,000-line file, 95th percentile", tall, ratio(tall, base));
  }

  private static List<Double> step(Path folder, Path program, KeyCode key) {
    List<Double> times = new ArrayList<>();
    try (DrivenWindow window = new DrivenWindow(folder, program)) {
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
    return String.format(Locale.ROOT, "%.2f times, target 2", millis / base);
  }

  private static void report(String what, double millis, String note) {
    System.out.printf(Locale.ROOT, "%-52s %7.1f ms  %s%n", what, millis, note);
  }
}
