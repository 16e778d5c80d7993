package nacre.core.syntax;

/** A piece of Perl source, from one offset up to another. */
public record Token(Kind kind, int start, int end) {
  /** What a piece is, as far as colouring and navigation care. */
  public enum Kind {
    COMMENT,
    POD,
    /** What follows {@code __END__} or {@code __DATA__}. */
    DATA,
    STRING,
    REGEX,
    NUMBER,
    KEYWORD,
    BUILTIN,
    VARIABLE,
    /** The name that {@code sub}, {@code method}, {@code package} or {@code class} defines. */
    DEFINITION,
    WORD,
    OPERATOR
  }

  /** Its text, given the source that it was found in. */
  public String in(String source) {
    return source.substring(start, end);
  }
}
