package nacre.core.snapshot;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Objects;
import nacre.core.files.FileProblem;
import nacre.core.recording.JsonLines;
import nacre.core.session.Stop;
import nacre.protocol.data.DebugException;
import nacre.protocol.data.StopInfo;
import nacre.protocol.message.HeapQuery;

/** Puts into a file the snapshot that the agent makes, so the program may be on another machine. */
public final class SnapshotWriter {
  /** What a snapshot is for, as {@link FilesInUse} wants it. */
  public static final String ROLE = "the snapshot";

  private SnapshotWriter() {}

  /**
   * Saves a stop, in a file that only its owner can read. It replaces nothing but a snapshot, and
   * that only once the new one is whole.
   *
   * @return a sentence that tells the user so
   */
  public static String save(Stop stop, Path file) {
    // The pieces are in memory until they are written, and all of the file is when it is opened.
    return save(
        stop,
        file,
        Math.min(JsonLines.MOST_BYTES - (1 << 20), Runtime.getRuntime().maxMemory() / 3));
  }

  /** The same within a smaller size. */
  public static String save(Stop stop, Path file, long mostBytes) {
    check(file);
    StopInfo info = stop.info();
    boolean isThrow = info.thrown() != null;
    StopInfo.Reason reason =
        isThrow || info.reason() == StopInfo.Reason.END ? info.reason() : StopInfo.Reason.PAUSE;
    HeapQuery.SnapshotBytes made = stop.ask(new HeapQuery.SaveSnapshot(reason, isThrow, mostBytes));
    try {
      write(Files.exists(file) ? file.toRealPath() : file.toAbsolutePath(), made.pieces());
    } catch (IOException e) {
      throw refusal(file, FileProblem.of(e));
    }
    return "Saved the snapshot "
        + file
        + "."
        + (made.leftOut() == 0 ? "" : " Some data did not fit, and was left out.");
  }

  private static void check(Path file) {
    Path folder = Objects.requireNonNullElse(file.toAbsolutePath().getParent(), file);
    if (!Files.isDirectory(folder)) {
      throw refusal(file, "there is no folder " + folder);
    } else if (!Files.isWritable(folder)) {
      throw refusal(file, "permission is denied");
    } else if (Files.exists(file) && !Files.isRegularFile(file)) {
      throw refusal(file, Files.isDirectory(file) ? "it is a folder" : "it is not a plain file");
    } else if (file.toFile().length() > 0 && !Snapshot.looksLikeOne(file)) {
      throw refusal(file, "it holds something else, which would be lost. Choose another name");
    }
  }

  /** A temporary file is its owner's alone from the start. */
  private static void write(Path file, List<byte[]> pieces) throws IOException {
    Path fresh = Files.createTempFile(file.getParent(), ".nacre", null);
    try {
      try (OutputStream out = Files.newOutputStream(fresh)) {
        for (byte[] piece : pieces) {
          out.write(piece);
        }
      }
      Files.move(fresh, file, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(fresh);
    }
  }

  private static DebugException refusal(Path file, String why) {
    return new DebugException(
        DebugException.Code.INVALID, "Cannot write the snapshot " + file + ": " + why + ".");
  }
}
