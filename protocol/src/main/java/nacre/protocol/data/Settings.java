package nacre.protocol.data;

import java.util.HashMap;
import java.util.Map;

/** The values of the agent's switches. */
public record Settings(Map<Setting, Integer> values) {
  /** Stops at the first statement, and sees what calls return. */
  public static final Settings DEFAULT =
      new Settings(
          Map.of(Setting.STOP_AT_ENTRY, 1, Setting.RETURN_VALUES, 1, Setting.CALL_RESULTS, 1));

  public Settings {
    values = Map.copyOf(values);
  }

  public int get(Setting setting) {
    return values.getOrDefault(setting, 0);
  }

  public boolean isOn(Setting setting) {
    return get(setting) != 0;
  }

  public Settings with(Setting setting, int value) {
    Map<Setting, Integer> changed = new HashMap<>(values);
    changed.put(setting, value);
    return new Settings(changed);
  }

  public Settings with(Setting setting, boolean on) {
    return with(setting, on ? 1 : 0);
  }
}
