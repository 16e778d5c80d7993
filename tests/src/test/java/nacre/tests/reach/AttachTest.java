package nacre.tests.reach;

import static java.nio.charset.StandardCharsets.UTF_8;
import static nacre.tests.reach.Unattended.attach;
import static nacre.tests.reach.Unattended.awaitWaiting;
import static nacre.tests.reach.Unattended.start;
import static nacre.tests.reach.Unattended.startWaiting;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.Map;
import java.util.concurrent.FutureTask;
import nacre.core.launch.AgentFiles;
import nacre.core.live.ProcessSession;
import nacre.core.session.Session;
import nacre.core.session.Stop;
import nacre.core.system.Threads;
import nacre.protocol.data.Settings;
import nacre.tests.Debuggee;
import nacre.tests.EveryPerl;
import nacre.tests.Product;
import nacre.tests.TestFolder;
import nacre.tests.reach.Listener.Guest;
import nacre.tests.reach.Unattended.Way;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Attaching to a perl that is running already, on standby or through gdb. */
class AttachTest {
  private static final String WORKER =
      """
      use strict;
      our %config = (mode => 'live');
      my $job = bless { id => 7, rows => [1 .. 3] }, 'Job';
      sub fetch {
          my ($key) = @_;
          print "ready\\n";
          my $line = <STDIN>;
          return "$key $line";
      }
      print fetch('answer');
      """;

  private static final String BUSY =
      """
      sub term { my ($n) = @_; return $n * $n % 7 }
      sub round {
          eval { die "kept\\n" };
          stat '/'; $! = 2; 'abc' =~ /(b)/;
          my ($sum, %seen) = 0;
          for (1 .. 2000) { $sum += term($_); $seen{ $_ % 5 }++ }
          my $keys = 0;
          while (my ($key) = each %seen) { $keys += $key for 1 .. 50 }
          return join ' ', $sum, $keys, $@, 0 + $!, $1, -d _, sort { $a <=> $b } values %seen;
      }
      my ($first, $wrong) = (round(), 0);
      print "ready\\n";
      until (our $done) { $wrong++ if round() ne $first }
      print "wrong $wrong\\n";
      """;

  @RegisterExtension final Listener programs = new Listener();
  @RegisterExtension final Debuggee nacre = new Debuggee();

  @EveryPerl
  void aPerlOnStandbyShowsItsStateAndGoesOn(Debuggee perl) throws Exception {
    showsItsStateAndGoesOn(perl.perl, Way.STANDBY);
  }

  @EveryPerl
  void anUnpreparedPerlShowsItsStateAndGoesOn(Debuggee perl) throws Exception {
    showsItsStateAndGoesOn(perl.perl, Way.GDB);
  }

  private void showsItsStateAndGoesOn(String perl, Way way) throws Exception {
    Guest guest = startWaiting(programs, perl, way, WORKER);
    attach(nacre, guest.process().pid());
    assertThat(nacre.frames()).extracting(frame -> frame.location().line()).containsExactly(7, 10);
    assertThat(nacre.lexicals(0)).containsEntry("$key", "'answer'");
    assertThat(nacre.print(1, "@{ $job->{rows} } * $job->{id}")).isEqualTo("21");
    nacre.type("V main config").contains("'mode' => 'live'");
    nacre.type("objects").contains("Job");
    nacre.type("l fetch").contains("my ($key) = @_;");
    nacre.type("S fetch").isEqualTo("main::fetch\n");
    nacre.type("detach");
    guest.process().getOutputStream().write("42\n".getBytes(UTF_8));
    assertThat(guest.finish()).isEqualTo("ready\nanswer 42\n");
  }

  @Test
  @Timeout(300)
  void aBusyPerlHasTheSameResultAfter200Attaches() throws Exception {
    Guest guest = start(programs, "perl", Way.STANDBY, BUSY);
    attach(nacre, guest.process().pid());
    for (int again = 1; again < 200; again++) {
      nacre.start();
      assertThat(nacre.frames()).last().extracting(frame -> frame.location().line()).isIn(12, 13);
      assertThat(nacre.print(nacre.frames().size() - 1, "$wrong")).isEqualTo("0");
    }
    finishBusy(guest);
  }

  @EveryPerl
  void aBusyPerlIsEnteredThroughGdb(Debuggee perl) throws Exception {
    Guest guest = start(programs, perl.perl, Way.GDB, BUSY);
    attach(nacre, guest.process().pid());
    finishBusy(guest);
  }

