package nacre.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import nacre.core.launch.AgentFiles;

/**
 * The same work with and without Standby, in turn, and what loading it costs. Each figure is the
 * best of its rounds.
 */
public final class StandbyBenchmark {
  private static final int ROUNDS = Integer.getInteger("nacre.rounds", 9);

  /**
   * It ends with perl's processor time from its start, which includes loading Standby, and its size
   * in kilobytes.
   */
  private static final String MEASURED =
      """
      %s;
      require Time::HiRes;
      open my $status, '<', '/proc/self/status';
      print Time::HiRes::clock_gettime(Time::HiRes::CLOCK_PROCESS_CPUTIME_ID()), ' ', (map /VmRSS:\\s*(\\d+)/, <$status>)[0] // 0;
      """;

  private record Case(String name, String program) {}

  private record Cost(double seconds, int kilobytes) {}

  private static final List<Case> CASES =
      List.of(
          new Case("Starting alone", "1"),
          new Case(
              "Calls",
              "sub fib { my $n = shift; $n < 2 ? $n : fib($n - 1) + fib($n - 2) } fib(30)"),
          new Case(
              "Objects and matches",
              "for (1 .. 1e6) { my $o = bless { id => qq(a$_) }; $o->{id} =~ /(\\d)$/ }"),
          new Case(
              "System calls",
              "open my $zero, '<', '/dev/zero'; sysread $zero, my $byte, 1 for 1 .. 2e6"));

  private StandbyBenchmark() {}

  public static void main(String[] words) throws IOException {
    Path agent = Files.createTempDirectory("nacre-benchmark");
    System.out.println("| Work | perl | On standby | Ratio | More memory |");
    System.out.println("|---|--:|--:|--:|--:|");
    try {
      AgentFiles.writeTo(agent);
      for (Case each : CASES) {
        List<Cost> alone = new ArrayList<>();
        List<Cost> standing = new ArrayList<>();
        for (int round = 0; round < ROUNDS; round++) {
          alone.add(run(each, "-I" + agent));
          standing.add(run(each, "-I" + agent, "-MDevel::Nacre::Standby"));
        }
        Cost base = Collections.min(alone, Comparator.comparingDouble(Cost::seconds));
        Cost with = Collections.min(standing, Comparator.comparingDouble(Cost::seconds));
        System.out.printf(
            Locale.ROOT,
            "| %s | %.1f ms | %.1f ms | %.3f | %d KB |%n",
            each.name,
            1000 * base.seconds,
            1000 * with.seconds,
            with.seconds / base.seconds,
            with.kilobytes - base.kilobytes);
      }
    } finally {
      AgentFiles.delete(agent.toFile());
    }
  }

  private static Cost run(Case work, String... switches) throws IOException {
    List<String> command = new ArrayList<>(List.of("perl"));
    command.addAll(List.of(switches));
    command.addAll(List.of("-e", MEASURED.formatted(work.program)));
    Process perl =
        new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.INHERIT).start();
    String[] figures = new String(perl.getInputStream().readAllBytes(), UTF_8).split(" ");
    return new Cost(Double.parseDouble(figures[0]), Integer.parseInt(figures[1]));
  }
}
