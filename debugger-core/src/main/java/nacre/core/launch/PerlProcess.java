package nacre.core.launch;

import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;
import nacre.core.system.Threads;
import nacre.protocol.data.DebugException;

/** A perl that Nacre has started, with its streams. */
public final class PerlProcess {
  /** How long a child that has inherited the program's pipes can keep its end from being told. */
  private static final Duration LAST_OUTPUT = Duration.ofSeconds(2);

  // Devel/Nacre.pm exits with these.
  private static final int TOO_OLD = 97;
  private static final int NOT_LOADED = 98;

  private final Launch launch;
  private final Process process;
  private final CompletableFuture<Integer> exit = new CompletableFuture<>();
  private final StandardInput input;
  private volatile String loadError = "";

  /**
   * @param output takes captured text, and whether it went to standard error
   */
  public PerlProcess(
      Launch launch, AgentFiles agent, int port, BiConsumer<String, Boolean> output) {
    this(launch, PerlCommand.of(launch, agent, port), agent, output);
  }

  private PerlProcess(
      Launch launch, ProcessBuilder builder, AgentFiles agent, BiConsumer<String, Boolean> output) {
    this.launch = launch;
    boolean captured = launch.streams() == Launch.Streams.CAPTURED;
    boolean relayed =
        launch.streams() == Launch.Streams.RELAYED
            || launch.streams() == Launch.Streams.RELAYED_OUTPUT;
    if (!captured && !relayed) {
      builder.redirectOutput(Redirect.INHERIT).redirectError(Redirect.INHERIT);
    }
    if (launch.streams() == Launch.Streams.INHERITED
        || launch.streams() == Launch.Streams.RELAYED) {
      builder.redirectInput(Redirect.INHERIT);
    }
    ProgramFile.input(launch).ifPresent(text -> builder.redirectInput(text.toFile()));
    try {
      process = launch.starter().start(builder);
    } catch (IOException e) {
      throw new DebugException(
          DebugException.Code.LAUNCH,
          "Cannot run '"
              + launch.perl()
              + "'. Install perl 5.26 or later, or name one with --perl.",
          e);
    }
    input = new StandardInput(process.getOutputStream());
    if (!captured) {
      input.close();
    }
    List<OutputPump> pumps =
        captured || relayed
            ? List.of(
                new OutputPump(
                    process.getInputStream(), relayed, text -> output.accept(text, false)),
                new OutputPump(
                    process.getErrorStream(), relayed, text -> output.accept(text, true)))
            : List.of();
    Threads.start("exit", () -> awaitExit(pumps, agent));
  }

  /**
   * Starts the launch's program as a command, whose perls will load the agent.
   *
   * @param ownSession whether it is to be out of reach of the terminal's signals
   */
  public static PerlProcess ofCommand(
      Launch launch,
      AgentFiles agent,
      int port,
      boolean ownSession,
      BiConsumer<String, Boolean> output)
      throws IOException {
    return new PerlProcess(
        launch, ExternalCommand.of(launch, agent, port, ownSession), agent, output);
  }

  public ProcessHandle handle() {
    return process.toHandle();
  }

  /** Its exit status, once it has ended and its output has been passed on. */
  public CompletableFuture<Integer> exit() {
    return exit;
  }

  /** Why a process that ended with this status never reached Nacre. */
  public DebugException refusal(int status) {
    String perl = "'" + launch.perl() + "' ";
    return PerlCommand.failure(
        switch (status) {
          case TOO_OLD -> perl + "is too old. Name a perl of 5.26 or later with --perl.";
          case NOT_LOADED -> perl + loadError;
          default -> perl + "ended with status " + status + " before it could be debugged.";
        });
  }

  public StandardInput input() {
    return input;
  }

  private void awaitExit(List<OutputPump> pumps, AgentFiles agent) {
    int status = process.onExit().join().exitValue();
    pumps.forEach(pump -> Threads.await(pump.finished, LAST_OUTPUT));
    loadError = agent.loadError().orElse("could not load the agent.");
    exit.complete(status);
  }
}
