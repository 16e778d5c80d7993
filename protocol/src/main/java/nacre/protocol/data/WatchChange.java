package nacre.protocol.data;

/** A watch whose value changed. Each side is text in the form {@code 'a', 'b'} or {@code undef}. */
public record WatchChange(int id, String before, String after) {}