  private void finishBusy(Guest guest) throws Exception {
    nacre.print("$main::done = 1");
    nacre.session().detach();
    assertThat(guest.finish()).isEqualTo("ready\nwrong 0\n");
  }

  @ParameterizedTest
  @EnumSource(names = {"STANDBY", "GDB"})
  void aMatchThatNeverEndsIsReached(Way way) throws Exception {
    Guest guest =
        start(
            programs,
            "perl",
            way,
            """
        use Carp; my $text = 'a' x 60;
        print("ready\\n"), $text =~ /^(a|aa)+\\1[bc]/;
        """);
    assertThat(attach(nacre, guest.process().pid()).location().line()).isEqualTo(2);
  }

  @Test
  void withoutDashDItCannotBeResumedAndSaysSo() throws Exception {
    attach(nacre, startWaiting(programs, "perl", Way.STANDBY, WORKER).process().pid());
    assertThat(nacre.selection().stop().can(Stop.Capability.RESUME)).isFalse();
    assertThat(nacre.prompt().shown()).contains("looked at but not stepped");
    nacre.type("n").contains("started without -d");
    nacre.type("b 8").contains("started without -d");
  }

  @ParameterizedTest
  @EnumSource(names = {"STEPPING", "PLAIN_D"})
  void withDashDStepsAndBreakpointsWorkEachTime(Way way) throws Exception {
    Guest guest =
        start(
            programs,
            "perl",
            way,
            """
        print "ready\\n";
        sub work {
            my $double = 2 * shift;
            return $double;
        }
        work(21) until $done;
        print "left\\n";
        """);
    for (int time = 0; time < 2; time++) {
      attach(nacre, guest.process().pid());
      nacre.type("b 3", "c", "n").contains("prog.pl:4");
      assertThat(nacre.print("$double")).isEqualTo("42");
    }
    nacre.type("$done = 1", "detach");
    assertThat(guest.finish()).endsWith("ready\nleft\n");
  }

  @Test
  void aWorkerIsReachedAfterItHasChangedItsUserAndFolder() throws Exception {
    Product.needs("root", "[ $(id -u) = 0 ]");
    Guest guest =
        start(
            programs,
            "perl",
            Way.STANDBY,
            """
        use POSIX; $0 = 'master';
        if (fork) { wait; exit }
        chdir '/'; setgid 65534; setuid 65534;
        print "ready\\n"; sleep 1000;
        """);
    ProcessHandle worker = guest.process().children().findFirst().orElseThrow();
    awaitWaiting(worker.pid());
    assertThat(attach(nacre, worker.pid()).location().line()).isEqualTo(4);
    assertThat(nacre.print("$>")).isEqualTo("65534");
    worker.destroyForcibly();
  }

  @Test
  void theSourceIsFoundAfterAChdirAndAChangeIsTold() throws Exception {
    Guest guest =
        startWaiting(
            programs,
            "perl",
            Way.STANDBY,
            "chdir '/'; $0 = 'title'; print qq(ready\\n);\n<STDIN>;\n");
    attach(nacre, guest.process().pid());
    assertThat(nacre.prompt().shown()).contains("<STDIN>;").doesNotContain("have changed");
    Files.setLastModifiedTime(
        programs.folder.resolve("prog.pl"), FileTime.from(Instant.now().plusSeconds(1)));
    nacre.type("R").contains("have changed since the program started").contains(": prog.pl.");
  }

  @Test
  void aRequestInAnotherUsersFolderIsIgnored() throws Exception {
    Product.needs("root", "[ $(id -u) = 0 ]");
    Guest guest =
        startWaiting(
            programs,
            "perl",
            Way.STANDBY,
            """
        print "ready\\n"; sleep 1000;
        print defined &DB::DB ? 'obeyed' : 'ignored';
        """);
    Path request =
        Files.createTempDirectory(Path.of("/tmp"), ".nacre-attach-" + guest.process().pid() + "-");
    try {
      AgentFiles.writeTo(request);
      Files.writeString(request.resolve("port"), Listener.freePort() + "\n");
      Files.setAttribute(request, "unix:uid", 65_534);
      Unattended.signal(programs, "URG", guest.process().pid());
      assertThat(guest.finish()).isEqualTo("ready\nignored");
    } finally {
      TestFolder.delete(request);
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"STANDBY", "GDB"})
  void whatHasGrownBetweenTwoAttachesIsMeasured(Way way) throws Exception {
    Guest guest =
        startWaiting(
            programs,
            "perl",
            way,
            """
        my %cache; print "ready\\n";
        while (<STDIN>) { $cache{$_} = bless ['x' x 2e6], 'Entry'; print "kept\\n" }
        """);
    attach(nacre, guest.process().pid());
    nacre.type("memory").doesNotContain("Entry");
    nacre.session().detach();
    guest.process().getOutputStream().write('\n');
    guest.process().getOutputStream().flush();
    guest.awaitOutput("kept");
    nacre.start();
    nacre.type("growth").containsPattern("MB +%cache");
    nacre.type("memory").containsPattern("MB +Entry");
  }

