package nacre.core.live;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;
import java.util.function.BooleanSupplier;
import nacre.core.launch.AgentFiles;
import nacre.core.launch.Launch;
import nacre.core.launch.PerlProcess;
import nacre.core.link.AgentLink;
import nacre.core.link.AgentServer;
import nacre.core.system.Threads;
import nacre.protocol.data.DebugException;
import nacre.protocol.wire.Codec;
import nacre.protocol.wire.Secret;

/** One run of a program that Nacre starts: its process, and all that has to go when it does. */
final class Run {
  private static final Duration TO_CONNECT = Duration.ofSeconds(30);

  /** Somewhat more than the agent gives END blocks and destructors. */
  private static final Duration TO_QUIT = Duration.ofSeconds(3);

  final PerlProcess process;

  private final AgentServer server;
  private final AgentFiles agent;
  private final Thread atShutdown = new Thread(this::kill);

  /** Starts the process, once there is an agent and a port for it. */
  interface Starter {
    PerlProcess start(AgentFiles agent, int port) throws IOException;
  }

  Run(Launch launch, AgentLink.Listener listener, BiConsumer<String, Boolean> output) {
    this(listener, (agent, port) -> new PerlProcess(launch, agent, port, output));
  }

  Run(AgentLink.Listener listener, Starter starter) {
    Secret secret = new Secret();
    List<Runnable> undo = new ArrayList<>();
    try {
      agent = new AgentFiles(secret);
      undo.add(agent::close);
      InetAddress loopback = InetAddress.getByAddress(new byte[] {127, 0, 0, 1});
      server = new AgentServer(new InetSocketAddress(loopback, 0), secret, listener);
      undo.add(server::close);
      process = starter.start(agent, server.port());
      undo.clear();
      Threads.start("codec", Codec::prepare);
    } catch (IOException e) {
      throw new DebugException(
          DebugException.Code.LAUNCH, "Cannot prepare to debug: " + e.getMessage() + ".", e);
    } finally {
      undo.forEach(Runnable::run);
    }
    Runtime.getRuntime().addShutdownHook(atShutdown);
  }

  /** Waits for the agent, which by then has read all its files. It fails if none comes. */
  void awaitAgent(CompletableFuture<?> greeted) {
    Optional<Object> first =
        Threads.await(CompletableFuture.anyOf(greeted, process.exit()), TO_CONNECT);
    agent.close();
    if (!greeted.isDone()) {
      throw first.isPresent()
          ? process.refusal(process.exit().join())
          : new DebugException(
              DebugException.Code.LAUNCH, "No answer came from perl. Check what --perl names.");
    }
  }

  /**
   * Ends the process and those that it started.
   *
   * @param ask asks it to go, and says whether anyone could be asked
   * @param spareChildren whether the process goes alone
   */
  void end(BooleanSupplier ask, boolean spareChildren) {
    List<ProcessHandle> children =
        spareChildren ? List.of() : process.handle().descendants().toList();
    if (ask.getAsBoolean()) {
      Threads.await(process.handle().onExit(), TO_QUIT);
    }
    kill();
    children.forEach(ProcessHandle::destroyForcibly);
    Threads.await(process.handle().onExit(), TO_QUIT);
    try {
      Runtime.getRuntime().removeShutdownHook(atShutdown);
    } catch (IllegalStateException shuttingDown) {
      // The hook is running, and does no harm.
    }
  }

  /** Ends every link. A perl that starts from now on finds nobody listening. */
  void stopListening() {
    server.close();
  }

  private void kill() {
    List<ProcessHandle> children = process.handle().descendants().toList();
    process.handle().destroyForcibly();
    children.forEach(ProcessHandle::destroyForcibly);
    server.close();
    agent.close();
  }
}
