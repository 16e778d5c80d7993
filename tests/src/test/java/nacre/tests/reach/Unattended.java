package nacre.tests.reach;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import nacre.core.launch.AgentFiles;
import nacre.core.live.ProcessSession;
import nacre.protocol.data.Settings;
import nacre.protocol.data.StopInfo;
import nacre.tests.Debuggee;
import nacre.tests.Product;
import nacre.tests.reach.Listener.Guest;

/** Programs that a test starts with no debugger, and then attaches to. */
final class Unattended {
  /** How a program is prepared. */
  enum Way {
    STANDBY("-MDevel::Nacre::Standby"),
    GDB(),
    STEPPING("-d:Nacre::Standby"),
    PLAIN_D("-d", "-MDevel::Nacre::Standby");

    private final List<String> switches;

    Way(String... switches) {
      this.switches = List.of(switches);
    }
  }

  private Unattended() {}

  /** Skips the test unless a process can be traced here as Nacre does it. */
  static void needsTracing() {
    Product.needs(
        "Linux on x86-64 with leave to trace",
        "[ \"$(uname -sm)\" = 'Linux x86_64' ] && { [ $(id -u) = 0 ] || ! grep -qs '[1-3]' /proc/sys/kernel/yama/ptrace_scope; }");
  }

  /** The command for a perl that is prepared in one way. */
  static List<String> command(Listener programs, String perl, Way way, String... rest) {
    needsTracing();
    if (way == Way.GDB) {
      Product.needs("gdb", "command -v gdb");
    }
    Path agent = programs.folder.resolve("agent");
    AgentFiles.install(agent);
    return Stream.of(List.of(perl, "-I" + agent), way.switches, List.of(rest))
        .flatMap(List::stream)
        .toList();
  }

  /**
   * Starts {@code prog.pl}, and waits until it has printed "ready". Its first line is the text's
   * first.
   */
  static Guest start(Listener programs, String perl, Way way, String text, String... switches)
      throws IOException {
    programs.file("prog.pl", "$| = 1; " + text);
    List<String> command = new ArrayList<>(command(programs, perl, way, switches));
    command.add("prog.pl");
    Guest guest =
        programs.start(
            Map.of("PERLDB_OPTS", "noTTY=0 TTY=/dev/null"), command.toArray(String[]::new));
    guest.awaitOutput("ready\n");
    return guest;
  }

  /** The same for a program that goes on to wait in a system call. */
  static Guest startWaiting(Listener programs, String perl, Way way, String text)
      throws IOException {
    Guest guest = start(programs, perl, way, text);
    awaitWaiting(guest.process().pid());
    return guest;
  }

  /** Until it sleeps in a call of its own, with no tracer and outside the handler. */
  static void awaitWaiting(long pid) {
    Listener.eventually()
        .untilAsserted(
            () ->
                assertThat(Files.readString(Path.of("/proc/" + pid + "/status")))
                    .contains("State:\tS", "TracerPid:\t0\n", "SigBlk:\t0000000000000"));
  }

  /** Attaches under a command line, and gives the stop. */
  static StopInfo attach(Debuggee nacre, long pid) {
    nacre.open(new ProcessSession(pid, Settings.DEFAULT)).startAtPrompt();
    return nacre.stop();
  }

  static void signal(Listener programs, String name, long pid) throws Exception {
    programs.start(Map.of(), "sh", "-c", "kill -s " + name + " " + pid).finish();
  }
}
