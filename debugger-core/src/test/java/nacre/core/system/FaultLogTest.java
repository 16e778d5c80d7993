package nacre.core.system;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Nacre's own faults are kept with their stack traces. */
class FaultLogTest {
  @TempDir Path folder;

  @Test
  void theSentenceNamesALogThatHasEachTrace() {
    Path log = folder.resolve("new/faults.log");
    FaultLog.write(new IllegalStateException("first"), log);
    assertThat(FaultLog.write(new AssertionError("second"), log))
        .isEqualTo("The details are in " + log + ".");
    assertThat(log).content().contains("first", "second", "at " + getClass().getName());
  }

  @Test
  void aLargeLogIsSetAside() throws IOException {
    Path log = Files.write(folder.resolve("faults.log"), new byte[2 << 20]);
    FaultLog.write(new IllegalStateException("fresh"), log);
    assertThat(log).content().contains("fresh").doesNotContain("\0");
    assertThat(folder.resolve("faults.old.log")).hasSize(2 << 20);
  }

  @Test
  void aLogThatCannotBeWrittenIsNotASecondFault() {
    assertThat(FaultLog.write(new IllegalStateException(), folder))
        .startsWith("The details could not be written");
  }
}
