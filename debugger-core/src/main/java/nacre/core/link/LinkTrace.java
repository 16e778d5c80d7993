package nacre.core.link;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.OutputStream;
import java.io.PrintStream;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.Locale;
import nacre.core.value.PerlText;
import org.jspecify.annotations.Nullable;

/**
 * Writes every message of every link to a file, a line each, for those who work on Nacre. A link's
 * messages begin after the proof of the secret, so neither that nor the secret is written.
 */
public final class LinkTrace {
  private static volatile @Nullable PrintStream trace;

  private LinkTrace() {}

  /** Traces from now on, for as long as Nacre runs. */
  public static void writeTo(OutputStream file) {
    trace = new PrintStream(file, true, UTF_8);
  }

  static void sent(int link, byte[] message) {
    write(link, "->", message);
  }

  static void received(int link, byte[] message) {
    write(link, "<-", message);
  }

  static void closed(int link) {
    write(link, "closed", new byte[0]);
  }

  private static void write(int link, String direction, byte[] message) {
    PrintStream out = trace;
    if (out != null) {
      out.println(
          PerlText.printable(
              String.format(
                      Locale.ROOT,
                      "%1$tT.%1$tL link %2$d %3$s %4$s",
                      LocalTime.now(ZoneId.systemDefault()),
                      link,
                      direction,
                      new String(message, UTF_8))
                  .stripTrailing()));
      if (out.checkError()) {
        trace = null;
        System.err.println("nacre: The trace can no longer be written.");
      }
    }
  }
}
