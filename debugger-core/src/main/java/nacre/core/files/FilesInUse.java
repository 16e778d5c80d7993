package nacre.core.files;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArraySet;
import java.util.regex.Pattern;
import nacre.core.launch.Launch;
import nacre.core.session.Session;
import nacre.protocol.data.DebugException;
import nacre.protocol.data.SourceFile;
import org.jspecify.annotations.Nullable;

/**
 * Keeps what Nacre writes from replacing a file that it or the program uses, under any name. Like
 * the command line and the standard streams that they come from, the files are the process's.
 *
 * <p>A role is what a file is for, in words that fit a message: "the log".
 */
public final class FilesInUse {
  public static final String COMMANDS = "the commands file";

  /** A file that was sourced may be saved again. */
  public static final String HISTORY = "the saved history";

  public static final String LOG = "the log";
  public static final String RECORDING = "the recording";

  private static final Path STDIN = Path.of("/dev/fd/0");
  private static final Path STDOUT = Path.of("/dev/fd/1");
  private static final Path STDERR = Path.of("/dev/fd/2");

  private static final Pattern PERL_NAME = Pattern.compile("(?is).*\\.(?:p[lm]|t|psgi|cgi)");

  /** Templates, configuration and data, which the program may be about to read. */
  private static final Pattern INPUT_NAME =
      Pattern.compile(
          "(?is).*\\.(?:tt2?|ep|tmpl|m[achpi]|mas|conf|cfg|ini|ya?ml|toml|xml|csv|json|sql|db|sqlite)");

  /** What an earlier log or recording has. */
  private static final Pattern OWN_TEXT = Pattern.compile("^\u001f\u008b|DB<+\\d|::\\(");

  /** A #! line that names perl, or a first statement such as a module has. */
  private static final Pattern PERL_TEXT =
      Pattern.compile(
          "(?:\u00ef\u00bb\u00bf)?(?:#!.*perl"
              + "|(?:\\s*+#.*+)*+\\s*+(?:package|use)\\s+[\\w:.]+.*[;{])");

  private static final int BEGINNING = 4096;
  private static final int MOST_LINKS = 40;

  private static final Set<Use> RESERVED = new CopyOnWriteArraySet<>();

  private record Use(Path file, String role) {}

  private FilesInUse() {}

  /** Notes a file that Nacre reads or writes, if there is one, for as long as Nacre runs. */
  public static void reserve(@Nullable Path file, String role) {
    if (file != null) {
      RESERVED.add(new Use(file.toAbsolutePath(), role));
    }
  }

  /** Fails if writing the file would replace one that has another role. */
  public static void check(Path file, String role, @Nullable Launch launch) {
    refuseAny(file, role, usesOf(launch));
  }

  /** The same, and also for the files that a session's program has loaded. */
  public static void checkDuring(Session session, Path file, String role) {
    List<Use> uses = usesOf(session.launch());
    if (Files.isRegularFile(file)) {
      try {
        for (SourceFile source : session.state().files()) {
          addNamed(uses, session.launch(), source.path(), "a file of the program");
        }
      } catch (DebugException notStopped) {
        // Its files are then known by their names and text alone.
      }
    }
    refuseAny(file, role, uses);
  }

  /** Whether a file is Nacre's standard output or error, which a log may share. */
  public static boolean isStandardStream(Path file) {
    return isSame(file, STDOUT) || isSame(file, STDERR);
  }

  /** Opens a log that has been checked. A standard stream is not emptied, and stays open. */
  public static OutputStream openLog(Path file, boolean append) throws IOException {
    if (!isStandardStream(file)) {
      return new FileOutputStream(file.toFile(), append);
    }
    return new FileOutputStream(isSame(file, STDOUT) ? FileDescriptor.out : FileDescriptor.err) {
      @Override
      public void close() {
        // The program and Nacre still write to it.
      }
    };
  }

  private static List<Use> usesOf(@Nullable Launch launch) {
    List<Use> uses = new ArrayList<>();
    if (launch != null) {
      addNamed(uses, launch, launch.program(), "the program");
      addNamed(uses, launch, launch.perl(), "perl");
      for (String argument : launch.arguments()) {
        addNamed(uses, launch, argument, "an argument of the program");
        addNamed(uses, launch, argument.replaceFirst("^[^=]*=", ""), "an argument of the program");
      }
    }
    uses.addAll(RESERVED);
    uses.add(new Use(UserFolders.config().resolve("startup"), "the start-up file"));
    uses.add(new Use(STDIN, "standard input"));
    uses.add(new Use(STDOUT, "standard output"));
    uses.add(new Use(STDERR, "standard error"));
    return uses;
  }

  private static void addNamed(List<Use> uses, Launch launch, @Nullable String name, String role) {
    try {
      if (name != null && Files.exists(launch.directory().resolve(name))) {
        uses.add(new Use(launch.directory().resolve(name), role));
      }
    } catch (InvalidPathException impossible) {
      // No file has such a name.
    }
  }

  private static void refuseAny(Path file, String role, List<Use> uses) {
    if (Files.exists(file) && !Files.isRegularFile(file)) {
      // A device or a pipe holds nothing that could be lost.
      return;
    }
    for (Use use : uses) {
      if (!use.role.equals(role) && isSame(file, use.file)) {
        throw refusal(file, role, use.role);
      }
    }
    // Which modules the program will load is not known until it has.
    String text = beginning(file);
    if (text.isEmpty()) {
      return;
    }
    // Saved commands may start with Perl.
    if (isNamed(file, PERL_NAME)
        || (!role.equals(HISTORY) && PERL_TEXT.matcher(text).lookingAt())) {
      throw refusal(file, role, "a file of Perl");
    } else if ((role.equals(LOG) || role.equals(RECORDING))
        && isNamed(file, INPUT_NAME)
        && !OWN_TEXT.matcher(text).find()) {
      throw refusal(file, role, "a file that a program may read");
    }
  }

  private static boolean isSame(Path one, Path other) {
    try {
      return Files.exists(one)
          ? Files.isSameFile(one, other)
          : !Files.exists(other) && placeOf(one).equals(placeOf(other));
    } catch (IOException missing) {
      return false;
    }
  }

  /** Where a file that does not exist would be made. */
  private static Path placeOf(Path file) throws IOException {
    Path place = file.toAbsolutePath();
    for (int links = 0; links < MOST_LINKS && Files.isSymbolicLink(place); links++) {
      place = place.resolveSibling(Files.readSymbolicLink(place));
    }
    return place.resolveSibling(".").toRealPath().resolve(place.getFileName());
  }

  /** Empty for a file that is not there, or cannot be read. */
  private static String beginning(Path file) {
    try (InputStream in = Files.newInputStream(file)) {
      return new String(in.readNBytes(BEGINNING), ISO_8859_1);
    } catch (IOException unreadable) {
      return "";
    }
  }

  private static boolean isNamed(Path file, Pattern names) {
    try {
      return names.matcher(file.toRealPath().toString()).matches();
    } catch (IOException gone) {
      return false;
    }
  }

  private static DebugException refusal(Path file, String role, String victim) {
    return new DebugException(
        DebugException.Code.INVALID,
        Character.toUpperCase(role.charAt(0))
            + role.substring(1)
            + " "
            + file
            + " would overwrite "
            + victim
            + ".");
  }
}
