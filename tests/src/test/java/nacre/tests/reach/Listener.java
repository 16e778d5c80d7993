package nacre.tests.reach;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import nacre.core.launch.AttachInstructions;
import nacre.core.launch.ListenConfig;
import nacre.core.session.Session;
import nacre.core.session.SessionEvent;
import nacre.core.session.Status;
import nacre.protocol.data.BreakpointRule;
import nacre.protocol.data.Evaluation;
import nacre.protocol.data.Motion;
import nacre.protocol.data.Setting;
import nacre.protocol.data.Settings;
import nacre.protocol.data.Site;
import nacre.protocol.data.StopInfo;
import nacre.protocol.message.Inspect.Evaluate;
import nacre.protocol.message.Notice;
import nacre.tests.Product;
import org.awaitility.core.ConditionFactory;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/** A session that listens on loopback, and the programs that one test starts beside it. */
final class Listener implements BeforeEachCallback, AfterEachCallback {
  private final List<Process> processes = new ArrayList<>();
  private final List<String> logged = new CopyOnWriteArrayList<>();
  Path folder;
  Session session;
  AttachInstructions attachInstructions;

  /** A program whose output and error go to one file. */
  record Guest(Process process, Path file) {
    String output() throws IOException {
      return Files.readString(file);
    }

    void awaitOutput(String text) {
      eventually().untilAsserted(() -> assertThat(output()).contains(text));
    }

    /** Ends its input, waits for it to succeed, and gives its output. */
    String finish() throws Exception {
      process.getOutputStream().close();
      assertThat(process.waitFor(Product.DEADLINE.toSeconds(), TimeUnit.SECONDS))
          .as("ended, after %s", output())
          .isTrue();
      assertThat(process.exitValue()).as(output()).isZero();
      return output();
    }
  }

  static ConditionFactory eventually() {
    return await()
        .pollInterval(Duration.ofMillis(10))
        .atMost(Duration.ofSeconds(Integer.getInteger("nacre.patience", 60)));
  }

  static void until(Callable<Boolean> condition) {
    eventually().until(condition);
  }

  static int freePort() throws IOException {
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getByName("127.0.0.1"))) {
      return socket.getLocalPort();
    }
  }

  @Override
  public void beforeEach(ExtensionContext context) throws IOException {
    folder = Files.createTempDirectory("nacre-test").toRealPath();
  }

  @Override
  public void afterEach(ExtensionContext context) throws Exception {
    if (session != null) {
      session.close();
    }
    for (Process process : processes) {
      List<ProcessHandle> children = process.descendants().toList();
      // A server that is asked to end gives back its semaphores.
      process.destroy();
      process.waitFor(10, TimeUnit.SECONDS);
      process.destroyForcibly();
      children.forEach(ProcessHandle::destroyForcibly);
    }
    try (Stream<Path> files = Files.walk(folder)) {
      files.sorted(Comparator.reverseOrder()).forEach(file -> file.toFile().delete());
    }
    assertThat(logged).noneMatch(text -> text.startsWith("The agent failed"));
  }

  Path file(String name, String text) {
    try {
      Files.createDirectories(folder.resolve(name).getParent());
      return Files.writeString(folder.resolve(name), text);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Listens, and lets programs run up to the breakpoints. */
  Listener listen() {
    return listen(false, UnaryOperator.identity());
  }

  Listener listen(boolean stopAtEntry, UnaryOperator<ListenConfig> change) {
    ListenConfig usual = ListenConfig.DEFAULT.onPort(0).withAgent(folder.resolve("agent"));
    session =
        Session.listening(
            change.apply(usual), Settings.DEFAULT.with(Setting.STOP_AT_ENTRY, stopAtEntry));
    session.subscribe(
        event -> {
          if (event instanceof SessionEvent.Reported reported
              && reported.notice() instanceof Notice.Logged line) {
            logged.add(line.text());
          }
        });
    session.start();
    attachInstructions = session.attachInstructions().orElseThrow();
    return this;
  }

  /** Starts a command with the variables that make every perl connect. */
  Guest start(String... command) throws IOException {
    return start(attachInstructions.environment(), command);
  }

  Guest start(Map<String, String> environment, String... command) throws IOException {
    Path output = Files.createTempFile(folder, "output", "");
    ProcessBuilder builder = new ProcessBuilder(command).directory(folder.toFile());
    builder.environment().putAll(environment);
    Process process = builder.redirectErrorStream(true).redirectOutput(output.toFile()).start();
    processes.add(process);
    return new Guest(process, output);
  }

  int breakAt(String file, int line) {
    Site site = Site.line(folder.resolve(file).toString(), line);
    return session.breakpoints().add(BreakpointRule.at(site)).id();
  }

  StopInfo stop() {
    eventually()
        .untilAsserted(
            () -> assertThat(session.status()).as(outputs()).isInstanceOf(Status.Stopped.class));
    return ((Status.Stopped) session.awaitRest()).stop();
  }

  void proceed() {
    session.resume(Motion.CONTINUE);
  }

  String print(String perl) {
    Evaluation result = session.evaluate(0, perl, Evaluate.Mode.PRINT);
    assertThat(result.error()).isNull();
    return result.text();
  }

  void awaitTargets(int count) {
    eventually().untilAsserted(() -> assertThat(session.targets()).as(outputs()).hasSize(count));
  }

  String outputs() throws IOException {
    StringBuilder text = new StringBuilder(logged.toString());
    try (Stream<Path> files = Files.list(folder)) {
      for (Path file : files.toList()) {
        if (file.getFileName().toString().matches("output.*|.*\\.log")) {
          text.append(Files.readString(file));
        }
      }
    }
    return text.toString().replace("%", "%%");
  }
}
