package nacre.core.recording;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import com.google.gson.JsonDeserializationContext;
import com.google.gson.JsonDeserializer;
import com.google.gson.JsonElement;
import com.google.gson.JsonParseException;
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
    StepText line = new StepText();
    if (record instanceof Step step) {
      line.step(step);
    } else {
      line.record(record);
    }
    return line.end();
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
}
