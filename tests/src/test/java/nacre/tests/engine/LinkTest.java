package nacre.tests.engine;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.SocketException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import nacre.core.launch.AgentFiles;
import nacre.core.link.AgentLink;
import nacre.core.link.AgentServer;
import nacre.core.value.PerlText;
import nacre.protocol.data.Value;
import nacre.protocol.message.Inspect.Evaluate;
import nacre.protocol.message.Notice;
import nacre.protocol.wire.Secret;
import nacre.tests.Debuggee;
import nacre.tests.EveryPerl;
import org.junit.jupiter.api.Test;

/** The link is open only to the agent, and carries any text unharmed. */
class LinkTest {
  private static final InetAddress HERE = InetAddress.getLoopbackAddress();

  private final BlockingQueue<Notice> heard = new LinkedBlockingQueue<>();
  private final AgentLink.Listener listener =
      new AgentLink.Listener() {
        @Override
        public void notice(AgentLink link, Notice notice) {
          heard.add(notice);
        }

        @Override
        public void closed(AgentLink link) {}

        @Override
        public void problem(String message) {}
      };

  private static Process agent(AgentFiles files, int port) throws IOException {
    ProcessBuilder perl = new ProcessBuilder("perl", "-d", "-e", "print 'ran'");
    perl.environment()
        .put(
            "PERL5DB",
            "BEGIN { require '%s'; Devel::Nacre->import(launched => 1, port => %d, secret => '%s') }"
                .formatted(files.module(), port, files.secretFile()));
    return perl.redirectErrorStream(true).start();
  }

  private static void assertDropped(Socket stranger) throws IOException {
    stranger.setSoTimeout(60_000);
    try {
      assertThat(stranger.getInputStream().readAllBytes()).hasSizeLessThanOrEqualTo(96);
    } catch (SocketException reset) {
      assertThat(reset).hasMessageContaining("reset");
    }
  }

  @Test
  void strangersAreDroppedAndDoNotHoldUpTheAgent() throws Exception {
    Secret secret = new Secret();
    List<Socket> silent = new ArrayList<>();
    try (AgentFiles files = new AgentFiles(secret);
        AgentServer server = new AgentServer(new InetSocketAddress(HERE, 0), secret, listener)) {
      for (int i = 0; i < 20; i++) {
        silent.add(new Socket(HERE, server.port()));
      }
      for (String rubbish : List.of("\u007f\u00ff\u00ff\u00ff".repeat(40), "a".repeat(96))) {
        try (Socket stranger = new Socket(HERE, server.port())) {
          stranger.getOutputStream().write(rubbish.getBytes(ISO_8859_1));
          assertDropped(stranger);
        }
      }
      assertThat(heard).isEmpty();
      Process perl = agent(files, server.port());
      assertThat(heard.poll(60, TimeUnit.SECONDS)).isInstanceOf(Notice.Hello.class);
      perl.destroyForcibly();
      assertDropped(silent.get(0));
      assertThat(Files.getPosixFilePermissions(files.secretFile().getParent()))
          .isEqualTo(PosixFilePermissions.fromString("rwx------"));
    } finally {
      for (Socket socket : silent) {
        socket.close();
      }
    }
  }

  @Test
  void theAgentTellsNothingToAServerWithoutTheSecret() throws Exception {
    try (AgentFiles files = new AgentFiles(new Secret());
        ServerSocket impostor = new ServerSocket(0, 1, HERE)) {
      Process perl = agent(files, impostor.getLocalPort());
      try (Socket socket = impostor.accept()) {
        socket.getOutputStream().write("0".repeat(96).getBytes(ISO_8859_1));
        assertThat(socket.getInputStream().readAllBytes()).as("its challenge alone").hasSize(32);
      }
      assertThat(new String(perl.getInputStream().readAllBytes(), UTF_8))
          .contains("does not know the secret")
          .doesNotContain("ran");
      assertThat(perl.waitFor()).isNotZero();
    }
  }

  @EveryPerl
  void theSecretIsInNoCommandLineOrEnvironment(Debuggee perl) throws IOException {
    perl.start("1;\n");
    Path process = Path.of("/proc", Long.toString(perl.pid()));
    String visible = perl.print("join ' ', %ENV");
    if (Files.exists(process)) {
      visible += Files.readString(process.resolve("cmdline"), ISO_8859_1);
      visible += Files.readString(process.resolve("environ"), ISO_8859_1);
    }
    String inherited = System.getenv().toString();
    assertThat(
            Pattern.compile("\\p{XDigit}{64}")
                .matcher(visible)
                .results()
                .filter(found -> !inherited.contains(found.group()))
                .count())
        .isZero();
  }

  @EveryPerl
  void anyTextCrossesInBothDirections(Debuggee perl) {
    perl.start("use utf8;\n1;\n");
    Random random = new Random(3);
    int[] ceilings = {0x20, 0x80, 0x100, 0xd000, 0x110000};
    for (int i = 0; i < 60; i++) {
      StringBuilder text = new StringBuilder("\"\\'$@{");
      random
          .ints(random.nextInt(30), 0, ceilings.length)
          .map(which -> random.nextInt(ceilings[which]))
          .filter(c -> Character.getType(c) != Character.SURROGATE)
          .forEach(text::appendCodePoint);
      for (String literal :
          List.of(PerlText.literal(text.toString()), PerlText.readableLiteral(text.toString()))) {
        assertThat(perl.selection().stop().evaluate(0, literal, Evaluate.Mode.SCALAR).values())
            .map(Value::text)
            .containsExactly(text.toString());
      }
    }
  }

  @EveryPerl
  void theAgentReadsADamagedRequestOrRefusesItWithoutDying(Debuggee perl) {
    perl.start("1;\n");
    byte[] sound = "{\"id\":1,\"body\":{\"a\":[true,null,-2,\"\\n\\u00e9é\"]}}".getBytes(UTF_8);
    Random random = new Random(4);
    List<byte[]> messages = new ArrayList<>(List.of(sound, "[".repeat(9000).getBytes(UTF_8)));
    for (int i = 0; i < 1000; i++) {
      byte[] damaged = sound.clone();
      damaged[random.nextInt(damaged.length)] = (byte) random.nextInt();
      messages.add(i % 2 == 0 ? damaged : Arrays.copyOf(sound, i % sound.length));
    }
    String all = messages.stream().map(HexFormat.of()::formatHex).collect(Collectors.joining(" "));
    String read =
        perl.print(
            "map { ref %s(pack 'H*', $_) ? 1 : 0 } split / /, '%s', -1"
                .formatted("Devel::Nacre::Transport::Json::decode_json", all));
    assertThat(read).hasSize(messages.size()).matches("10(?:.0)+");
  }
}
