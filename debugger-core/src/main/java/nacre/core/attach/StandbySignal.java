package nacre.core.attach;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Locale;
import nacre.core.system.Threads;

/**
 * Sends a process the signal that Standby waits for. {@code interrupt.pl} says how its system call
 * is kept whole.
 */
final class StandbySignal {
  /** What has become of a signal. */
  enum Delivery {
    /** The process was waiting, and runs its handler inside the call. */
    ENTERED,
    /** Perl will run the handler at its next safe point. */
    DEFERRED,
    /** It was not delivered. */
    MISSED,
    /** The process cannot be traced, so none was sent. */
    UNTRACEABLE
  }

  private static final boolean CAN_TRACE =
      RunningProcess.HAS_PROC && System.getProperty("os.arch").equals("amd64");

  private StandbySignal() {}

  /**
   * @param onlyWaiting whether to leave alone a process that is not waiting in a system call
   */
  static Delivery sendTraced(long pid, boolean onlyWaiting) {
    if (!CAN_TRACE) {
      return Delivery.UNTRACEABLE;
    }
    ProcessBuilder builder =
        new ProcessBuilder("perl", "-", Long.toString(pid), onlyWaiting ? "only-waiting" : "")
            .redirectError(ProcessBuilder.Redirect.DISCARD);
    builder.environment().keySet().removeIf(name -> name.startsWith("PERL"));
    try {
      Process tracer = builder.start();
      try (OutputStream script = tracer.getOutputStream()) {
        script.write(RequestFolder.script("interrupt.pl"));
      }
      try (BufferedReader answer = tracer.inputReader()) {
        String word = answer.readLine();
        return word == null
            ? Delivery.UNTRACEABLE
            : Delivery.valueOf(word.toUpperCase(Locale.ROOT));
      }
    } catch (IOException noPerl) {
      return Delivery.UNTRACEABLE;
    }
  }

  /** Java itself can send only the signals that end a process. */
  static void send(long pid) throws IOException {
    Threads.await(
        new ProcessBuilder("/bin/sh", "-c", "kill -s URG " + pid)
            .redirectError(ProcessBuilder.Redirect.DISCARD)
            .start()
            .onExit());
  }
}
