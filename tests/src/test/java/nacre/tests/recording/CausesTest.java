package nacre.tests.recording;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import nacre.core.explain.Explanation;
import nacre.core.recording.Recording;
import nacre.protocol.data.Setting;
import nacre.tests.Debuggee;
import nacre.tests.SideBySide;
import nacre.tests.TestFolder;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/**
 * The programs in {@code mistakes}, each of which dies or warns. A line of {@code ===} and a name
 * begins one, and one of {@code ---} and a file's name begins a module of it. The line with the
 * mistake ends with {@code #!} and words that the explanation must have. Where no mistake may be
 * named, a line ends with {@code #?} and words instead.
 */
class CausesTest {
  private static final List<String> FAMILIES =
      List.of(
          "arguments",
          "bless",
          "context",
          "elements",
          "lookup",
          "programs",
          "references",
          "statements",
          "variables");

  record Case(String name, String text) {
    /** The program, and then each module with its name as the first line. */
    List<String> files() {
      return List.of(text.split("(?m)^--- "));
    }

    void writeModules(Path folder) {
      files().stream()
          .skip(1)
          .map(module -> module.split("\n", 2))
          .forEach(module -> TestFolder.write(folder, module[0], module[1]));
    }

    @Override
    public String toString() {
      return name;
    }
  }

  private static List<Case> cases() throws IOException {
    List<Case> cases = new ArrayList<>();
    for (String family : FAMILIES) {
      try (InputStream in = CausesTest.class.getResourceAsStream("/mistakes/" + family + ".txt")) {
        Stream.of(new String(in.readAllBytes(), UTF_8).split("(?m)^=== "))
            .skip(1)
            .map(each -> each.split("\n", 2))
            .forEach(each -> cases.add(new Case(each[0], "use lib '.'; use warnings; " + each[1])));
      }
    }
    return cases;
  }

  @TestFactory
  Stream<DynamicTest> theCauseIsNamedAtAStopWithNoRecording() throws IOException {
    return SideBySide.tests(cases(), (mistake, folder) -> check(mistake, atAStop(mistake)));
  }

  @TestFactory
  Stream<DynamicTest> theCauseIsNamedFromARecording() throws IOException {
    return SideBySide.tests(
        cases(), (mistake, folder) -> check(mistake, recorded(mistake, folder)));
  }

  private static String atAStop(Case mistake) throws IOException {
    Debuggee debug = new Debuggee();
    try {
      mistake.writeModules(debug.folder);
      debug.with(Runs.PLAIN.with(Setting.RECORD, 0)).startAtPrompt(mistake.files().get(0));
      debug.type("catch uncaught", "catch warn", "c");
      String sentence = Explanation.of(debug.selection()).sentence();
      assertThat(debug.logged).isEmpty();
      return sentence;
    } finally {
      debug.close();
    }
  }

  private static String recorded(Case mistake, Path folder) {
    mistake.writeModules(folder);
    Recording recording = Runs.record(folder, mistake.files().get(0));
    int step =
        IntStream.range(1, recording.size())
            .filter(each -> !recording.state(each).errors().isEmpty())
            .findFirst()
            .orElseThrow();
    return Explanation.of(recording, step).sentence();
  }

  private static void check(Case mistake, String sentence) {
    String marked =
        mistake.files().stream()
            .filter(file -> file.matches("(?s).* #[!?] .*"))
            .findFirst()
            .orElseThrow();
    boolean isProgram = mistake.files().indexOf(marked) == 0;
    List<String> lines = marked.lines().toList();
    String line =
        lines.stream().filter(each -> each.matches(".* #[!?] .*")).findFirst().orElseThrow();
    assertThat(sentence).as(mistake.name()).contains(line.replaceFirst(".* #[!?] ", ""));
    if (line.contains(" #? ")) {
      assertThat(sentence).doesNotContain("Likely mistake");
    } else {
      assertThat(sentence)
          .contains(
              "Likely mistake at %s line %d:"
                  .formatted(
                      isProgram ? Debuggee.PROGRAM : lines.get(0),
                      lines.indexOf(line) + (isProgram ? 1 : 0)));
    }
  }
}
