package nacre.cli.dap;

import static nacre.core.command.CommandContext.mistake;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import nacre.core.launch.Distribution;
import nacre.core.launch.ExternalCommand;
import nacre.core.launch.Launch;
import nacre.core.launch.Programs;
import nacre.core.live.CommandSession;
import nacre.core.live.LaunchedSession;
import nacre.core.recording.Recording;
import nacre.core.session.Session;
import nacre.core.snapshot.Snapshot;
import nacre.core.snapshot.SnapshotSession;
import nacre.protocol.data.Setting;
import nacre.protocol.data.Settings;
import org.eclipse.lsp4j.debug.RunInTerminalRequestArgumentsKind;

/** Makes a session of a launch request, and refuses at once what cannot start. */
final class LaunchRequest {
  private LaunchRequest() {}

  static Session session(Configuration given, Client client) {
    return given
        .text("snapshot")
        .map(file -> snapshot(file, given, client))
        .orElseGet(() -> program(given, client));
  }

  private static Session snapshot(String file, Configuration given, Client client) {
    if (given.flag("noDebug", false)) {
      throw mistake("A snapshot cannot be run. Start it with debugging.");
    }
    Path folder = client.pathIn(given.text("cwd").orElse(""));
    return new SnapshotSession(
        Snapshot.read(folder.resolve(client.pathIn(file))), given.settings());
  }

  private static Session program(Configuration given, Client client) {
    List<String> words = new ArrayList<>(given.list("command"));
    boolean isCommand = !words.isEmpty();
    if (isCommand && given.text("program").isPresent()) {
      throw mistake("In the debug configuration, give either 'program' or 'command'.");
    }
    String program =
        isCommand
            ? words.remove(0)
            : given
                .text("program")
                .orElseThrow(() -> Configuration.wrong("program", "a Perl file"));
    words.addAll(given.list("args"));
    Path directory = client.pathIn(given.text("cwd").orElse("")).toAbsolutePath();
    String perl = given.text("perl").orElse("perl");
    if (!Files.isDirectory(directory)) {
      throw mistake("There is no folder " + directory + " to run the program in.");
    } else if (!isCommand && !Files.isRegularFile(directory.resolve(client.pathIn(program)))) {
      throw mistake("There is no file " + program + ".");
    } else if (Programs.find(perl, directory).isEmpty()) {
      throw mistake(
          "Cannot find '" + perl + "'. Install perl 5.26 or later, or name one in 'perl'.");
    }
    Map<String, String> added = new HashMap<>();
    Set<String> removed = new HashSet<>();
    given
        .table("env")
        .forEach(
            (name, value) -> {
              if (name.isEmpty() || name.contains("=") || name.indexOf(0) >= 0) {
                throw Configuration.wrong("env", "an object whose keys are names of variables");
              }
              value.ifPresentOrElse(text -> added.put(name, text), () -> removed.add(name));
            });
    // The agent comes in through this one.
    removed.remove("PERL5DB");

    Optional<RunInTerminalRequestArgumentsKind> terminal = terminal(given, client);
    Launch.Starter starter =
        command -> {
          command.environment().keySet().removeAll(removed);
          return terminal.isPresent()
              ? TerminalProcess.start(command, client.connection, terminal.get())
              : withoutInput(command);
        };
    Launch launch =
        new Launch(
            perl,
            switches(given),
            isCommand ? program : client.pathIn(program).toString(),
            words,
            directory,
            added,
            Launch.Streams.CAPTURED,
            starter);

    return session(launch, isCommand, terminal.isPresent(), given, client);
  }

  private static Session session(
      Launch launch, boolean isCommand, boolean inTerminal, Configuration given, Client client) {
    Path directory = launch.directory();
    Settings settings = given.settings().with(Setting.UNBUFFERED, !inTerminal);
    Optional<Path> file = given.text("recordTo").map(client::pathIn).map(directory::resolve);
    boolean records = given.flag("record", file.isPresent()) && !given.flag("noDebug", false);
    if (isCommand && records) {
      throw mistake("A command cannot be recorded. Name one Perl file in 'program'.");
    } else if (isCommand) {
      ExternalCommand.check(launch);
      return inTerminal
          ? CommandSession.inOwnTerminal(launch, settings)
          : new CommandSession(launch, settings);
    }
    launch =
        Distribution.withLibrary(
            launch, directory.resolve(String.valueOf(launch.program())).normalize());
    if (!records) {
      return LaunchedSession.of(launch, settings);
    } else if (inTerminal) {
      // A recording puts marks in the output, which Nacre has to take out again.
      throw mistake("A run in a terminal cannot be recorded. Set 'console' to internalConsole.");
    }
    return LaunchedSession.recorded(
        launch, settings.with(Setting.RECORD, Recording.STATEMENTS), file.orElse(null));
  }

  private static List<String> switches(Configuration given) {
    List<String> switches = new ArrayList<>();
    given.list("includeDirs").stream()
        .filter(s -> !s.isEmpty())
        .forEach(s -> switches.add("-I" + s));
    switches.addAll(given.list("perlArgs"));
    return switches;
  }

  private static Process withoutInput(ProcessBuilder command) throws IOException {
    Process process = Launch.Starter.CHILD.start(command);
    process.getOutputStream().close();
    return process;
  }

  private static Optional<RunInTerminalRequestArgumentsKind> terminal(
      Configuration given, Client client) {
    Optional<RunInTerminalRequestArgumentsKind> kind =
        switch (given.text("console").orElse("internalConsole")) {
          case "internalConsole" -> Optional.empty();
          case "integratedTerminal" -> Optional.of(RunInTerminalRequestArgumentsKind.INTEGRATED);
          case "externalTerminal" -> Optional.of(RunInTerminalRequestArgumentsKind.EXTERNAL);
          default ->
              throw Configuration.wrong(
                  "console", "internalConsole, integratedTerminal or externalTerminal");
        };
    if (kind.isPresent() && !client.hasTerminal()) {
      throw mistake("This editor offers no terminal. Set 'console' to internalConsole.");
    }
    return kind;
  }
}
