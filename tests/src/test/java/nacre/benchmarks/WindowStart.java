package nacre.benchmarks;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.spi.ToolProvider;
import java.util.stream.Stream;

/** Starts windows in processes of their own, on the display or else without one. */
final class WindowStart {
  /** What {@code bin/nacre} gives Java for the window. */
  static final List<String> LAUNCHER_OPTIONS =
      List.of("-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1", "-Xlog:disable");

  private static final List<String> HEADLESS =
      List.of("-Dglass.platform=Monocle", "-Dmonocle.platform=Headless", "-Dprism.order=sw");

  private final Path folder;
  private final List<String> jars = new ArrayList<>();

  /** Java archives classes only from jars, so folders on the class path are packed. */
  WindowStart(Path folder) {
    this.folder = folder;
    for (String entry : System.getProperty("java.class.path").split(File.pathSeparator, -1)) {
      String jar = entry;
      if (Files.isDirectory(Path.of(entry))) {
        jar = folder.resolve(jars.size() + ".jar").toString();
        ToolProvider.findFirst("jar")
            .orElseThrow()
            .run(System.out, System.err, "cf", jar, "-C", entry, ".");
      }
      jars.add(jar);
    }
  }

  /** Archives what a window loads, and gives the launcher's options with that archive. */
  List<String> archive(String name, String... program) throws IOException, InterruptedException {
    Path archive = folder.resolve(name + ".jsa");
    Path classes = folder.resolve(name + ".list");
    time(with("-XX:DumpLoadedClassList=" + classes), program);
    // Java 17 crashes on lambdas from signed jars.
    Files.write(
        classes,
        Files.readAllLines(classes).stream()
            .filter(line -> !line.matches("@lambda-proxy.*org.eclipse.*"))
            .toList());
    List<String> dump =
        List.of(
            "-Xshare:dump",
            "-XX:SharedClassListFile=" + classes,
            "-XX:SharedArchiveFile=" + archive);
    if (java(dump, WindowProbe.class)
            .redirectOutput(ProcessBuilder.Redirect.DISCARD)
            .start()
            .waitFor()
        != 0) {
      throw new IOException("Java could not archive the classes.");
    }
    return Stream.concat(with("-Xshare:on").stream(), Stream.of("-XX:SharedArchiveFile=" + archive))
        .toList();
  }

  /** Milliseconds until a {@link WindowProbe} is ready. */
  double time(List<String> options, String... program) throws IOException, InterruptedException {
    ProcessBuilder builder = java(options, WindowProbe.class, program);
    long start = System.nanoTime();
    Process child = builder.start();
    if (child.getInputStream().read() < 0) {
      throw new IOException("The window did not open.");
    }
    double millis = (System.nanoTime() - start) / 1e6;
    child.waitFor();
    return millis;
  }

  void runAsLauncherWould(Class<?> main, String... arguments)
      throws IOException, InterruptedException {
    Process child = java(LAUNCHER_OPTIONS, main, arguments).start();
    child.getInputStream().transferTo(System.out);
    if (child.waitFor() != 0) {
      throw new IOException(Files.readString(folder.resolve("errors")));
    }
  }

  private ProcessBuilder java(List<String> options, Class<?> main, String... arguments) {
    List<String> command =
        new ArrayList<>(
            List.of(Path.of(System.getProperty("java.home"), "bin", "java").toString()));
    ProcessBuilder builder =
        new ProcessBuilder(command).redirectError(folder.resolve("errors").toFile());
    if (System.getenv().getOrDefault("DISPLAY", "").isEmpty()) {
      command.addAll(HEADLESS);
      builder.environment().put("DISPLAY", "headless");
    }
    command.addAll(options);
    command.add("-Dnacre.root=" + System.getProperty("nacre.root", "."));
    command.addAll(List.of("-cp", String.join(File.pathSeparator, jars), main.getName()));
    command.addAll(List.of(arguments));
    builder.environment().put("XDG_CONFIG_HOME", folder.toString());
    return builder;
  }

  private static List<String> with(String option) {
    return Stream.concat(LAUNCHER_OPTIONS.stream(), Stream.of(option)).toList();
  }
}
