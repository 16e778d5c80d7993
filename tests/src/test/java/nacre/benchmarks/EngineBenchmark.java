package nacre.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import nacre.tests.Product;

/**
 * The same work under plain perl, {@code nacre term} and {@code perl -d}, in turn. Each program
 * times its own work, so starting up is left out. Arguments choose cases by a word of their names.
 */
public final class EngineBenchmark {
  private static final int ROUNDS = Integer.getInteger("nacre.rounds", 5);

  /** On a busy machine, perl's processor time says more than the clock does. */
  private static final String CLOCK =
      Boolean.getBoolean("nacre.cpu") ? "(times)[0]" : "Time::HiRes::time()";

  private static final Pattern SECONDS = Pattern.compile("seconds (\\S+)");

  private static final String CALLS =
      """
      sub fib { my $n = shift; return $n < 2 ? $n : fib($n - 1) + fib($n - 2) }
      sub work {
        START;
        my $sum = fib(32);
        return $sum }
      work();
      STOP;
      """;

  private static final String CHOICE =
      """
      sub fib { my $n = shift; return $n < 2 ? $n : fib($n - 1) + fib($n - 2) }
      sub last_one { return $_[0] }
      sub work {
        START;
        my $sum = last_one( fib(32) );
        return $sum }
      work();
      STOP;
      """;

  private static final String RECURSION =
      """
      sub fib { my $n = shift;
        START if $n == 32;
        return $n if $n < 2;
        my $sum = fib($n - 1) + fib($n - 2);
        return $sum }
      fib(32);
      STOP;
      """;

  private static final String EXCEPTIONS =
      """
      sub fib { my $n = shift; return $n < 2 ? $n : fib($n - 1) + fib($n - 2) }
      sub work {
        START;
        eval { fib(10); die "caught\\n" } for 1 .. 30_000;
        return }
      work();
      STOP;
      """;

  private static final String LOOP =
      """
      my ($x, $o, $sum) = (1, { k => 1 }, 0);
      START;
      for my $i (1 .. 200_000) {
        $sum += $i;
        $sum -= 1;
      }
      STOP;
      """;

  private static final String HASH =
      """
      my %h = map { ("key$_" => "value $_") } 1 .. 300_000;
      START;
      1;
      STOP;
      """;

  /**
   * @param commands for both debuggers; one that starts with "+" is for Nacre alone
   */
  private record Case(String name, String program, String... commands) {}

  private static final List<Case> CASES =
      List.of(
          new Case("Calls, running to a breakpoint", CALLS, "b 7", "c"),
          new Case("`n` over a heavy call", CALLS, "c 4", "n", "n"),
          new Case("`r` out of a heavy call", CALLS, "c 4", "r"),
          new Case("`n` in recursion", RECURSION, "c 4", "n", "n"),
          new Case("`into` a call after a heavy one", CHOICE, "c 5", "+into last_one", "n", "n"),
          new Case("`r` in recursion", RECURSION, "c 4", "r"),
          new Case("`n` with `catch uncaught`", CALLS, "+catch uncaught", "c 4", "n", "n"),
          new Case(
              "`n` with `catch uncaught`, 30,000 exceptions",
              EXCEPTIONS,
              "+catch uncaught",
              "c 4",
              "n",
              "n"),
          new Case(
              "`n` with `catch escape`, 30,000 exceptions",
              EXCEPTIONS,
              "+catch escape",
              "c 4",
              "n",
              "n"),
          new Case("`r` out of a call entered with `s`", CALLS, "s", "r"),
          new Case("A false condition, 200,000 hits", LOOP, "b 4 $i < 0", "c 7"),
          new Case("A watch on `$x`, 400,000 statements", LOOP, "n", "w $x"),
          new Case("A watch on `$o->{k}`, 400,000 statements", LOOP, "n", "w $o->{k}"),
          new Case("`x` of a hash of 300,000 entries", HASH, "+o dumpLimit=0", "c 3", "x \\%h"));

  private EngineBenchmark() {}

  public static void main(String[] words) throws IOException {
    Path folder = Files.createTempDirectory("nacre-benchmark");
    System.out.println("| Work | perl | Nacre | `perl -d` | Nacre ÷ perl | `perl -d` ÷ Nacre |");
    System.out.println("|---|--:|--:|--:|--:|--:|");
    try {
      for (Case each : CASES) {
        if (words.length == 0 || Stream.of(words).anyMatch(each.name::contains)) {
          measure(folder, each);
        }
      }
    } finally {
      try (Stream<Path> files = Files.walk(folder)) {
        files.sorted(Comparator.reverseOrder()).forEach(file -> file.toFile().delete());
      }
    }
  }

  private static void measure(Path folder, Case work) {
    String program =
        "use Time::HiRes; "
            + work.program
                .replace("START", "$main::start = " + CLOCK)
                .replace("STOP", "print 'seconds ', " + CLOCK + " - $main::start, qq{\\n}");
    Product product = new Product(folder).file("work.pl", program);
    List<Double> plain = new ArrayList<>();
    List<Double> nacre = new ArrayList<>();
    List<Double> old = new ArrayList<>();
    for (int round = 0; round < ROUNDS; round++) {
      plain.add(seconds(product.input("").runOther(List.of("perl", "work.pl"))));
      nacre.add(seconds(product.commands(commands(work, true)).run("term", "work.pl")));
      // It is slow enough for one round to tell.
      if (round == 0 && !Boolean.getBoolean("nacre.cpu")) {
        product.environment("PERLDB_OPTS", "ReadLine=0").commands(commands(work, false));
        old.add(seconds(product.runOther(List.of("perl", "-d", "work.pl"))));
        product.environment("PERLDB_OPTS", "");
      }
    }
    boolean alone = !work.program.equals(HASH);
    System.out.printf(
        Locale.ROOT,
        "| %s | %s | %.3f s | %.1f s | %s | %.1f |%n",
        work.name,
        alone ? String.format(Locale.ROOT, "%.3f s", best(plain)) : "",
        best(nacre),
        best(old),
        alone ? String.format(Locale.ROOT, "%.2f", best(nacre) / best(plain)) : "",
        best(old) / best(nacre));
  }

  private static String[] commands(Case work, boolean forNacre) {
    return Stream.concat(Stream.of(work.commands), Stream.of("c", "c", "c", "q"))
        .filter(command -> forNacre || !command.startsWith("+"))
        .map(command -> command.replaceFirst("^[+]", ""))
        .toArray(String[]::new);
  }

  private static double seconds(Product.Result result) {
    Matcher found = SECONDS.matcher(result.out());
    if (!found.find()) {
      throw new IllegalStateException("The program did not finish: " + result);
    }
    return Double.parseDouble(found.group(1));
  }

  /** Whatever else the machine does can only add time. */
  private static double best(List<Double> values) {
    return values.stream().min(Double::compare).orElse(Double.NaN);
  }
}
