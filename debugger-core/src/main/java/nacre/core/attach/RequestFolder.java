package nacre.core.attach;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.nio.file.attribute.UserPrincipal;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import nacre.core.launch.AgentFiles;
import nacre.core.system.Threads;
import nacre.protocol.wire.Secret;

/**
 * The folder in a process's /tmp in which Standby finds the agent, Nacre's port and the secret. It
 * always belongs to the user who runs Nacre, which is what the process checks. When root attaches
 * to another user's process, that user is given only the two files that the process needs to
 * itself.
 */
final class RequestFolder implements AutoCloseable {
  private static final int LONGEST_REFUSAL = 2000;

  private final Path folder;
  private final Thread remover = Threads.named("attach-cleanup").newThread(this::delete);

  RequestFolder(RunningProcess process, int port, Secret secret) throws IOException {
    String prefix = ".nacre-attach-" + process.ownPid() + "-";
    folder =
        Files.createTempDirectory(
            process.temporaryFolder(), prefix + ProcessHandle.current().pid() + "_");
    Runtime.getRuntime().addShutdownHook(remover);
    try {
      deleteAbandoned(prefix);
      fill(process.otherUser(), port, secret);
    } catch (IOException e) {
      close();
      throw e;
    }
  }

  /** The file that puts a perl on standby, by the name that the process has for it. */
  String entryFile() {
    return "/tmp/" + folder.getFileName() + "/enter.pl";
  }

  /** Why the process will not connect, if it has said: the words that follow "this perl". */
  Optional<String> refusal() throws IOException {
    try (InputStream in = Files.newInputStream(folder.resolve("refusal"))) {
      return Optional.of(new String(in.readNBytes(LONGEST_REFUSAL), UTF_8))
          .filter(text -> !text.isEmpty());
    }
  }

  @Override
  public void close() {
    delete();
    try {
      Runtime.getRuntime().removeShutdownHook(remover);
    } catch (IllegalStateException exiting) {
      // It is running already.
    }
  }

  static byte[] script(String name) throws IOException {
    try (InputStream in = RequestFolder.class.getResourceAsStream(name)) {
      if (in == null) {
        throw new IOException("this copy of Nacre lacks " + name);
      }
      return in.readAllBytes();
    }
  }

  /** The process would answer the request of a Nacre that was killed, in place of this one. */
  private void deleteAbandoned(String prefix) throws IOException {
    Pattern name = Pattern.compile(Pattern.quote(prefix) + "(\\d{1,9})_\\d+");
    UserPrincipal user = Files.getOwner(folder);
    try (DirectoryStream<Path> all = Files.newDirectoryStream(folder.getParent(), prefix + "*")) {
      for (Path other : all) {
        Matcher maker = name.matcher(other.getFileName().toString());
        if (maker.matches()
            && ProcessHandle.of(Long.parseLong(maker.group(1))).isEmpty()
            && Files.isDirectory(other, NOFOLLOW_LINKS)
            && Files.getOwner(other, NOFOLLOW_LINKS).equals(user)) {
          AgentFiles.delete(other.toFile());
        }
      }
    }
  }

  /**
   * Nobody else can enter the folder until all is in place, and without a port it is no request.
   */
  private void fill(Optional<String> otherUser, int port, Secret secret) throws IOException {
    AgentFiles.writeTo(folder);
    Files.write(folder.resolve("enter.pl"), script("enter.pl"));
    List<Path> own =
        List.of(
            Files.writeString(folder.resolve("secret"), secret.text()),
            Files.createFile(folder.resolve("refusal")));
    Files.writeString(folder.resolve("port"), port + "\n");
    if (otherUser.isEmpty()) {
      return;
    }
    UserPrincipal user =
        folder
            .getFileSystem()
            .getUserPrincipalLookupService()
            .lookupPrincipalByName(otherUser.get());
    try (Stream<Path> all = Files.walk(folder)) {
      for (Path path : all.sorted(Comparator.reverseOrder()).toList()) {
        String permissions =
            own.contains(path) ? "rw-------" : Files.isDirectory(path) ? "rwxr-xr-x" : "rw-r--r--";
        Files.setPosixFilePermissions(path, PosixFilePermissions.fromString(permissions));
        if (own.contains(path)) {
          Files.setOwner(path, user);
        }
      }
    }
  }

  private void delete() {
    AgentFiles.delete(folder.toFile());
  }
}
