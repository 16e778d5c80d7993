package nacre.protocol.data;

/** A variable that is declared in a file outside any sub. */
public record FileLexical(String file, Variable variable) {}
