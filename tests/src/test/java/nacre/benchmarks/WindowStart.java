package nacre.benchmarks;

import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Times windows from their command to their pixels, each in a process of its own. */
final class WindowStart implements AutoCloseable {
  static final String JAVA = Path.of(System.getProperty("java.home"), "bin", "java").toString();

  /** The light theme's colour for the current line, and a column near the source's right edge. */
  private static final int CURRENT_LINE = 0xfff2b0;

  private static final int SOURCE_COLUMN = 660;
  private static final int GRAPH_COLUMN = 700;
  private static final long POLL = TimeUnit.MILLISECONDS.toNanos(5);
  private static final long STILLNESS = TimeUnit.SECONDS.toNanos(2);
  private static final long DEADLINE = TimeUnit.MINUTES.toNanos(2);

  private final Path folder;
  private final VirtualScreen screen;

  /**
   * Milliseconds from a command.
   *
   * @param stop until the current line is marked
   * @param panes until the last change to the graph, which is the last pane to be filled
   */
  record Times(double stop, double panes) {}

  WindowStart(Path folder) throws IOException {
    this.folder = folder;
    this.screen = new VirtualScreen(folder);
  }

  /** With nothing on its class path but JavaFX. */
  double empty() throws IOException {
    String path =
        Stream.of(System.getProperty("java.class.path").split(File.pathSeparator, -1))
            .filter(
                entry ->
                    entry.contains("javafx-") && entry.contains("openjfx")
                        || entry.endsWith("test-classes"))
            .collect(Collectors.joining(File.pathSeparator));
    String colour = "#" + Integer.toHexString(CURRENT_LINE);
    return time(List.of(JAVA, "-cp", path, EmptyWindow.class.getName(), colour), "none").stop();
  }

  /** Through the launcher, which keeps its archive of classes in the cache of this name. */
  Times nacre(String cache, Path program) throws IOException {
    return time(List.of(System.getProperty("nacre.launcher"), program.toString()), cache);
  }

  /** Waits for the archive that a second launch has begun to make. */
  void awaitArchive(String cache) throws IOException {
    File classes = folder.resolve(cache).resolve("nacre/classes").toFile();
    await(
        () ->
            Stream.of(Objects.requireNonNull(classes.listFiles()))
                .allMatch(file -> file.getName().endsWith(".jsa") && file.length() > 0));
  }

  @Override
  public void close() {
    screen.close();
  }

  private Times time(List<String> command, String cache) throws IOException {
    ProcessBuilder builder =
        new ProcessBuilder(command)
            .redirectOutput(ProcessBuilder.Redirect.DISCARD)
            .redirectError(ProcessBuilder.Redirect.DISCARD);
    builder
        .environment()
        .putAll(
            Map.of(
                "DISPLAY", screen.display(),
                "XDG_CONFIG_HOME", folder.toString(),
                "XDG_CACHE_HOME", folder.resolve(cache).toString()));
    await(() -> !screen.shows(CURRENT_LINE, SOURCE_COLUMN));
    long start = System.nanoTime();
    Process child = builder.start();
    try {
      await(() -> screen.shows(CURRENT_LINE, SOURCE_COLUMN));
      long stop = System.nanoTime();
      return new Times((stop - start) / 1e6, (lastChange() - start) / 1e6);
    } finally {
      child.destroy();
      child.onExit().join();
    }
  }

  private long lastChange() {
    long changed = System.nanoTime();
    int picture = screen.sumRightOf(GRAPH_COLUMN);
    while (System.nanoTime() - changed < STILLNESS) {
      LockSupport.parkNanos(2 * POLL);
      int now = screen.sumRightOf(GRAPH_COLUMN);
      if (now != picture) {
        picture = now;
        changed = System.nanoTime();
      }
    }
    return changed;
  }

  private static void await(BooleanSupplier condition) throws IOException {
    long start = System.nanoTime();
    while (!condition.getAsBoolean()) {
      if (System.nanoTime() - start > DEADLINE) {
        throw new IOException("A window did not open or close, or its classes were not archived.");
      }
      LockSupport.parkNanos(POLL);
    }
  }
}
