package nacre.core.files;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import nacre.protocol.data.SourceFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;

class FileNamesTest {
  @Test
  void aNameMatchesFromAnySlashOn() {
    assertThat(List.of("Dog.pm", "My/Dog.pm", "./lib/My/Dog.pm", "lib\\My\\Dog.pm"))
        .allMatch(typed -> FileNames.matches(typed, "lib/My/Dog.pm"));
    assertThat(List.of("og.pm", "lib/Dog.pm", "/My/Dog.pm", "t/lib/My/Dog.pm", ""))
        .noneMatch(typed -> FileNames.matches(typed, "lib/My/Dog.pm"));
  }

  @Test
  @DisabledOnOs(OS.WINDOWS)
  void onlyANameFromWindowsMatchesInAnyCase() {
    assertThat(FileNames.matches("LIB/my/dog.pm", "C:\\work\\lib/My/Dog.pm")).isTrue();
    assertThat(FileNames.matches("dog.pm", "/work/lib/My/Dog.pm")).isFalse();
  }

  @Test
  void anAccentMatchesJoinedOrApart() {
    assertThat(FileNames.matches("caf\u00e9/a.pl", "/cafe\u0301/a.pl")).isTrue();
  }

  @Test
  void aWholeNameComesBeforeAnEndAndAnEndBeforeAPath() {
    SourceFile test = new SourceFile("t/main.pl", "/work/t/main.pl", false);
    SourceFile main = new SourceFile(".\\main.pl", "/work/main.pl", false);
    List<SourceFile> files = List.of(test, main);
    assertThat(FileNames.find("main.pl", files)).contains(main);
    assertThat(FileNames.find("t\\main.pl", files)).contains(test);
    assertThat(FileNames.find("/work/main.pl", files)).contains(main);
    assertThat(FileNames.find("/elsewhere/main.pl", files)).isEmpty();
  }
}
