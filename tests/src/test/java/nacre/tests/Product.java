package nacre.tests;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;

/**
 * Runs Nacre as a user does: as a process, with no display, no terminal and no settings.
 *
 * <pre>
 * Product.Result result = new Product(folder).commands("n", "p $x").run("term", "prog.pl");
 * </pre>
 */
public final class Product {
  /** The checkout. */
  public static final Path ROOT = Path.of(System.getProperty("nacre.root"));

  public static final Path LAUNCHER = Path.of(System.getProperty("nacre.launcher"));

  /** Long enough for a heavily loaded machine. */
  public static final Duration DEADLINE = Duration.ofSeconds(90);

  /** Without a session of its own, a debugger would talk to the terminal that runs the tests. */
  private static final List<String> DETACHED =
      List.of("perl", "-MPOSIX", "-e", "setsid; $SIG{INT} = 'DEFAULT'; exec @ARGV or die $!", "--");

  private static final Map<String, Boolean> PROBES = new ConcurrentHashMap<>();

  private final Path folder;
  private final ProcessBuilder builder = new ProcessBuilder();
  private String input = "";

  /** With no terminal and no log, what the debugger says is in {@code err}. */
  public record Result(int status, String out, String err) {}

  /** Runs in a folder, whose {@code config} folder stands for the user's own. */
  public Product(Path folder) {
    this.folder = folder;
    Map<String, String> environment = builder.directory(folder.toFile()).environment();
    environment
        .keySet()
        .removeIf(
            name ->
                name.matches(
                    "(WAYLAND_)?DISPLAY|NO_COLOR|PAGER|PERL(DB_OPTS|5DB|5OPT)|.*JAVA_(TOOL_)?OPTIONS"));
    environment.put("XDG_CONFIG_HOME", folder.resolve("config").toString());
  }

  /** Skips the test unless a shell command succeeds. In CI nothing is skipped. */
  public static void needs(String what, String probe) {
    assumeTrue(
        System.getenv("CI") != null
            || PROBES.computeIfAbsent(
                probe,
                unknown -> new Product(ROOT).runOther(List.of("sh", "-c", probe)).status() == 0),
        what + " is not installed");
  }

  /** The same for a module of the perl on {@code PATH}. */
  public static void needsModule(String module) {
    needs(module, "perl -M" + module + " -e1");
  }

  /** Writes a file below the folder. */
  public Product file(String name, String text) {
    TestFolder.write(folder, name, text);
    return this;
  }

  public Product environment(String name, String value) {
    builder.environment().put(name, value);
    return this;
  }

  /** What {@link #run} gives as standard input. */
  public Product input(String text) {
    input = text;
    return this;
  }

  /** Lines for standard input, where commands come from unless there is {@code --commands}. */
  public Product commands(String... lines) {
    return input(String.join("\n", lines) + "\n");
  }

  /** Runs Nacre to its end. */
  public Result run(String... arguments) {
    return runOther(nacre(arguments));
  }

  /** Runs another program to its end in the same surroundings, such as perl alone. */
  public Result runOther(List<String> command) {
    try (Running running = launch(command)) {
      return running.send(input).finish();
    }
  }

  /** Starts Nacre with its standard input open. */
  public Running start(String... arguments) {
    return launch(nacre(arguments));
  }

  private static List<String> nacre(String... arguments) {
    List<String> command = new ArrayList<>(List.of(LAUNCHER.toString()));
    command.addAll(List.of(arguments));
    return command;
  }

  private Running launch(List<String> command) {
    List<String> detached = new ArrayList<>(DETACHED);
    detached.addAll(command);
    try {
      Path out = Files.createTempFile("nacre-test", ".out");
      Path err = Files.createTempFile("nacre-test", ".err");
      builder.command(detached).redirectOutput(out.toFile()).redirectError(err.toFile());
      return new Running(builder.start(), out, err);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** A process that has been started. Closing it kills what is left of it. */
  public static final class Running implements AutoCloseable {
    private final Process process;
    private final Path out;
    private final Path err;

    private Running(Process process, Path out, Path err) {
      this.process = process;
      this.out = out;
      this.err = err;
    }

    public ProcessHandle handle() {
      return process.toHandle();
    }

    /** Writes to its standard input. */
    public Running send(String text) {
      return toInput(
          stream -> {
            stream.write(text.getBytes(UTF_8));
            stream.flush();
          });
    }

    /** Waits until its standard output contains some text, and gives all of that output. */
    public String awaitOut(String text) {
      return awaitText(out, all -> assertThat(all).contains(text));
    }

    /** The same for its standard error. */
    public String awaitErr(String text) {
      return awaitText(err, all -> assertThat(all).contains(text));
    }

    /** Ends its input, and waits for it to exit. */
    public Result finish() {
      toInput(OutputStream::close);
      awaitText(err, all -> assertThat(process.isAlive()).as("running, after: %s", all).isFalse());
      return new Result(process.exitValue(), read(out), read(err));
    }

    @Override
    public void close() {
      process.descendants().forEach(ProcessHandle::destroyForcibly);
      process.destroyForcibly();
      out.toFile().delete();
      err.toFile().delete();
    }

    private interface Writing {
      void to(OutputStream stream) throws IOException;
    }

    private Running toInput(Writing writing) {
      try {
        writing.to(process.getOutputStream());
      } catch (IOException notReading) {
        // It has exited already, and its result says why.
      }
      return this;
    }

    private static String awaitText(Path file, Consumer<String> check) {
      await()
          .pollInterval(Duration.ofMillis(10))
          .atMost(DEADLINE)
          .untilAsserted(() -> check.accept(read(file)));
      return read(file);
    }

    private static String read(Path file) {
      try {
        return new String(Files.readAllBytes(file), UTF_8);
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }
}
