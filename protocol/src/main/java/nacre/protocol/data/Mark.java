package nacre.protocol.data;

/** A property of a value or referent that its text does not show. */
public enum Mark {
  WEAK,
  READ_ONLY,
  /** A restricted hash. */
  LOCKED,
  TAINTED,
  /** A string with a number that differs from it, as {@code $!} has. */
  DUAL,
  /** A string with perl's UTF-8 flag on. */
  CHARACTERS,
  VSTRING,
  BOOLEAN,
  /** Reading it would run an extension's magic, so this is what it had when last read or set. */
  MAGICAL,
  /** A referent of which nothing but its type could be read. */
  UNREADABLE,
  /** A hash too large to sort: its keys come in perl's own order. */
  UNSORTED
}
