package nacre.core.launch;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import nacre.core.value.PerlText;
import nacre.protocol.data.DebugException;

/** The command and environment that start a program with the agent inside. */
final class PerlCommand {
  /** A #! line, up to a switch that may follow others in a bundle. */
  private static final String BEFORE_SWITCH =
      "^(?:\u00ef\u00bb\u00bf)?[ \\t]*#!.*perl\\S*(?:[ \\t]+-\\S*)*?[ \\t]+-[wWXUsagnplTt0-7]*?";

  /** Perl refuses a -T on the #! line unless the command line has it too. */
  private static final Pattern TAINT = Pattern.compile(BEFORE_SWITCH + "([Tt])");

  /** The switches that put a loop around the program. */
  private static final Pattern LOOP = Pattern.compile(BEFORE_SWITCH + "[npaF]");

  private static final int FIRST_LINE = 1024;

  private PerlCommand() {}

  static ProcessBuilder of(Launch launch, AgentFiles agent, int port) {
    if (!Files.isDirectory(launch.directory())) {
      throw failure("There is no folder " + launch.directory() + " to run the program in.");
    }
    List<String> command = new ArrayList<>(List.of(launch.perl()));
    String program = launch.program();
    String beginning = program == null ? "" : beginning(launch.directory(), program);
    Matcher taint = TAINT.matcher(beginning);
    if (taint.find()) {
      command.add("-" + taint.group(1));
    }
    command.add("-d");
    command.addAll(launch.switches());
    command.add("--");
    if (program != null) {
      command.add(program);
    }
    command.addAll(launch.arguments());
    ProcessBuilder builder = Programs.command(command).directory(launch.directory().toFile());
    builder.environment().putAll(launch.environment());
    loadAgent(builder.environment(), agent, port, LOOP.matcher(beginning).find());
    return builder;
  }

  static DebugException failure(String message) {
    return new DebugException(DebugException.Code.LAUNCH, message);
  }

  /**
   * Perl compiles PERL5DB in place of its own debugger. The program finds it as it was before. The
   * agent knows its own files by forward slashes.
   *
   * @param isReadTwice perl starts again when the #! line asks for a loop
   */
  private static void loadAgent(
      Map<String, String> environment, AgentFiles agent, int port, boolean isReadTwice) {
    String before = environment.get("PERL5DB");
    String restore = before == null ? "delete $ENV{PERL5DB}" : "$ENV{PERL5DB} = " + bytes(before);
    environment.put(
        "PERL5DB",
        "BEGIN { "
            + (isReadTwice ? "$ENV{PERL5DB} = " + bytes("BEGIN { " + restore + " }") : restore)
            + "; require "
            + bytes(agent.module().toString().replace(File.separatorChar, '/'))
            + "; Devel::Nacre->import(launched => 1, port => "
            + port
            + ", secret => "
            + bytes(agent.secretFile().toString())
            + ") }");
  }

  static String bytes(String text) {
    return PerlText.literal(new String(text.getBytes(Programs.ENCODING), ISO_8859_1));
  }

  private static String beginning(Path directory, String program) {
    try {
      Path file = directory.resolve(program);
      if (!Files.exists(file)) {
        throw failure("There is no file " + program + ".");
      } else if (Files.isDirectory(file)) {
        throw failure(program + " is a folder, not a program.");
      } else if (!Files.isRegularFile(file)) {
        // What is read from a pipe would be lost to perl.
        return "";
      }
      try (InputStream in = Files.newInputStream(file)) {
        return new String(in.readNBytes(FIRST_LINE), ISO_8859_1);
      }
    } catch (IOException | InvalidPathException e) {
      throw failure("Cannot read " + program + ".");
    }
  }
}
