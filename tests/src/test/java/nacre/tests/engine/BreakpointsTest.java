package nacre.tests.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import nacre.core.breakpoint.Breakpoint;
import nacre.protocol.data.BreakpointRule;
import nacre.protocol.data.Motion;
import nacre.protocol.data.Site;
import nacre.protocol.data.Site.Kind;
import nacre.protocol.data.StopInfo;
import nacre.protocol.data.WatchChange;
import nacre.tests.Debuggee;
import nacre.tests.EveryPerl;

/** Breakpoints, catches and watches. */
class BreakpointsTest {
  private static final String LIBRARY = "package Lib;\n\nsub f {\n\n  return 1;\n}\n1;\n";

  private static BreakpointRule line(int number) {
    return BreakpointRule.at(Site.line(Debuggee.PROGRAM, number));
  }

  @EveryPerl
  void aLineWithNoStatementMovesToTheNext(Debuggee perl) {
    perl.start("1;\n\n# remark\nmy $x = 1;\n\n");
    Breakpoint moved = perl.breakAt(2);
    assertThat(moved.wasMoved()).isTrue();
    assertThat(perl.proceed().location().line()).isEqualTo(4);
    assertThatThrownBy(() -> perl.breakAt(5)).hasMessageContaining("not breakable");
    assertThat(perl.session().breakpoints().all()).hasSize(1);
  }

  @EveryPerl
  void findsAFileThatIsNotLoadedHoweverItIsSpelt(Debuggee perl) throws IOException {
    perl.file("lib/Deep/Lib.pm", LIBRARY);
    Files.createSymbolicLink(perl.folder.resolve("link"), perl.folder.resolve("lib"));
    String whole = perl.folder.resolve("lib/Deep/Lib.pm").toString();
    for (String name : new String[] {"Lib.pm", "Deep::Lib", "link/Deep/Lib.pm", whole}) {
      perl.start("use lib 'lib';\nrequire Deep::Lib;\nchdir '/';\nLib::f();\n");
      assertThat(perl.breakAt(Site.line(name, 4)).isPending()).isTrue();
      assertThat(perl.proceed().location().line()).as(name).isEqualTo(5);
      assertThat(perl.session().breakpoints().all().get(0).wasMoved()).isTrue();
    }
  }

  @EveryPerl
  void stopsInBeginInDoFileAndInTheEnd(Debuggee perl) {
    perl.file("part.pl", "use strict; use Carp; my $x = 1;\n$x++;\n")
        .load(
            """
            sub early {
              1 }
            BEGIN {
              early() }
            do './part.pl';
            END {
              1 }
            sub Last::DESTROY {
              my $self = shift }
            our $kept = bless [], 'Last';
            """);
    for (int number : new int[] {2, 4, 7, 9}) {
      perl.breakAt(number);
    }
    perl.breakAt(Site.line("part.pl", 2));
    assertThat(perl.start().phase()).isEqualTo("START");
    assertThat(perl.lines(Motion.CONTINUE, 2)).containsExactly(2, 5);
    assertThat(perl.proceed().location().file()).isEqualTo("./part.pl");
    assertThat(perl.print("$x")).isEqualTo("1");
    assertThat(perl.proceed().phase()).isEqualTo("END");
    assertThat(perl.proceed().phase()).isEqualTo("DESTRUCT");
    assertThat(perl.print("ref $_[0]")).isEqualTo("Last");
    assertThat(perl.finish()).isZero();
  }

