package nacre.tests.terminal;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import nacre.core.launch.PerlSwitches;
import nacre.core.launch.ProgramFile;
import nacre.tests.Debuggee;
import nacre.tests.Product;
import nacre.tests.oracles.Seeds;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Perl's own switches on Nacre's command line, with perl alone as the oracle. */
class PerlSwitchesTest {
  private static final String REPORT =
      "BEGIN { *hex = sub { defined $_[0] ? sprintf '%vx', $_[0] : '-' } }"
          + " print STDOUT join ' ', map(&hex($_), $/, $\\, $^I, $_, @F, @ARGV), $^W, ${^UNICODE}, ${^TAINT}, $::flag, $0, exists $ENV{PERL5DB};";
  private static final List<String> PIECES =
      List.of(
          "a", "n", "p", "l", "l012", "l0", "l101", "l8", "0", "00", "0777", "0072", "01234",
          "0x3a", "0xg", "w", "W", "X", "s", "t", "U", "f", "g", "F:", "F/b/", "i", "i.bak", "CS",
          "C7", "C", "Ilib", "Mstrict", " -", " ", "Z", "-");

  @TempDir Path folder;
  @RegisterExtension final Debuggee perl = Debuggee.inTerminal();

  @Test
  void aClusterMeansWhatItsSingleSwitchesDo() {
    Seeds.orUsually(150)
        .forEach(
            seed -> {
              String cluster = cluster(new Random(seed));
              List<String> singles = PerlSwitches.split(cluster);
              String whole = alone(List.of(cluster));
              if (singles.stream().allMatch(PerlSwitches::isKnown)) {
                assertThat(alone(singles))
                    .as("seed %d: %s as %s", seed, cluster, singles)
                    .isEqualTo(whole);
              } else {
                assertThat(whole).as("seed %d: %s", seed, cluster).doesNotStartWith("0");
              }
            });
  }

  @Test
  void randomCommandLinesRunAsUnderPerl() {
    Seeds.orUsually(6)
        .forEach(
            seed -> {
              Random random = new Random(seed * 7919);
              List<String> words;
              Product.Result expected;
              do {
                words = new ArrayList<>(List.of(cluster(random), cluster(random)));
                words.addAll(
                    random.nextBoolean()
                        ? List.of("report.pl")
                        : List.of("-le", "1;", "-E" + REPORT, "--"));
                words.addAll(
                    random.nextBoolean() ? List.of("-flag=1", "in.txt") : List.of("in.txt"));
                expected = prepared().runOther(with(words, "perl"));
              } while (expected.status() != 0);
              String edited = read("in.txt");

              Product.Result result =
                  prepared().run(with(words, "term", "--commands", "go").toArray(String[]::new));

              assertThat(result.out() + read("in.txt"))
                  .as("seed %d: %s%n%s", seed, words, result.err())
                  .isEqualTo(expected.out() + edited);
            });
  }

  @Test
  void aProgramIsFoundOnPath() {
    Product product =
        prepared()
            .file("bin/tool", "#!/usr/bin/env perl\nprint $0;\n")
            .environment("PATH", "bin:" + System.getenv("PATH"));
    assertThat(folder.resolve("bin/tool").toFile().setExecutable(true)).isTrue();

    assertThat(product.run("term", "--commands", "go", "tool").out()).isEqualTo("bin/tool");
  }

  @Test
  void aFileHereComesBeforePathUnlessPerlIsToSearch() {
    perl.file("tool", "1;").file("bin/tool", "1;").environment.put("PATH", "bin");
    assertThat(perl.folder.resolve("bin/tool").toFile().setExecutable(true)).isTrue();

    assertThat(ProgramFile.located(perl.launch("tool")).program()).isEqualTo("tool");
    perl.switches.add("-wS");
    assertThat(ProgramFile.located(perl.launch("tool")).program()).isEqualTo("bin/tool");
  }

  @Test
  void aProgramOnPathThatIsNotPerlIsRefused() {
    assertThatThrownBy(() -> ProgramFile.located(perl.launch("sh")))
        .hasMessageContaining("sh is not a Perl program.");
  }

  @Test
  void aProgramFromStandardInputCanBeRestarted() {
    Product product =
        new Product(folder).file("twice", "c\nR\nc\n").input("print $0, <STDIN>;\n__END__\ndata\n");

    assertThat(product.run("term", "--commands", "twice", "-").out()).isEqualTo("-data\n-data\n");
  }

  @Test
  void switchesOfAnEmbeddedProgramTakeEffect() {
    perl.switches.add("-x");
    perl.startAtPrompt("Dear all,\n#!perl -T -CO\n1;\n");

    perl.type("p qq(${^TAINT} ${^UNICODE})").isEqualTo("1 2\n");
  }

  @ParameterizedTest
  @ValueSource(strings = {"perl -Ilib -T", "perl -I lib -wT", "/opt/perl/bin/env perl -T"})
  void taintIsFoundWhereverPerlFindsItOnTheFirstLine(String line) {
    perl.startAtPrompt("#!" + line + "\n1;\n");

    perl.type("p ${^TAINT}").isEqualTo("1\n");
  }

  @Test
  void aLoopOnBothLinesLeavesTheEnvironmentAlone() {
    perl.switches.add("-ln");
    perl.arguments.add(Debuggee.PROGRAM);
    perl.startAtPrompt("#!perl -n\n1;\n");

    perl.type("p exists $ENV{PERL5DB} ? 'left' : 'gone'").isEqualTo("gone\n");
  }

  @Test
  void quittingInTheMiddleOfAnEditInPlaceKeepsTheFile() throws IOException {
    perl.switches.add("-pi");
    perl.arguments.add("in.txt");
    perl.file("in.txt", "a\nb\nc\n").startAtPrompt("$_ = uc;\n");
    assumeTrue(perl.minorVersion() >= 28, "this perl has no work file for -i");

    perl.type("n", "q");

    assertThat(perl.folder.resolve("in.txt")).hasContent("a\nb\nc\n");
    try (Stream<Path> files = Files.list(perl.folder)) {
      assertThat(files).hasSize(2);
    }
  }

  private static String cluster(Random random) {
    StringBuilder word = new StringBuilder("-" + PIECES.get(random.nextInt(PIECES.size() - 4)));
    for (int more = random.nextInt(4); more > 0; more--) {
      word.append(PIECES.get(random.nextInt(PIECES.size())));
    }
    return word.toString();
  }

  private String alone(List<String> switches) {
    List<String> command = with(switches, "perl");
    command.addAll(List.of("report.pl", "in.txt"));
    prepared();
    try {
      Process process =
          new ProcessBuilder(command)
              .directory(folder.toFile())
              .redirectError(ProcessBuilder.Redirect.DISCARD)
              .start();
      String out = new String(process.getInputStream().readAllBytes(), ISO_8859_1);
      return process.onExit().join().exitValue() + " " + out + read("in.txt");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private Product prepared() {
    return new Product(folder)
        .file("report.pl", REPORT)
        .file("in.txt", "a:b c\n\nd:e\n")
        .file("go", "c\n");
  }

  private String read(String name) {
    try {
      return Files.readString(folder.resolve(name), ISO_8859_1);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static List<String> with(List<String> words, String... first) {
    List<String> all = new ArrayList<>(List.of(first));
    all.addAll(words);
    return all;
  }
}
