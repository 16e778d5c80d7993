package nacre.core.launch;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static nacre.core.launch.PerlCommand.failure;

import java.io.IOException;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Objects;
import nacre.core.files.AtomicFile;
import nacre.core.files.FileProblem;
import nacre.core.link.AgentLink;
import nacre.core.link.AgentServer;
import nacre.core.system.UserFolders;
import nacre.protocol.data.DebugException;
import nacre.protocol.wire.Secret;
import org.jspecify.annotations.Nullable;

/**
 * The way in for perls that someone else starts: a port, and a folder with the agent and the
 * secret. The agent stays afterwards, so that a program that still has the settings runs.
 */
public final class AttachListener implements AutoCloseable {
  private static final int USUAL_PORT = 7427;

  private final AgentServer server;
  private final AttachInstructions attachInstructions;
  private final @Nullable Path freshSecret;

  public AttachListener(ListenConfig listening, AgentLink.Listener listener) {
    InetAddress address = resolve(listening.host());
    Path chosen = listening.agent();
    Path folder =
        Objects.requireNonNullElseGet(chosen, () -> UserFolders.config().resolve("agent"))
            .toAbsolutePath()
            .normalize();
    AgentFiles.install(folder);
    Secret secret = chosen == null ? new Secret() : lasting(folder.resolve("secret"));
    server = open(address, listening.port(), secret, listener);
    freshSecret = chosen == null ? folder.resolve("secret-" + server.port()) : null;
    try {
      if (freshSecret != null) {
        write(freshSecret, secret);
        freshSecret.toFile().deleteOnExit();
      }
    } catch (DebugException e) {
      server.close();
      throw e;
    }
    attachInstructions =
        new AttachInstructions(
            address.getHostAddress(), server.port(), folder, listening.waits(), chosen != null);
  }

  public AttachInstructions attachInstructions() {
    return attachInstructions;
  }

  /** Ends every link. The programs run on. */
  @Override
  public void close() {
    if (freshSecret != null) {
      freshSecret.toFile().delete();
    }
    server.close();
  }

  private static InetAddress resolve(String host) {
    String unusable = "'" + host + "' is not an IPv4 address, nor the name of one.";
    try {
      return Arrays.stream(InetAddress.getAllByName(host))
          .filter(Inet4Address.class::isInstance)
          .findFirst()
          .orElseThrow(() -> failure(unusable));
    } catch (UnknownHostException e) {
      throw failure(unusable);
    }
  }

  private static AgentServer open(
      InetAddress address, @Nullable Integer port, Secret secret, AgentLink.Listener listener) {
    try {
      int tried = Objects.requireNonNullElse(port, USUAL_PORT);
      return new AgentServer(new InetSocketAddress(address, tried), secret, listener);
    } catch (IOException | IllegalArgumentException e) {
      if (port == null) {
        return open(address, 0, secret, listener);
      }
      String where = address.getHostAddress() + (port == 0 ? "" : ":" + port);
      throw failure("Cannot listen on " + where + ": " + e.getMessage() + ".");
    }
  }

  private static Secret lasting(Path file) {
    if (!Files.exists(file)) {
      Secret secret = new Secret();
      write(file, secret);
      return secret;
    }
    try {
      return Secret.parse(Files.readString(file, ISO_8859_1))
          .orElseThrow(() -> failure(file + " is not a secret of Nacre's. Move it away."));
    } catch (IOException e) {
      throw failure("Cannot read " + file + ": " + FileProblem.of(e) + ".");
    }
  }

  private static void write(Path file, Secret secret) {
    try {
      AtomicFile.write(file, secret.text().getBytes(ISO_8859_1));
    } catch (IOException e) {
      throw failure("Cannot write " + file + ": " + FileProblem.of(e) + ".");
    }
  }
}
