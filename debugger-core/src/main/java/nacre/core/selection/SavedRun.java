package nacre.core.selection;

import java.nio.file.Path;
import java.util.function.Consumer;
import nacre.core.files.FilesInUse;
import nacre.core.recording.Recording;
import nacre.core.replay.ReplaySession;
import nacre.core.session.Session;
import nacre.core.snapshot.Snapshot;
import nacre.core.snapshot.SnapshotSession;
import nacre.core.snapshot.SnapshotWriter;
import nacre.protocol.data.DebugException;
import nacre.protocol.data.Settings;

/** What {@code nacre open} shows: a recording or a snapshot, which has been read. */
public interface SavedRun {
  /** A new session that shows it. */
  Session session(Settings settings);

  static SavedRun of(Recording recording) {
    return settings -> new ReplaySession(recording, settings);
  }

  /**
   * Reads a file of either kind, which its first line tells.
   *
   * @param warn is told if a recording was cut short
   */
  static SavedRun read(Path file, Consumer<String> warn) {
    if (Snapshot.looksLikeOne(file)) {
      Snapshot snapshot = Snapshot.read(file);
      FilesInUse.reserve(file, SnapshotWriter.ROLE);
      return settings -> new SnapshotSession(snapshot, settings);
    }
    return of(recording(file, warn));
  }

  /** The same for a file that has to be a recording. */
  static Recording recording(Path file, Consumer<String> warn) {
    if (Snapshot.looksLikeOne(file)) {
      throw new DebugException(
          DebugException.Code.INVALID,
          file + " is a snapshot, and not a recording. 'nacre open' shows it.");
    }
    Recording recording = Recording.read(file);
    FilesInUse.reserve(file, FilesInUse.RECORDING);
    if (recording.isCutShort()) {
      warn.accept(file + " was cut short. It has " + recording.size() + " whole steps.");
    }
    return recording;
  }
}
