package nacre.core.system;

import java.io.IOException;

/** Sends the signals that Java has no method for. */
public final class Signals {
  private Signals() {}

  /**
   * It waits until the signal is sent. A negative id means a process group. One that has gone is no
   * error.
   */
  public static void send(int signal, long id) {
    try {
      new ProcessBuilder("/bin/sh", "-c", "kill -" + signal + " " + id)
          .redirectError(ProcessBuilder.Redirect.DISCARD)
          .start()
          .onExit()
          .join();
    } catch (IOException noShell) {
      FaultLog.write(noShell);
    }
  }
}
