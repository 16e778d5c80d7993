package nacre.core.link;

import java.io.Closeable;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import nacre.core.system.Threads;
import nacre.protocol.wire.Secret;

/** Takes connections, and hands on those that prove to be agents. A stranger holds up nobody. */
public final class AgentServer implements AutoCloseable {
  private static final int PATIENCE_MILLIS = 10_000;
  private static final int MOST_UNPROVEN = 256;

  private final ServerSocket server = new ServerSocket();
  private final Secret secret;
  private final AgentLink.Listener listener;
  private final Set<Socket> sockets = ConcurrentHashMap.newKeySet();
  private final Set<Socket> unproven = new LinkedHashSet<>();

  public AgentServer(InetSocketAddress address, Secret secret, AgentLink.Listener listener)
      throws IOException {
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

  private void accept() {
    try {
      while (true) {
        Socket socket = server.accept();
        sockets.add(socket);
        admit(socket);
        Threads.start("link", () -> serve(socket));
      }
    } catch (IOException closed) {
      close();
    }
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
      socket.setSoTimeout(PATIENCE_MILLIS);
      secret.challenge(socket.getInputStream(), socket.getOutputStream());
      socket.setSoTimeout(0);
      settle(socket);
      new AgentLink(socket).read(listener);
    } catch (IOException stranger) {
      settle(socket);
    } finally {
      sockets.remove(socket);
    }
  }
}
