package nacre.tests.engine;

import static nacre.protocol.data.Motion.STEP_IN;
import static nacre.protocol.data.Motion.STEP_OUT;
import static nacre.protocol.data.Motion.STEP_OVER;
import static org.assertj.core.api.Assertions.assertThat;

import nacre.protocol.data.Context;
import nacre.protocol.data.Motion;
import nacre.protocol.data.Setting;
import nacre.protocol.data.StopInfo;
import nacre.protocol.data.Value;
import nacre.tests.Debuggee;
import nacre.tests.EveryPerl;

/** Where each sort of step ends. */
class SteppingTest {
  @EveryPerl
  void stepsInOverAndOut(Debuggee perl) {
    StopInfo entry =
        perl.start(
            """
            sub pair { my ($n) = @_;
              return ($n, $n * 2) }
            my @a = pair(1);
            my @b = pair(2);
            print "@a @b\\n";
            """);
    assertThat(entry.reason()).isEqualTo(StopInfo.Reason.ENTRY);
    assertThat(entry.location().line()).isEqualTo(3);
    assertThat(perl.lines(STEP_OVER, 1)).containsExactly(4);
    assertThat(perl.go(STEP_IN).location().sub()).isEqualTo("main::pair");
    StopInfo out = perl.go(STEP_OUT);
    assertThat(out.location().line()).isEqualTo(5);
    assertThat(out.returned().values()).map(Value::text).containsExactly("2", "4");
    assertThat(perl.finish()).isZero();
    assertThat(perl.out()).isEqualTo("1 2 2 4\n");
  }

  @EveryPerl
  void stepsOverAndOutOfRecursionInTheSameFrame(Debuggee perl) {
    perl.start(
        """
        sub fib { my $n = shift;
          return $n if $n < 2;
          my $a = fib($n - 1);
          my $b = fib($n - 2);
          return $a + $b }
        print fib(15);
        """);
    perl.runTo(3);
    assertThat(perl.lines(STEP_OVER, 1)).containsExactly(4);
    assertThat(perl.print("\"$n $a\"")).isEqualTo("15 377");
    perl.lines(STEP_IN, 3);
    assertThat(perl.go(STEP_OUT).returned().values()).map(Value::text).containsExactly("233");
    assertThat(perl.print("\"$n $b\"")).isEqualTo("15 233");
  }

  @EveryPerl
  void stepsOutOfAnOuterFrame(Debuggee perl) {
    perl.start(
        """
        sub down { my $n = shift;
          if ($n) { down($n - 1) for 1, 2 }
          else {
            $main::bottoms++ }
          $n }
        down(8);
        1;
        """);
    perl.runTo(4);
    StopInfo stop = perl.go(new Motion(Motion.Kind.STEP_OUT, null, null, 5));
    assertThat(stop.returned().context()).isEqualTo(Context.VOID);
    assertThat(stop.returned().known()).isTrue();
    assertThat(perl.print("\"$n $main::bottoms\"")).isEqualTo("6 64");
  }

  @EveryPerl
  void aStepOverEndsWhereAnExceptionLands(Debuggee perl) {
    perl.start(
        """
        sub fail { die "no\\n" }
        sub many { fail() if $_[0] == 50 }
        sub middle {
          many($_) for 1 .. 99;
          print "not reached" }
        eval { middle() };
        print $@;
        """);
    perl.runTo(4);
    assertThat(perl.lines(STEP_OVER, 1)).containsExactly(7);
  }

  @EveryPerl
  void stepsOverEverySortOfCall(Debuggee perl) {
    perl.file("Lib.pm", "package Lib;\nmy $x = 1;\nsub f { 1 }\nf();\n1;\n")
        .file("part.pl", "my $y = 1;\n$y + 1;\n")
        .start(
            """
            use List::Util 'first';
            sub keep { $main::kept = \\@_; 1 } sub jump { goto &keep } sub order { $a <=> $b }
            sub Guard::DESTROY { 1 } sub plain { 1 } sub leap { goto &plain }
            require Lib;
            do './part.pl';
            keep(1);
            jump(2);
            leap(3);
            &keep;
            my @sorted = sort order 3, 1, 2;
            my $found = first { $_ > 500 } 1 .. 999;
            my @all = map plain($_), 1 .. 999;
            bless [], 'Guard';
            if (plain()) {
              plain();
            }
            1;
            """);
    assertThat(perl.lines(STEP_OVER, 12))
        .containsExactly(5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 17);
  }

