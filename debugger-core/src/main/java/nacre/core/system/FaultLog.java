package nacre.core.system;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.time.Instant;
import java.util.Objects;
import nacre.protocol.data.DebugException;

/** Keeps the stack traces of Nacre's own faults, which a user is never shown. */
public final class FaultLog {
  /** A larger log is set aside, in place of the one before it. */
  private static final long MOST_BYTES = 1 << 20;

  private FaultLog() {}

  /** A failure as a sentence for the user. One that Nacre did not expect is logged. */
  public static String explain(Throwable failure) {
    return failure instanceof DebugException known
        ? known.getMessage()
        : "Nacre failed through a fault of its own (" + failure + "). " + write(failure);
  }

  /** The same, on standard error, for a failure that has no one else to go to. */
  public static void print(Throwable failure) {
    System.err.println("nacre: " + explain(failure));
  }

  /** Logs a fault, and gives a sentence that says where. */
  public static String write(Throwable fault) {
    return write(fault, UserFolders.config().resolve("faults.log"));
  }

  static synchronized String write(Throwable fault, Path log) {
    StringWriter entry = new StringWriter();
    PrintWriter out = new PrintWriter(entry);
    out.printf(
        "%s, Nacre %s, Java %s on %s, thread %s%n",
        Instant.now(),
        Objects.requireNonNullElse(
            FaultLog.class.getPackage().getImplementationVersion(), "(unpackaged)"),
        Runtime.version(),
        System.getProperty("os.name"),
        Thread.currentThread().getName());
    fault.printStackTrace(out);
    out.println();
    try {
      Files.createDirectories(log.resolveSibling(""));
      if (log.toFile().length() > MOST_BYTES) {
        Files.move(log, log.resolveSibling("faults.old.log"), StandardCopyOption.REPLACE_EXISTING);
      }
      Files.write(
          log,
          entry.toString().getBytes(UTF_8),
          StandardOpenOption.CREATE,
          StandardOpenOption.APPEND);
      return "The details are in " + log + ".";
    } catch (IOException e) {
      return "The details could not be written to " + log + ".";
    }
  }
}
