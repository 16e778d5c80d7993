package nacre.protocol.data;

import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Something a reference can point to. Its contents load on demand, as {@link Slot}s.
 *
 * @param id its address, which is also its handle until the program runs again
 * @param type as perl's {@code reftype} names it: HASH, ARRAY, SCALAR, REF, CODE, GLOB, REGEXP, IO,
 *     FORMAT, LVALUE, VSTRING or OBJECT
 * @param className the class it is blessed into
 * @param size the number of keys or elements; 0 for other types and for tied ones
 * @param label a sub's full name, a glob's name or a regexp's pattern
 * @param place where a sub is defined, as {@code FILE:FIRST-LAST}
 * @param descriptor the file descriptor of an open handle
 * @param tiedTo the class of the object behind its tie
 * @param overloadedBy the class that gives it overloaded operators
 */
public record Referent(
    long id,
    String type,
    @Nullable String className,
    long size,
    @Nullable String label,
    @Nullable String place,
    @Nullable Integer descriptor,
    @Nullable String tiedTo,
    @Nullable String overloadedBy,
    Set<Mark> marks) {
  /** The id of what a call returned and perl no longer has counts the call in these. */
  private static final long CALL_UNIT = 1_000_000_000_000_000L;

  /** The agent leaves out empty marks. */
  public Referent {
    marks = marks == null ? Set.of() : Set.copyOf(marks);
  }

  /** As perl prints a reference to it when nothing is overloaded: {@code Dog=HASH(0x55d0)}. */
  public String plainName() {
    return (className == null ? "" : className + "=")
        + type
        + "(0x"
        + Long.toHexString(address())
        + ")";
  }

  /** Where perl has it, or had it: see {@link Returned#gone}. */
  public long address() {
    return id % 2 == 0 ? id : id % CALL_UNIT - 1;
  }
}