  @Test
  void aSecondNacreIsToldOfTheFirst() throws Exception {
    long pid = startWaiting(programs, "perl", Way.STANDBY, WORKER).process().pid();
    attach(nacre, pid);
    try (Session second = new ProcessSession(pid, Settings.DEFAULT)) {
      assertThatThrownBy(second::start).hasMessageContaining("another Nacre");
    }
    assertThat(nacre.print("$key")).isEqualTo("answer");
  }

  @Test
  void aProcessThatIsNotPerlIsLeftAlone() throws Exception {
    Unattended.needsTracing();
    Guest cat = programs.start(Map.of(), "cat");
    assertThatThrownBy(() -> attach(nacre, cat.process().pid()))
        .hasMessageContaining("is not perl, but /");
    assertThat(cat.finish()).isEmpty();
  }

  @Test
  void aPerlUnderAnotherDebuggerSaysSo() throws Exception {
    Guest guest =
        startWaiting(
            programs,
            "perl",
            Way.STANDBY,
            "eval 'sub DB::DB { }'; print qq(ready\\n); <STDIN>; print 'on';");
    assertThatThrownBy(() -> attach(nacre, guest.process().pid()))
        .hasMessageContaining("under another debugger");
    assertThat(guest.finish()).isEqualTo("ready\non");
  }

  @ParameterizedTest
  @EnumSource(names = {"STANDBY", "GDB"})
  void aHungStarmanWorkerIsLookedAtWhileTheOthersServe(Way way) throws Exception {
    Product.needs("Starman", "command -v starman");
    programs.file(
        "app.psgi",
        """
        sub {
            my $path = $_[0]{PATH_INFO};
            if ($path eq '/hang') {
                syswrite STDERR, "hung $$.\\n";
                select undef, undef, undef, 1000;
            }
            [200, [], [$path . ($main::note // '')]];
        };
        """);
    int port = Listener.freePort();
    Guest server =
        programs.start(
            Map.of(),
            Unattended.command(
                    programs,
                    "perl",
                    way,
                    "-S",
                    "starman",
                    "--workers",
                    "2",
                    "--listen",
                    "127.0.0.1:" + port,
                    "app.psgi")
                .toArray(String[]::new));
    Listener.eventually().ignoreExceptions().until(() -> get(port, "/up").equals("/up"));
    FutureTask<String> hung = new FutureTask<>(() -> get(port, "/hang"));
    Threads.start("request", hung);
    server.awaitOutput("hung ");
    long worker = Long.parseLong(server.output().replaceFirst("(?s).*hung (\\d+).*", "$1"));
    awaitWaiting(worker);

    assertThat(attach(nacre, worker).location().line()).isEqualTo(5);
    assertThat(nacre.print("$path")).isEqualTo("/hang");
    nacre.type("T").contains("Starman::Server::process_request");
    assertThat(get(port, "/other")).isEqualTo("/other");

    nacre.type("$main::note = ' seen'; $SIG{USR1} = sub { }", "detach");
    awaitWaiting(worker);
    assertThat(hung).isNotDone();
    Unattended.signal(programs, "USR1", worker);
    assertThat(hung.get()).isEqualTo("/hang seen");
  }

  private static String get(int port, String path) throws IOException {
    try (Socket socket = new Socket("127.0.0.1", port)) {
      socket.getOutputStream().write(("GET " + path + " HTTP/1.0\r\n\r\n").getBytes(UTF_8));
      return new String(socket.getInputStream().readAllBytes(), UTF_8)
          .replaceFirst("(?s).*\r\n\r\n", "");
    }
  }
}
