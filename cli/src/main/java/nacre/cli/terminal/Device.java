package nacre.cli.terminal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The terminal itself. Standard input and output belong to the program and may lead anywhere, so it
 * is opened by name.
 */
final class Device {
  static final String CONTROLLING = "/dev/tty";

  private static final int STTY_TRIES = 3;

  private final File file;
  private final InputStream input;
  private final OutputStream output;

  private Device(File file) throws IOException {
    this.file = file;
    input = new FileInputStream(file);
    output = new FileOutputStream(file, true);
  }

  static Optional<Device> open(String name) {
    File file = new File(name);
    try {
      return file.isFile() ? Optional.empty() : Optional.of(new Device(file));
    } catch (IOException noTerminal) {
      return Optional.empty();
    }
  }

  /** Whether the terminal can move its cursor and show colour. */
  static boolean isCapable() {
    String type = System.getenv().getOrDefault("TERM", "");
    return !type.isEmpty() && !type.startsWith("dumb");
  }

  InputStream input() {
    return input;
  }

  OutputStream output() {
    return output;
  }

  /** Runs {@code stty}, and gives what it printed; none when it failed. */
  Optional<String> stty(String... arguments) {
    List<String> command = new ArrayList<>(List.of("stty"));
    command.addAll(List.of(arguments));
    try {
      // A Ctrl-C that was meant for the program can end it.
      for (int attempt = 0; attempt < STTY_TRIES; attempt++) {
        Process stty =
            new ProcessBuilder(command)
                .redirectInput(file)
                .redirectError(ProcessBuilder.Redirect.DISCARD)
                .start();
        String printed = new String(stty.getInputStream().readAllBytes(), UTF_8);
        if (waitFor(stty) == 0) {
          return Optional.of(printed.strip());
        }
      }
      return Optional.empty();
    } catch (IOException noStty) {
      return Optional.empty();
    }
  }

  /** Runs a program on this terminal, reading the given text or else the keyboard. */
  int run(ProcessBuilder program, @Nullable String text) throws IOException {
    program.redirectOutput(ProcessBuilder.Redirect.appendTo(file)).redirectErrorStream(true);
    Process process = (text == null ? program.redirectInput(file) : program).start();
    if (text != null) {
      try (OutputStream pipe = process.getOutputStream()) {
        pipe.write(text.getBytes(UTF_8));
      } catch (IOException leftEarly) {
        // Quitting a pager before the end is no error.
        return waitFor(process);
      }
    }
    return waitFor(process);
  }

  private static int waitFor(Process process) throws IOException {
    try {
      return process.waitFor();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IOException("Interrupted", e);
    }
  }
}
