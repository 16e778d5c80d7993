package nacre.tests.reach;

import static nacre.tests.reach.Listener.eventually;
import static nacre.tests.reach.Listener.until;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import nacre.core.session.Status;
import nacre.core.session.Target;
import nacre.protocol.data.Motion;
import nacre.protocol.data.Setting;
import nacre.protocol.data.StopInfo;
import nacre.tests.Debuggee;
import nacre.tests.EveryPerl;

/** Child processes, of every making. */
class ForksTest {
  private static final String DAEMON =
      """
      use POSIX 'setsid';
      fork and exit 3;
      setsid; fork and exit;
      open STDOUT, '>', 'pid'; open STDERR, '>&', \\*STDOUT; open STDIN, '<', '/dev/null';
      syswrite STDOUT, $$;
      select undef, undef, undef, 0.02 until -e 'go';
      my $word = 'served';
      open my $done, '>', $word;
      """;

  static void awaitTargets(Debuggee perl, int count) {
    eventually().untilAsserted(() -> assertThat(perl.session().targets()).hasSize(count));
  }

  static Target selected(Debuggee perl) {
    return perl.selection().target().orElseThrow();
  }

  @EveryPerl
  void aWatchOnAChildsObjectOutlastsItsParent(Debuggee perl) {
    perl.with(Setting.STOP_AT_ENTRY, 0)
        .startAtPrompt(
            """
      if (fork) { select undef, undef, undef, 0.02 until -e 'go'; exit }
      my $object = bless { count => 1 }, 'Counter';
      $DB::single = 1;
      $object->{count}++;
      1;
      """);
    perl.type("catch change $object->{count}");
    perl.file("go", "");
    eventually().until(() -> perl.session().target(1).status() instanceof Status.Exited);
    perl.type("c").contains("changed:", "new value:\t'2'");
  }

  @EveryPerl
  void aChildHoweverMadeIsATargetAndHearsOfLaterBreakpoints(Debuggee perl) {
    for (String fork : List.of("fork", "CORE::fork()", "open my $from, '-|'")) {
      perl.start(
          """
          pipe my $in, my $out;
          my $pid = %s;
          if (!$pid) {
              1 until sysread $in, my $word, 2;
              exit length $ENV{CODE};
          }
          syswrite $out, 'go';
          waitpid $pid, 0;
          print $? >> 8;
          """
              .formatted(fork));
      perl.runTo(7);
      awaitTargets(perl, 2);
      long child = perl.session().targets().get(1).interpreter().pid();
      assertThat(perl.print("$pid")).isEqualTo(String.valueOf(child));
      perl.breakAt(5);
      assertThat(perl.proceed().location().line()).isEqualTo(5);
      assertThat(selected(perl).interpreter().pid()).isEqualTo(child);
      perl.print("$ENV{CODE} = 'four'");
      assertThat(perl.finish()).isZero();
      assertThat(perl.out() + perl.err()).isEqualTo("4");
    }
  }

  @EveryPerl
  void aStepOverAForkStaysInTheParent(Debuggee perl) {
    perl.start(
        """
        sub spawn { my $pid = fork; return $pid }
        my $pid = spawn();
        print "child\\n" and exit if !$pid;
        wait;
        print "parent\\n";
        """);
    assertThat(perl.lines(Motion.STEP_OVER, 3)).containsExactly(3, 4, 5);
    assertThat(perl.finish()).isZero();
    assertThat(perl.out()).isEqualTo("child\nparent\n");
  }

  @EveryPerl
  void childrenThatStopTogetherAreShownInTurn(Debuggee perl) {
    perl.start(
        """
        for my $n (1 .. 3) {
            next if fork;
            exit $n;
        }
        1 while wait > 0;
        """);
    perl.breakAt(3);
    perl.proceed();
    int first = selected(perl).id();
    until(
        () ->
            perl.session().targets().stream()
                    .filter(target -> target.status() instanceof Status.Stopped)
                    .count()
                == 3);
    assertThat(selected(perl).id()).isEqualTo(first);
    Set<String> seen = new TreeSet<>(Set.of(perl.print("$n")));
    for (int i = 0; i < 2; i++) {
      perl.proceed();
      seen.add(perl.print("$n"));
    }
    assertThat(seen).containsExactly("1", "2", "3");
    assertThat(perl.finish()).isZero();
  }

  @EveryPerl
  void otherProgramsRunAsTheyDoAlone(Debuggee perl) {
    perl.start(
        """
        my $report = 'print $^P, grep(/PERL5DB/, keys %ENV), grep { $_ > 99 } map { s{.*/}{}r } </dev/fd/*>';
        system $^X, '-e', $report;
        print ' ', `$^X -e 'print 1; exit 2'`, ' ', $? >> 8, ' ';
        open my $pipe, '-|', $^X, '-e', $report; print <$pipe>; close $pipe;
        if (!fork) { my $status = 5; exec $^X, '-e', "exit $status" }
        wait; print ' ', $? >> 8;
        """);
    assertThat(perl.finish()).isZero();
    assertThat(perl.out() + perl.err()).isEqualTo("0 1 2 0 5");
    awaitTargets(perl, 1);
  }

