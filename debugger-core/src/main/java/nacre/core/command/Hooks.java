package nacre.core.command;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** What the user has asked to be run around each prompt. */
public final class Hooks {
  /** When a hook runs, and what it is written in. */
  public enum Kind {
    BEFORE("<", "pre-perl", "Perl to run at each stop"),
    AFTER(">", "post-perl", "Perl to run each time the program goes on"),
    COMMANDS("{", "pre-debugger", "debugger command to run at each stop");

    public final String sign;
    public final String title;
    public final String meaning;

    Kind(String sign, String title, String meaning) {
      this.sign = sign;
      this.title = title;
      this.meaning = meaning;
    }
  }

  private final Map<Kind, List<String>> hooks = new ConcurrentHashMap<>();

  public List<String> get(Kind kind) {
    return hooks.getOrDefault(kind, List.of());
  }

  public void set(Kind kind, List<String> lines) {
    hooks.put(kind, List.copyOf(lines));
  }
}
