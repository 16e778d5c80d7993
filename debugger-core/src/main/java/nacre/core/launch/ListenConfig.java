package nacre.core.launch;

import java.io.File;
import java.nio.file.Path;
import nacre.core.link.PathMap;
import nacre.protocol.data.DebugException;
import org.jspecify.annotations.Nullable;

/**
 * How to listen for perls that someone else starts.
 *
 * @param host the IPv4 address, or a name for it, to listen on
 * @param port 0 for any; none for the usual one, or any if that is taken
 * @param agent a folder to write the agent to, whose secret lasts, so that it can be copied; none
 *     for Nacre's own, which has a fresh secret each time
 * @param waits whether the settings make a program wait until Nacre listens
 */
public record ListenConfig(
    String host, @Nullable Integer port, @Nullable Path agent, boolean waits, PathMap paths) {
  /** On loopback, for programs of the same user. */
  public static final ListenConfig DEFAULT =
      new ListenConfig("127.0.0.1", null, null, false, PathMap.NONE);

  /** The port that a user has typed. */
  public static int parsePort(String text) {
    if (!text.matches("\\d{1,5}") || Integer.parseInt(text) > 0xffff) {
      throw invalid("A port is a number from 0 to 65535, not '" + text + "'.");
    }
    return Integer.parseInt(text);
  }

  public ListenConfig onHost(String other) {
    return new ListenConfig(other, port, agent, waits, paths);
  }

  public ListenConfig onPort(@Nullable Integer other) {
    return new ListenConfig(host, other, agent, waits, paths);
  }

  public ListenConfig withAgent(@Nullable Path folder) {
    return new ListenConfig(host, port, folder, waits, paths);
  }

  public ListenConfig waiting(boolean on) {
    return new ListenConfig(host, port, agent, on, paths);
  }

  /** With one more folder that is at {@code remote} for the program and {@code local} here. */
  public ListenConfig mapping(String remote, Path local) {
    return new ListenConfig(host, port, agent, waits, paths.with(remote, local));
  }

  /** The same, as a user types it: {@code REMOTE=LOCAL}. */
  public ListenConfig mapping(String pair) {
    String[] sides = pair.split("=", 2);
    if (sides.length < 2 || !sides[0].matches("(/|\\w:).*")) {
      throw invalid("Map a folder as /its/path/there=PATH/HERE, not as '" + pair + "'.");
    } else if (!new File(sides[1]).isDirectory()) {
      throw invalid("There is no folder '" + sides[1] + "' to map " + sides[0] + " to.");
    }
    return mapping(sides[0], Path.of(sides[1]));
  }

  private static DebugException invalid(String message) {
    return new DebugException(DebugException.Code.INVALID, message);
  }
}
