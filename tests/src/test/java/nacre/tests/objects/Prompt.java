package nacre.tests.objects;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import nacre.core.commandline.CommandLine;
import nacre.protocol.data.Setting;
import nacre.tests.engine.Debuggee;
import org.assertj.core.api.AbstractStringAssert;

/** A command line on a program that has run up to its first {@code $DB::single = 1}. */
final class Prompt {
  private final StringBuffer console = new StringBuffer();
  private final CommandLine commandLine;

  private Prompt(Debuggee perl, String program, boolean tracking) {
    perl.with(Setting.TRACK_OBJECTS, tracking ? 1 : 0).with(Setting.STOP_AT_ENTRY, 0).load(program);
    commandLine = new CommandLine(perl.session(), (style, text) -> console.append(text));
    perl.start();
    commandLine.awaitPrompt();
  }

  static Prompt tracking(Debuggee perl, String program) {
    return new Prompt(perl, program, true);
  }

  static Prompt plain(Debuggee perl, String program) {
    return new Prompt(perl, program, false);
  }

  /** What the last line shows, with single spaces and without addresses or reports of progress. */
  String answer(String... lines) {
    for (String line : lines) {
      console.setLength(0);
      commandLine.execute(line);
      commandLine.awaitPrompt();
    }
    return console
        .toString()
        .replaceAll("Walking the heap.*\n", "")
        .replaceAll("0x\\p{XDigit}+", "0x")
        .replaceAll("[ \t]+", " ");
  }

  AbstractStringAssert<?> type(String... lines) {
    return assertThat(answer(lines)).as("the answer to %s", List.of(lines));
  }

  /** The lines of an answer. */
  List<String> lines(String line) {
    return answer(line).lines().toList();
  }
}
