package nacre.tests.reach;

import static nacre.tests.reach.Unattended.startWaiting;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import nacre.tests.Product;
import nacre.tests.reach.Listener.Guest;
import nacre.tests.reach.Unattended.Way;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** {@code nacre agent} and {@code nacre attach}, as a user runs them. */
class AttachCommandTest {
  private static final String READER =
      """
      my $count = 41; print "ready\\n";
      sysread STDIN, my $line, 10 or die "read: $!";
      print $count + $line;
      """;

  /** Its main thread waits on a lock, where perl cannot be entered, until a byte comes. */
  private static final String JOINER =
      """
      use threads; my $reader = async { sysread STDIN, my $byte, 1; 41 + $byte };
      print "ready\\n"; my $sum = $reader->join;
      print 'joined'; <STDIN>;
      """;

  @RegisterExtension final Listener programs = new Listener();

  private Product nacre() {
    return new Product(programs.folder);
  }

  private static String pid(Guest guest) {
    return Long.toString(guest.process().pid());
  }

  private static void assertGoesOn(Guest guest) throws Exception {
    guest.process().getOutputStream().write('1');
    assertThat(guest.finish()).isEqualTo("ready\n42");
  }

  @Test
  void theSettingsThatAgentPrintsPutAProgramOnStandby() throws Exception {
    Unattended.needsTracing();
    programs.file("prog.pl", "$| = 1; " + READER);
    String settings =
        nacre()
            .run("agent", "my agent")
            .out()
            .lines()
            .filter(line -> line.endsWith("Standby PROGRAM"))
            .findFirst()
            .orElseThrow();
    Guest guest =
        programs.start(Map.of(), "sh", "-c", "exec " + settings.replace("PROGRAM", "prog.pl"));
    guest.awaitOutput("ready");
    Unattended.awaitWaiting(guest.process().pid());
    Product.Result result = withoutGdb().commands("p $count", "q").run("attach", pid(guest));
    assertThat(result.err())
        .contains("main::(prog.pl:2):\tsysread", "\n41\n")
        .doesNotContain("print $count");
    assertThat(result.status()).isZero();
    assertGoesOn(guest);
  }

  @ParameterizedTest
  @EnumSource(names = {"STANDBY", "GDB"})
  void theProgramGoesOnWhenNacreIsKilled(Way way) throws Exception {
    Guest guest = startWaiting(programs, "perl", way, READER);
    try (Product.Running attached = nacre().start("attach", pid(guest))) {
      attached.awaitErr("looked at");
    }
    assertGoesOn(guest);
  }

  @Test
  void aBreakpointIsForgottenWhenNacreIsKilled() throws Exception {
    Guest guest = startWaiting(programs, "perl", Way.STEPPING, READER);
    try (Product.Running attached = nacre().start("attach", pid(guest))) {
      attached.send("b 3\nL\n").awaitErr("break if");
    }
    assertGoesOn(guest);
  }

  @Test
  void aNacreThatIsKilledWhileGdbWaitsLeavesNothingInTheWay() throws Exception {
    Guest guest = startWaiting(programs, "perl", Way.GDB, JOINER);
    try (Product.Running attaching = nacre().start("attach", pid(guest))) {
      Path status = Path.of("/proc", pid(guest), "status");
      Listener.until(() -> Files.readString(status).contains("State:\tt"));
      Listener.until(() -> Files.readString(status).contains("State:\tS"));
      attaching.handle().destroyForcibly();
      attaching.handle().onExit().get();
      Unattended.awaitWaiting(guest.process().pid());
    }
    assertThat(requestsFor(guest)).hasSize(1);
    guest.process().getOutputStream().write('1');
    guest.process().getOutputStream().flush();
    guest.awaitOutput("joined");
    assertThat(nacre().commands("p $sum", "q").run("attach", pid(guest)).err()).contains("\n42\n");
    assertThat(requestsFor(guest)).isEmpty();
    assertThat(guest.finish()).isEqualTo("ready\njoined");
  }

