package nacre.core.selection;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import nacre.core.files.FilesInUse;
import nacre.core.session.Origin;
import nacre.protocol.data.DebugException;
import nacre.protocol.data.SourceFile;

/** Keeps a file that the user has named from replacing one of the debugged program's. */
public final class ProgramFiles {
  private ProgramFiles() {}

  /** As {@link FilesInUse#check}, and also for the files that the selected target has loaded. */
  public static void checkWritable(Selection selection, Path file, String role) {
    Origin origin = selection.session().origin();
    List<FilesInUse.Use> uses = new ArrayList<>(origin.filesInUse());
    if (Files.isRegularFile(file)) {
      try {
        for (SourceFile source : selection.state().files()) {
          FilesInUse.Use.named(origin.directory(), source.path(), "a file of the program")
              .forEach(uses::add);
        }
      } catch (DebugException notStopped) {
        // Its files are then known by their names and text alone.
      }
    }
    FilesInUse.check(file, role, uses);
  }
}