  @EveryPerl
  void aBreakpointInsideACallEndsTheStepOverIt(Debuggee perl) {
    perl.start("sub f { my $x = shift;\n  1 }\nf(1, 2);\n1;\n1;\n");
    perl.breakAt(2);
    assertThat(perl.go(STEP_OVER).reason()).isEqualTo(StopInfo.Reason.BREAKPOINT);
    assertThat(perl.print("\"@_\"")).isEqualTo("2");
    assertThat(perl.frames().get(0).arguments()).map(Value::text).containsExactly("1", "2");
    assertThat(perl.finish()).isZero();
  }

  @EveryPerl
  void aStepIntoASignatureEndsWithItsVariablesSet(Debuggee perl) {
    perl.start(
        """
        use feature 'signatures'; no warnings;
        sub add ($x, $y = 5) {
          return $x + $y;
        }
        sub twice ($x) { 2 * $x }
        add(1);
        twice(4);
        """);
    assertThat(perl.lines(STEP_IN, 1)).containsExactly(3);
    assertThat(perl.print("$x + $y")).isEqualTo("6");
    assertThat(perl.lines(STEP_IN, 2)).containsExactly(7, 5);
    assertThat(perl.print("$x")).isEqualTo("4");
  }

  @EveryPerl
  void justMyCodeSkipsLibrariesButNotCallbacks(Debuggee perl) {
    perl.with(Setting.JUST_MY_CODE, 1)
        .start(
            """
            use File::Find; use Text::Wrap;
            sub seen {
              $main::seen++ }
            find(\\&seen, 'prog.pl');
            my $text = wrap('', '', 'word ' x 40_000);
            1;
            """);
    assertThat(perl.lines(STEP_IN, 3)).containsExactly(3, 5, 6);
  }

  @EveryPerl
  void aCallThatWasSteppedIntoIsNotWrapped(Debuggee perl) {
    perl.start(
        """
        sub tiny { defined &DB::sub }
        my $depth = sub { my $n = 0; $n++ while caller $n; $n };
        sub long { my $wrapped; for my $round (1, 2) {
            $wrapped = tiny() for 1 .. 100_000;
            print $wrapped ? 'slow' : 'fast', $depth->() }
          require Carp; print Carp::longmess('!') =~ /Nacre/ ? 'seen' : 'unseen';
          return 42 }
        my $got = long();
        1;
        """);
    perl.runTo(8);
    perl.go(STEP_IN);

    assertThat(perl.go(STEP_OUT).returned().values()).map(Value::text).containsExactly("42");
    perl.finish();
    assertThat(perl.out()).isEqualTo("fast2fast2unseen");
  }

  @EveryPerl
  void stopsWhereTheProgramAsks(Debuggee perl) {
    perl.start("1;\n$DB::single = 1;\nmy $x = 3;\n");
    StopInfo stop = perl.proceed();
    assertThat(stop.reason()).isEqualTo(StopInfo.Reason.PROGRAM);
    assertThat(stop.location().line()).isEqualTo(3);
  }

  @EveryPerl
  void pausesALoopASleepAndARead(Debuggee perl) {
    perl.start(
        """
        $| = 1; print "loop\\n";
        until ($main::go) { $main::n++ }
        print "sleep\\n"; sleep 500 until $main::go > 1;
        print "read\\n"; my $line = <STDIN>;
        print "got $line";
        """);
    for (String phase : new String[] {"loop", "sleep", "read"}) {
      perl.selection().resume(Motion.CONTINUE);
      perl.awaitOutput(phase);
      perl.selection().pause();
      assertThat(perl.stop().reason()).isEqualTo(StopInfo.Reason.PAUSE);
      perl.print("$main::go++");
    }
    perl.session().input().orElseThrow().send("text\n");
    assertThat(perl.finish()).isZero();
    assertThat(perl.out()).endsWith("got text\n");
  }

  @EveryPerl
  void restartsWithItsBreakpointsAndWatches(Debuggee perl) {
    perl.start("my $x = 1;\n$x++;\n1;\n1;\n");
    perl.breakAt(4);
    perl.selection().addWatch("$x > 1");
    long first = perl.pid();
    perl.start();
    assertThat(ProcessHandle.of(first)).isEmpty();
    assertThat(perl.proceed().reason()).isEqualTo(StopInfo.Reason.WATCH);
    perl.session().watches().remove(perl.session().watches().all().get(0).id());
    assertThat(perl.proceed().location().line()).isEqualTo(4);
  }
}
