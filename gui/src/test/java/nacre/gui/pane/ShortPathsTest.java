package nacre.gui.pane;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ShortPathsTest {
  @ParameterizedTest
  @CsvSource({
    "/lib/Dog.pm, /lib/Cat.pm, ''",
    "/lib/Result/User.pm, /lib/ResultSet/User.pm, Result/",
    "/a/Net/Util.pm, /b/Net/Util.pm, a/Net/",
    "/a/lib/My/Net/Util.pm, /b/lib/My/Net/Util.pm, a/…/Net/",
    "C:\\a\\Util.pm, C:\\b\\Util.pm, a/",
    "Util.pm, /lib/Util.pm, ''",
    "(eval 1)[/a/x.pl:3], (eval 2)[/a/x.pl:3], ''"
  })
  void showsOnlyTheFoldersThatTellTwoFilesApart(String path, String other, String folders) {
    assertThat(ShortPaths.foldersOf(path, List.of(path, other))).isEqualTo(folders);
  }
}
