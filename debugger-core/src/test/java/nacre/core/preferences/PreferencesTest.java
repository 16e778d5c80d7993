package nacre.core.preferences;

import static nacre.core.preferences.PaneTree.column;
import static nacre.core.preferences.PaneTree.group;
import static nacre.core.preferences.PaneTree.row;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import nacre.core.launch.Launch;
import nacre.protocol.data.BreakpointRule;
import nacre.protocol.data.Site;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PreferencesTest {
  private static final Path PROGRAM = Path.of("/home/me/report.pl");

  private static final String USER_VERSION_1 =
      """
      {"version": 1, "dark": true, "zoom": 120, "recent": ["/home/me/report.pl"],
       "layout": {"width": 1400, "height": 900, "maximized": false,
                  "shares": {"SIDE": 30.5, "UPPER": 70}, "hidden": ["symbols"]}}
      """;

  private static final String USER_VERSION_2 =
      """
      {"version": 2, "dark": true, "zoom": 120, "recent": ["/home/me/report.pl"],
       "layout": {"width": 1400, "height": 900, "maximized": true, "hidden": ["symbols"],
                  "panes": {"kind": "ROW", "share": 100, "parts": [
                    {"kind": "TABS", "share": 60, "tabs": ["source"]},
                    {"kind": "TABS", "share": 40, "tabs": ["stack", "output"], "front": "output"}]}}}
      """;
  private static final String PROGRAM_FILE =
      """
      {"version": %d,
       "run": {"perl": "/opt/perl", "switches": ["-Ilib"], "arguments": ["a b"],
               "directory": "/srv", "environment": {"DEBUG": "1"}},
       "breakpoints": [{"kind": "LINE", "name": "/home/me/report.pl", "line": 7, "text": "f();",
                        "condition": "$n > 1", "fromHit": 2, "once": false, "disabled": true}],
       "watches": [{"perl": "$total", "stops": true}],
       "history": ["p $total"]}
      """;

  @TempDir Path folder;
  private final List<String> problems = new ArrayList<>();

  @Test
  void readsAVersionBelowTheFirstAsTheFirst() throws IOException {
    Files.writeString(user(), USER_VERSION_1.replace("\"version\": 1", "\"version\": 0"));
    assertThat(open().user().zoom()).isEqualTo(120);
    assertThat(problems).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "x-UTF-16LE-BOM", "UTF-16"})
  void readsTheUserFileOfVersion1(String charset) throws IOException {
    Files.writeString(user(), USER_VERSION_1.replace("\n", "\r\n"), Charset.forName(charset));
    assertThat(open().user())
        .isEqualTo(
            new UserPreferences(
                true,
                120,
                new UserPreferences.Layout(
                    1400,
                    900,
                    false,
                    column(
                        100,
                        row(70, group(54, "source"), group(30.5, "graph", "class")),
                        row(
                            40,
                            group(22, "stack", "breakpoints"),
                            group(28, "lexicals", "watches"),
                            group(21, "symbols", "objects"),
                            group(29, "console", "output", "inspector"))),
                    List.of("symbols")),
                List.of("/home/me/report.pl")));
    assertThat(problems).isEmpty();
  }

  @Test
  void aUserFileOfVersion1IsWrittenBackAsVersion2WithNothingLost() throws IOException {
    Files.writeString(user(), USER_VERSION_1);
    UserPreferences before = open().user();
    open().updateUser(user -> user.withLook(false, 120));
    assertThat(user()).content().contains("\"version\": 2").doesNotContain("shares");
    assertThat(open().user()).isEqualTo(before.withLook(false, 120));
  }

  @Test
  void readsTheUserFileOfVersion2() throws IOException {
    Files.writeString(user(), USER_VERSION_2);
    PaneTree panes =
        row(100, group(60, "source"), group(40, "stack", "output").withFront("output"));
    assertThat(open().user())
        .isEqualTo(
            new UserPreferences(
                true,
                120,
                new UserPreferences.Layout(1400, 900, true, panes, List.of("symbols")),
                List.of("/home/me/report.pl")));
    assertThat(problems).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "1, report.pl, UNCAUGHT ESCAPE",
    "1, report.t, UNCAUGHT ESCAPE FAIL",
    "2, report.t, UNCAUGHT"
  })
  void newCatchesAreSwitchedOnOnlyInAProgramFileOfVersion1(int version, String name, String kinds)
      throws IOException {
    Path program = PROGRAM.resolveSibling(name);
    open().updateProfile(program, profile -> profile.withHistory(List.of("x")));
    try (Stream<Path> files = Files.list(folder.resolve("programs"))) {
      Files.writeString(
          files.findFirst().orElseThrow(),
          """
        {"version": %d, "breakpoints": [{"kind": "UNCAUGHT", "name": ""}]}"""
              .formatted(version));
    }
    assertThat(open().profile(program).breakpoints())
        .extracting(each -> each.kind().name())
        .containsExactly(kinds.split(" "));
  }

  /** The two versions differ only in the catches that are on at first. */
  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void readsTheProgramFileOfEachVersion(int version) throws IOException {
    open().updateProfile(PROGRAM, profile -> profile.withHistory(List.of("x")));
    try (Stream<Path> files = Files.list(folder.resolve("programs"))) {
      Path file = files.findFirst().orElseThrow();
      assertThat(file).content().contains("\"version\": 2");
      Files.writeString(file, PROGRAM_FILE.formatted(version));
    }
    ProgramProfile profile = open().profile(PROGRAM);
    assertThat(profile.breakpoints().get(0).rule())
        .isEqualTo(
            BreakpointRule.at(Site.line(PROGRAM.toString(), 7))
                .when("$n > 1")
                .startingAtHit(2)
                .switched(false));
    assertThat(profile.watches()).containsExactly(new ProgramProfile.SavedWatch("$total", true));
    assertThat(profile.run())
        .isEqualTo(
            new RunSettings(
                "/opt/perl", List.of("-Ilib"), List.of("a b"), "/srv", Map.of("DEBUG", "1")));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "\0\0\0",
        "[]",
        "{\"dark\": true}",
        "{\"version\": 1, \"da",
        "{\"version\": 1, \"zoom\": \"big\"}",
        "{\"version\": 1, \"layout\": {\"shares\": {\"SIDE\": \"wide\"}}}",
        "{\"version\": 2, \"layout\": {\"panes\": {\"kind\": \"RING\"}}}",
        "{\"version\": 1, \"recent\": [null]}"
      })
  void aDamagedFileIsSetAsideAndNeverWrittenOver(String damaged) throws IOException {
    Files.writeString(folder.resolve("window.json.damaged"), "earlier");
    Files.writeString(user(), damaged);
    open().updateUser(user -> user.withLook(true, 100));
    assertThat(problems).singleElement().asString().contains("window.json.damaged-2");
    assertThat(folder.resolve("window.json.damaged")).hasContent("earlier");
    assertThat(folder.resolve("window.json.damaged-2")).hasContent(damaged);
    assertThat(open().user().dark()).isTrue();
  }

  @Test
  void aLaterVersionIsLeftAlone() throws IOException {
    Files.writeString(user(), "{\"version\": 3}");
    open().updateUser(user -> user.withLook(true, 100));
    assertThat(user()).hasContent("{\"version\": 3}");
    assertThat(problems).singleElement().asString().contains("later version");
  }

  @Test
  void twoWindowsKeepEachOthersChanges() {
    Preferences one = open();
    one.user();
    open().updateUser(user -> user.withLook(true, 100));
    one.updateUser(user -> user.afterOpening(PROGRAM));
    assertThat(open().user())
        .isEqualTo(UserPreferences.DEFAULT.withLook(true, 100).afterOpening(PROGRAM));
  }

  @Test
  void theCommandLineWinsOverKeptRunSettings() {
    RunSettings kept =
        new RunSettings("/opt/perl", List.of("-w"), List.of("old"), "/srv", Map.of());
    Launch bare = Launch.of("report.pl");
    assertThat(kept.applyTo(bare))
        .isEqualTo(
            new Launch(
                "/opt/perl",
                List.of("-w"),
                bare.directory().resolve("report.pl").toString(),
                List.of("old"),
                Path.of("/srv"),
                Map.of(),
                bare.streams()));
    Launch given =
        new Launch(
            "/my/perl",
            List.of("-T"),
            "report.pl",
            List.of("new"),
            bare.directory(),
            Map.of(),
            bare.streams());
    assertThat(kept.applyTo(given)).isEqualTo(given);
  }

  private Path user() {
    return folder.resolve("window.json");
  }

  private Preferences open() {
    return new Preferences(folder, problems::add);
  }
}
