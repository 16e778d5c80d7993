package nacre.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.function.IntFunction;
import nacre.core.commandline.CommandLine;
import nacre.protocol.data.Motion;
import nacre.tests.Debuggee;

/**
 * What a stop costs with little and with much in scope, whether stepping uses up memory, and how
 * the cost of breakpoints grows with their number.
 */
public final class SizeBenchmark {
  private static final int STEPS = 100_000;
  private static final int WARM_STEPS = 5000;
  private static final int TIMED_STOPS = 1000;

  private static final String LOOP =
      """
      my @array = (1) x SIZE; my %hash; @hash{1 .. SIZE} = (); my $string = 'x' x (40 * SIZE);
      sub work { my $self = shift;
        return [$self] }
      my $n = 0;
      while (1) {
        my $made = work($n++);
      }
      """;

  private SizeBenchmark() {}

  public static void main(String[] arguments) throws IOException {
    Debuggee perl = new Debuggee("perl");
    try {
      perl.start(LOOP.replace("SIZE", "5"));
      step(perl, WARM_STEPS);
      double small = millisPerStop(perl);
      long perlBefore = residentKilobytes(perl.pid());
      long javaBefore = heapKilobytes();
      step(perl, STEPS);
      System.out.printf(
          Locale.ROOT,
          "After %,d steps: perl %,d kB -> %,d kB resident; Nacre's heap %,d kB -> %,d kB%n",
          STEPS,
          perlBefore,
          residentKilobytes(perl.pid()),
          javaBefore,
          heapKilobytes());
      perl.start(LOOP.replace("SIZE", "5_000_000"));
      step(perl, 20);
      double large = millisPerStop(perl);
      System.out.printf(
          Locale.ROOT,
          "A step with its stack and lexicals: %.2f ms; with 5,000,000 entries and 200 MB in scope:"
              + " %.2f ms (%.2fx)%n",
          small,
          large,
          large / small);
      breakpoints(perl, 1000);
      breakpoints(perl, 10_000);
    } finally {
      perl.close();
    }
  }

  /** Each is typed at the prompt, on a line of its own, ten to a sub. */
  private static void breakpoints(Debuggee perl, int count) {
    StringBuilder program = new StringBuilder();
    for (int line = 1; line <= count; line++) {
      program.append(line % 10 == 1 ? "sub s" + line + " { " : "").append("$::n++");
      program.append(line % 10 == 0 ? " }\n" : ";\n");
    }
    perl.load(program + "&{'s' . (10 * $_ - 9)}() for 1 .. " + count / 10 + ";\n1;\n");
    try (CommandLine prompt = new CommandLine(perl.selection(), (style, text) -> {})) {
      perl.start();
      double set = millisToType(prompt, count, line -> "b " + line);
      double hit = millisToType(prompt, count, line -> "c");
      double removed = millisToType(prompt, 1, once -> "B *");
      long start = System.nanoTime();
      perl.print("1");
      System.out.printf(
          Locale.ROOT,
          "%,d breakpoints: set in %,.0f ms, each hit in %,.0f ms, removed in %,.0f ms%n",
          count,
          set,
          hit,
          removed + (System.nanoTime() - start) / 1e6);
    }
  }

  private static double millisToType(CommandLine prompt, int times, IntFunction<String> command) {
    long start = System.nanoTime();
    for (int i = 1; i <= times; i++) {
      prompt.execute(command.apply(i));
      prompt.awaitPrompt();
    }
    return (System.nanoTime() - start) / 1e6;
  }

  private static void step(Debuggee perl, int times) {
    for (int i = 0; i < times; i++) {
      perl.go(i % 3 == 0 ? Motion.STEP_OVER : Motion.STEP_IN);
      perl.frames();
      perl.lexicals(0);
    }
  }

  private static double millisPerStop(Debuggee perl) {
    long start = System.nanoTime();
    step(perl, TIMED_STOPS);
    return (System.nanoTime() - start) / 1e6 / TIMED_STOPS;
  }

  private static long residentKilobytes(long pid) throws IOException {
    return Files.readAllLines(Path.of("/proc", Long.toString(pid), "status")).stream()
        .filter(line -> line.startsWith("VmRSS"))
        .mapToLong(line -> Long.parseLong(line.replaceAll("\\D", "")))
        .sum();
  }

  private static long heapKilobytes() {
    System.gc();
    return (Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory()) / 1024;
  }
}
