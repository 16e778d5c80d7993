package nacre.core.session;

import nacre.protocol.data.Interpreter;

/** A process or ithread under the debugger. */
public record Target(int id, Interpreter interpreter, Status status, boolean selected) {}
