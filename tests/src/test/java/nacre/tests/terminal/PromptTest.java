package nacre.tests.terminal;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.stream.Stream;
import nacre.core.command.Command;
import nacre.core.command.Option;
import nacre.core.command.UnsupportedOptions;
import nacre.core.commandline.Commands;
import nacre.tests.Debuggee;
import nacre.tests.Product;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Files of commands, history, options and help, where there is no {@code perl -d} to compare. */
class PromptTest {
  private static final String PROGRAM =
      "use Text::Abbrev;\nmy $n = 1;\n$n++;\n$n++;\nprint {$DB::OUT} \"n is $n\\n\";\n";
  private static final String COMMANDS = "n\np $n + \\\n1\nb 4\nc\n";

  @RegisterExtension final Debuggee debug = Debuggee.inTerminal();

  static Stream<byte[]> untidyFiles() {
    return Stream.of(
        COMMANDS.replace("\n", "\r\n").getBytes(UTF_8),
        COMMANDS.replace("\n", "\r").getBytes(UTF_8),
        ("\uFEFF" + COMMANDS).getBytes(UTF_8),
        COMMANDS.getBytes(UTF_16),
        COMMANDS.replace("\n", " \t\n").getBytes(UTF_8),
        COMMANDS.strip().getBytes(UTF_8),
        ("\n# First a step.\n" + COMMANDS.replace("b 4\n", "\n\n  # Then on.\nb 4\n\n"))
            .getBytes(UTF_8));
  }

  @ParameterizedTest
  @MethodSource("untidyFiles")
  void anUntidyFileActsLikeACleanOne(byte[] bytes) throws IOException {
    debug.file("clean", COMMANDS).startAtPrompt(PROGRAM);
    Files.write(debug.folder.resolve("untidy"), bytes);
    String clean = debug.prompt().answer("source clean");

    assertThat(clean).contains("\n2\n").endsWith("main::(prog.pl:4):\t$n++;\n");
    debug.type("B *", "R", "source untidy").isEqualTo(clean);
  }

  @Test
  void filesThatAreNotCommandsAreRefused() {
    debug
        .file("binary", "n\0n")
        .file("loop", "source loop\n")
        .file("folder/a", "")
        .startAtPrompt(PROGRAM);

    debug.type("source binary").endsWith("it is not a text file of commands.\n");
    debug.type("source folder").endsWith("it is a folder.\n");
    debug.type("source loop").endsWith("Does it source itself?\n");
  }

  @Test
  void whatWasSavedCanBeSourced() {
    debug.startAtPrompt(PROGRAM);

    debug
        .type("n", "$n = 10 + \\", "1", "n", "save steps", "R", "source steps", "p $n")
        .isEqualTo("12\n");
    debug.type("save missing/steps").endsWith("No such file or directory\n");
  }

  @Test
  void theStartupFileComesBeforeTheEnvironment() {
    debug
        .file("startup", "= pn p $n\no windowSize=2 arrayDepth=1\nb 4\no nonsense\n")
        .startAtPrompt(PROGRAM, "windowSize=3")
        .isEqualTo("Unknown option 'nonsense'\nmain::(prog.pl:2):\tmy $n = 1;\n");

    debug.type("c", "pn").isEqualTo("2\n");
    debug.type("o windowSize? arrayDepth?").containsSubsequence("'3'", "'1'");
  }

  @Test
  void rerunRepeatsThisRun() {
    debug.startAtPrompt(PROGRAM);

    debug.type("n", "n", "rerun").endsWith("rerun> n\nmain::(prog.pl:4):\t$n++;\n");
    debug.type("rerun -1").endsWith("rerun> n\nmain::(prog.pl:3):\t$n++;\n");
    debug.type("rerun 9").isEqualTo("Unable to return to non-existent command: 9\n");
  }

