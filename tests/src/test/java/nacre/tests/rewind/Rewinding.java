package nacre.tests.rewind;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import nacre.protocol.data.Setting;
import nacre.tests.Debuggee;
import org.junit.jupiter.api.condition.OS;

/** What the tests of going back share. */
final class Rewinding {
  private Rewinding() {}

  /** Starts a program at the prompt, with copies at 20 stops. */
  static void start(Debuggee perl, String program) {
    needsLinux(perl);
    perl.with(Setting.CHECKPOINTS, 20).with(Setting.UNBUFFERED, 1).startAtPrompt(program);
  }

  static void needsLinux(Debuggee perl) {
    assumeTrue(
        OS.LINUX.isCurrentOs() && !perl.perl.endsWith("bsd-perl"), "copies are made only on Linux");
  }

  /** The dormant copies among a process's children. */
  static List<ProcessHandle> copiesOf(long pid) {
    return ProcessHandle.of(pid).orElseThrow().children().filter(Rewinding::isCopy).toList();
  }

  /** A zombie is not. */
  static boolean isRunning(ProcessHandle process) {
    return process.isAlive() && process.info().command().isPresent();
  }

  static String read(Debuggee perl, String name) throws IOException {
    return Files.readString(perl.folder.resolve(name));
  }

  private static boolean isCopy(ProcessHandle process) {
    try {
      return isRunning(process)
          && Files.readString(Path.of("/proc/" + process.pid() + "/comm")).equals("nacre-copy\n");
    } catch (IOException gone) {
      return false;
    }
  }
}
