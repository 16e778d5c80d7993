package nacre.core.code;

/**
 * A likely mistake in the program.
 *
 * @param line the one to change, which need not be the one where the program went wrong
 * @param text whole sentences that say what is wrong there, and how to mend it
 */
public record Mistake(String file, int line, String text) {
  public static Mistake at(Statement statement, String text) {
    return new Mistake(statement.file(), statement.line(), text);
  }

  /** With its place, in the form that perl gives one. */
  public String sentence() {
    return "Likely mistake at " + file + " line " + line + ": " + text;
  }
}
