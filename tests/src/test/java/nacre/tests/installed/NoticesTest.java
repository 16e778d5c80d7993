package nacre.tests.installed;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The third-party notices in the archive, against the libraries that are beside them. */
class NoticesTest {
  private static final String ARCHIVE = "\"$CHECKOUT\"/cli/target/nacre-*.tar.gz";

  private static String notices;
  private static List<String> jars;

  @BeforeAll
  static void unpack(@TempDir Path folder) {
    assumeTrue(
        System.getenv("CI") != null || Shell.run(folder, "ls " + ARCHIVE).status() == 0,
        "mvn package has not made the archive");
    notices = Shell.run(folder, "tar -xzf " + ARCHIVE + "; cat */THIRD-PARTY-NOTICES.txt").out();
    jars = Shell.run(folder, "cd nacre-*/lib; ls *.jar | grep -v ^nacre-").out().lines().toList();
  }

  @Test
  void everyLibraryHasASourceAddressAndALicence() {
    List<String> listed =
        Pattern.compile("(?m)^\\S+:(\\S+):(\\S+)\n  Source: https?://\\S+\n  Licence: \\S")
            .matcher(notices)
            .results()
            .map(entry -> entry.group(1) + "-" + entry.group(2))
            .toList();
    assertThat(jars)
        .isNotEmpty()
        .map(jar -> jar.replaceFirst("(-(linux|mac|win)(-aarch64)?)?\\.jar$", ""))
        .hasSameElementsAs(listed);
  }

  @Test
  void everyLicenceThatIsNamedHasItsText() {
    assertThat(Pattern.compile("(?m)^  Licence: (.+)").matcher(notices).results())
        .isNotEmpty()
        .allSatisfy(
            named ->
                assertThat(notices)
                    .containsPattern("=\n" + Pattern.quote(named.group(1)) + "\n=+\n[^=]{1000}"));
  }

  @Test
  void theIconFontIsCredited() {
    assertThat(notices).contains("Codicons", "Creative Commons Attribution 4.0 International");
  }
}
