package nacre.core.command;

/** One thing that can be typed at the prompt. Each is listed in {@code Commands}. */
public interface Command {
  /** What the arguments are, so that they can be completed. */
  enum Takes {
    PERL,
    FILE,
    /** A sub, or a file that the program has loaded. */
    PLACE,
    PACKAGE,
    COMMAND,
    OPTION,
    NOTHING
  }

  /** Its name and forms, from which {@code h}, completion and the reference are made. */
  Help help();

  /**
   * Carries it out. A {@link nacre.protocol.data.DebugException} is shown to the user as an error.
   *
   * @param arguments the rest of the line, without the white space around it
   */
  void run(CommandContext context, String arguments);

  /**
   * Whether a line that starts with its name is this command. If not, the line is Perl, as {@code
   * s/a/b/} is.
   *
   * @param rest all that follows the name
   */
  default boolean accepts(String rest) {
    return rest.isEmpty() || Character.isWhitespace(rest.charAt(0));
  }

  /** Whether it works before there is a program, so that the start-up file runs it at once. */
  default boolean isSetup() {
    return false;
  }

  /**
   * Whether a sub of its name in the current package comes first, as it did before there was this
   * command.
   */
  default boolean yieldsToSub() {
    return false;
  }

  default Takes takes() {
    return Takes.PERL;
  }
}
