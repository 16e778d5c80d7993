package nacre.core.files;

import java.io.FileOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;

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
      Files.move(fresh, real, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(fresh);
    }
  }
}
