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

/** A terminal that has a name in {@code /dev}. */
final class UnixTerminal extends TerminalDevice {
  private static final int STTY_TRIES = 3;

  private final File file;
  private final InputStream input;
  private final OutputStream output;

  private UnixTerminal(File file) throws IOException {
    this.file = file;
    input = new FileInputStream(file);
    output = new FileOutputStream(file, true);
  }

  static Optional<TerminalDevice> named(String name) {
    File file = new File(name);
    try {
      return file.isFile() ? Optional.empty() : Optional.of(new UnixTerminal(file));
    } catch (IOException noTerminal) {
      return Optional.empty();
    }
  }

  @Override
  boolean isCapable() {
    String type = System.getenv().getOrDefault("TERM", "");
    return !type.isEmpty() && !type.startsWith("dumb");
  }

  @Override
  InputStream input() {
    return input;
  }

  @Override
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

  @Override
  void connect(ProcessBuilder program) {
    program.redirectInput(file).redirectOutput(ProcessBuilder.Redirect.appendTo(file));
  }
}
