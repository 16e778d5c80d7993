package nacre.protocol.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import com.google.gson.JsonObject;
import com.google.gson.TypeAdapter;
import com.google.gson.reflect.TypeToken;
import com.google.gson.stream.JsonReader;
import com.google.gson.stream.JsonToken;
import com.google.gson.stream.JsonWriter;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStreamReader;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.net.ProtocolException;
import java.util.List;
import java.util.Objects;
import java.util.function.IntFunction;
import nacre.protocol.data.DebugException;
import nacre.protocol.data.Source;
import nacre.protocol.message.Control;
import nacre.protocol.message.Notice;
import nacre.protocol.message.Request;
import org.jspecify.annotations.Nullable;

/**
 * Messages as JSON in UTF-8. A request is {@code {"id", "request", "body"}}. The agent sends {@code
 * [id, "result", body]}, {@code [id, "error", {"code", "message"}]} or {@code [0, NOTICE, body]},
 * and may write any number or truth value as a string.
 */
public final class Codec {
  /** The version that an agent must name in its greeting. Raise it when a message changes. */
  public static final int VERSION = 2;

  private static final Gson GSON =
      new GsonBuilder()
          .disableHtmlEscaping()
          .registerTypeAdapter(boolean.class, new Truth().nullSafe())
          .create();

  /** A message from the agent. */
  public sealed interface Incoming {}

  /** The result of a request. */
  public record Reply(int id, Object result) implements Incoming {}

  /** The failure of a request. */
  public record Failure(int id, DebugException.Code code, String message) implements Incoming {}

  /** A notice. */
  public record Unsolicited(Notice notice) implements Incoming {}

  /** The greeting of an agent that speaks another version, of which nothing more is understood. */
  public record OtherVersion(int version) implements Incoming {}

  private Codec() {}

  /** Does now what would otherwise delay the first messages. */
  public static void prepare() {
    List.of(
            Notice.Hello.class,
            Control.Configure.class,
            Control.Done.class,
            Notice.Stopped.class,
            Source.class)
        .forEach(type -> Objects.requireNonNull(GSON.getAdapter(type)));
  }

  /** How the agent's JSON is read, for what it writes to a file. */
  public static GsonBuilder agentsJson() {
    return GSON.newBuilder();
  }

  public static byte[] encode(int id, Request<?> request) {
    JsonObject message = new JsonObject();
    message.addProperty("id", id);
    message.addProperty("request", request.getClass().getSimpleName());
    message.add("body", GSON.toJsonTree(request));
    return message.toString().getBytes(UTF_8);
  }

  /**
   * Reads a message, and fails if it makes no sense.
   *
   * @param asked the request that has an id, if it is still unanswered
   */
  public static Incoming decode(byte[] message, IntFunction<@Nullable Request<?>> asked)
      throws ProtocolException {
    try (JsonReader reader =
        new JsonReader(new InputStreamReader(new ByteArrayInputStream(message), UTF_8))) {
      reader.beginArray();
      int id = reader.nextInt();
      String name = reader.nextString();
      Incoming incoming;
      if (id == 0 && name.equals("Hello")) {
        incoming = greeting((JsonObject) read(reader, JsonObject.class));
      } else if (id == 0) {
        incoming = new Unsolicited((Notice) read(reader, noticeType(name)));
      } else if (name.equals("result")) {
        Request<?> request = Objects.requireNonNull(asked.apply(id), "an unknown id");
        incoming = new Reply(id, read(reader, replyType(request)));
      } else {
        Failure refusal = (Failure) read(reader, Failure.class);
        incoming =
            new Failure(
                id, Objects.requireNonNull(refusal.code), Objects.requireNonNull(refusal.message));
      }
      reader.endArray();
      return incoming;
    } catch (IOException | RuntimeException e) {
      throw (ProtocolException) new ProtocolException("a malformed message: " + e).initCause(e);
    }
  }

  private static Incoming greeting(JsonObject body) {
    int version = body.get("protocol").getAsInt();
    return version == VERSION
        ? new Unsolicited(GSON.fromJson(body, Notice.Hello.class))
        : new OtherVersion(version);
  }

  private static Object read(JsonReader reader, Type type) throws IOException {
    return Objects.requireNonNull(GSON.getAdapter(TypeToken.get(type)).read(reader));
  }

  private static Type noticeType(String name) throws ProtocolException {
    for (Class<?> type : Notice.class.getPermittedSubclasses()) {
      if (type.getSimpleName().equals(name)) {
        return type;
      }
    }
    throw new ProtocolException("an unknown notice");
  }

  private static Type replyType(Request<?> request) {
    return ((ParameterizedType) request.getClass().getGenericInterfaces()[0])
        .getActualTypeArguments()[0];
  }

  /** Perl's idea of truth. */
  private static final class Truth extends TypeAdapter<Boolean> {
    @Override
    public void write(JsonWriter out, Boolean value) throws IOException {
      out.value(value.booleanValue());
    }

    @Override
    public Boolean read(JsonReader in) throws IOException {
      if (in.peek() == JsonToken.BOOLEAN) {
        return in.nextBoolean();
      }
      String text = in.nextString();
      return !text.isEmpty() && !text.equals("0");
    }
  }
}
