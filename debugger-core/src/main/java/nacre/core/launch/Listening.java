package nacre.core.launch;

import java.nio.file.Path;
import nacre.core.link.PathMap;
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
public record Listening(
    String host, @Nullable Integer port, @Nullable Path agent, boolean waits, PathMap paths) {
  /** On loopback, for programs of the same user. */
  public static final Listening DEFAULT =
      new Listening("127.0.0.1", null, null, false, PathMap.NONE);

  public Listening onHost(String other) {
    return new Listening(other, port, agent, waits, paths);
  }

  public Listening onPort(@Nullable Integer other) {
    return new Listening(host, other, agent, waits, paths);
  }

  public Listening withAgent(@Nullable Path folder) {
    return new Listening(host, port, folder, waits, paths);
  }

  public Listening waiting(boolean on) {
    return new Listening(host, port, agent, on, paths);
  }

  /** With one more folder that is at {@code remote} for the program and {@code local} here. */
  public Listening mapping(String remote, Path local) {
    return new Listening(host, port, agent, waits, paths.with(remote, local));
  }
}
