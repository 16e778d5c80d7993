package nacre.core.system;

import java.io.File;
import java.io.IOException;
import java.nio.charset.Charset;
import nacre.protocol.data.DebugException;

/** What is particular to Windows, and needs no native code. */
public final class Windows {
  /** Whether Nacre itself is running on Windows. */
  public static final boolean IS_HOST = File.separatorChar == '\\';

  private Windows() {}

  /** Perl opens the agent by a name in the code page, and so does Java each native library. */
  public static void checkTemporaryFolder() {
    String folder = System.getProperty("java.io.tmpdir");
    try {
      // Java loads a library by its long name.
      folder = new File(folder).getCanonicalPath();
    } catch (IOException unreadable) {
      // Whoever uses the folder reports that.
    }
    if (!Charset.forName(System.getProperty("sun.jnu.encoding")).newEncoder().canEncode(folder)) {
      throw new DebugException(
          DebugException.Code.LAUNCH,
          "The name of the temporary folder, "
              + folder
              + ", has letters that the system's code page lacks. Set TMP to another folder of yours.");
    }
  }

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
