package nacre.core.files;

import java.nio.file.Path;
import java.util.Objects;

/** Where Nacre keeps a user's files. */
public final class UserFolders {
  private UserFolders() {}

  /** The folder for settings and history. It may not exist yet. */
  public static Path config() {
    String chosen = System.getenv("XDG_CONFIG_HOME");
    if (chosen != null && Path.of(chosen).isAbsolute()) {
      return Path.of(chosen, "nacre");
    }
    String system = System.getProperty("os.name", "");
    String appData = System.getenv("APPDATA");
    if (system.startsWith("Windows") && appData != null) {
      return Path.of(appData, "Nacre");
    }
    String home =
        Objects.requireNonNullElse(System.getenv("HOME"), System.getProperty("user.home", ""));
    return system.startsWith("Mac")
        ? Path.of(home, "Library", "Application Support", "Nacre")
        : Path.of(home, ".config", "nacre");
  }
}
