package nacre.protocol.data;

/** The lines that define a named sub. */
public record SubPlace(String name, String file, int first, int last) {}