  @Test
  void restartKeepsWatchesAndHistory() {
    debug.startAtPrompt(PROGRAM);

    debug.type("n", "w $n", "p 'kept'", "R", "c").startsWith("Watchpoint 0:\t$n changed:");
    debug.type("!p").isEqualTo("p 'kept'\nkept\n");
  }

  @Test
  void theDebuggersOwnHandleLeadsToTheConsole() {
    debug.startAtPrompt(PROGRAM);

    debug.type("a 4 printf DB::OUT qq{at %d\\n}, $n", "c").startsWith("at 2\nn is 3\n");
    debug.type("print $DB::OUT 'typed'").startsWith("typed\n");
  }

  @Test
  void everyOptionIsShownAndExplained() {
    debug.startAtPrompt(PROGRAM);

    for (Option option : Option.values()) {
      debug.type("o").contains(" " + option.title() + " = '");
      debug.type("h " + option.title()).startsWith("  " + option.title());
    }
    UnsupportedOptions.reasons()
        .forEach((name, why) -> debug.type("o " + name + "=1").endsWith(why + "\n"));
    debug.type("o windowSize=many").isEqualTo("Option 'windowSize' takes a number, not 'many'.\n");
  }

  @Test
  void everyCommandIsExplained() {
    debug.startAtPrompt(PROGRAM);
    String everything = debug.prompt().answer("h h");

    for (Command command : Commands.all()) {
      String usage = command.help().forms().get(0).usage();
      debug.type("h " + command.help().name()).contains(usage);
      assertThat(everything).contains(usage);
    }
    assertThat(debug.prompt().answer("h").lines()).allMatch(line -> line.length() <= 80);
  }

  @Test
  void noLineMakesNacreFail() {
    debug.startAtPrompt(PROGRAM);
    List<String> leavesOrWaits =
        List.of("q", "!!", "man", "perldoc", "save", "graph", "{", "{{", "R", "rerun");

    for (String argument : List.of("", "99999999999", "-1", "(", "*", "$n", "é:0", "::", "\\ x")) {
      for (Command command : Commands.all()) {
        String name = command.help().name();
        if (!leavesOrWaits.contains(name)) {
          debug.type(name + " " + argument).doesNotContain("fault of its own", "The agent failed");
        }
      }
      debug.type("R");
    }
  }

  @Test
  void threadsAndTheShell() {
    debug.startAtPrompt(PROGRAM);

    debug.type("e").isEqualTo("thread id: 0\n");
    debug.type("E").isEqualTo("thread ids: <0>\n");
    debug.type("!! exit 3").isEqualTo("(Command exited 3)\n");
  }

  @Test
  void modulesAreListedAsByPerlsDebugger() {
    debug.startAtPrompt(PROGRAM);
    // It has loaded more for its own use.
    List<String> theirs = PerlDebugger.run(debug.folder, "", List.of("M")).lines().toList();

    assertThat(
            debug.prompt().answer("M").lines().filter(line -> line.matches("'(Text|Exporter).*")))
        .hasSize(2)
        .isSubsetOf(theirs);
  }

  @Test
  void rerunEndsWherePerlsDebuggerDoes() {
    debug.startAtPrompt(PROGRAM);
    List<String> lines = List.of("c 3", "$n = 40", "c 4", "rerun", "p \"=$n=\"");

    debug.type(lines.toArray(String[]::new)).isEqualTo("=41=\n");
    assertThat(PerlDebugger.run(debug.folder, "", lines)).contains("=41=\n");
  }

  @Test
  void theManual() {
    Product.needs("perldoc", "perldoc -l perlfunc");
    debug.startAtPrompt(PROGRAM);

    debug.type("perldoc -f lcfirst").contains("lcfirst EXPR");
    debug.type("man Text::Abbrev").contains("abbreviation");
  }

  @Test
  void withoutInhibitExitTheProgramLeaves() {
    debug.startAtPrompt(PROGRAM, "inhibit_exit=0");

    debug.type("c").isEqualTo("n is 3\n");
    debug.type("p 1").isEqualTo("The program has ended.\n");
  }
}
