package nacre.core.recording;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import java.util.Collection;
import java.util.function.Consumer;
import nacre.protocol.data.Location;
import nacre.protocol.data.Referent;
import nacre.protocol.data.StepSnapshot;
import org.jspecify.annotations.Nullable;

/**
 * Writes one line of a recording, without what is zero, false or empty. What nearly every step has
 * is written member by member, since pruning a tree of Gson's costs more than all else in a step.
 */
final class StepText {
  private final StringBuilder out = new StringBuilder(256);

  byte[] end() {
    return out.append('\n').toString().getBytes(UTF_8);
  }

  void step(Step step) {
    out.append('{');
    list("sources", step.sources(), this::record);
    list("scopes", step.scopes(), this::scope);
    number("keep", step.keep());
    list("frames", step.frames(), this::frame);
    flag("deeper", step.deeper());
    member("specials", step.specials(), specials -> items(specials, this::binding));
    list("freed", step.freed(), out::append);
    list("values", step.values(), this::change);
    list("packages", step.packages(), this::record);
    list("events", step.events(), this::record);
    number("eventsLeftOut", step.eventsLeftOut());
    text("output", step.output());
    text("errors", step.errors());
    text("phase", step.phase());
    text("reason", step.reason());
    member("thrown", step.thrown(), this::record);
    member("catcher", step.catcher(), this::record);
    member("failure", step.failure(), this::record);
    member("status", step.status(), out::append);
    number("statement", step.statement());
    flag("gap", step.gap());
    member("rewound", step.rewound(), this::record);
    out.append('}');
  }

  private void scope(Step.Scope scope) {
    out.append('{');
    list("variables", scope.variables(), this::binding);
    out.append('}');
  }

  private void binding(StepSnapshot.Binding binding) {
    out.append('{');
    text("name", binding.name());
    text("scope", binding.scope());
    text("home", binding.home());
    flag("shadowed", binding.shadowed());
    member("held", binding.held(), this::held);
    out.append('}');
  }

  private void held(StepSnapshot.Held held) {
    out.append('{');
    number("address", held.address());
    member("value", held.value(), this::record);
    out.append('}');
  }

  private void frame(Step.Call frame) {
    out.append('{');
    member("call", frame.call(), this::call);
    number("line", frame.line());
    number("scope", frame.scope());
    out.append('}');
  }

  private void call(StepSnapshot.Level call) {
    out.append('{');
    text("kind", call.kind());
    member("location", call.location(), this::location);
    text("context", call.context());
    text("detail", call.detail());
    flag("called", call.called());
    list("arguments", call.arguments(), this::held);
    number("argumentCount", call.argumentCount());
    number("shifted", call.shifted());
    flag("method", call.method());
    flag("library", call.library());
    out.append('}');
  }

  private void location(Location location) {
    out.append('{');
    text("file", location.file());
    text("packageName", location.packageName());
    text("sub", location.sub());
    number("code", location.code());
    out.append('}');
  }

  private void change(Step.Change change) {
    out.append('{');
    number("id", change.id());
    member("is", change.is(), this::referent);
    number("size", change.size());
    number("leftOut", change.leftOut());
    number("shift", change.shift());
    list("slots", change.slots(), this::part);
    out.append('}');
  }

  private void referent(Referent is) {
    out.append('{');
    text("type", is.type());
    text("className", is.className());
    text("label", is.label());
    text("place", is.place());
    member("descriptor", is.descriptor(), out::append);
    text("tiedTo", is.tiedTo());
    text("overloadedBy", is.overloadedBy());
    list("marks", is.marks(), mark -> string(mark.name()));
    out.append('}');
  }

  private void part(Step.Part part) {
    out.append('{');
    text("role", part.role());
    text("name", part.name());
    text("kind", part.kind());
    text("text", part.text().isEmpty() ? null : part.text());
    number("length", part.length());
    list("marks", part.marks(), mark -> string(mark.name()));
    number("to", part.to());
    out.append('}');
  }

  /** Any record, by its components. */
  void record(Object record) {
    element(RecordingFormat.GSON.toJsonTree(record));
  }

  private void element(JsonElement element) {
    if (element instanceof JsonObject object) {
      out.append('{');
      object.asMap().forEach((name, value) -> member(name, stated(name, value), this::element));
      out.append('}');
    } else if (element instanceof JsonArray array) {
      items(array.asList(), this::element);
    } else if (element instanceof JsonPrimitive plain && plain.isString()) {
      string(plain.getAsString());
    } else {
      out.append(element.isJsonNull() ? "null" : element.getAsString());
    }
  }

  private static @Nullable JsonElement stated(String name, JsonElement value) {
    boolean isImplied;
    if (value instanceof JsonPrimitive plain) {
      isImplied =
          plain.isString()
              ? name.equals("text") && plain.getAsString().isEmpty()
              : plain.isBoolean()
                  ? !plain.getAsBoolean()
                  : plain.getAsLong() == 0 && !name.equals("descriptor");
    } else {
      isImplied = value instanceof JsonArray array && array.isEmpty();
    }
    return isImplied ? null : value;
  }

  private StringBuilder name(String name) {
    if (out.charAt(out.length() - 1) != '{') {
      out.append(',');
    }
    return out.append('"').append(name).append("\":");
  }

  private <T> void member(String name, @Nullable T value, Consumer<T> write) {
    if (value != null) {
      name(name);
      write.accept(value);
    }
  }

  private <T> void list(String name, @Nullable Collection<T> items, Consumer<T> write) {
    if (items != null && !items.isEmpty()) {
      name(name);
      items(items, write);
    }
  }

  private <T> void items(Collection<T> items, Consumer<T> write) {
    out.append('[');
    int start = out.length();
    for (T item : items) {
      if (out.length() > start) {
        out.append(',');
      }
      write.accept(item);
    }
    out.append(']');
  }

  private void number(String name, long value) {
    if (value != 0) {
      name(name).append(value);
    }
  }

  private void flag(String name, boolean value) {
    if (value) {
      name(name).append("true");
    }
  }

  private void text(String name, @Nullable Object value) {
    if (value != null) {
      name(name);
      string(value instanceof Enum<?> constant ? constant.name() : (String) value);
    }
  }

  /** A Perl string may hold half of a surrogate pair, which UTF-8 cannot. */
  private void string(String text) {
    out.append('"');
    for (int at = 0; at < text.length(); ) {
      int point = text.codePointAt(at);
      at += Character.charCount(point);
      if (point == '"' || point == '\\') {
        out.append('\\').append((char) point);
      } else if (point == '\n') {
        out.append("\\n");
      } else if (point < ' '
          || (point >= Character.MIN_SURROGATE && point <= Character.MAX_SURROGATE)) {
        out.append("\\u").append(Integer.toHexString(0x10000 | point), 1, 5);
      } else {
        out.appendCodePoint(point);
      }
    }
    out.append('"');
  }
}
