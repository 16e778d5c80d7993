package nacre.core.breakpoint;

/** An expression that stops the program when its value changes. */
public record Watch(int id, String perl) {}
