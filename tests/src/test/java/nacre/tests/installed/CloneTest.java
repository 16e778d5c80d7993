package nacre.tests.installed;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import nacre.tests.Product;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** {@code ./nacre} in a fresh clone of the last commit, which has to build itself. */
class CloneTest {
  @Test
  @Timeout(value = 15, unit = TimeUnit.MINUTES)
  void buildsOnceAndDebugsFromTheCallersFolder(@TempDir Path folder)
      throws IOException, InterruptedException {
    Product.needs(
        "Maven and a git checkout", "command -v mvn && test -e .git && git rev-parse HEAD");
    assertThat(Shell.run(folder, "git clone -q \"file://$CHECKOUT\" 'a clone'").status()).isZero();

    // A build can take longer than any other wait.
    Path out = folder.resolve("out");
    Path err = folder.resolve("err");
    Process build =
        new ProcessBuilder(folder.resolve("a clone/nacre").toString(), "--version")
            .directory(folder.toFile())
            .redirectOutput(out.toFile())
            .redirectError(err.toFile())
            .start();
    try {
      int status = build.waitFor();
      assertThat(status).as("%s", Files.readString(err)).isZero();
    } finally {
      build.descendants().forEach(ProcessHandle::destroyForcibly);
      build.destroyForcibly();
    }
    assertThat(Files.readString(out)).matches("nacre \\d\\S+\n");
    assertThat(Files.readString(err)).contains("building");

    Product.Result result =
        Shell.run(
            folder,
            "mkdir bin; ln -s '../a clone/nacre' bin; PATH=$PWD/bin:$PATH; job 'a clone/samples'");
    Shell.assertDidTheJob(result);
    assertThat(result.err()).doesNotContain("building");
  }
}
