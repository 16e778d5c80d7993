package nacre.tests.terminal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import nacre.tests.Debuggee;
import nacre.tests.Product;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Runs the cases in {@code perl-d/*.cases}. Each starts with {@code == NAME | PROGRAM}, or {@code
 * == NAME | PROGRAM | PERLDB_OPTS}, and goes on with the lines to type. {@code <Enter>} is an empty
 * one.
 */
class SameAsPerlDebuggerTest {
  private static final Path CASES = Product.ROOT.resolve("tests/src/test/resources/perl-d");
  private static final Path PROGRAMS = CASES.resolve("programs");

  @RegisterExtension final Debuggee debug = Debuggee.inTerminal();

  record Case(String name, String program, String options, List<String> lines) {
    @Override
    public String toString() {
      return name;
    }
  }

  static Stream<Case> cases() throws IOException {
    List<Case> cases = new ArrayList<>();
    for (Path file : filesBelow(CASES)) {
      for (String line :
          file.toString().endsWith(".cases") ? Files.readAllLines(file) : List.<String>of()) {
        if (line.startsWith("== ")) {
          String[] parts = (line.substring(3) + " | ").split(" \\| ", -1);
          cases.add(new Case(parts[0], parts[1], parts[2], new ArrayList<>()));
        } else if (!line.isEmpty()) {
          cases.get(cases.size() - 1).lines().add(line.replace("<Enter>", ""));
        }
      }
    }
    return cases.stream().filter(c -> c.name().matches(System.getProperty("nacre.cases", ".*")));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("cases")
  void answersAlike(Case typed) throws IOException {
    for (Path file : filesBelow(PROGRAMS)) {
      debug.file(PROGRAMS.relativize(file).toString(), Files.readString(file));
    }
    PerlDebugger.compare(
        debug, Files.readString(PROGRAMS.resolve(typed.program())), typed.options(), typed.lines());
  }

  private static List<Path> filesBelow(Path folder) throws IOException {
    try (Stream<Path> files = Files.walk(folder)) {
      return files.filter(Files::isRegularFile).sorted().toList();
    }
  }
}
