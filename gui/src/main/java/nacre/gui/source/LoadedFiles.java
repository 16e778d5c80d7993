package nacre.gui.source;

import java.util.List;
import nacre.core.selection.Selection;
import nacre.core.session.Status;
import nacre.protocol.data.DebugException;
import nacre.protocol.data.SourceFile;

/** The files on disk that a run had loaded when it was last asked. It belongs to one thread. */
final class LoadedFiles {
  private List<SourceFile> files = List.of();

  /** Asks perl if the program is stopped. Otherwise the list stays as it was. */
  List<SourceFile> read(Selection selection) {
    if (selection.status() instanceof Status.Stopped) {
      try {
        files = selection.state().files().stream().filter(file -> file.path() != null).toList();
      } catch (DebugException movedOn) {
        // The list that was last read still serves.
      }
    }
    return files;
  }

  void forget() {
    files = List.of();
  }
}
