package nacre.core.launch;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.File;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import nacre.core.value.PerlText;
import nacre.protocol.data.DebugException;

/** The command and environment that start a program with the agent inside. */
final class PerlCommand {

  /** The switches that put a loop around the program. */
  private static final String LOOP = "npaF";

  private PerlCommand() {}

  static ProcessBuilder of(Launch launch, AgentFiles agent, int port) {
    if (!Files.isDirectory(launch.directory())) {
      throw failure("There is no folder " + launch.directory() + " to run the program in.");
    }
    List<String> command = new ArrayList<>(List.of(launch.perl()));
    String program = launch.program();
    List<String> shebang = ProgramFile.shebangSwitches(launch);
    // Perl refuses these on the #! line unless the command line has them too.
    for (String letters : List.of("Tt", "C")) {
      if (!PerlSwitches.has(launch.switches(), letters)) {
        shebang.stream()
            .filter(single -> PerlSwitches.has(List.of(single), letters))
            .forEach(command::add);
      }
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
    boolean isReadTwice =
        PerlSwitches.has(shebang, LOOP) && !PerlSwitches.has(launch.switches(), LOOP + "x");
    loadAgent(builder.environment(), agent, port, isReadTwice);
    return builder;
  }

  static DebugException failure(String message) {
    return new DebugException(DebugException.Code.LAUNCH, message);
  }

  /**
   * Perl compiles PERL5DB in place of its own debugger. The program finds it as it was before. The
   * agent knows its own files by forward slashes.
   *
   * @param isReadTwice perl starts again when the #! line asks for a loop that it has not begun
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
}
