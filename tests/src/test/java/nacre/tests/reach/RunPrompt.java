package nacre.tests.reach;

import java.util.List;
import nacre.cli.terminal.TerminalFrontEnd;
import nacre.core.live.CommandSession;
import nacre.tests.Debuggee;
import org.assertj.core.api.AbstractStringAssert;

/** Starts commands under a prompt, as {@code nacre run} does. */
final class RunPrompt {
  private RunPrompt() {}

  /** Gives what is shown up to the first prompt. */
  static AbstractStringAssert<?> run(Debuggee debug, String... command) {
    debug.arguments.addAll(List.of(command).subList(1, command.length));
    return debug
        .open(new CommandSession(debug.launch(command[0]), TerminalFrontEnd.DEFAULT_SETTINGS))
        .startAtPrompt();
  }

  /** Waits until {@code targets} says something. */
  static void awaitListed(Debuggee debug, String text) {
    Listener.eventually().untilAsserted(() -> debug.type("targets").contains(text));
  }
}
