package nacre.gui.file;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.stream.IntStream;
import nacre.core.files.LineMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TextFileTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({"UTF-8,''", "UTF-8,'\uFEFF'", "ISO-8859-1,''", "UTF-16LE,'\uFEFF'"})
  void savingKeepsTheEncodingAndEachLineEnd(String charset, String mark) throws IOException {
    Path path = folder.resolve("a.pl");
    Files.writeString(
        path, mark + "# café\r\nold;\r\nunix;\nlone\rreturn\r\nlast\r", Charset.forName(charset));
    TextFile file = TextFile.read(path);
    assertThat(file.lines()).containsExactly("# café", "old;", "unix;", "lone␍return", "last");
    file.save(List.of("# café", "né;", "added;", "unix;", "lone␍return", "last"), false);
    assertThat(path)
        .hasBinaryContent(
            (mark + "# café\r\nné;\r\nadded;\r\nunix;\nlone\rreturn\r\nlast\r").getBytes(charset));
  }

  @Test
  void aCharacterThatTheEncodingLacksIsRefused() throws IOException {
    Path path = Files.writeString(folder.resolve("a.pl"), "# é\n", ISO_8859_1);
    assertThatThrownBy(() -> TextFile.read(path).save(List.of("# é", "# €"), false))
        .hasMessageContaining("Line 2");
    assertThat(path).content(ISO_8859_1).isEqualTo("# é\n");
  }

  @Test
  void aChangeElsewhereIsNoticedEvenWithTheSameSizeAndTime() throws IOException {
    Path path = Files.writeString(folder.resolve("a.pl"), "one");
    TextFile file = TextFile.read(path);
    FileTime time = Files.getLastModifiedTime(path);
    Files.setLastModifiedTime(Files.writeString(path, "two"), time);
    assertThatThrownBy(() -> file.save(List.of("mine"), false))
        .isInstanceOf(TextFile.ChangedElsewhere.class);
    assertThat(path).hasContent("two");
  }

  @Test
  @DisabledOnOs(OS.WINDOWS)
  void savingKeepsPermissionsAndLinks() throws IOException {
    Path path = Files.writeString(folder.resolve("a.pl"), "one");
    Files.setPosixFilePermissions(path, PosixFilePermissions.fromString("rwxr-x---"));
    Path link = Files.createSymbolicLink(folder.resolve("link.pl"), path);
    TextFile.read(link).save(List.of("two"), false);
    assertThat(link).isSymbolicLink();
    assertThat(path).hasContent("two");
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(path)))
        .isEqualTo("rwxr-x---");
  }

  @Test
  void linesAreFollowedThroughEdits() {
    LineMap map =
        LineMap.between(
            List.of("a", "total = 1;", "gone", "z"),
            List.of("new", "a", "# why", "other", "total = 2;", "z"));
    assertThat(IntStream.rangeClosed(1, 4).map(map::after)).containsExactly(2, 5, 6, 6);
    assertThat(IntStream.rangeClosed(1, 6).map(map::before)).containsExactly(0, 1, 0, 0, 2, 4);
  }
}
