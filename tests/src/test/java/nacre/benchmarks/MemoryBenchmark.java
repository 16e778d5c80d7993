package nacre.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import nacre.core.heap.Heap;
import nacre.core.heap.MemoryUse;
import nacre.core.selection.Selection;
import nacre.core.session.Status;
import nacre.protocol.data.StopInfo;
import nacre.protocol.message.Inspect;

/**
 * Compares {@code memory} with Devel::MAT on one heap in one process: the sizes, and the processor
 * time of a first answer against that of its dump and of {@code pmat largest --owned}.
 */
public final class MemoryBenchmark {
  private static final String HEAP =
      """
      require Devel::MAT::Dumper;
      our @orders = map { bless { id => $_, customer => "customer $_", note => "$_ " x 30, lines => [ map { +{ part => "part $_", count => $_ } } 1 .. 3 ] }, 'Order' } 1 .. 2_000;
      our @numbers = 1 .. 10_000;
      our $log = ''; $log .= "line $_\\n" for 1 .. 200_000;
      $DB::single = 1;
      1;
      """;

  private static final String PMAT =
      """
      my $dump = shift;
      open my $pmat, '-|', 'pmat', '--quiet', $dump, 'largest', '--owned' or die "pmat: $!\\n";
      1 while <$pmat>;
      close $pmat or die "pmat failed\\n";
      print +(times)[2] + (times)[3], "\\n";
      require Devel::MAT; my $heap = Devel::MAT->load($dump); $heap->load_tool('Sizes');
      print $heap->find_symbol($_)->owned_size, "\\n" for @ARGV;
      """;

  private static final List<String> NAMES =
      List.of("@main::orders", "@main::numbers", "$main::log");

  private MemoryBenchmark() {}

  public static void main(String[] arguments) throws Exception {
    Path dump = Files.createTempFile("nacre-heap", ".pmat");
    try (Selection selection = HeapBenchmark.stopped(HEAP, false)) {
      if (!(selection.status() instanceof Status.Stopped stopped)
          || stopped.info().reason() == StopInfo.Reason.END) {
        System.out.println("This needs Devel::MAT, which on Debian is libdevel-mat-perl.");
        return;
      }
      long pid = selection.session().targets().get(0).interpreter().pid();
      double start = HeapBenchmark.seconds(pid);
      selection
          .stop()
          .evaluate(0, "Devel::MAT::Dumper::dump(q{" + dump + "})", Inspect.Evaluate.Mode.SCALAR);
      double dumped = HeapBenchmark.seconds(pid);
      MemoryUse use = Heap.of(selection.stop()).memory();
      use.largest(MemoryUse.Grouping.VARIABLE, 10);
      use.largest(MemoryUse.Grouping.CLASS, 6);
      double ours = HeapBenchmark.seconds(pid) - dumped;
      List<String> theirs = askDevelMat(dump);
      double pmat = Double.parseDouble(theirs.get(0));
      System.out.printf(
          Locale.ROOT,
          "memory %.2f s; dump %.2f s and pmat %.2f s; %.1fx sooner (target 10x)%n",
          ours,
          dumped - start,
          pmat,
          (dumped - start + pmat) / ours);
      for (int i = 0; i < NAMES.size(); i++) {
        long retained = use.variableNamed(NAMES.get(i)).orElseThrow().retained();
        long owned = Long.parseLong(theirs.get(i + 1));
        System.out.printf(
            Locale.ROOT,
            "%-16s %,11d bytes against %,11d: %+.1f%% (target 10%%)%n",
            NAMES.get(i),
            retained,
            owned,
            100.0 * (retained - owned) / owned);
      }
    } finally {
      Files.delete(dump);
    }
  }

  private static List<String> askDevelMat(Path dump) throws IOException {
    List<String> command = new ArrayList<>(List.of("perl", "-e", PMAT, dump.toString()));
    command.addAll(NAMES);
    Process process =
        new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.INHERIT).start();
    return new String(process.getInputStream().readAllBytes(), UTF_8).lines().toList();
  }
}
