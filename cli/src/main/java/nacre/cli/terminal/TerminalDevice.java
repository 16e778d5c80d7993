package nacre.cli.terminal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Optional;
import nacre.core.system.Windows;
import org.jspecify.annotations.Nullable;

/**
 * The terminal itself. Standard input and output belong to the program and may lead anywhere, so it
 * is opened by name.
 */
abstract class TerminalDevice {
  static final String CONTROLLING = "/dev/tty";

  static Optional<TerminalDevice> open(String name) {
    return Windows.IS_HOST && name.equals(CONTROLLING)
        ? WindowsConsole.attached()
        : UnixTerminal.named(name);
  }

  /** Whether escape sequences move its cursor and give colour. */
  abstract boolean isCapable();

  /** What is typed, in UTF-8. */
  abstract InputStream input();

  /** Takes UTF-8. */
  abstract OutputStream output();

  /** Has a program read from this terminal and write to it. */
  abstract void connect(ProcessBuilder program);

  /** Runs a program on this terminal, reading the given text or else the keyboard. */
  int run(ProcessBuilder program, @Nullable String text) throws IOException {
    connect(program.redirectErrorStream(true));
    Process process =
        (text == null ? program : program.redirectInput(ProcessBuilder.Redirect.PIPE)).start();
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

  static int waitFor(Process process) throws IOException {
    try {
      return process.waitFor();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IOException("Interrupted", e);
    }
  }
}