  @EveryPerl
  void aBreakpointInBeginStopsOnceAndStaysThere(Debuggee perl) {
    perl.load(
        """
      BEGIN {
        # no statement
        $main::x = 1;
      }
      BEGIN
      {
        $main::x = 2;
      }
      use strict;
      $main::x = 3;
      $main::x = 4;
      """);
    for (int number : new int[] {2, 5, 11}) {
      perl.breakAt(number);
    }
    assertThat(perl.start().location().line()).isEqualTo(3);
    assertThat(perl.lines(Motion.CONTINUE, 2)).containsExactly(7, 10);
    assertThat(perl.selection().stop().info().breakpoints()).isEmpty();
    var first = perl.session().breakpoints().all().get(0);
    perl.session().breakpoints().change(first.id(), first.rule().when("1"));
    assertThat(perl.session().breakpoints().all())
        .extracting(each -> each.placement().line())
        .containsExactly(3, 7, 11);
    assertThat(perl.proceed().location().line()).isEqualTo(11);
  }

  @EveryPerl
  void aBreakpointThatIsSetInsideBeginStopsOnce(Debuggee perl) {
    perl.load("BEGIN {\n  $main::x = 1;\n  $main::x = 2;\n}\n$main::x = 3;\n$main::x = 4;\n");
    perl.breakAt(2);
    perl.start();
    perl.breakAt(3);
    assertThat(perl.proceed().location().line()).isEqualTo(3);
    assertThat(perl.proceed().breakpoints()).isEmpty();
  }

  @EveryPerl
  void stopsAtTheFirstStatementOfASubDefinedLater(Debuggee perl) {
    perl.file("Lib.pm", LIBRARY)
        .start("require Lib;\nLib::f();\neval 'sub made { my $x = 1; $x++; 2 }';\nmade();\n");
    perl.breakAt(Site.of(Kind.SUB, "Lib::f"));
    perl.breakAt(Site.of(Kind.SUB, "main::made"));
    assertThat(perl.proceed().location().line()).isEqualTo(5);
    assertThat(perl.proceed().location().sub()).isEqualTo("main::made");
    assertThat(perl.lexicals(0)).doesNotContainKey("$x");
    assertThat(perl.finish()).isZero();
  }

  @EveryPerl
  void aConditionSeesTheFrameThatReachesIt(Debuggee perl) {
    perl.start(
        """
        sub make { my $own = shift; sub { my @rest = @_;
          return $own;
        } } sub down { my $n = shift;
          down($n - 1) if $n }
        my @subs = map { make($_) } 1 .. 5;
        for my $round (1 .. 3) { $_->($round) for @subs }
        down(9);
        """);
    perl.add(line(2).when("$own == 4 && $rest[0] == 2 && $_[0] == 2"));
    perl.add(line(4).when("$n == 3"));
    perl.proceed();
    assertThat(perl.print("\"$own @rest\"")).isEqualTo("4 2");
    perl.proceed();
    assertThat(perl.print("$n")).isEqualTo("3");
    assertThat(perl.finish()).isZero();
  }

  @EveryPerl
  void aConditionThatFailsStopsAndSaysWhy(Debuggee perl) {
    perl.start("for my $i (2, 1, 0) {\n  1;\n}\n2;\n");
    perl.add(line(2).when("1 / $i < 0"));
    perl.add(line(4).when("foo("));
    assertThat(perl.proceed().note()).contains("Illegal division by zero");
    assertThat(perl.proceed().note()).contains("syntax error");
    assertThat(perl.finish()).isZero();
  }

  @EveryPerl
  void countsHitsLogsAndStopsOnce(Debuggee perl) {
    perl.start("for my $i (1 .. 600) {\n  1;\n  2;\n}\n");
    perl.add(line(2).logging("\"at $i\""));
    perl.add(line(3).startingAtHit(4).onlyOnce(true));
    perl.proceed();
    assertThat(perl.print("$i")).isEqualTo("4");
    assertThat(perl.finish()).isZero();
    assertThat(perl.logged).hasSize(600).endsWith("at 600");
    assertThat(perl.session().breakpoints().all())
        .map(breakpoint -> breakpoint.placement().hits())
        .containsExactly(600);
  }

