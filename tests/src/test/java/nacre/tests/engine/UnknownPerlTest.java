package nacre.tests.engine;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import nacre.tests.Product;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A perl whose structures are not understood loses what depends on them, and nothing else. */
class UnknownPerlTest {
  /** Whatever is read by address comes out as zeros. */
  private static final String WRAPPER =
      """
      #!/bin/sh
      PERL5DB='BEGIN { local $^P = 0; *CORE::GLOBAL::unpack = sub ($_) {
        $_[0] =~ /^P(\\d+)$/ ? "\\0" x $1 : CORE::unpack($_[0], $_[1]) } }'"$PERL5DB" exec perl "$@"
      """;

  private static final String PROGRAM =
      """
      our %h = (list => [1, 2]);
      sub f { my $x = shift;
        $x + 1 }
      my $sum = f(1) + f(2);
      print "$sum\\n";
      """;

  @TempDir Path folder;

  private Product.Result run(String... commands) {
    Product product = new Product(folder).file("prog.pl", PROGRAM).file("strange", WRAPPER);
    assertThat(folder.resolve("strange").toFile().setExecutable(true)).isTrue();
    return product.commands(commands).run("term", "--perl", "./strange", "prog.pl");
  }

  @Test
  void itSaysOnceWhatIsLost() {
    assertThat(run("n", "n", "c").err())
        .containsOnlyOnce("does not understand")
        .contains("lexicals and arguments")
        .doesNotContain("The agent failed");
  }

  @Test
  void stepsBreakpointsAndPackageVariablesStillWork() {
    Product.Result result = run("n", "n", "x \\%h", "R", "b 3", "c", "T", "y", "B *", "c");

    assertThat(result.err())
        .contains("main::(prog.pl:5)", "1  2", "main::f(prog.pl:3)")
        .doesNotContain("The agent failed", "$x =");
    assertThat(result.out()).isEqualTo("5\n");
  }

  @Test
  void aTraceOfCallsDoesNoHarm() {
    assertThat(run("o frame=2", "c").out()).isEqualTo("5\n");
  }

  @Test
  void theHeapAndAsyncStacksDoNoHarm() {
    Product.Result result = run("o asyncStacks", "n", "T", "memory", "objects", "leaks", "c");
    assertThat(result.err()).doesNotContain("The agent failed");
    assertThat(result.out()).isEqualTo("5\n");
  }

  @Test
  void onlyTheLowestLayerReadsMemory() throws IOException {
    try (Stream<Path> parts =
        Files.walk(Product.ROOT.resolve("debugger-core/src/main/perl/Devel/Nacre"))) {
      assertThat(parts.filter(Files::isRegularFile).filter(UnknownPerlTest::readsMemory))
          .map(part -> part.getParent().getFileName() + "/" + part.getFileName())
          .containsExactlyInAnyOrder(
              "Internals/Memory.pm", "Internals/Contexts.pm", "Internals/Elements.pm");
    }
  }

  private static boolean readsMemory(Path part) {
    try {
      return Files.readString(part).matches("(?s).*unpack[ (]+[\"'(]+P.*");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
