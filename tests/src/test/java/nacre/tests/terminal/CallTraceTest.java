package nacre.tests.terminal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import nacre.tests.Debuggee;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Traces of calls and statements. */
class CallTraceTest {
  private static final String PROGRAM =
      """
      sub inner {
          return wantarray ? (1, 'b') : 'one';
      }
      sub outer {
          my @list = inner([], "a\\tb", undef);
          return scalar inner('x' x 30);
      }
      my $value = outer(7);
      inner();
      """;

  @RegisterExtension final Debuggee debug = Debuggee.inTerminal();

  @ParameterizedTest
  @ValueSource(strings = {"frame=1", "frame=2", "frame=6", "frame=14", "frame=22 maxTraceLen=20"})
  void callsAreTracedAsByPerlsDebugger(String options) {
    debug.startAtPrompt(PROGRAM);
    List<String> ours = calls(debug.prompt().answer("o " + options, "c"));

    assertThat(ours)
        .hasSizeGreaterThanOrEqualTo(4)
        .isEqualTo(calls(PerlDebugger.run(debug.folder, "", List.of("o " + options, "c"))));
  }

  @Test
  void aDepthCountsCallsBelowThisOne() {
    debug.startAtPrompt(PROGRAM);

    debug.type("t 1", "c 9").contains("main::outer(prog.pl:6)").doesNotContain("main::inner");
    debug.type("t", "t 1 outer()").contains("main::outer(prog.pl:5)").doesNotContain("main::inner");
  }

  @Test
  void aTraceCanGoToAFileWithoutStopping() throws IOException {
    debug.startAtPrompt(PROGRAM, "NonStop AutoTrace frame=1 LineInfo=db.out").isEmpty();

    assertThat(Files.readString(debug.folder.resolve("db.out")))
        .startsWith("main::(prog.pl:8):\tmy $value = outer(7);\n  entering main::outer\n");
  }

  /** perl -d traces its own subs too. */
  private static List<String> calls(String output) {
    return PerlDebugger.withoutAddresses(output.replaceAll("  DB<\\d+> ", "\n"))
        .lines()
        .filter(line -> line.matches(" *(entering |exited |(in |out) .=|.* from )main::\\w+.*"))
        .toList();
  }
}
