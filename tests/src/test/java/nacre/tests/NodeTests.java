package nacre.tests;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;

/**
 * A folder of tests for Node.js, with a {@code package-lock.json}.
 *
 * @param scratch where their logs go
 */
public record NodeTests(Path folder, Path scratch) {

  /** Installs their libraries, or skips the calling test if there is no Node.js. */
  public void install() throws IOException, InterruptedException {
    Product.needs(
        "Node.js 20 and npm",
        "npm --version && node -e 'process.exit(parseInt(process.versions.node) < 20 ? 1 : 0)'");
    Path installed = folder.resolve("node_modules/.package-lock.json");
    if (installed.toFile().lastModified()
        < folder.resolve("package-lock.json").toFile().lastModified()) {
      run(Map.of(), "npm", "ci", "--no-audit", "--no-fund");
    }
  }

  /** Runs one file, which must have tests and pass them all. */
  public void pass(String file, Map<String, String> environment)
      throws IOException, InterruptedException {
    assertThat(run(environment, "node", "--test-reporter=tap", file))
        .contains("# fail 0")
        .doesNotContain("# pass 0");
  }

  private String run(Map<String, String> environment, String... command)
      throws IOException, InterruptedException {
    Path log = Files.createTempFile(scratch, "node", ".log");
    ProcessBuilder builder =
        new ProcessBuilder(command)
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile());
    builder.environment().putAll(environment);
    Process process = builder.start();
    try {
      int status = process.waitFor();
      assertThat(status).as("%s", Files.readString(log)).isZero();
      return Files.readString(log);
    } finally {
      process.descendants().forEach(ProcessHandle::destroyForcibly);
      process.destroyForcibly();
    }
  }
}
