package nacre.cli.dap;

import static nacre.core.command.CommandContext.mistake;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import nacre.protocol.data.DebugException;
import nacre.protocol.data.Setting;
import nacre.protocol.data.Settings;

/** The arguments of a launch or an attach, which users write by hand. */
record Configuration(JsonObject json) {
  Optional<String> text(String name) {
    return member(name).map(value -> scalar(name, value, "a string")).filter(s -> !s.isEmpty());
  }

  boolean flag(String name, boolean otherwise) {
    JsonElement value = member(name).orElse(null);
    if (value != null && !(value.isJsonPrimitive() && value.getAsJsonPrimitive().isBoolean())) {
      throw wrong(name, "true or false");
    }
    return value == null ? otherwise : value.getAsBoolean();
  }

  int count(String name, int otherwise) {
    String digits = member(name).map(JsonElement::toString).orElse(Integer.toString(otherwise));
    if (!digits.matches("\\d{1,9}")) {
      throw wrong(name, "a whole number");
    }
    return Integer.parseInt(digits);
  }

  List<String> list(String name) {
    JsonElement value = member(name).orElse(null);
    // Lua has one kind of empty table, which may arrive as either.
    if (value == null || value.equals(new JsonObject())) {
      return List.of();
    } else if (!value.isJsonArray()) {
      throw wrong(name, "an array of strings");
    }
    return value.getAsJsonArray().asList().stream()
        .map(each -> scalar(name, each, "an array of strings"))
        .toList();
  }

  /** An object of strings, where null is an empty value. */
  Map<String, Optional<String>> table(String name) {
    JsonElement value = member(name).orElse(null);
    if (value == null || (value.isJsonArray() && value.getAsJsonArray().isEmpty())) {
      return Map.of();
    } else if (!value.isJsonObject()) {
      throw wrong(name, "an object of strings");
    }
    Map<String, Optional<String>> table = new LinkedHashMap<>();
    value
        .getAsJsonObject()
        .asMap()
        .forEach(
            (key, each) ->
                table.put(
                    key,
                    Optional.of(each)
                        .filter(given -> !given.isJsonNull())
                        .map(given -> scalar(name, given, "an object of strings"))));
    return table;
  }

  Settings settings() {
    return Settings.DEFAULT
        .with(Setting.STOP_AT_ENTRY, flag("stopOnEntry", false) && !flag("noDebug", false))
        .with(Setting.JUST_MY_CODE, flag("justMyCode", false))
        .with(Setting.ASYNC_STACKS, flag("asyncStacks", true))
        .with(Setting.CHECKPOINTS, flag("noDebug", false) ? 0 : count("checkpoints", 0))
        .with(Setting.TRACK_OBJECTS, flag("trackObjects", false));
  }

  static DebugException wrong(String name, String expected) {
    return mistake("In the debug configuration, '" + name + "' must be " + expected + ".");
  }

  private Optional<JsonElement> member(String name) {
    return Optional.ofNullable(json.get(name)).filter(value -> !value.isJsonNull());
  }

  private static String scalar(String name, JsonElement value, String expected) {
    if (!value.isJsonPrimitive() || value.getAsString().indexOf(0) >= 0) {
      throw wrong(name, expected);
    }
    return value.getAsString();
  }
}
