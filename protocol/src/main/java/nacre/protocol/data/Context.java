package nacre.protocol.data;

/** What a caller wants back. */
public enum Context {
  VOID,
  SCALAR,
  LIST
}
