package nacre.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import nacre.core.heap.Heap;
import nacre.core.heap.MemoryUse;
import nacre.core.launch.Launch;
import nacre.core.live.LaunchedSession;
import nacre.core.selection.Selection;
import nacre.core.session.Session;
import nacre.protocol.data.Setting;
import nacre.protocol.data.Settings;
import nacre.protocol.message.Inspect;

/**
 * Times the heap commands against a bare Perl loop over the same heap in the same process, at two
 * sizes, and {@code --track-objects} against plain perl. Each command starts from no earlier walk,
 * and times are the processor time of perl and Java together.
 */
public final class HeapBenchmark {
  private static final String HEAP =
      """
      my $count = shift;
      my @all; push @all, bless { id => $_, parent => $all[ $_ >> 1 ], peer => $all[-1] }, $_ % 3 ? 'Part' : 'Bolt' for 0 .. $count - 1;
      my $target = $all[ $count / 2 ]; $all[0]{parent} = $all[1];
      sub bare_loop {
        my (@todo, %seen) = \\@all;
        while (my $next = pop @todo) {
          for (ref $next eq 'ARRAY' ? @$next : values %$next) { push @todo, $_ if ref && !$seen{ 0 + $_ }++ }
        }
        return;
      }
      $DB::single = 1;
      1;
      """;

  private static final String BLESSING =
      """
      use Time::HiRes qw(clock_gettime CLOCK_PROCESS_CPUTIME_ID);
      sub Point::new { my ($class, %given) = @_; return bless { x => $given{x}, y => $given{y} }, $class }
      sub Point::sum { $_[0]{x} + $_[0]{y} }
      our $took = -clock_gettime(CLOCK_PROCESS_CPUTIME_ID);
      my ($total, @kept);
      for my $n (1 .. 500_000) { my $point = Point->new(x => $n, y => 2); $total += $point->sum; push @kept, $point if $n % 10 == 0 }
      $took += clock_gettime(CLOCK_PROCESS_CPUTIME_ID);
      print $took; $DB::single = 1;
      1;
      """;

  private HeapBenchmark() {}

  public static void main(String[] arguments) throws Exception {
    Map<String, Double> small = measure(100_000, 3);
    Map<String, Double> large = measure(1_000_000, 1);
    System.out.println(
        "Work                   100,000   1,000,000   growth (target 12x)   against the loop (target 3x)");
    small.forEach(
        (name, before) ->
            System.out.printf(
                Locale.ROOT,
                "%-20s %9.2f %11.2f %8.1fx %s%n",
                name,
                before,
                large.get(name),
                large.get(name) / before,
                !name.endsWith(", s")
                    ? ""
                    : String.format(
                        Locale.ROOT,
                        "%19.2fx, %.2fx",
                        before / small.get("bare loop, s"),
                        large.get(name) / large.get("bare loop, s"))));
    tracking();
  }

  private static Map<String, Double> measure(int objects, int rounds) throws IOException {
    Map<String, Double> figures = new LinkedHashMap<>();
    try (Selection selection = stopped(HEAP, false, Integer.toString(objects))) {
      Heap heap = Heap.of(selection.stop());
      long pid = selection.session().targets().get(0).interpreter().pid();
      long target =
          selection
              .stop()
              .evaluate(0, "$target", Inspect.Evaluate.Mode.PATH)
              .values()
              .get(0)
              .target()
              .id();
      double perlBefore = megabytes(pid, "VmRSS");
      double javaBefore = javaMegabytes();
      heap.memory();
      double perlAdded = megabytes(pid, "VmHWM") - perlBefore;
      double javaAdded = javaMegabytes() - javaBefore;
      Map<String, Runnable> works = new LinkedHashMap<>();
      works.put(
          "bare loop, s",
          () -> selection.stop().evaluate(0, "bare_loop()", Inspect.Evaluate.Mode.SCALAR));
      works.put("objects, s", heap::classCounts);
      works.put("holders, s", () -> heap.holders(target));
      works.put("leaks, s", () -> heap.leaks(25, false));
      works.put("memory, s", () -> heap.memory().largest(MemoryUse.Grouping.VARIABLE, 10));
      for (int round = 0; round < rounds; round++) {
        works.forEach(
            (name, work) -> {
              selection
                  .stop()
                  .evaluate(0, "'outdates the last walk'", Inspect.Evaluate.Mode.SCALAR);
              double start = seconds(pid);
              work.run();
              figures.merge(name, seconds(pid) - start, Math::min);
            });
      }
      figures.put("perl's peak, +MB", perlAdded);
      figures.put("the same, B/object", perlAdded * 1048576 / objects);
      figures.put("Java keeps, +MB", javaAdded);
    }
    return figures;
  }

  private static void tracking() throws IOException {
    double plain = Double.MAX_VALUE;
    double tracked = Double.MAX_VALUE;
    for (int round = 0; round < 3; round++) {
      byte[] printed =
          new ProcessBuilder("perl", "-e", BLESSING).start().getInputStream().readAllBytes();
      plain = Math.min(plain, Double.parseDouble(new String(printed, UTF_8)));
      try (Selection selection = stopped(BLESSING, true)) {
        tracked =
            Math.min(
                tracked,
                Double.parseDouble(
                    selection.stop().evaluate(0, "$took", Inspect.Evaluate.Mode.PRINT).text()));
      }
    }
    System.out.printf(
        Locale.ROOT,
        "500,000 blessings: plain perl %.2f s, --track-objects %.2f s, %.2fx (target 1.8x)%n",
        plain,
        tracked,
        tracked / plain);
  }

  static Selection stopped(String program, boolean tracking, String... arguments)
      throws IOException {
    Path file = Files.writeString(Files.createTempFile("nacre-heap", ".pl"), program);
    try {
      Session session =
          LaunchedSession.of(
              new Launch(
                  "perl",
                  List.of(),
                  file.toString(),
                  List.of(arguments),
                  file.getParent(),
                  Map.of(),
                  Launch.Streams.CAPTURED),
              Settings.DEFAULT
                  .with(Setting.STOP_AT_ENTRY, false)
                  .with(Setting.TRACK_OBJECTS, tracking));
      Selection selection = new Selection(session);
      selection.start();
      selection.awaitRest();
      return selection;
    } finally {
      Files.delete(file);
    }
  }

  /** The processor time of both processes, which other work on the machine does not add to. */
  static double seconds(long pid) {
    return Stream.of(ProcessHandle.of(pid).orElseThrow(), ProcessHandle.current())
        .mapToDouble(process -> process.info().totalCpuDuration().orElseThrow().toMillis() / 1e3)
        .sum();
  }

  /** Only Linux tells. */
  private static double megabytes(long pid, String field) throws IOException {
    Path status = Path.of("/proc", Long.toString(pid), "status");
    return Files.exists(status)
        ? Double.parseDouble(
                Files.readString(status).replaceFirst("(?s).*" + field + ":\\s*(\\d+).*", "$1"))
            / 1024
        : Double.NaN;
  }

  private static double javaMegabytes() {
    ManagementFactory.getMemoryMXBean().gc();
    return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed() / 1048576.0;
  }
}
