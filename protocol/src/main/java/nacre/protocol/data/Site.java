package nacre.protocol.data;

/**
 * Where or when a breakpoint applies.
 *
 * @param name a file, a sub's full name, a sub's address in decimal, or a filter
 * @param line for {@link Kind#LINE}, else 0
 */
public record Site(Kind kind, String name, int line) {
  /** The sorts of site. */
  public enum Kind {
    /** A line of a file, loaded or not, however its path is spelt. */
    LINE,
    /** The first statement of a named sub, defined yet or not. */
    SUB,
    /** The first statement of the sub at an address, which this stop has shown. */
    CODE,
    /** The first statement run after a file is loaded. */
    LOAD,
    /** The first statement run after a sub is compiled. */
    COMPILE,
    /** Any exception. The name is empty, a class, or a {@code /pattern/}. */
    DIE,
    /** An exception that nothing is waiting to catch, filtered as {@link #DIE} is. */
    UNCAUGHT,
    /** A warning, filtered as {@link #DIE} is. */
    WARN,
    /**
     * A {@code bless} into the named class or one that inherits from it; into any, with no name.
     */
    BLESS,
    /** The first statement run after an object is freed. The name is its number in decimal. */
    DESTROY,
    /**
     * An exception that none of the user's code is waiting to catch, filtered as {@link #DIE} is.
     */
    ESCAPE,
    /** A test's assertion that fails. The name is empty, or a pattern for the test's name. */
    FAIL
  }

  public static Site line(String file, int line) {
    return new Site(Kind.LINE, file, line);
  }

  public static Site of(Kind kind, String name) {
    return new Site(kind, name, 0);
  }
}
