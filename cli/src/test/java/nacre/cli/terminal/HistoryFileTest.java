package nacre.cli.terminal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HistoryFileTest {
  @TempDir Path folder;
  private final StringBuilder said = new StringBuilder();

  @Test
  void keepsTheNewestLinesForItsOwnerAlone() throws IOException {
    List.of("p 1", "n", "p 2", "p 2", "p 3", "p 4", "p 5").forEach(history()::append);

    assertThat(history().load()).containsExactly("p 4", "p 5");
    assertThat(file()).hasContent("# nacre history 1\np 4\np 5\n");
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file())))
        .isEqualTo("rw-------");
  }

  @Test
  void readsAFileThatAnEditorHasSaved() throws IOException {
    Files.writeString(file(), "\uFEFF# nacre history 1\r\n\r\np 1");
    HistoryFile history = history();

    assertThat(history.load()).containsExactly("p 1");
    history.append("p 2");
    assertThat(history().load()).containsExactly("p 1", "p 2");
  }

  @Test
  void neverShortensAFileOfPerlsDebugger() throws IOException {
    String lines = "p 1\np 2\np 3\np 4\np 5\n";
    Files.writeString(file(), lines);

    assertThat(history().load()).containsExactly("p 4", "p 5");
    assertThat(file()).hasContent(lines);
  }

  @Test
  void leavesALaterVersionAlone() throws IOException {
    Files.writeString(file(), "# nacre history 2\nunknown\n");
    HistoryFile history = history();

    assertThat(history.load()).isEmpty();
    history.append("p 1");
    assertThat(file()).hasContent("# nacre history 2\nunknown\n");
    assertThat(said).contains("a later Nacre wrote it");
  }

  private Path file() {
    return folder.resolve("history");
  }

  private HistoryFile history() {
    return new HistoryFile(file(), 2, (style, text) -> said.append(text));
  }
}
