package nacre.tests.reach;

import static nacre.tests.reach.Unattended.attach;
import static nacre.tests.reach.Unattended.awaitWaiting;
import static nacre.tests.reach.Unattended.start;
import static nacre.tests.reach.Unattended.startWaiting;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import nacre.tests.Debuggee;
import nacre.tests.Product;
import nacre.tests.reach.Listener.Guest;
import nacre.tests.reach.Unattended.Way;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * What a program keeps when Nacre attaches: its system calls, handlers, modules and descriptors.
 */
class AttachTransparencyTest {
  @RegisterExtension final Listener programs = new Listener();
  @RegisterExtension final Debuggee nacre = new Debuggee();

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      STANDBY | sleep 1000
      STANDBY | select undef, undef, undef, 1000
      STANDBY | sysread STDIN, my $text, 1
      STANDBY | accept my $client, $server
      STANDBY | $poll->poll(1000)
      GDB     | sleep 1000
      GDB     | accept my $client, $server
      """)
  void aSystemCallGoesOnUntilTheProgramsOwnSignalEndsIt(Way way, String call) throws Exception {
    Guest guest =
        startWaiting(
            programs,
            "perl",
            way,
            """
        use IO::Poll; use Socket; $SIG{USR1} = sub { $signalled = 1 };
        socket $server, AF_UNIX, SOCK_STREAM, 0; bind $server, pack_sockaddr_un('socket'); listen $server, 1;
        ($poll = IO::Poll->new)->mask($server => POLLIN); print "ready\\n";
        %s;
        print $signalled ? "signalled\\n" : "cut short\\n";
        """
                .formatted(call));
    long pid = guest.process().pid();
    attach(nacre, pid);
    assertThat(nacre.frames()).last().extracting(frame -> frame.location().line()).isEqualTo(4);
    nacre.session().detach();
    awaitWaiting(pid);
    Unattended.signal(programs, "USR1", pid);
    assertThat(guest.finish()).isEqualTo("ready\nsignalled\n");
  }

  @Test
  void aSignalThatComesDuringTheStopStillEndsTheCall() throws Exception {
    Guest guest =
        startWaiting(
            programs,
            "perl",
            Way.STANDBY,
            "$SIG{TERM} = sub { $done = 1 }; print qq(ready\\n); sleep 1000 until $done; print 'left';");
    attach(nacre, guest.process().pid());
    Unattended.signal(programs, "TERM", guest.process().pid());
    nacre.session().detach();
    assertThat(guest.finish()).isEqualTo("ready\nleft");
  }

  @Test
  void standbyLoadsNoModuleAndHoldsNoDescriptor() throws Exception {
    String program =
        "opendir D, '/proc/self/fd'; print join ' ', sort(readdir D), grep !/Standby/, keys %INC; print qq(ready\\n)";
    assertThat(start(programs, "perl", Way.STANDBY, program).finish())
        .isEqualTo(". .. 0 1 2 3ready\n");
  }

  @ParameterizedTest
  @EnumSource(names = {"STANDBY", "GDB"})
  void theProgramsOverridesTaintAndHandlersAreKept(Way way) throws Exception {
    Guest guest =
        start(
            programs,
            "perl",
            way,
            """
        BEGIN { *CORE::GLOBAL::caller = sub { print "caller\\n"; () }; $SIG{__DIE__} = sub { print "died\\n" } }
        my $before = "@SIG{qw(URG __DIE__)}"; print "ready\\n"; <STDIN>;
        print "@SIG{qw(URG __DIE__)}" eq $before ? 'same' : 'changed', grep /Nacre(?!.Standby)/, keys %INC;
        """,
            "-T");
    awaitWaiting(guest.process().pid());
    assertThat(attach(nacre, guest.process().pid()).location().line()).isEqualTo(2);
    nacre.session().detach();
    assertThat(guest.finish()).isEqualTo("ready\nsame");
  }

  @ParameterizedTest
  @EnumSource(names = {"STANDBY", "GDB"})
  void aHandlerThatTheProgramGaveToEverySignalIsNotCalled(Way way) throws Exception {
    Product.needs("gdb", "command -v gdb");
    Guest guest =
        startWaiting(
            programs,
            "perl",
            way,
            """
        $SIG{$_} = \\&quit for grep !/^__/, keys %SIG; sub quit { print "got @_"; exit }
        print "ready\\n"; <STDIN>; kill URG => $$; sleep 1000;
        """);
    assertThat(attach(nacre, guest.process().pid()).location().line()).isEqualTo(2);
    nacre.session().detach();
    assertThat(guest.finish()).isEqualTo("ready\ngot URG");
  }

  @Test
  void aPerlThatHasReplacedStandbysHandlerIsReachedThroughGdb() throws Exception {
    Product.needs("gdb", "command -v gdb");
    Guest guest =
        startWaiting(
            programs,
            "perl",
            Way.STANDBY,
            "$SIG{URG} = sub { $calls++ }; print qq(ready\\n); <STDIN>;");
    attach(nacre, guest.process().pid());
    assertThat(nacre.print("$main::calls")).isEqualTo("1");
  }

  @ParameterizedTest
  @EnumSource(names = {"STANDBY", "GDB"})
  void noDescriptorIsLeftAfterTwoAttaches(Way way) throws Exception {
    Guest guest =
        startWaiting(
            programs,
            "perl",
            way,
            """
        sub open_files { join ' ', map readlink, glob '/proc/self/fd/*' }
        my $before = open_files(); print "ready\\n"; <STDIN>;
        print open_files() eq $before ? 'same' : open_files();
        """);
    attach(nacre, guest.process().pid());
    nacre.start();
    nacre.session().detach();
    assertThat(guest.finish()).isEqualTo("ready\nsame");
  }

  @Test
  void aModuleThatTheAgentUsesCanStillBeLoadedLater() throws Exception {
    Guest guest =
        start(
            programs,
            "perl",
            Way.STANDBY,
            """
      use Time::Local; print "ready\\n"; <STDIN>;
      print defined &POSIX::floor || defined &Time::HiRes::time ? 'there ' : 'absent ';
      require POSIX; require Time::HiRes; require Socket; print POSIX::floor(2.5);
      """,
            "-w");
    attach(nacre, guest.process().pid());
    nacre.session().detach();
    assertThat(guest.finish()).isEqualTo("ready\nabsent 2");
  }

  @Test
  void aWriteThatIsWaitingLosesAndRepeatsNothing() throws Exception {
    programs.file("read.pl", "sleep 1 until -e 'go'; print length join '', <STDIN>;");
    Guest guest =
        startWaiting(
            programs,
            "perl",
            Way.STANDBY,
            """
      print "ready\\n"; open STDOUT, "| $^X read.pl"; $| = 0;
      print 'x' x 99, "\\n" for 1 .. 5000;
      close STDOUT;
      """);
    Listener.until(
        () ->
            Files.readString(Path.of("/proc/" + guest.process().pid() + "/syscall"))
                .startsWith("1 "));
    assertThat(attach(nacre, guest.process().pid()).location().line()).isEqualTo(2);
    nacre.type("p 1 + 1", "detach");
    programs.file("go", "");
    assertThat(guest.finish()).isEqualTo("ready\n500000");
  }
}
