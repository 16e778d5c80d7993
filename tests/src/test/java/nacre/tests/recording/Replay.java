package nacre.tests.recording;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import nacre.core.commandline.CommandLine;
import nacre.core.launch.Launch;
import nacre.core.recording.Recording;
import nacre.core.recording.RecordingSession;
import nacre.core.session.Session;
import nacre.protocol.data.Setting;
import nacre.protocol.data.Settings;
import org.assertj.core.api.AbstractStringAssert;

/** A command line on a recording session, for tests that type at it. */
final class Replay implements AutoCloseable {
  final Session session;
  private final StringBuffer console = new StringBuffer();
  private final CommandLine commandLine;

  Replay(Session session) {
    this.session = session;
    commandLine = new CommandLine(session, (style, text) -> console.append(text));
    session.start();
    commandLine.awaitPrompt();
  }

  /** A live program whose statements are recorded. */
  static Replay live(Path folder, String program) {
    return live(folder, program, Runs.RECORDED);
  }

  static Replay live(Path folder, String program, Settings settings) {
    Launch launch = Runs.launch("perl", Runs.write(folder, program));
    return new Replay(RecordingSession.of(launch, settings.with(Setting.STOP_AT_END, true), null));
  }

  static Replay of(Recording recording) {
    return new Replay(RecordingSession.over(recording, Runs.PLAIN));
  }

  /** Types each line, and gives what the last one showed. */
  AbstractStringAssert<?> type(String... lines) {
    for (String line : lines) {
      console.setLength(0);
      commandLine.execute(line);
      commandLine.awaitPrompt();
    }
    return assertThat(console.toString()).as("the answer to %s", List.of(lines));
  }

  String prompt() {
    return commandLine.prompt();
  }

  @Override
  public void close() {
    commandLine.close();
    session.close();
  }
}
