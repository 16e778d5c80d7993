package nacre.cli;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.stream.Stream;
import nacre.cli.terminal.TerminalFrontEnd;
import nacre.core.attach.RunningProcess;
import nacre.core.launch.AgentFiles;
import nacre.core.live.ProcessSession;
import nacre.gui.Desktop;
import nacre.gui.NoDisplayException;
import nacre.gui.WindowRequest;
import nacre.protocol.data.DebugException;

/** The subcommands {@code agent} and {@code attach}. */
final class AttachCommands {
  private AttachCommands() {}

  /** Where the words do not fit and a file has the subcommand's name, that file is the program. */
  private static boolean isProgram(String name) {
    return Files.isRegularFile(Path.of(name));
  }

  private static int debugProgram(String name, List<String> arguments) {
    return Subcommand.GUI.run(Stream.concat(Stream.of(name), arguments.stream()).toList());
  }

  static int agent(List<String> arguments) {
    if (arguments.size() != 1 || arguments.get(0).startsWith("-") || arguments.get(0).isEmpty()) {
      if (isProgram("agent")) {
        return debugProgram("agent", arguments);
      } else if (arguments.contains("--help") || arguments.contains("-h")) {
        throw HelpRequested.help();
      }
      throw new UsageException("Name the one folder to write the agent to: nacre agent DIR.");
    }
    Path folder = OptionParser.path(arguments.get(0)).toAbsolutePath().normalize();
    AgentFiles.install(folder);
    String include = "-I" + folder;
    String perl =
        "  perl "
            + (include.matches("[\\w./:+-]+")
                ? include
                : "'" + include.replace("'", "'\\''") + "'");
    System.out.print(
        String.join(
            "\n",
            "The agent is in " + folder + ".",
            "",
            "To lie dormant until 'nacre attach PID':",
            perl + " -MDevel::Nacre::Standby PROGRAM",
            "To write a snapshot into FOLDER on an uncaught die as well:",
            perl + " -MDevel::Nacre::Standby=crash,FOLDER PROGRAM",
            "To allow steps and breakpoints too, at the speed of perl -d:",
            perl + " -d:Nacre::Standby PROGRAM",
            ""));
    return 0;
  }

  static int attach(List<String> arguments) {
    Deque<String> words = new ArrayDeque<>(arguments);
    List<String> options = new ArrayList<>();
    List<String> others = new ArrayList<>();
    boolean inWindow = false;
    while (!words.isEmpty()) {
      String word = words.removeFirst();
      if (word.equals("--gui")) {
        inWindow = true;
      } else if (word.matches("(?s)--(commands|log|trace-link)") && !words.isEmpty()) {
        options.addAll(List.of(word, words.removeFirst()));
      } else {
        (word.matches("(?s)--(commands|log|trace-link)(=.*)?|--help|-h") ? options : others)
            .add(word);
      }
    }
    boolean fits = others.size() == 1 && others.get(0).matches("\\d+");
    if (!fits && isProgram("attach")) {
      return debugProgram("attach", arguments);
    }
    Invocation common = Invocation.parse(options);
    return attach(processId(others), inWindow, common);
  }

  private static long processId(List<String> words) {
    for (String word : words) {
      if (word.startsWith("-")) {
        throw new UsageException("'nacre attach' has no option " + word + ".");
      }
    }
    if (words.size() != 1) {
      throw new UsageException("Name one process: nacre attach PID.");
    }
    try {
      return RunningProcess.parseId(words.get(0));
    } catch (DebugException e) {
      throw new UsageException(e.getMessage());
    }
  }

  private static int attach(long pid, boolean inWindow, Invocation common) {
    if (inWindow) {
      try {
        return Desktop.run(WindowRequest.attaching(pid, common.commands(), common.log()));
      } catch (NoDisplayException e) {
        Main.reportProblem("no display (" + e.getMessage() + "), so the terminal is used.");
      }
    }
    try (TerminalFrontEnd terminal = new TerminalFrontEnd(common.commands(), common.log())) {
      return terminal.run(new ProcessSession(pid, TerminalFrontEnd.DEFAULT_SETTINGS));
    }
  }
}
