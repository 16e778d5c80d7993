package nacre.tests.reach;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Map;
import nacre.core.launch.ListenConfig;
import nacre.core.live.ListeningSession;
import nacre.core.presentation.CheckpointChoice;
import nacre.core.selection.Selection;
import nacre.core.session.Session;
import nacre.core.session.Status;
import nacre.protocol.data.Motion;
import nacre.protocol.data.Setting;
import nacre.protocol.data.Settings;
import nacre.protocol.data.Site;
import nacre.protocol.data.StopInfo;
import nacre.tests.reach.Listener.Guest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Programs that come to a session that listens. */
class ListeningTest {
  private static final String SUM =
      """
      my $sum = 0;
      for my $n (1 .. 3) {
          $sum += $n;
      }
      print "sum $sum, hooks $^P\\n";
      """;

  @RegisterExtension final Listener nacre = new Listener();

  @Test
  void theFirstProgramStopsAtItsStartAndLaterOnesAtTheBreakpoints() throws Exception {
    nacre.file("sum.pl", SUM);
    nacre.listen(true, usual -> usual);
    Guest first = nacre.start("perl", "sum.pl");
    assertThat(nacre.stop().reason()).isEqualTo(StopInfo.Reason.ENTRY);
    assertThat(nacre.session.targets().get(0).interpreter().pid()).isEqualTo(first.process().pid());
    nacre.breakAt("sum.pl", 5);
    nacre.proceed();
    assertThat(nacre.stop().location().line()).isEqualTo(5);
    nacre.print("$sum = 42");
    nacre.proceed();
    assertThat(first.finish()).startsWith("sum 42");
    nacre.awaitTargets(0);
    assertThat(nacre.selection.status()).isEqualTo(new Status.Running());

    nacre.start("perl", "-T", "-d", "sum.pl");
    assertThat(nacre.stop().location().line()).isEqualTo(5);
    assertThat(nacre.print("qq($sum ${^TAINT})")).isEqualTo("6 1");
  }

  @Test
  void aProgramThatWasListenedForCannotGoBack() throws Exception {
    nacre.file("sum.pl", SUM);
    nacre.listen(true, usual -> usual);
    nacre.session.configure(nacre.session.settings().with(Setting.CHECKPOINTS, 20));
    Guest guest = nacre.start("perl", "sum.pl");
    nacre.stop();
    nacre.selection.resume(Motion.STEP_OVER);
    nacre.stop();

    assertThatThrownBy(() -> CheckpointChoice.shownOrLast(nacre.selection))
        .hasMessage("Nacre cannot go back in a program that it has not started.");
    assertThat(guest.process().children()).isEmpty();
    nacre.proceed();
    assertThat(guest.finish()).startsWith("sum 6");
  }

  @Test
  void withNobodyListeningAProgramRunsAsItWouldAlone() throws Exception {
    nacre.file("sum.pl", SUM);
    nacre.listen().selection.close();
    assertThat(nacre.start("perl", "-w", "sum.pl").finish()).isEqualTo("sum 6, hooks 0\n");
  }

  @Test
  void aTunnelThatLeadsNowhereCountsAsNobodyListening() throws Exception {
    nacre.file("sum.pl", SUM);
    int port = Listener.freePort();
    nacre.listen(false, usual -> usual.onPort(port)).selection.close();
    try (ServerSocket tunnel = new ServerSocket(port, 1, InetAddress.getByName("127.0.0.1"))) {
      Guest guest = nacre.start("perl", "sum.pl");
      tunnel.accept().close();
      assertThat(guest.finish()).isEqualTo("sum 6, hooks 0\n");
    }
  }

  @Test
  void aBlockedCallIsNotBrokenByANewBreakpoint() throws Exception {
    nacre.file(
        "read.pl", "$| = 1;\nmy $got = print('reading') && sysread STDIN, my $text, 9;\n1;\n");
    nacre.listen(true, usual -> usual);
    Guest guest = nacre.start("perl", "read.pl");
    nacre.stop();
    nacre.proceed();
    guest.awaitOutput("reading");
    nacre.breakAt("read.pl", 3);
    guest.process().getOutputStream().write('x');
    guest.process().getOutputStream().flush();
    assertThat(nacre.stop().location().line()).isEqualTo(3);
    assertThat(nacre.print("$got")).isEqualTo("1");
  }

  @Test
  void aProgramCanLoadTheAgentItselfForWhatItLoadsAfterwards() throws Exception {
    nacre.file("sum.pl", SUM);
    nacre.listen().breakAt("sum.pl", 5);
    String late = "require Devel::Nacre; Devel::Nacre->import(port => %d); require './sum.pl'";
    Guest guest =
        nacre.start(
            Map.of(),
            "perl",
            "-w",
            "-Iagent",
            "-e",
            late.formatted(nacre.attachInstructions.port()));
    assertThat(nacre.stop().location().line()).isEqualTo(5);
    nacre.print("$sum++");
    nacre.proceed();
    assertThat(guest.finish()).startsWith("sum 7");
  }

  @Test
  void theWaitForAProgramCanBeBrokenOffAndTakenUp() {
    nacre.listen().selection.pause();
    assertThat(nacre.selection.awaitRest()).isEqualTo(new Status.Idle());
    assertThat(nacre.session.attachInstructions()).isPresent();
    nacre.proceed();
    assertThat(nacre.selection.status()).isEqualTo(new Status.Running());
  }

