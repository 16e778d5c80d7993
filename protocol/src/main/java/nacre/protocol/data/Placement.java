package nacre.protocol.data;

import org.jspecify.annotations.Nullable;

/**
 * What has become of a breakpoint inside perl.
 *
 * @param file with {@code line}, the statement it is on; none while it is pending, and none for a
 *     site that is an event
 * @param problem why it cannot be placed, although its file is loaded
 * @param spent whether it was to work once, and has
 */
public record Placement(
    int id, @Nullable String file, int line, int hits, @Nullable String problem, boolean spent) {}
