package nacre.tests.installed;

import static java.nio.charset.StandardCharsets.UTF_8;
import static nacre.tests.installed.Shell.assertDidTheJob;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.jar.JarFile;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import nacre.tests.Product;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The archives that {@code mvn package -Pall-platforms} writes. */
class PlatformArchivesTest {
  @TempDir static Path top;

  @BeforeAll
  static void unpack() {
    assumeTrue(
        System.getenv("CI") != null
            || Files.isDirectory(Product.ROOT.resolve("cli/target/archives")),
        "mvn package -Pall-platforms has not made the archives");
    Product.Result result =
        Shell.run(
            top,
            """
            for platform in linux-x64 macos-x64 macos-arm64; do
              tar -xzf "$CHECKOUT"/cli/target/archives/nacre-*-$platform.tar.gz
              mv nacre-* $platform
            done
            "${JAVA_HOME:+$JAVA_HOME/bin/}jar" -xf "$CHECKOUT"/cli/target/archives/nacre-*-windows-x64.zip
            mv nacre-* windows-x64
            """);
    assertThat(result).isEqualTo(new Product.Result(0, "", ""));
  }

  /** The pattern is that of the header of ELF, Mach-O or PE, up to the number of the processor. */
  @ParameterizedTest
  @CsvSource({
    "linux-x64,   libglass.so,    7f454c46.{28}3e00",
    "macos-x64,   libglass.dylib, cffaedfe07000001",
    "macos-arm64, libglass.dylib, cffaedfe0c000001",
    "windows-x64, glass.dll,      4d5a.*504500006486"
  })
  void eachHasTheJavaFxOfItsSystemAndProcessor(String platform, String library, String header)
      throws IOException {
    List<Path> graphics = libraries(platform, "javafx-graphics-*");
    assertThat(graphics).hasSize(1);
    try (ZipFile jar = new ZipFile(graphics.get(0).toFile());
        InputStream code = jar.getInputStream(jar.getEntry(library))) {
      assertThat(HexFormat.of().formatHex(code.readNBytes(1024))).matches(header + ".*");
      assertThat(libraries(platform, "*.{so,dylib}"))
          .map(file -> file.getFileName().toString())
          .containsExactlyInAnyOrderElementsOf(
              jar.stream()
                  .map(ZipEntry::getName)
                  .filter(name -> name.matches(".*\\.(so|dylib)"))
                  .toList());
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"linux-x64", "macos-x64", "macos-arm64", "windows-x64"})
  void eachHasAllOfJavaFxOnItsClassPath(String platform) throws IOException {
    Path main = libraries(platform, "nacre-cli-*.jar").get(0);
    List<String> entries = new ArrayList<>();
    try (JarFile jar = new JarFile(main.toFile())) {
      for (String name : jar.getManifest().getMainAttributes().getValue("Class-Path").split(" ")) {
        // The jars of JavaFX for the machine that built it are named too, and are absent.
        if (!name.startsWith("javafx-") || Files.exists(main.resolveSibling(name))) {
          try (ZipFile library = new ZipFile(main.resolveSibling(name).toFile())) {
            library.stream().map(ZipEntry::getName).forEach(entries::add);
          }
        }
      }
    }
    assertThat(entries)
        .containsOnlyOnce(
            "javafx/beans/Observable.class",
            "javafx/stage/Stage.class",
            "javafx/scene/control/Button.class");
  }

  @ParameterizedTest
  @CsvSource({
    "linux-x64, nacre",
    "macos-x64, nacre",
    "macos-arm64, nacre",
    "windows-x64, nacre.cmd"
  })
  void eachHasItsLauncherAndTheNotices(String platform, String launcher) throws IOException {
    Path home = top.resolve(platform);
    assertThat(home.resolve("bin").resolve(launcher))
        .isNotEmptyFile()
        .matches(file -> launcher.endsWith(".cmd") || Files.isExecutable(file), "executable");
    assertThat(Files.readString(home.resolve("THIRD-PARTY-NOTICES.txt"), UTF_8))
        .contains("org.openjfx:javafx-graphics");
  }

  @Test
  void theOneForLinuxDebugsFromItsArchiveOfClassesAndOpensTheDisplay() {
    Product.needs(
        "Xvfb on Linux for x86-64", "command -v Xvfb && [ \"$(uname -sm)\" = 'Linux x86_64' ]");
    Product.Result result =
        Shell.run(
            top,
            """
            PATH=$PWD/linux-x64/bin:$PATH
            job linux-x64/samples >/dev/null 2>&1
            NACRE_JAVA_OPTS=-Xlog:class+load:file=loaded job linux-x64/samples
            grep -q 'nacre.cli.Main source: shared' loaded
            mkfifo number
            Xvfb -displayfd 3 -nolisten tcp 3>number 2>/dev/null & display=$!
            trap 'kill $display; wait' EXIT
            DISPLAY=:$(head -n 1 number) nacre doctor >&2
            """);
    assertDidTheJob(result);
    assertThat(result.err()).containsPattern("ok +display");
  }

  private static List<Path> libraries(String platform, String glob) throws IOException {
    List<Path> found = new ArrayList<>();
    try (var files = Files.newDirectoryStream(top.resolve(platform).resolve("lib"), glob)) {
      files.forEach(found::add);
    }
    return found;
  }
}
