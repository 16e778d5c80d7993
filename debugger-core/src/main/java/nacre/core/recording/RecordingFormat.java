package nacre.core.recording;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import com.google.gson.JsonArray;
import com.google.gson.JsonDeserializationContext;
import com.google.gson.JsonDeserializer;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonPrimitive;
import java.lang.reflect.Type;
import org.jspecify.annotations.Nullable;

/** What the reader and the writer of recordings agree on: lines of JSON, compressed with gzip. */
final class RecordingFormat {
  static final String NAME = "nacre-recording";
  static final int VERSION = 1;
  static final String END = "{\"end\":true}";

  static final Gson GSON =
      new GsonBuilder()
          .disableHtmlEscaping()
          .registerTypeHierarchyAdapter(
              Enum.class, (JsonDeserializer<Object>) RecordingFormat::constant)
          .create();

  /** The first line. */
  record Header(@Nullable String format, int version, @Nullable String program) {}

  private RecordingFormat() {}

  /** A line with its end. What is zero, false or empty is left out. */
  static byte[] line(Object record) {
    JsonElement tree = GSON.toJsonTree(record);
    prune(tree);
    String json = tree.toString();
    StringBuilder line = new StringBuilder(json.length() + 1);
    // A Perl string may hold half of a surrogate pair, which UTF-8 cannot.
    json.codePoints()
        .forEach(
            point -> {
              if (Character.getType(point) == Character.SURROGATE) {
                line.append("\\u").append(Integer.toHexString(point));
              } else {
                line.appendCodePoint(point);
              }
            });
    return line.append('\n').toString().getBytes(UTF_8);
  }

  /** Gson would read an unknown name as null, and a slot with no kind as one that is gone. */
  private static Object constant(JsonElement name, Type type, JsonDeserializationContext unused) {
    for (Object constant : ((Class<?>) type).getEnumConstants()) {
      if (((Enum<?>) constant).name().equals(name.getAsString())) {
        return constant;
      }
    }
    throw new JsonParseException("an unknown name");
  }

  private static void prune(JsonElement element) {
    if (element instanceof JsonArray array) {
      array.forEach(RecordingFormat::prune);
    } else if (element instanceof JsonObject object) {
      object.entrySet().removeIf(member -> isImplied(member.getKey(), member.getValue()));
      object.entrySet().forEach(member -> prune(member.getValue()));
    }
  }

  private static boolean isImplied(String name, JsonElement value) {
    if (value instanceof JsonPrimitive plain) {
      return plain.isString()
          ? name.equals("text") && plain.getAsString().isEmpty()
          : plain.isBoolean()
              ? !plain.getAsBoolean()
              : plain.getAsLong() == 0 && !name.equals("descriptor") && !name.equals("status");
    }
    return value instanceof JsonArray array && array.isEmpty();
  }
}
