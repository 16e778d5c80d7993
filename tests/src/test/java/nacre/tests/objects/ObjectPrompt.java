package nacre.tests.objects;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import nacre.protocol.data.Setting;
import nacre.tests.Debuggee;
import org.assertj.core.api.AbstractStringAssert;

/** A command line on a program that has run up to its first {@code $DB::single = 1}. */
final class ObjectPrompt {
  private final Debuggee perl;

  private ObjectPrompt(Debuggee perl, String program, boolean tracking) {
    this.perl = perl;
    perl.with(Setting.TRACK_OBJECTS, tracking ? 1 : 0)
        .with(Setting.STOP_AT_ENTRY, 0)
        .startAtPrompt(program);
    perl.stop();
  }

  static ObjectPrompt tracking(Debuggee perl, String program) {
    return new ObjectPrompt(perl, program, true);
  }

  static ObjectPrompt plain(Debuggee perl, String program) {
    return new ObjectPrompt(perl, program, false);
  }

  /** What the last line shows, with single spaces and without addresses or reports of progress. */
  String answer(String... lines) {
    return perl.prompt()
        .answer(lines)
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
