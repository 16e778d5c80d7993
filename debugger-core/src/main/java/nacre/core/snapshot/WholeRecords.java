package nacre.core.snapshot;

import com.google.gson.Gson;
import com.google.gson.JsonParseException;
import com.google.gson.TypeAdapter;
import com.google.gson.TypeAdapterFactory;
import com.google.gson.reflect.TypeToken;
import com.google.gson.stream.JsonReader;
import com.google.gson.stream.JsonWriter;
import java.io.IOException;
import java.lang.reflect.Method;
import java.lang.reflect.RecordComponent;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Refuses a record that lacks a component, which Gson would leave null for later code to meet. */
final class WholeRecords implements TypeAdapterFactory {
  @Override
  public <T> @Nullable TypeAdapter<T> create(Gson gson, TypeToken<T> type) {
    if (!type.getRawType().isRecord() && type.getRawType() != List.class) {
      return null;
    }
    TypeAdapter<T> plain = gson.getDelegateAdapter(this, type);
    List<Method> required =
        Stream.ofNullable(type.getRawType().getRecordComponents())
            .flatMap(Stream::of)
            .filter(
                part ->
                    !part.getType().isPrimitive()
                        && !part.getAnnotatedType().isAnnotationPresent(Nullable.class))
            .map(RecordComponent::getAccessor)
            .toList();
    required.forEach(accessor -> accessor.setAccessible(true));
    return new TypeAdapter<>() {
      @Override
      public void write(JsonWriter out, T value) throws IOException {
        plain.write(out, value);
      }

      @Override
      public T read(JsonReader in) throws IOException {
        T value = plain.read(in);
        if (value instanceof List<?> items) {
          items.forEach(Objects::requireNonNull);
        } else if (value != null) {
          required.forEach(accessor -> require(value, accessor));
        }
        return value;
      }
    };
  }

  private static void require(Object record, Method accessor) {
    try {
      Objects.requireNonNull(accessor.invoke(record), accessor.getName());
    } catch (ReflectiveOperationException e) {
      throw new JsonParseException(e);
    }
  }
}
