package nacre.tests.mistakes;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import nacre.core.recording.Recording;
import nacre.tests.TestFolder;
import nacre.tests.recording.Runs;

/**
 * A program from a file in {@code resources/mistakes}. Each begins {@code ### name | line | words},
 * or only {@code ### name} if it is correct, and {@code --- File.pm} begins another of its files.
 */
record Case(String name, int line, String words, String files) {
  static List<Case> in(String resource) throws IOException {
    try (InputStream in = requireNonNull(Case.class.getResourceAsStream("/mistakes/" + resource))) {
      return Arrays.stream(new String(in.readAllBytes(), UTF_8).split("(?m)^### "))
          .skip(1)
          .map(Case::of)
          .toList();
    }
  }

  private static Case of(String text) {
    String[] parts = text.split("\n", 2);
    String[] heading = (parts[0] + " | 0 | ").split(" \\| ", -1);
    return new Case(heading[0], Integer.parseInt(heading[1]), heading[2], parts[1]);
  }

  Recording record(Path folder) {
    String[] parts = files.split("(?m)^--- ", -1);
    for (String other : List.of(parts).subList(1, parts.length)) {
      String[] file = other.split("\n", 2);
      TestFolder.write(folder, file[0], file[1]);
    }
    return Runs.record(folder, parts[0]);
  }

  @Override
  public String toString() {
    return name;
  }
}