  @Test
  void aPerlThatComesToNoSafePointIsNotEntered() throws Exception {
    Guest guest = startWaiting(programs, "perl", Way.GDB, JOINER);
    assertThat(nacre().run("attach", pid(guest)).err())
        .contains("has not come to a point where perl can be entered safely: it is in ");
    assertThat(guest.finish()).isEqualTo("ready\njoined");
  }

  private static String[] requestsFor(Guest guest) {
    return new File("/tmp")
        .list((tmp, name) -> name.startsWith(".nacre-attach-" + pid(guest) + "-"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      GDB     | --bounding-set -sys_ptrace | cannot be examined without root's permission
      STANDBY | --reuid 65534 --inh-caps +dac_override --ambient-caps +dac_override | Only its own user or root can attach
      """)
  void withoutPermissionAPerlIsLeftAlone(Way way, String lessRights, String message)
      throws Exception {
    Product.needs("root, with setpriv", "setpriv " + lessRights + " true");
    Guest guest = startWaiting(programs, "perl", way, READER);
    List<String> command = new ArrayList<>(List.of(("setpriv " + lessRights).split(" ")));
    command.addAll(List.of(Product.LAUNCHER.toString(), "attach", pid(guest)));
    Product.Result result = nacre().runOther(command);
    assertThat(result.err()).contains(message);
    assertThat(result.status()).isEqualTo(1);
    assertGoesOn(guest);
  }

  @Test
  void withoutGdbAnUnpreparedPerlIsLeftAlone() throws Exception {
    Guest guest = startWaiting(programs, "perl", Way.GDB, READER);
    Product.Result result = withoutGdb().run("attach", pid(guest));
    assertThat(result.err()).contains("is not on standby, and gdb is not installed");
    assertThat(result.status()).isEqualTo(1);
    assertGoesOn(guest);
  }

  @Test
  void aProcessThatCannotBeTracedIsStillReachedInABufferedRead() throws Exception {
    Guest guest =
        startWaiting(
            programs,
            "perl",
            Way.STANDBY,
            READER.replace("sysread STDIN, my $line, 10", "my $line = <STDIN>"));
    Product.Result result =
        without("gdb", "perl").commands("p $count", "q").run("attach", pid(guest));
    assertThat(result.err()).contains("had to wake it with a signal", "\n41\n");
    assertGoesOn(guest);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      attach           | 2 | Name one process
      attach 12x       | 2 | A process id is a number
      attach --wait 12 | 2 | has no option --wait
      attach 999999999 | 1 | There is no process 999999999
      agent            | 2 | Name the one folder
      """)
  void aMistakeIsExplained(String words, int status, String message) {
    Product.Result result = nacre().run(words.split(" "));
    assertThat(result.err()).contains(message);
    assertThat(result.status()).isEqualTo(status);
  }

  @Test
  void aProgramThatIsNamedAttachIsStillDebugged() {
    assertThat(
            nacre()
                .file("attach", "print qq(ran @ARGV)")
                .commands("c", "q")
                .run("attach", "x")
                .out())
        .isEqualTo("ran x");
  }

  private Product withoutGdb() throws IOException {
    return without("gdb");
  }

  /** With a PATH that has links to all programs but some. */
  private Product without(String... names) throws IOException {
    Path bin = Files.createDirectory(programs.folder.resolve("bin"));
    for (String folder : System.getenv("PATH").split(":")) {
      for (File program : Objects.requireNonNullElse(new File(folder).listFiles(), new File[0])) {
        Path link = bin.resolve(program.getName());
        if (!List.of(names).contains(program.getName()) && !Files.isSymbolicLink(link)) {
          Files.createSymbolicLink(link, program.toPath().toAbsolutePath());
        }
      }
    }
    return nacre().environment("PATH", bin.toString());
  }
}
