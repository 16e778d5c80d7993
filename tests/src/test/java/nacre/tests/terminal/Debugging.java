package nacre.tests.terminal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import nacre.cli.terminal.TerminalFrontEnd;
import nacre.core.commandline.CommandLine;
import nacre.core.launch.Launch;
import nacre.core.session.Session;
import nacre.core.session.SessionEvent;
import nacre.protocol.data.Setting;
import nacre.protocol.data.Settings;
import org.assertj.core.api.AbstractStringAssert;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/**
 * A real perl behind a command line, for one test:
 *
 * <pre>
 * &#64;RegisterExtension final Debugging debug = new Debugging();
 *
 * debug.start("my $x = 6;\n1;\n");
 * debug.type("n", "p $x * 7").isEqualTo("42\n");
 * </pre>
 */
public final class Debugging implements BeforeEachCallback, AfterEachCallback {
  /** The name of the program's file. */
  public static final String PROGRAM = "prog.pl";

  private final StringBuffer console = new StringBuffer();
  private final StringBuffer programOutput = new StringBuffer();
  private Settings settings = TerminalFrontEnd.DEFAULT_SETTINGS.with(Setting.UNBUFFERED, true);
  private Path folder;
  private Session session;
  private CommandLine commandLine;

  @Override
  public void beforeEach(ExtensionContext context) throws IOException {
    folder = Files.createTempDirectory("nacre-test").toRealPath();
  }

  @Override
  public void afterEach(ExtensionContext context) throws IOException {
    if (session != null) {
      commandLine.close();
      session.close();
    }
    try (Stream<Path> files = Files.walk(folder)) {
      files.sorted(Comparator.reverseOrder()).forEach(file -> file.toFile().delete());
    }
  }

  /** Writes a file into the program's working directory, which is also on {@code @INC}. */
  public Debugging file(String name, String text) {
    try {
      Files.createDirectories(folder.resolve(name).getParent());
      Files.writeString(folder.resolve(name), text);
      return this;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public Debugging with(Setting setting, boolean on) {
    settings = settings.with(setting, on);
    return this;
  }

  /** Starts a program, and gives what is shown up to the first prompt. */
  public AbstractStringAssert<?> start(String program) {
    return start(program, null);
  }

  /** The same with {@code PERLDB_OPTS}. A file named {@code startup} is the start-up file. */
  public AbstractStringAssert<?> start(String program, String options) {
    file(PROGRAM, program);
    session =
        Session.of(
            new Launch(
                "perl",
                List.of("-I."),
                PROGRAM,
                List.of(),
                folder,
                Map.of(),
                Launch.Streams.CAPTURED),
            settings);
    session.subscribe(
        event -> {
          if (event instanceof SessionEvent.Output output) {
            programOutput.append(output.text());
          }
        });
    commandLine = new CommandLine(session, (style, text) -> console.append(text));
    commandLine.readStartup(folder.resolve("startup"), options);
    session.start();
    commandLine.awaitPrompt();
    return assertThat(shown());
  }

  /** Types each line at a prompt, and gives what the last one showed. */
  public AbstractStringAssert<?> type(String... lines) {
    return assertThat(answer(lines)).as("the answer to %s", List.of(lines));
  }

  /** Like {@link #type}, for a test that needs the text itself. */
  public String answer(String... lines) {
    for (String line : lines) {
      console.setLength(0);
      commandLine.execute(line);
      commandLine.awaitPrompt();
    }
    return shown();
  }

  /** What has been shown since the last line was typed. */
  public String shown() {
    return console.toString();
  }

  /** Waits until the program's own output contains some text. */
  public void awaitOutput(String text) {
    await()
        .atMost(Duration.ofSeconds(60))
        .untilAsserted(() -> assertThat(programOutput).contains(text));
  }

  public Path folder() {
    return folder;
  }

  public Session session() {
    return session;
  }

  public CommandLine commandLine() {
    return commandLine;
  }
}
