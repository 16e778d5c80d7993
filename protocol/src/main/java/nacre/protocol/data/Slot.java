package nacre.protocol.data;

/** One named part of a referent. */
public record Slot(Role role, String name, Value value) {
  /** How a part belongs to its referent. */
  public enum Role {
    /** A hash entry; the name is its key. */
    KEY,
    /** An array element; the name is its index. */
    INDEX,
    /** The scalar behind a scalar reference; the name is empty. */
    TARGET,
    /** A variable that a closure holds; the name has its sigil. */
    CAPTURED,
    /** A field kept outside the referent, as an inside-out object's are. */
    FIELD,
    /** The object behind a tie; the name is empty. */
    TIE,
    /** A filled slot of a glob: SCALAR, ARRAY, HASH or CODE. */
    GLOB_SLOT
  }
}
