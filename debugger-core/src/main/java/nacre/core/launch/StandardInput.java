package nacre.core.launch;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import nacre.core.system.Threads;

/** The standard input of a program whose streams are captured. Neither method waits. */
public final class StandardInput {
  private final OutputStream stream;
  private final ExecutorService writer =
      new ThreadPoolExecutor(
          0, 1, 1, TimeUnit.SECONDS, new LinkedBlockingQueue<>(), Threads.named("input"));

  StandardInput(OutputStream stream) {
    this.stream = stream;
  }

  public void send(String text) {
    writer.execute(
        () -> {
          try {
            stream.write(text.getBytes(UTF_8));
            stream.flush();
          } catch (IOException closed) {
            // As on a terminal, what is typed at a program that no longer reads goes nowhere.
          }
        });
  }

  /** Gives the program end-of-file. */
  public void close() {
    writer.execute(
        () -> {
          try {
            stream.close();
          } catch (IOException closed) {
            // The program closed its end first.
          }
        });
  }
}
