package nacre.gui.file;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class InstalledModulesTest {
  @TempDir Path lib;

  @Test
  void followsALinkThatIsAnAliasButNoneThatLoops() throws IOException {
    Files.createFile(Files.createDirectory(lib.resolve("Foo")).resolve("Bar.pm"));
    Files.createSymbolicLink(lib.resolve("Foo/up"), Path.of(".."));
    Files.createSymbolicLink(lib.resolve("Foo/here"), Path.of("."));
    Files.createSymbolicLink(lib.resolve("Alias"), Path.of("Foo"));
    assertThat(InstalledModules.under(lib)).containsOnlyKeys("Foo::Bar", "Alias::Bar");
  }
}
