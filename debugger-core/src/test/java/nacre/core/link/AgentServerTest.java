package nacre.core.link;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import nacre.protocol.message.Notice;
import nacre.protocol.wire.Secret;
import org.junit.jupiter.api.Test;

/** The server goes on listening until it is closed. */
class AgentServerTest implements AgentLink.Listener {
  private final List<String> problems = new CopyOnWriteArrayList<>();

  @Override
  public void notice(AgentLink link, Notice notice) {}

  @Override
  public void closed(AgentLink link) {}

  @Override
  public void problem(String message) {
    problems.add(message);
  }

  @Test
  void failuresToAcceptAreToldOnceAndOutlived() throws IOException {
    AtomicInteger failures = new AtomicInteger(2);
    ServerSocket failing =
        new ServerSocket() {
          @Override
          public Socket accept() throws IOException {
            if (failures.getAndDecrement() > 0) {
              throw new IOException("Too many open files");
            }
            return super.accept();
          }
        };
    InetAddress here = InetAddress.getLoopbackAddress();
    try (AgentServer server =
            new AgentServer(failing, new InetSocketAddress(here, 0), new Secret(), this);
        Socket agent = new Socket(here, server.port())) {
      agent.setSoTimeout(60_000);
      agent.getOutputStream().write("0".repeat(32).getBytes(UTF_8));
      assertThat(agent.getInputStream().readNBytes(96)).hasSize(96);
    }
    assertThat(problems).singleElement().asString().contains("Too many open files", "faults.log");
  }
}
