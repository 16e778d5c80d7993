package nacre.tests.session;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import com.google.gson.JsonSerializer;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.time.Duration;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;
import java.util.stream.IntStream;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import nacre.core.system.Threads;
import nacre.protocol.data.ClassOutline;
import nacre.protocol.data.Context;
import nacre.protocol.data.Frame;
import nacre.protocol.data.Interpreter;
import nacre.protocol.data.Location;
import nacre.protocol.data.Placement;
import nacre.protocol.data.Source;
import nacre.protocol.data.SourceFile;
import nacre.protocol.data.StackPage;
import nacre.protocol.data.StopInfo;
import nacre.protocol.data.Value;
import nacre.protocol.message.Notice;
import nacre.protocol.wire.Codec;
import nacre.protocol.wire.Framing;
import org.awaitility.core.ConditionFactory;

/** Speaks the link as an agent would, with no perl. It stops when it is told to. */
final class FakeAgent implements AutoCloseable {
  static final String FILE = "prog.pl";

  /** The agent has no true or false. */
  private static final Gson GSON =
      new GsonBuilder()
          .registerTypeAdapter(
              Boolean.class,
              (JsonSerializer<Boolean>) (on, type, context) -> new JsonPrimitive(on ? 1 : 0))
          .create();

  /** The name of each request that has come, in order. */
  final List<String> requests = new CopyOnWriteArrayList<>();

  private final Map<String, Function<JsonObject, Object>> answers = new ConcurrentHashMap<>();
  private final Socket socket;
  private volatile int line;

  /** Connects, and proves that it knows the secret in the agent's folder. */
  FakeAgent(int port, Path agentFolder) throws IOException, GeneralSecurityException {
    socket = new Socket(InetAddress.getByName("127.0.0.1"), port);
    socket.setTcpNoDelay(true);
    String ours = "0".repeat(32);
    socket.getOutputStream().write(ours.getBytes(UTF_8));
    String theirs = new String(socket.getInputStream().readNBytes(96), UTF_8).substring(0, 32);
    Mac mac = Mac.getInstance("HmacSHA256");
    mac.init(new SecretKeySpec(Files.readAllBytes(agentFolder.resolve("secret")), "HmacSHA256"));
    byte[] proof = mac.doFinal(("agent" + ours + theirs).getBytes(UTF_8));
    socket.getOutputStream().write(HexFormat.of().formatHex(proof).getBytes(UTF_8));

    answer("Stack", body -> stackFrom(body.get("start").getAsInt()));
    answer(
        "ReadSource",
        body ->
            new Source(
                new SourceFile(FILE, null, false), Collections.nCopies(20, "1;"), List.of(1)));
    answer(
        "ClassOutlines",
        body ->
            body.getAsJsonArray("names").asList().stream()
                .map(name -> new ClassOutline(List.of(name.getAsString()), false))
                .toList());
    answer("Explore", body -> List.of());
    answer("Evaluate", body -> Map.of("values", List.of(), "warnings", List.of(), "text", ""));
    answer(
        "SetBreakpoint", body -> new Placement(body.get("id").getAsInt(), null, 0, 0, null, false));
    Threads.start("fake-agent", this::serve);
  }

  /** Any other request gets an empty answer. */
  FakeAgent answer(String request, Function<JsonObject, Object> fromBody) {
    answers.put(request, fromBody);
    return this;
  }

  /** Greets Nacre, and waits until it is told to begin. */
  FakeAgent greet(long pid) {
    send(0, "Hello", new Notice.Hello(Codec.VERSION, new Interpreter(pid, 0, "5.36.0", FILE)));
    awaitRequest("Begin");
    return this;
  }

  void stopAt(int at) {
    stopAt(at, StopInfo.Reason.STEP, null);
  }

  /** Stops in a sub, which the main program has called. */
  void stopAt(int at, StopInfo.Reason reason, Value thrown) {
    line = at;
    StopInfo stop =
        new StopInfo(
            reason,
            location(0),
            "RUN",
            List.of(),
            List.of(),
            null,
            thrown,
            null,
            null,
            null,
            0,
            List.of());
    send(0, "Stopped", new Notice.Stopped(stop, 0));
  }

  synchronized void send(int id, String name, Object body) {
    try {
      Framing.write(socket.getOutputStream(), GSON.toJson(List.of(id, name, body)).getBytes(UTF_8));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  void awaitRequest(String name) {
    eventually().untilAsserted(() -> assertThat(requests).contains(name));
  }

  static ConditionFactory eventually() {
    return await().pollInterval(Duration.ofMillis(2)).atMost(Duration.ofSeconds(60));
  }

  @Override
  public void close() throws IOException {
    socket.close();
  }

  private void serve() {
    try {
      while (true) {
        String text = new String(Framing.read(socket.getInputStream()), UTF_8);
        JsonObject message = GSON.fromJson(text, JsonObject.class);
        String name = message.get("request").getAsString();
        requests.add(name);
        send(
            message.get("id").getAsInt(),
            "result",
            answers.getOrDefault(name, body -> Map.of()).apply(message.getAsJsonObject("body")));
      }
    } catch (IOException | UncheckedIOException closed) {
      requests.add("closed");
    }
  }

  private StackPage stackFrom(int start) {
    return new StackPage(
        IntStream.range(start, 2)
            .mapToObj(
                index ->
                    new Frame(
                        index,
                        index == 0 ? Frame.Kind.SUB : Frame.Kind.MAIN,
                        location(index),
                        Context.VOID,
                        null,
                        List.of(),
                        0,
                        false,
                        false))
            .toList(),
        false);
  }

  private Location location(int frame) {
    return frame == 0
        ? new Location(FILE, line, "main", "main::work", 0)
        : new Location(FILE, 20, "main", null, 0);
  }
}
