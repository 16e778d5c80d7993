package nacre.tests.rewind;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.nio.file.Path;
import java.util.List;
import nacre.tests.Product;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** Going back in Nacre as a process of its own. */
@EnabledOnOs(OS.LINUX)
class RewindProcessTest {
  @TempDir Path folder;

  @Test
  void noCopyOutlivesANacreThatIsKilledThoughTheProgramDoes() {
    Product product =
        new Product(folder)
            .file("deaf.pl", "1;\n$SIG{URG} = 'IGNORE';\n$| = 1; print 'deaf';\nsleep 60;\n");
    try (Product.Running nacre = product.start("term", "deaf.pl")) {
      nacre.send("o checkpoints=5\nn\nc\n").awaitOut("deaf");
      ProcessHandle program = nacre.handle().children().findAny().orElseThrow();
      try {
        List<ProcessHandle> copies = Rewinding.copiesOf(program.pid());
        assertThat(copies).hasSize(2);
        nacre.handle().destroyForcibly();
        await().until(() -> copies.stream().noneMatch(Rewinding::isRunning));
      } finally {
        program.destroyForcibly();
      }
    }
  }

  @Test
  void aRevivedProgramAndItsStandInEndWithANacreThatIsKilled() {
    Product product = new Product(folder).file("main.pl", "1;\n2;\n3;\n");
    try (Product.Running nacre = product.start("term", "main.pl")) {
      nacre.send("o checkpoints=5\nn\nn\nrewind\np 6 * 7\n").awaitErr("42");
      List<ProcessHandle> all = nacre.handle().descendants().toList();
      assertThat(all).hasSizeGreaterThan(3);
      nacre.handle().destroyForcibly();
      await().until(() -> all.stream().noneMatch(Rewinding::isRunning));
    }
  }

  @Test
  void aCommandGetsTheStatusOfAProgramThatWasRetried() {
    Product.Result result =
        new Product(folder)
            .file("main.pl", "my $n = 3;\nsub finish {\n  $n *= 2;\n  exit $n;\n}\nfinish();\n")
            .commands("o checkpoints=5", "b 4", "c", "retry", "$n = 4", "B *", "c", "q")
            .run("run", "--", "sh", "-c", "perl main.pl; echo status $?");
    assertThat(result.out()).isEqualTo("status 8\n");
  }
}
