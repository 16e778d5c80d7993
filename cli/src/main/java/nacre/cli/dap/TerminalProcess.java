package nacre.cli.dap;

import static nacre.core.command.CommandContext.mistake;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import nacre.core.launch.Programs;
import nacre.core.system.Threads;
import nacre.protocol.wire.Secret;
import org.eclipse.lsp4j.debug.RunInTerminalRequestArguments;
import org.eclipse.lsp4j.debug.RunInTerminalRequestArgumentsKind;

/**
 * A perl that runs in the editor's terminal. The editor tells nobody how such a process ends, so it
 * is asked to run {@code terminal.pl}, which starts the program and reports its id and its status.
 */
final class TerminalProcess extends Process {
  private static final Duration TIMEOUT = Duration.ofSeconds(60);
  private static final int GREETING_MILLIS = 5000;
  private static final int LONGEST_LINE = 100;

  /** The status of a program whose terminal was closed on it: that of SIGHUP. */
  private static final int HUNG_UP = 129;

  private final CompletableFuture<Integer> status = new CompletableFuture<>();
  private final ProcessHandle handle;

  private TerminalProcess(Socket link, ProcessHandle handle) {
    this.handle = handle;
    Threads.start("terminal", () -> follow(link));
  }

  static Process start(
      ProcessBuilder command, Connection client, RunInTerminalRequestArgumentsKind kind)
      throws IOException {
    Path folder = Files.createTempDirectory("nacre").toAbsolutePath();
    Path script = folder.resolve("terminal.pl");
    try (ServerSocket server =
            new ServerSocket(0, 0, InetAddress.getByAddress(new byte[] {127, 0, 0, 1}));
        InputStream code = TerminalProcess.class.getResourceAsStream("terminal.pl")) {
      String token = new Secret().text();
      Files.copy(code, script);
      Files.write(
          script,
          orders(command, server.getLocalPort(), token).getBytes(Programs.ENCODING),
          StandardOpenOption.APPEND);
      RunInTerminalRequestArguments request = new RunInTerminalRequestArguments();
      request.setKind(kind);
      request.setTitle("Nacre");
      request.setCwd(command.directory().getPath());
      String perl = command.command().get(0);
      perl = Programs.find(perl, command.directory().toPath()).map(Path::toString).orElse(perl);
      request.setArgs(new String[] {perl, script.toString()});
      Threads.await(client.ask("runInTerminal", request), TIMEOUT);
      return accept(server, token);
    } finally {
      Files.deleteIfExists(script);
      Files.deleteIfExists(folder);
    }
  }

  /** What follows {@code __DATA__}: port, token, folder, changes to the environment, arguments. */
  private static String orders(ProcessBuilder command, int port, String token) {
    List<String> words = new ArrayList<>(List.of("" + port, token, command.directory().getPath()));
    Map<String, String> own = Programs.command(List.of()).environment();
    command
        .environment()
        .forEach(
            (name, value) -> {
              if (!value.equals(own.remove(name))) {
                words.add(name + "=" + value);
              }
            });
    words.addAll(own.keySet());
    words.add("");
    words.addAll(command.command().subList(1, command.command().size()));
    return String.join("\0", words);
  }

  private static Process accept(ServerSocket server, String token) throws IOException {
    long deadline = System.nanoTime() + TIMEOUT.toNanos();
    while (System.nanoTime() < deadline) {
      server.setSoTimeout((int) Math.max(1, (deadline - System.nanoTime()) / 1_000_000));
      Socket link;
      try {
        link = server.accept();
      } catch (SocketTimeoutException late) {
        break;
      }
      Optional<ProcessHandle> program = greeting(link, token);
      if (program.isPresent()) {
        // The program waits for this, so that it cannot end before it has been found.
        link.getOutputStream().write('\n');
        return new TerminalProcess(link, program.get());
      }
      link.close();
    }
    throw mistake("The editor's terminal did not start the program.");
  }

  private static Optional<ProcessHandle> greeting(Socket link, String token) {
    try {
      link.setSoTimeout(GREETING_MILLIS);
      return line(link).equals(token)
          ? ProcessHandle.of(Long.parseLong(line(link)))
          : Optional.empty();
    } catch (IOException | NumberFormatException stranger) {
      return Optional.empty();
    }
  }

  private static String line(Socket link) throws IOException {
    StringBuilder line = new StringBuilder();
    InputStream in = link.getInputStream();
    for (int c = in.read(); c >= 0 && c != '\n' && line.length() < LONGEST_LINE; c = in.read()) {
      line.append((char) c);
    }
    return line.toString();
  }

  private void follow(Socket link) {
    try (link) {
      link.setSoTimeout(0);
      status.complete(Integer.parseInt(line(link)));
    } catch (IOException | NumberFormatException closed) {
      handle.destroyForcibly();
      status.complete(HUNG_UP);
    }
  }

  @Override
  public ProcessHandle toHandle() {
    return handle;
  }

  @Override
  public int waitFor() {
    return Threads.await(status);
  }

  @Override
  public int exitValue() {
    if (!status.isDone()) {
      throw new IllegalThreadStateException();
    }
    return status.join();
  }

  @Override
  public void destroy() {
    handle.destroy();
  }

  @Override
  public OutputStream getOutputStream() {
    return OutputStream.nullOutputStream();
  }

  @Override
  public InputStream getInputStream() {
    return InputStream.nullInputStream();
  }

  @Override
  public InputStream getErrorStream() {
    return InputStream.nullInputStream();
  }
}
