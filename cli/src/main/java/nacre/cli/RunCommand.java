package nacre.cli;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import nacre.cli.terminal.TerminalFrontEnd;
import nacre.core.launch.ExternalCommand;
import nacre.core.launch.Launch;
import nacre.core.launch.ProgramFile;
import nacre.core.live.CommandSession;
import nacre.gui.Desktop;
import nacre.gui.NoDisplayException;
import nacre.gui.WindowRequest;

/** {@code nacre run}, which debugs the perls that a command starts. */
final class RunCommand {
  private static final String GUI = "--gui";

  private RunCommand() {}

  /** Returns the status to exit with. */
  static int run(List<String> arguments) {
    List<String> words = new ArrayList<>(arguments);
    if (!words.contains("--") && Files.isRegularFile(Path.of("run"))) {
      words.add(0, "run");
      return Subcommand.GUI.run(words);
    }
    int gui = words.indexOf(GUI);
    boolean inWindow = gui >= 0 && areAllOptions(words.subList(0, gui));
    if (inWindow) {
      words.remove(gui);
    }
    Invocation asked = new OptionParser(words).parse();
    Launch launch = asked.launch();
    if (launch == null) {
      throw new UsageException("Name a COMMAND, as in 'nacre run -- prove -l t'.");
    } else if (launch.program() == null || launch.program().equals(ProgramFile.STANDARD_INPUT)) {
      return (inWindow ? Subcommand.GUI : Subcommand.TERM).run(words);
    } else if (asked.record() != null) {
      throw new UsageException(
          "A command cannot be recorded from its start. Type 'record on' at a stop, or record one program with 'nacre term'.");
    }
    ExternalCommand.check(launch);
    Invocation invocation = Invocation.parse(words);
    if (inWindow) {
      try {
        return Desktop.run(
            WindowRequest.ofCommand(
                launch,
                invocation.applyTo(WindowRequest.DEFAULT_SETTINGS),
                invocation.commands(),
                invocation.log()));
      } catch (NoDisplayException e) {
        Main.reportProblem("no display (" + e.getMessage() + "), so the terminal is used.");
      }
    }
    try (TerminalFrontEnd terminal =
        new TerminalFrontEnd(invocation.commands(), invocation.log())) {
      return terminal.run(
          new CommandSession(
              launch.withStreams(terminal.programStreams()),
              invocation.applyTo(TerminalFrontEnd.DEFAULT_SETTINGS)));
    }
  }

  /**
   * Whether the word after these would be one of Nacre's options, and neither a value nor the
   * command's.
   */
  private static boolean areAllOptions(List<String> words) {
    try {
      Launch launch = new OptionParser(words).parse().launch();
      return !words.contains("--")
          && (launch == null || (launch.program() == null && launch.arguments().isEmpty()));
    } catch (UsageException valueIsMissing) {
      return false;
    }
  }
}
