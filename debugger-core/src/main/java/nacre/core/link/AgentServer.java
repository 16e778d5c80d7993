package nacre.core.link;

import java.io.Closeable;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.LockSupport;
import nacre.core.system.FaultLog;
import nacre.core.system.Threads;
import nacre.protocol.wire.Secret;

/**
 * Takes connections, and hands on those that prove to be agents. One that does not holds up no
 * other.
 */
public final class AgentServer implements AutoCloseable {
  private static final int PROOF_TIMEOUT_MILLIS = 10_000;
  private static final int MOST_UNPROVEN = 256;

  private static final Duration RETRY = Duration.ofMillis(200);

  private final ServerSocket server;
  private final Secret secret;
  private final AgentLink.Listener listener;
  private final Set<Socket> sockets = ConcurrentHashMap.newKeySet();
  private final Set<Socket> unproven = new LinkedHashSet<>();

  public AgentServer(InetSocketAddress address, Secret secret, AgentLink.Listener listener)
      throws IOException {
    this(new ServerSocket(), address, secret, listener);
  }

  AgentServer(
      ServerSocket server, InetSocketAddress address, Secret secret, AgentLink.Listener listener)
      throws IOException {
    this.server = server;
    this.secret = secret;
    this.listener = listener;
    server.bind(address, MOST_UNPROVEN);
    Threads.start("accept", this::accept);
  }

  public int port() {
    return server.getLocalPort();
  }

  /** Stops listening, and ends every link. */
  @Override
  public void close() {
    closeQuietly(server);
    List.copyOf(sockets).forEach(AgentServer::closeQuietly);
  }

  static void closeQuietly(Closeable closeable) {
    try {
      closeable.close();
    } catch (IOException e) {
      // It is of no more use either way.
    }
  }

  /** A failure, as when Nacre has run out of descriptors, may pass. A run of them is told once. */
  private void accept() {
    boolean isFailing = false;
    while (!server.isClosed()) {
      try {
        Socket socket = server.accept();
        isFailing = false;
        sockets.add(socket);
        admit(socket);
        Threads.start("link", () -> serve(socket));
      } catch (IOException e) {
        if (!server.isClosed()) {
          if (!isFailing) {
            listener.problem(
                "Nacre could not take a connection from perl ("
                    + e.getMessage()
                    + "), and keeps trying. "
                    + FaultLog.write(e));
          }
          isFailing = true;
          LockSupport.parkNanos(RETRY.toNanos());
        }
      }
    }
    close();
  }

  /** An agent answers at once, so in a crowd the one that has been silent longest makes way. */
  private synchronized void admit(Socket socket) {
    if (unproven.size() >= MOST_UNPROVEN) {
      Socket oldest = unproven.iterator().next();
      unproven.remove(oldest);
      closeQuietly(oldest);
    }
    unproven.add(socket);
  }

  private synchronized void settle(Socket socket) {
    unproven.remove(socket);
  }

  private void serve(Socket socket) {
    try (socket) {
      socket.setTcpNoDelay(true);
      socket.setSoTimeout(PROOF_TIMEOUT_MILLIS);
      secret.challenge(socket.getInputStream(), socket.getOutputStream());
      socket.setSoTimeout(0);
      settle(socket);
      new AgentLink(socket).read(listener);
    } catch (IOException notAnAgent) {
      settle(socket);
    } finally {
      sockets.remove(socket);
    }
  }
}
