package nacre.core.attach;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import nacre.core.system.Threads;

/**
 * A gdb, driven through its machine interface. It detaches when its input ends, so also if Nacre is
 * killed.
 */
final class Gdb implements AutoCloseable {
  /** Gdb has refused a command, and this has its words. */
  static final class Refusal extends IOException {
    private static final long serialVersionUID = 1L;

    Refusal(String message) {
      super(message);
    }
  }

  private static final Duration PATIENCE = Duration.ofSeconds(60);
  private static final Pattern TEXT =
      Pattern.compile("(?:value|msg)=\"((?:[^\"\\\\]++|\\\\.)*+)\"");
  private static final String ENDED = "^error,msg=\"gdb has ended\"";

  private final Process process;
  private final BlockingQueue<String> results = new LinkedBlockingQueue<>();
  private final BlockingQueue<String> stops = new LinkedBlockingQueue<>();

  Gdb(Path program) throws IOException {
    // In a session of its own it does not get the terminal's Ctrl-C, in the middle of a call.
    List<String> command = new ArrayList<>(onPath("setsid").map(Path::toString).stream().toList());
    command.addAll(
        List.of(
            program.toString(),
            "-nx",
            "-q",
            "--interpreter=mi",
            "-iex",
            "set auto-load off",
            "-iex",
            "set debug-file-directory"));
    ProcessBuilder builder =
        new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.DISCARD);
    builder.environment().remove("DEBUGINFOD_URLS");
    builder.environment().put("LC_ALL", "C");
    process = builder.start();
    Threads.start("gdb", this::read);
  }

  static Optional<Path> onPath(String name) {
    return Arrays.stream(System.getenv().getOrDefault("PATH", "").split(":", -1))
        .filter(folder -> folder.startsWith("/"))
        .map(folder -> Path.of(folder, name))
        .filter(Files::isExecutable)
        .findFirst();
  }

  /** Gives the record of a command's result. */
  String run(String command) throws IOException {
    process.getOutputStream().write((command + "\n").getBytes(UTF_8));
    process.getOutputStream().flush();
    String result =
        take(results, PATIENCE).orElseThrow(() -> new IOException("gdb is not answering"));
    if (result.startsWith("^error")) {
      throw new Refusal(textIn(result));
    }
    return result;
  }

  /** Runs a command of gdb's own prompt. */
  void console(String command) throws IOException {
    run("-interpreter-exec console " + quoted(command));
  }

  /** The value of an expression in C. */
  String evaluate(String expression) throws IOException {
    return textIn(run("-data-evaluate-expression " + quoted(expression)));
  }

  /** Whether an expression can be evaluated, and is true. */
  boolean holds(String expression) throws IOException {
    try {
      return evaluate("!!(" + expression + ")").equals("1");
    } catch (Refusal unknown) {
      return false;
    }
  }

  void resume() throws IOException {
    stops.clear();
    run("-exec-continue");
  }

  /** The record of the next stop, unless the process runs for longer. */
  Optional<String> awaitStop(Duration timeout) {
    return take(stops, timeout);
  }

  String awaitStop() throws IOException {
    return awaitStop(PATIENCE).orElseThrow(() -> new IOException("gdb could not stop it"));
  }

  /** It is never killed, since that would leave its breakpoints in the process. */
  @Override
  public void close() throws IOException {
    process.getOutputStream().close();
    Threads.await(process.onExit(), PATIENCE);
  }

  static String quoted(String text) {
    return '"' + text.replace("\\", "\\\\").replace("\"", "\\\"") + '"';
  }

  private static String textIn(String record) {
    Matcher text = TEXT.matcher(record);
    return text.find() ? text.group(1).replace("\\n", " ").replaceAll("\\\\(.)", "$1") : "";
  }

  private static Optional<String> take(BlockingQueue<String> queue, Duration timeout) {
    try {
      return Optional.ofNullable(queue.poll(timeout.toMillis(), TimeUnit.MILLISECONDS));
    } catch (InterruptedException e) {
      throw Threads.interrupted(e);
    }
  }

  private void read() {
    try (BufferedReader records = process.inputReader(ISO_8859_1)) {
      for (String record = records.readLine(); record != null; record = records.readLine()) {
        if (record.startsWith("^")) {
          results.add(record);
        } else if (record.startsWith("*stopped")) {
          stops.add(record);
        }
      }
    } catch (IOException gone) {
      // The same as its end.
    }
    results.add(ENDED);
    stops.add(ENDED);
  }
}
