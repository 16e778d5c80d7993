package nacre.tests;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import nacre.core.commandline.CommandLine;
import nacre.core.selection.Selection;
import org.assertj.core.api.AbstractStringAssert;

/** A command line on a selection, for tests that type at it. Make it before the session starts. */
public final class Prompt implements AutoCloseable {
  private final StringBuffer console = new StringBuffer();
  private final CommandLine commandLine;

  public Prompt(Selection selection) {
    commandLine = new CommandLine(selection, (style, text) -> console.append(text));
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

  public CommandLine commandLine() {
    return commandLine;
  }

  @Override
  public void close() {
    commandLine.close();
  }
}
