package nacre.core.launch;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFilePermission;
import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import nacre.core.files.FileProblem;
import nacre.core.system.Windows;
import nacre.protocol.data.DebugException;
import nacre.protocol.wire.Secret;

/** The agent and its secret, in a folder that only the user can enter. */
public final class AgentFiles implements AutoCloseable {
  private static final String MAIN = "Devel/Nacre.pm";
  private static final String STANDBY = "Devel/Nacre/Standby.pm";
  private static final Pattern PARTS = Pattern.compile("@PARTS = qw\\(([^)]*)\\)");
  private static final Pattern WORD = Pattern.compile("\\S+");

  private final Path folder;

  public AgentFiles(Secret secret) throws IOException {
    if (Windows.IS_HOST) {
      Windows.checkTemporaryFolder();
    }
    folder = Files.createTempDirectory("nacre").toAbsolutePath();
    try {
      writeTo(folder);
      Files.writeString(secretFile(), secret.text());
    } catch (IOException e) {
      close();
      throw e;
    }
  }

  /**
   * Writes {@code Devel/Nacre.pm} and its parts below a folder. The parts of an older release are
   * left alone, and the file that lists them is replaced last, since a perl may be loading them.
   */
  public static void writeTo(Path folder) throws IOException {
    byte[] main = read(MAIN);
    Matcher list = PARTS.matcher(new String(main, UTF_8));
    if (!list.find()) {
      throw new IOException(MAIN + " does not list its parts");
    }
    Path made = null;
    for (Matcher part = WORD.matcher(list.group(1)); part.find(); ) {
      String name = "Devel/Nacre/" + part.group() + ".pm";
      Path file = folder.resolve(name);
      if (!Objects.equals(file.getParent(), made)) {
        made = file.getParent();
        Files.createDirectories(made);
      }
      write(file, read(name));
    }
    write(folder.resolve(STANDBY), read(STANDBY));
    write(folder.resolve(MAIN), main);
  }

  /** Writes the agent to a folder that the user has named, and from which programs will load it. */
  public static void install(Path folder) {
    try {
      Files.createDirectories(folder);
      PosixFileAttributeView posix =
          Files.getFileAttributeView(folder, PosixFileAttributeView.class);
      if (posix != null
          && posix.readAttributes().permissions().contains(PosixFilePermission.OTHERS_WRITE)) {
        throw new DebugException(
            DebugException.Code.INVALID,
            "Anyone can write to " + folder + ". Give the agent a folder of its own.");
      }
      writeTo(folder);
    } catch (IOException e) {
      throw new DebugException(
          DebugException.Code.INVALID,
          "Cannot write the agent to " + folder + ": " + FileProblem.of(e) + ".",
          e);
    }
  }

  public Path module() {
    return folder.resolve(MAIN);
  }

  public Path secretFile() {
    return folder.resolve("secret");
  }

  /** Why the agent could not be loaded, if it has said: the words that follow "this perl". */
  Optional<String> loadError() {
    try {
      return Optional.of(
          new String(Files.readAllBytes(folder.resolve("secret.load-error")), UTF_8));
    } catch (IOException none) {
      return Optional.empty();
    }
  }

  @Override
  public void close() {
    delete(folder.toFile());
  }

  private static byte[] read(String name) throws IOException {
    try (InputStream in = AgentFiles.class.getModule().getResourceAsStream("nacre/agent/" + name)) {
      if (in == null) {
        throw new IOException("this copy of Nacre lacks " + name);
      }
      return in.readAllBytes();
    }
  }

  private static void write(Path file, byte[] text) throws IOException {
    // A perl may be reading a copy that is already there.
    if (!Files.exists(file) || !Arrays.equals(text, Files.readAllBytes(file))) {
      Files.write(file, text);
    }
  }

  /** Deletes a folder of Nacre's own making, with all that is in it. */
  public static void delete(File file) {
    File[] inside = file.listFiles();
    if (inside != null) {
      for (File each : inside) {
        delete(each);
      }
    }
    file.delete();
  }
}
