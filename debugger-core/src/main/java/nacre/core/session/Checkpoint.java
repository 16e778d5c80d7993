package nacre.core.session;

import nacre.protocol.data.Location;

/**
 * A dormant copy of a target's process, made at a stop or as a call began.
 *
 * @param location where the stop was, or where the call is now
 */
public record Checkpoint(int id, Location location) {}
