package nacre.core.system;

import java.io.File;

/** What is particular to Windows, and needs no native code. */
public final class Windows {
  /** Whether Nacre itself is running on Windows. */
  public static final boolean IS_HOST = File.separatorChar == '\\';

  private Windows() {}

  /**
   * An argument as the C library reads it from a command line. Java adds quotes around one that has
   * none, but leaves those inside it bare.
   */
  public static String quoted(String argument) {
    return '"'
        + argument.replaceAll("(\\\\*)\"", "$1$1\\\\\"").replaceFirst("\\\\+\\z", "$0$0")
        + '"';
  }
}
