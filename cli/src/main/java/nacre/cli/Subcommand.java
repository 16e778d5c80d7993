package nacre.cli;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import nacre.cli.dap.DebugAdapter;
import nacre.cli.terminal.TerminalFrontEnd;
import nacre.core.launch.Launch;
import nacre.core.launch.ProgramFile;
import nacre.core.live.LaunchedSession;
import nacre.core.live.ListeningSession;
import nacre.gui.Desktop;
import nacre.gui.NoDisplayException;
import nacre.gui.WindowRequest;
import nacre.protocol.data.Settings;

/** The words that can follow {@code nacre}. Each loads only the classes that it needs. */
enum Subcommand {
  GUI(
      "[gui] [OPTIONS] [PROGRAM [ARGS...]]",
      "Debug in the window, or in the terminal when there is no display."),
  TERM("term [OPTIONS] PROGRAM [ARGS...]", "Debug in the terminal, with the commands of perl -d."),
  RUN(
      "run [OPTIONS] -- COMMAND [ARGS...]",
      "Debug the perls that COMMAND starts: prove, make test, a server. With --gui, in the window."),
  DAP(
      "dap [--trace-link FILE]",
      "Serve an editor with the Debug Adapter Protocol, on standard input and output."),
  LISTEN("listen [OPTIONS]", "Wait for a perl that someone else starts, and print its settings."),
  ATTACH(
      "attach [--gui] [--commands FILE] [--log FILE] PID",
      "Look into a perl that is already running."),
  AGENT("agent DIR", "Write the agent to DIR, and print how a program stands by for attach."),
  OPEN(
      "open [--term] FILE",
      "Browse a recording or a snapshot, with no perl or source files at hand."),
  EXPORT(
      "export [--notes FILE] [--steps FIRST-LAST] RECORDING PAGE.html",
      "Write a recording as one web page that works offline."),
  DOCTOR("doctor [--perl PATH]", "Check Java, perl and the display, and say how to mend them.");

  final String usage;
  final String purpose;

  Subcommand(String usage, String purpose) {
    this.usage = usage;
    this.purpose = purpose;
  }

  static Optional<Subcommand> named(String word) {
    for (Subcommand subcommand : values()) {
      if (subcommand.name().toLowerCase(Locale.ROOT).equals(word)) {
        return Optional.of(subcommand);
      }
    }
    return Optional.empty();
  }

  /** Returns the status to exit with. */
  int run(List<String> arguments) {
    return switch (this) {
      case GUI -> window(Invocation.ofProgram(arguments));
      case TERM -> terminal(Invocation.ofProgram(arguments));
      case RUN -> RunCommand.run(arguments);
      case OPEN -> RecordingCommands.open(arguments);
      case ATTACH -> AttachCommands.attach(arguments);
      case AGENT -> AttachCommands.agent(arguments);
      case EXPORT -> RecordingCommands.export(arguments);
      case DAP -> adapter(arguments);
      case LISTEN -> listen(ListenOptions.parse(arguments));
      case DOCTOR -> new Doctor(System.out).examine(new OptionParser(arguments).perlAlone());
    };
  }

  private static int listen(ListenOptions options) {
    Invocation common = options.common();
    if (common.record() != null) {
      throw new UsageException("Only a program that Nacre starts can be recorded.");
    }
    if (options.inWindow()) {
      try {
        Settings settings = common.applyTo(WindowRequest.DEFAULT_SETTINGS);
        return Desktop.run(
            new WindowRequest(
                null, settings, common.commands(), common.log(), options.listening()));
      } catch (NoDisplayException e) {
        Main.reportProblem("no display (" + e.getMessage() + "), so the terminal is used.");
      }
    }
    try (TerminalFrontEnd terminal = new TerminalFrontEnd(common.commands(), common.log())) {
      Settings settings = common.applyTo(TerminalFrontEnd.DEFAULT_SETTINGS);
      return terminal.run(new ListeningSession(options.listening(), settings));
    }
  }

  private static int window(Invocation invocation) {
    try {
      Settings settings = invocation.applyTo(WindowRequest.DEFAULT_SETTINGS);
      return Desktop.run(
          new WindowRequest(
              invocation.launch(),
              settings,
              invocation.commands(),
              invocation.log(),
              null,
              invocation.record(),
              null));
    } catch (NoDisplayException e) {
      if (invocation.launch() == null) {
        throw new UsageException(
            "There is no display (" + e.getMessage() + "), and the terminal needs a PROGRAM.");
      }
      Main.reportProblem("no display (" + e.getMessage() + "), so the terminal is used.");
      return terminal(invocation);
    }
  }

  private static int adapter(List<String> arguments) {
    Invocation.parse(arguments);
    if (!String.join("\0", arguments).matches("(--trace-link[=\0][^\0]*)?")) {
      throw new UsageException("'nacre dap' takes its options from the editor.");
    }
    return DebugAdapter.serveStandardStreams();
  }

  private static int terminal(Invocation invocation) {
    Launch launch = invocation.launch();
    if (launch == null) {
      throw new UsageException("Name a PROGRAM to debug, or give -e CODE.");
    }
    try (TerminalFrontEnd terminal =
        new TerminalFrontEnd(invocation.commands(), invocation.log())) {
      Settings settings = invocation.applyTo(TerminalFrontEnd.DEFAULT_SETTINGS);
      Launch program = launch.withStreams(terminal.programStreams());
      if (ProgramFile.STANDARD_INPUT.equals(program.program())
          && program.streams() != Launch.Streams.INHERITED) {
        throw new UsageException(
            "With the program on standard input, commands need a terminal or --commands FILE.");
      }
      return terminal.run(
          invocation.record() == null
              ? LaunchedSession.of(program, settings)
              : OutputRelay.recorded(program, settings, invocation.record()));
    }
  }
}