  @Test
  void aProgramCanWaitForNacre() throws Exception {
    nacre.file("sum.pl", SUM);
    int port = Listener.freePort();
    nacre.listen(true, usual -> usual.onPort(port).waiting(true)).selection.terminate();
    Guest guest = nacre.start("perl", "sum.pl");
    guest.awaitOutput("nacre: nobody is listening; waiting\n");
    nacre.selection.start();
    assertThat(nacre.stop().location().line()).isEqualTo(1);
    nacre.proceed();
    assertThat(guest.finish()).contains("waiting\nsum 6");
  }

  @Test
  void anInterruptEndsTheProgramsWait() throws Exception {
    nacre.file("sum.pl", SUM);
    nacre.listen(true, usual -> usual.waiting(true)).selection.close();
    String interruptible = "$SIG{INT} = 'DEFAULT'; exec qw(perl -d sum.pl)";
    Guest guest =
        nacre.start(
            Map.of("PERL5DB", nacre.attachInstructions.loader()), "perl", "-e", interruptible);
    guest.awaitOutput("waiting");
    nacre.start(Map.of(), "perl", "-e", "kill INT => " + guest.process().pid()).finish();
    Listener.until(() -> !guest.process().isAlive());
    assertThat(guest.process().exitValue()).isEqualTo(130);
    assertThat(guest.output()).doesNotContain("sum");
  }

  @Test
  void detachingTakesTheBreakpointsOutAndLetsTheProgramRunOn() throws Exception {
    nacre.file(
        "armed.pl",
        SUM
            + """
            my $op = bless \\(0 + ${"main::_<armed.pl"}[3]), 'B::COP';
            print $op->name, ' armed: ', $op->flags & B::OPf_SPECIAL() ? 'yes' : 'no';
            """);
    nacre.listen().breakAt("armed.pl", 3);
    Guest guest = nacre.start("perl", "armed.pl");
    nacre.stop();
    nacre.session.detach();
    assertThat(nacre.session.targets()).isEmpty();
    assertThat(guest.finish()).isEqualTo("sum 6, hooks 0\ndbstate armed: no");
  }

  @Test
  void aProgramWithTheWrongSecretIsToldSoAndRuns() throws Exception {
    nacre.file("sum.pl", SUM);
    nacre.listen(true, usual -> usual);
    nacre.file("agent/secret", "0".repeat(64));
    assertThat(nacre.start("perl", "sum.pl").finish())
        .isEqualTo("nacre: the other side does not know the secret\nsum 6, hooks 0\n");
    assertThat(nacre.session.targets()).isEmpty();
  }

  @Test
  void aCopyOfTheAgentServesElsewhereAndPathsAreMapped() throws Exception {
    nacre.file("server/app/sum.pl", SUM);
    Path local = nacre.file("checkout/sum.pl", "# not what perl has\n");
    String remote = nacre.folder.resolve("server/app").toString();
    nacre.listen(false, usual -> usual.mapping(remote, local.getParent()));
    assertThat(Files.getPosixFilePermissions(nacre.folder.resolve("agent/secret")))
        .isEqualTo(PosixFilePermissions.fromString("rw-------"));
    Files.move(nacre.folder.resolve("agent"), nacre.folder.resolve("server/nacre"));
    nacre.breakAt("checkout/sum.pl", 1);
    String agent = "-d:Nacre=port," + nacre.attachInstructions.port();
    nacre.start(Map.of(), "perl", "-Iserver/nacre", agent, "server/app/sum.pl");

    String file = nacre.stop().location().file();
    assertThat(nacre.selection.state().source(file).origin().path()).isEqualTo(local.toString());
    assertThat(nacre.selection.state().source(local.toString()).lines()).startsWith("my $sum = 0;");
    assertThat(nacre.selection.state().files())
        .anyMatch(each -> local.toString().equals(each.path()));
    nacre.selection.resume(Motion.runTo(Site.line(local.toString(), 5)));
    assertThat(nacre.stop().location().line()).isEqualTo(5);
  }

  @Test
  void theShellSettingsWorkFromAnAwkwardFolder() throws Exception {
    nacre.file("sum.pl", SUM);
    nacre.listen(
        true, usual -> usual.withAgent(nacre.folder.resolve("it's a $HOME (copy) \"@x\"")));
    String export = nacre.attachInstructions.recipes().get(0).lines().get(0);
    nacre.start(Map.of(), "sh", "-c", export + "\nperl -d sum.pl");
    assertThat(nacre.stop().location().line()).isEqualTo(1);
  }

  @Test
  void whatCannotBeListenedWithIsRefusedClearly() throws Exception {
    nacre.listen();
    ListenConfig usual = ListenConfig.DEFAULT.onPort(0).withAgent(nacre.folder.resolve("other"));
    refused(usual.onPort(nacre.attachInstructions.port()), "Cannot listen on 127.0.0.1:");
    refused(usual.onHost("::1"), "not an IPv4 address");
    refused(usual.withAgent(nacre.file("plain", "")), "Cannot write the agent to");
    Path secret = nacre.file("other/secret", "my diary");
    refused(usual, "is not a secret of Nacre's");
    assertThat(secret).hasContent("my diary");
    Files.setPosixFilePermissions(secret.getParent(), PosixFilePermissions.fromString("rwxrwxrwx"));
    refused(usual, "Anyone can write to");
  }

  private static void refused(ListenConfig listening, String why) {
    Session session = new ListeningSession(listening, Settings.DEFAULT);
    try (Selection selection = new Selection(session)) {
      assertThatThrownBy(session::start).hasMessageContaining(why);
      assertThat(selection.status()).isEqualTo(new Status.Idle());
    }
  }
}
