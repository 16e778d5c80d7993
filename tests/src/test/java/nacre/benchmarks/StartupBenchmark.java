package nacre.benchmarks;

import java.io.File;
import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/**
 * Times {@code nacre term} from its start to its first stop and its exit, in turns with {@code perl
 * -d}. The launcher is the property {@code nacre.launcher}, or else the checkout's own build.
 */
public final class StartupBenchmark {
  private static final int ROUNDS = 21;

  /** One run lists the classes, and the next archives them. */
  private static final int WARM_ROUNDS = 2;

  private record Contender(String name, ProcessBuilder command, List<Double> millis) {}

  private StartupBenchmark() {}

  public static void main(String[] arguments) throws IOException, InterruptedException {
    Path folder = Files.createTempDirectory("nacre-start");
    try {
      Files.writeString(folder.resolve("program.pl"), "my $x = 1;\nprint \"$x\\n\";\n");
      Files.writeString(folder.resolve("commands"), "q\n");
      String nacre = System.getProperty("nacre.launcher");
      String launcher = (nacre == null ? built() : Path.of(nacre)).toAbsolutePath().toString();
      Contender perl = contender("perl -d", folder, "cache", "perl", "-d");
      List<Contender> all =
          List.of(
              perl,
              contender("nacre term", folder, "cache", launcher, "term"),
              contender("nacre term, with no cache", folder, "commands/none", launcher, "term"));
      for (int round = -WARM_ROUNDS; round < ROUNDS; round++) {
        for (Contender each : all) {
          double millis = time(each, folder.resolve("said"));
          if (round >= 0) {
            each.millis.add(millis);
          }
        }
      }
      for (Contender each : all) {
        System.out.printf(
            Locale.ROOT,
            "%-28s %6.0f ms %5.1fx%n",
            each.name,
            median(each),
            median(each) / median(perl));
      }
    } finally {
      try (Stream<Path> files = Files.walk(folder)) {
        files.sorted(Comparator.reverseOrder()).map(Path::toFile).forEach(File::delete);
      }
    }
  }

  private static Path built() throws IOException {
    try (Stream<Path> builds =
        Files.list(Path.of(System.getProperty("nacre.root", "."), "cli/target/dist"))) {
      return builds.findFirst().orElseThrow().resolve("bin/nacre");
    }
  }

  /** In a session of its own, where neither debugger finds a terminal to talk to. */
  private static Contender contender(String name, Path folder, String cache, String... words) {
    List<String> command = new ArrayList<>(List.of("setsid", "-w"));
    command.addAll(List.of(words));
    command.add("program.pl");
    ProcessBuilder builder =
        new ProcessBuilder(command)
            .directory(folder.toFile())
            .redirectInput(folder.resolve("commands").toFile())
            .redirectErrorStream(true)
            .redirectOutput(Redirect.to(folder.resolve("said").toFile()));
    builder.environment().put("XDG_CACHE_HOME", folder.resolve(cache).toString());
    builder.environment().put("XDG_CONFIG_HOME", folder.resolve("config").toString());
    return new Contender(name, builder, new ArrayList<>());
  }

  private static double time(Contender contender, Path said)
      throws IOException, InterruptedException {
    long start = System.nanoTime();
    contender.command.start().waitFor();
    double millis = (System.nanoTime() - start) / 1e6;
    if (!Files.readString(said).contains("main::(program.pl:1)")) {
      throw new IllegalStateException(contender.name + " did not stop: " + Files.readString(said));
    }
    return millis;
  }

  private static double median(Contender contender) {
    return contender.millis.stream().sorted().toList().get(ROUNDS / 2);
  }
}
