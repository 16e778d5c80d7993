package nacre.cli;

import java.util.Map;

/** What {@code doctor} says of a Wayland desktop, where JavaFX can draw only through XWayland. */
final class Wayland {
  private Wayland() {}

  private static boolean isRunning(Map<String, String> environment) {
    return !environment.getOrDefault("WAYLAND_DISPLAY", "").isEmpty()
        || "wayland".equals(environment.get("XDG_SESSION_TYPE"));
  }

  /** Names a display that has opened. One with a host in its name is forwarded from elsewhere. */
  static String describe(String display, Map<String, String> environment) {
    return isRunning(environment) && display.startsWith(":")
        ? display + ", through XWayland"
        : display;
  }

  /** A line to add to the advice on a display that will not open, or nothing. */
  static String advice(Map<String, String> environment) {
    return isRunning(environment)
        ? "\nUnder Wayland the window needs XWayland. Install it (xwayland on Debian,\n"
            + "xorg-x11-server-Xwayland on RHEL), and turn it on in the compositor."
        : "";
  }
}
