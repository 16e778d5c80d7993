package nacre.benchmarks;

import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.IntBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.stream.IntStream;

/** An Xvfb of its own, whose pixels can be read without disturbing what draws on it. */
final class VirtualScreen implements AutoCloseable {
  private static final int WIDTH = 1280;
  private static final int HEIGHT = 720;
  private static final int ROW_GAP = 6;

  private final Process server;
  private final String display;
  private final IntBuffer pixels;

  VirtualScreen(Path folder) throws IOException {
    String size = WIDTH + "x" + HEIGHT + "x24";
    server =
        new ProcessBuilder(
                "Xvfb",
                "-displayfd",
                "1",
                "-nolisten",
                "tcp",
                "-noreset",
                "-screen",
                "0",
                size,
                "-fbdir",
                folder.toString())
            .redirectError(ProcessBuilder.Redirect.DISCARD)
            .start();
    display = ":" + server.inputReader().readLine();
    try (FileChannel dump = FileChannel.open(folder.resolve("Xvfb_screen0"))) {
      long bytes = 4L * WIDTH * HEIGHT;
      pixels =
          dump.map(FileChannel.MapMode.READ_ONLY, dump.size() - bytes, bytes)
              .order(ByteOrder.nativeOrder())
              .asIntBuffer();
    }
  }

  String display() {
    return display;
  }

  /** Whether a colour is anywhere down a column. */
  boolean shows(int rgb, int x) {
    return column(x).anyMatch(pixel -> pixel == rgb);
  }

  /** A number that changes when the picture right of a column does. */
  int sumRightOf(int x) {
    return IntStream.iterate(x, at -> at < WIDTH, at -> at + 4 * ROW_GAP)
        .flatMap(this::column)
        .reduce(0, (sum, pixel) -> 31 * sum + pixel);
  }

  @Override
  public void close() {
    server.destroy();
    server.onExit().join();
  }

  private IntStream column(int x) {
    return IntStream.range(0, HEIGHT / ROW_GAP)
        .map(row -> pixels.get(row * ROW_GAP * WIDTH + x) & 0xffffff);
  }
}