  @EveryPerl
  void twoHundredShortLivedChildrenLeaveNothingBehind(Debuggee perl) {
    perl.start(
        """
        use POSIX;
        sub descriptors { scalar(my @open = </dev/fd/*>) }
        my ($before, $sum) = descriptors();
        for my $n (1 .. 200) {
            if (!fork) { $n % 2 ? exit 1 : POSIX::_exit(2) }
            next if $n % 20;
            $sum += $? >> 8 while wait > 0;
        }
        print $sum, ' ', descriptors() - $before;
        """);
    Set<Thread> before = Thread.getAllStackTraces().keySet();
    Set<Long> seen = ConcurrentHashMap.newKeySet();
    perl.session()
        .subscribe(event -> perl.session().targets().forEach(t -> seen.add(t.interpreter().pid())));
    perl.runTo(9);
    awaitTargets(perl, 1);
    assertThat(seen).hasSize(201);
    assertThat(ProcessHandle.of(perl.pid()).orElseThrow().children()).isEmpty();
    eventually()
        .untilAsserted(
            () ->
                assertThat(Thread.getAllStackTraces().keySet())
                    .filteredOn(thread -> thread.getName().equals("nacre-link"))
                    .isSubsetOf(before));
    assertThat(perl.finish()).isZero();
    assertThat(perl.out() + perl.err()).isEqualTo("300 0");
  }

  @EveryPerl
  void aDaemonStopsAtItsBreakpointAfterItsParentHasGone(Debuggee perl) {
    perl.with(Setting.STOP_AT_END, 1).start(DAEMON);
    perl.breakAt(8);
    perl.selection().resume(Motion.CONTINUE);
    until(() -> perl.session().targets().get(0).status() instanceof Status.Exited);
    perl.file("go", "");
    assertThat(perl.stop().location().line()).isEqualTo(8);
    assertThat(perl.print("$word")).isEqualTo("served");
    assertThat(perl.finish()).isEqualTo(3);
    assertThat(perl.folder.resolve("served")).exists();
  }

  @EveryPerl
  void aDaemonOutlivesTheDebuggingOfAProgramThatFinished(Debuggee perl) {
    perl.with(Setting.STOP_AT_END, 1).start(DAEMON);
    assertThat(perl.proceed().reason()).isEqualTo(StopInfo.Reason.END);
    Path pid = perl.folder.resolve("pid");
    until(() -> Files.exists(pid) && Files.size(pid) > 0);
    perl.selection().close();
    perl.file("go", "");
    until(() -> Files.exists(perl.folder.resolve("served")));
    assertThat(pid).content().matches("\\d+");
  }

  @EveryPerl
  void aDaemonThatIsStillConnectingIsLetGoToo(Debuggee perl) {
    for (int run = 0; run < 5; run++) {
      perl.with(Setting.STOP_AT_END, 1)
          .start("for (1 .. 4) { fork and exit }\nopen my $done, '>', 'done" + run + "';\n");
      perl.proceed();
      perl.selection().close();
      Path done = perl.folder.resolve("done" + run);
      until(() -> Files.exists(done));
    }
  }

  @EveryPerl
  void aChildThatClosesEveryDescriptorCallsAgainAtABreakpoint(Debuggee perl) {
    perl.start(
        """
        use POSIX;
        if (!fork) {
            POSIX::close($_) for 0 .. 300;
            exit 9;
        }
        wait; exit $? >> 8;
        """);
    perl.breakAt(4);
    assertThat(perl.proceed().location().line()).isEqualTo(4);
    assertThat(perl.finish()).isEqualTo(9);
  }

  @EveryPerl
  void aWatchStaysInTheTargetThatItWasSetIn(Debuggee perl) {
    perl.start(
        """
        our $x = 1;
        pipe my $in, my $out;
        if (!fork) { 1 until sysread $in, my $word, 1; $x = 2; exit }
        syswrite $out, 1;
        wait; $x = 3;
        1;
        """);
    perl.runTo(4);
    awaitTargets(perl, 2);
    perl.selection().addWatch("$x");
    assertThat(perl.proceed().changes().get(0).after()).isEqualTo("'3'");
  }

  @EveryPerl
  void theProgramsOwnForkAndLayersAreLeftAlone(Debuggee perl) {
    perl.start(
        """
        use warnings;
        BEGIN { print grep(/via/, keys %INC, keys %PerlIO::) }
        BEGIN { $^W = 1; *CORE::GLOBAL::fork = sub { print 'mine '; CORE::fork } }
        use PerlIO::via::QuotedPrint;
        fork or exit;
        wait;
        binmode STDOUT, ':via(QuotedPrint)';
        print "a=b\\n";
        """);
    assertThat(perl.finish()).isZero();
    assertThat(perl.out() + perl.err()).isEqualTo("mine a=3Db\n");
  }

  @EveryPerl
  void endingAProgramMidwayEndsItsChildren(Debuggee perl) {
    perl.start("if (!fork) { sleep 1 while 1 }\nwait;\n");
    perl.runTo(2);
    awaitTargets(perl, 2);
    Path state = Path.of("/proc/" + perl.session().targets().get(1).interpreter().pid(), "cwd");
    assertThat(state).exists();
    perl.selection().terminate();
    until(() -> !Files.exists(state));
    assertThat(perl.selection().awaitRest()).isInstanceOf(Status.Exited.class);
  }

  @EveryPerl
  void aForkThatIsTypedLeavesTheLinkToTheParent(Debuggee perl) {
    perl.start("my $x = 7;\nwait;\nprint $x;\n");
    perl.runTo(2);
    assertThat(perl.print("fork ? 'parent' : ($x = 8)")).isEqualTo("parent");
    assertThat(perl.print("$x")).isEqualTo("7");
    assertThat(perl.finish()).isZero();
    assertThat(perl.out()).isEqualTo("87");
  }

  @EveryPerl
  void aProgramThatWasStartedCanBeDetached(Debuggee perl) {
    perl.with(Setting.TRACK_OBJECTS, 1)
        .start(
            "1;\nprint ref bless []; print ' ', \\&CORE::GLOBAL::bless == \\&CORE::bless;\nexit 4;\n");
    perl.breakAt(2);
    perl.session().detach();
    assertThat(perl.exit()).isEqualTo(4);
    assertThat(perl.out()).isEqualTo("main 1");
  }
}
