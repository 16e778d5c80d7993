package nacre.tests.reach;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.Socket;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import nacre.core.system.Threads;
import nacre.protocol.data.Motion;
import nacre.tests.Debuggee;
import nacre.tests.Product;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Real web servers under {@code nacre run}. */
class RunServersTest {
  private static final String PSGI =
      """
      my $greeting = 'Hello';
      sub {
          my $name = $_[0]{QUERY_STRING};
          return [ 200, [], ["$greeting, $name"] ];
      };
      """;

  @RegisterExtension final Debuggee debug = new Debuggee();
  private int port;

  @BeforeEach
  void choosePort() throws IOException {
    port = Listener.freePort();
    debug.file("app.psgi", PSGI);
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void plackupIsPausedInAcceptAndServesOn() throws Exception {
    Product.needs("plackup", "command -v plackup");
    RunPrompt.run(debug, "plackup", "--listen", "127.0.0.1:" + port).contains("app.psgi:1");
    debug.selection().resume(Motion.CONTINUE);
    assertThat(get("Ada").get()).isEqualTo("Hello, Ada");
    Listener.until(() -> debug.session().targets().get(0).blocked().get().isPresent());
    debug.selection().pause();
    assertThat(debug.stop().location().sub()).endsWith("::accept");
    debug.type("b app.psgi:4");
    CompletableFuture<String> answer = get("Grace");
    debug.type("c").contains("app.psgi:4");
    debug.type("$name = 'Alan'");
    debug.selection().resume(Motion.CONTINUE);
    assertThat(answer.get()).isEqualTo("Hello, Alan");
  }

  @Test
  void quittingStarmanAtARequestLeavesNoWorker() throws Exception {
    Product.needs("starman", "command -v starman");
    RunPrompt.run(debug, "starman", "--workers", "2", "--listen", "127.0.0.1:" + port, "app.psgi")
        .contains("app.psgi:1");
    debug.type("b 4");
    Listener.until(() -> debug.session().targets().size() == 3);
    List<ProcessHandle> all =
        debug.session().targets().stream()
            .map(target -> ProcessHandle.of(target.interpreter().pid()).orElseThrow())
            .toList();
    CompletableFuture<String> answer = get("Ada");
    debug.type("c").contains("app.psgi:4");
    debug.type("q");
    assertThat(all).allMatch(process -> process.info().command().isEmpty());
    assertThat(answer.get()).isEmpty();
    assertThatThrownBy(() -> new Socket("127.0.0.1", port).close()).hasMessageContaining("refused");
  }

  @Test
  void aBreakpointHoldsAcrossTheRestartOfMorbo() throws Exception {
    Product.needs("morbo", "command -v morbo");
    String app =
        "use Mojolicious::Lite;\nget '/' => sub {\n  my $text = '%s';\n  shift->render(text => $text);\n};\napp->start;\n";
    debug.file("app.pl", app.formatted("old"));
    RunPrompt.run(debug, "morbo", "-l", "http://127.0.0.1:" + port, "app.pl").contains("app.pl:");
    debug.type("b 4");
    debug.selection().resume(Motion.CONTINUE);
    // A worker that is not serving yet would miss morbo's signal.
    CompletableFuture<String> first = get("");
    debug.stop();
    debug.selection().resume(Motion.CONTINUE);
    assertThat(first.get()).isEqualTo("old");
    debug.file("app.pl", app.formatted("changed"));
    Listener.until(() -> debug.session().targets().stream().anyMatch(target -> target.id() == 3));
    CompletableFuture<String> answer = get("");
    assertThat(debug.stop().location().line()).isEqualTo(4);
    debug.type("l 3").contains("changed");
    debug.selection().resume(Motion.CONTINUE);
    assertThat(answer.get()).isEqualTo("changed");
  }

  /** The body of the answer, from a server that may not be listening yet. */
  private CompletableFuture<String> get(String query) {
    return CompletableFuture.supplyAsync(
        () ->
            Listener.eventually()
                .ignoreExceptions()
                .until(
                    () -> {
                      try (Socket socket = new Socket("127.0.0.1", port)) {
                        socket
                            .getOutputStream()
                            .write(("GET /?" + query + " HTTP/1.0\r\n\r\n").getBytes(UTF_8));
                        return new String(socket.getInputStream().readAllBytes(), UTF_8)
                            .replaceFirst("(?s).*?\r\n\r\n", "");
                      }
                    },
                    Objects::nonNull),
        task -> Threads.start("request", task));
  }
}