  @EveryPerl
  void takesABreakpointWhileRunning(Debuggee perl) {
    perl.start("$| = 1; print 'going';\nwhile (1) {\n  $main::n++;\n}\n");
    perl.selection().resume(Motion.CONTINUE);
    perl.awaitOutput("going");
    perl.breakAt(3);
    assertThat(perl.stop().reason()).isEqualTo(StopInfo.Reason.BREAKPOINT);
  }

  @EveryPerl
  void watchesAPathFromBeforeItsDeclarationWithoutCreatingIt(Debuggee perl) {
    perl.start(
        """
        sub change { my $o = 'another'; $_[0]{k}[1] = 5; 1 }
        my $o;
        print defined $o ? 'made' : 'untouched';
        $o = {};
        change($o);
        $o = { k => [0, 6] };
        1;
        """);
    perl.selection().addWatch("$o->{k}[1]");
    assertThat(perl.proceed().changes()).containsExactly(new WatchChange(1, "undef", "'5'"));
    assertThat(perl.proceed().changes()).containsExactly(new WatchChange(1, "'5'", "'6'"));
    perl.finish();
    assertThat(perl.out()).isEqualTo("untouched");
  }

  @EveryPerl
  void watchesAnExpressionAndALoopVariable(Debuggee perl) {
    perl.start("my @list;\nfor my $item (qw(a b)) {\n  push @list, $item;\n  1;\n}\n");
    perl.runTo(3);
    perl.selection().addWatch("@list");
    perl.selection().addWatch("$item");
    assertThatThrownBy(() -> perl.selection().addWatch("1 +")).hasMessageContaining("syntax");
    assertThat(perl.proceed().changes()).containsExactly(new WatchChange(1, "undef", "'a'"));
    assertThat(perl.proceed().changes()).containsExactly(new WatchChange(2, "'a'", "'b'"));
    assertThat(perl.proceed().changes()).containsExactly(new WatchChange(1, "'a'", "'a', 'b'"));
  }

  @EveryPerl
  void catchesBesideTheProgramsOwnHooks(Debuggee perl) {
    perl.start(
        """
        $SIG{__DIE__} = sub { print "die hook: $_[0]"; die "changed $_[0]" };
        sub fail { my $why = shift; die "$why\\n" }
        eval { fail('first') }; print $@;
        { local $SIG{__DIE__}; eval { fail('second') }; print $@ }
        { local $SIG{__WARN__} = sub { print "warn hook: @_" }; warn "one\\n" }
        warn "two\\n";
        print ref $SIG{__DIE__}, defined $SIG{__WARN__} ? 'set' : 'unset';
        """);
    perl.breakAt(Site.of(Kind.DIE, "/second/"));
    perl.breakAt(Site.of(Kind.WARN, ""));
    assertThat(perl.proceed().thrown().text()).isEqualTo("second\n");
    assertThat(perl.print("$why")).isEqualTo("second");
    assertThat(perl.lines(Motion.CONTINUE, 2)).containsExactly(5, 6);
    perl.finish();
    assertThat(perl.out())
        .isEqualTo("die hook: first\nchanged first\nsecond\nwarn hook: one\nCODEunset");
    assertThat(perl.err()).isEqualTo("two\n");
  }

  @EveryPerl
  void catchesOnlyWhatNothingElseWill(Debuggee perl) {
    perl.file("Bad.pm", "my $here = 1;\ndie bless [], 'Oops';\n")
        .start("@Oops::ISA = 'Base';\neval { die 'handled' };\neval 'die 1';\nrequire Bad;\n");
    perl.breakAt(Site.of(Kind.UNCAUGHT, "Base"));
    perl.breakAt(Site.of(Kind.UNCAUGHT, "/handled|^1/"));
    StopInfo stop = perl.proceed();
    assertThat(stop.location().file()).endsWith("Bad.pm");
    assertThat(stop.thrown().target().className()).isEqualTo("Oops");
    assertThat(perl.finish()).isNotZero();
  }
}
