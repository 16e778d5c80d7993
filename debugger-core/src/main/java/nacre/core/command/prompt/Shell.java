package nacre.core.command.prompt;

import static java.nio.charset.StandardCharsets.UTF_8;
import static nacre.core.command.CommandContext.mistake;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.OptionalInt;
import java.util.concurrent.TimeUnit;
import nacre.core.command.CommandContext;
import nacre.core.files.FileProblem;
import nacre.core.launch.Programs;
import nacre.core.system.Windows;
import nacre.protocol.data.DebugException;

/** Runs shell commands for the user: on the terminal if there is one, else into the console. */
final class Shell {
  private static final int MOST_BYTES = 4 << 20;
  private static final int MOST_SECONDS = 60;

  private Shell() {}

  /** The user's own shell, running a command or, given none, reading the terminal. */
  static ProcessBuilder usersOwn(CommandContext context, String command) {
    String shell = System.getenv().getOrDefault("SHELL", "");
    if (Windows.IS_HOST && Programs.find(shell, Path.of("")).isEmpty()) {
      // With /s, cmd drops the outer quotes and reads all between them as if it had been typed.
      return unquoted(
          context,
          command.isEmpty() ? List.of("cmd") : List.of("cmd", "/s", "/c", '"' + command + '"'));
    }
    shell = shell.isEmpty() ? "sh" : shell;
    return inDirectory(context, command.isEmpty() ? List.of(shell) : List.of(shell, "-c", command));
  }

  static ProcessBuilder inDirectory(CommandContext context, List<String> words) {
    return Programs.quoted(unquoted(context, words));
  }

  private static ProcessBuilder unquoted(CommandContext context, List<String> words) {
    return Programs.command(words).directory(context.session().origin().directory().toFile());
  }

  /** Runs a program to its end, and returns its exit status. */
  static int run(CommandContext context, ProcessBuilder program) {
    try {
      OptionalInt status = context.frontEnd().runOnTerminal(program, null);
      return status.isPresent() ? status.getAsInt() : captured(context, program);
    } catch (IOException e) {
      throw mistake("Cannot run " + program.command().get(0) + ": " + FileProblem.of(e));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new DebugException(DebugException.Code.INTERRUPTED, "Interrupted.", e);
    }
  }

  // A file, because a pipe stays open for as long as anything that the command left running.
  private static int captured(CommandContext context, ProcessBuilder program)
      throws IOException, InterruptedException {
    Path output = Files.createTempFile("nacre-shell", null);
    try {
      Process process = program.redirectErrorStream(true).redirectOutput(output.toFile()).start();
      process.getOutputStream().close();
      for (int second = 1; !process.waitFor(1, TimeUnit.SECONDS); second++) {
        if (second >= MOST_SECONDS || Files.size(output) > MOST_BYTES) {
          process.descendants().forEach(ProcessHandle::destroyForcibly);
          process.destroyForcibly();
          context.note(
              "The command was ended: without a terminal it may run for a minute and write 4 MB.");
        }
      }
      try (InputStream in = Files.newInputStream(output)) {
        String text = new String(in.readNBytes(MOST_BYTES), UTF_8).replaceAll(".\\x08", "");
        if (!text.isEmpty()) {
          context.println(text.replaceFirst("\n\\z", ""));
        }
      }
      return process.exitValue();
    } finally {
      Files.deleteIfExists(output);
    }
  }
}
