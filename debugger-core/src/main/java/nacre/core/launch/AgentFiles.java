package nacre.core.launch;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import nacre.protocol.wire.Secret;

/** The agent and its secret, in a folder that only the user can enter. */
public final class AgentFiles implements AutoCloseable {
  private static final String MAIN = "Devel/Nacre.pm";
  private static final Pattern PARTS = Pattern.compile("@PARTS = qw\\(([^)]*)\\)");
  private static final Pattern WORD = Pattern.compile("\\w+");

  private final Path folder;

  public AgentFiles(Secret secret) throws IOException {
    folder = Files.createTempDirectory("nacre").toAbsolutePath();
    try {
      writeTo(folder);
      Files.writeString(secretFile(), secret.text());
    } catch (IOException e) {
      close();
      throw e;
    }
  }

  /** Writes {@code Devel/Nacre.pm} and its parts below a folder. */
  public static void writeTo(Path folder) throws IOException {
    Files.createDirectories(folder.resolve("Devel/Nacre"));
    Matcher list = PARTS.matcher(new String(copy(MAIN, folder), UTF_8));
    if (!list.find()) {
      throw new IOException(MAIN + " does not list its parts");
    }
    for (Matcher part = WORD.matcher(list.group(1)); part.find(); ) {
      copy("Devel/Nacre/" + part.group() + ".pm", folder);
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

  private static byte[] copy(String name, Path folder) throws IOException {
    try (InputStream in = AgentFiles.class.getModule().getResourceAsStream("nacre/agent/" + name)) {
      if (in == null) {
        throw new IOException("this copy of Nacre lacks " + name);
      }
      byte[] text = in.readAllBytes();
      Path file = folder.resolve(name);
      // A perl may be reading a copy that is already there.
      if (!Files.exists(file) || !Arrays.equals(text, Files.readAllBytes(file))) {
        Files.write(file, text);
      }
      return text;
    }
  }

  private static void delete(File file) {
    File[] inside = file.listFiles();
    if (inside != null) {
      for (File each : inside) {
        delete(each);
      }
    }
    file.delete();
  }
}
