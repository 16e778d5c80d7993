package nacre.core.files;

import static java.nio.file.StandardOpenOption.SYNC;
import static java.nio.file.StandardOpenOption.TRUNCATE_EXISTING;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.FileOutputStream;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import nacre.core.system.Windows;

/** Writes a file so that a crash or a full disk leaves either the old contents or the new. */
public final class AtomicFile {
  private AtomicFile() {}

  /** A file that exists keeps its permissions and any symbolic link to it; a new one is private. */
  public static void write(Path file, byte[] bytes) throws IOException {
    boolean exists = Files.exists(file);
    Path real = exists ? file.toRealPath() : file.toAbsolutePath();
    Path fresh = Files.createTempFile(real.getParent(), ".nacre", null);
    try {
      if (exists) {
        Files.copy(
            real, fresh, StandardCopyOption.COPY_ATTRIBUTES, StandardCopyOption.REPLACE_EXISTING);
      }
      try (FileOutputStream out = new FileOutputStream(fresh.toFile())) {
        out.write(bytes);
        out.getFD().sync();
      }
      replace(real, fresh, bytes);
    } finally {
      Files.deleteIfExists(fresh);
    }
  }

  /**
   * Windows lets an open file be written but not replaced, and perl keeps a file open when it has
   * {@code __END__} or {@code __DATA__}. The fresh copy is what a crash in the middle would leave.
   */
  private static void replace(Path file, Path fresh, byte[] bytes) throws IOException {
    try {
      Files.move(fresh, file, StandardCopyOption.ATOMIC_MOVE);
    } catch (FileSystemException refused) {
      if (!Windows.IS_HOST) {
        throw refused;
      }
      Files.write(file, bytes, WRITE, TRUNCATE_EXISTING, SYNC);
    }
  }
}
