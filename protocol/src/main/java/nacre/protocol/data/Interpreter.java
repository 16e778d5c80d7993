package nacre.protocol.data;

/**
 * The perl at the other end of a link.
 *
 * @param version such as {@code 5.36.0}
 * @param thread the ithread's id; 0 for the main thread
 * @param program its {@code $0}
 */
public record Interpreter(long pid, int thread, String version, String program) {}
