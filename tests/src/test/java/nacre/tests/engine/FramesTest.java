package nacre.tests.engine;

import static org.assertj.core.api.Assertions.assertThat;

import nacre.protocol.data.BreakpointRule;
import nacre.protocol.data.Motion;
import nacre.protocol.data.Site;
import nacre.protocol.data.StopInfo;
import nacre.protocol.data.Value;
import nacre.tests.Debuggee;
import nacre.tests.EveryPerl;

/** A frame is the code that it runs, whatever that is called. */
class FramesTest {
  private static final String TOTAL =
      """
      sub total { my ($order) = @_;
        my $net = 42;
        return $net }
      """;

  private static BreakpointRule when(int line, String condition) {
    return BreakpointRule.at(Site.line(Debuggee.PROGRAM, line)).when(condition);
  }

  @EveryPerl
  void aSubUnderAWrapperOfTheSameNameHasItsOwnVariables(Debuggee perl) {
    perl.start(
        TOTAL
            + """
            use Sub::Util 'set_subname';
            my $old = \\&total;
            *total = set_subname 'main::total', sub { my $outer = 1; $old->('inner') };
            total('outer');
            """);
    perl.add(when(3, "$net == 42"));

    assertThat(perl.proceed().note()).isNull();
    assertThat(perl.lexicals(0)).containsEntry("$net", "42").doesNotContainKey("$outer");
    assertThat(perl.lexicals(1)).containsEntry("$outer", "1").doesNotContainKey("$net");
    assertThat(perl.frames().get(0).arguments()).map(Value::text).containsExactly("inner");
  }

  @EveryPerl
  void aSubThatHasBeenDeletedHasItsVariables(Debuggee perl) {
    perl.start("package Gone;" + TOTAL + "my $f = \\&total;\ndelete $::{'Gone::'};\n$f->(7);\n");
    perl.runTo(3);

    assertThat(perl.lexicals(0)).containsEntry("$net", "42").containsEntry("$order", "7");
  }

  @EveryPerl
  void eachCopyOfAClosureHasItsOwnVariables(Debuggee perl) {
    perl.start(
        """
        sub layer { my ($name, $next) = @_; sub { my $mine = $name; &$next } }
        my $last = sub {
          1;
        };
        layer(a => layer(b => layer(c => $last)))->();
        """);
    perl.runTo(3);

    assertThat(perl.print(1, "$mine") + perl.print(2, "$mine") + perl.print(3, "$mine"))
        .isEqualTo("cba");
  }

  @EveryPerl
  void aClosureSeesTheVariablesOfTheCallThatMadeIt(Debuggee perl) {
    perl.start(
        """
        sub f { my $x = shift;
          return 1 if $x == 2;
          my $again = sub { f(2) }; $again->() }
        f(1);
        """);
    perl.add(when(2, "$x == 2"));
    perl.proceed();

    assertThat(perl.lexicals(1)).containsEntry("$x", "1");
  }

  @EveryPerl
  void aTiedVariableIsNotReadWhileItsObjectIsDestroyed(Debuggee perl) {
    perl.start(
        """
        sub TIEHASH { bless [] } sub TIESCALAR { bless [] } sub DESTROY {
          1;
        }
        sub f { tie my %hash, 'main'; tie my $scalar, 'main';
          1 }
        f();
        """);
    perl.breakAt(2);

    for (String name : new String[] {"$scalar", "%hash"}) {
      perl.proceed();
      assertThat(perl.lexicals(2).getOrDefault(name, "not captured here"))
          .isEqualTo("not captured here");
    }
    assertThat(perl.finish()).isZero();
  }

  @EveryPerl
  void anOuterFileOrEvalHasItsVariables(Debuggee perl) {
    perl.file("part.pl", "my $in_file = 1;\neval 'my $in_eval = 2; main::stop()';\n")
        .start("sub stop {\n  1 }\ndo './part.pl';\n");
    perl.runTo(2);

    assertThat(perl.lexicals(1)).containsEntry("$in_eval", "2");
    assertThat(perl.lexicals(2)).containsEntry("$in_file", "1").doesNotContainKey("$in_eval");
  }

  @EveryPerl
  void stoppingUsesUpNoEvalNumber(Debuggee perl) {
    perl.start("{ my $x = 1; $x++ } { my $y = 2; $y++ }\nprint eval '__FILE__';\n");
    perl.lines(Motion.STEP_IN, 5);
    perl.finish();

    assertThat(perl.out()).isEqualTo("(eval 1)");
  }

  @EveryPerl
  void anArgumentThatWasFreedIsNotTakenForWhatLiesThereNow(Debuggee perl) {
    perl.start(
        """
        my %h = (a => "first$$", b => "second");
        sub f { shift; delete $h{a}; my @new = map { "other$_" } 1 .. 9;
          1 }
        f($h{a}, $h{b});
        """);
    perl.runTo(3);

    assertThat(perl.frames().get(0).arguments())
        .satisfiesExactly(
            first -> assertThat(first.text()).contains("freed"),
            second -> assertThat(second.text()).isEqualTo("second"));
  }

  @EveryPerl
  void anArgumentThatPerlHasForgottenIsNotShownAsUndef(Debuggee perl) {
    perl.start("sub f { shift; $main::kept = \\@_;\n  1 }\nf('a', 'b');\n");
    perl.runTo(2);

    assertThat(perl.frames().get(0).arguments())
        .map(Value::text)
        .containsExactly("no longer known", "b");
  }

  @EveryPerl
  void argumentsThatAreStillThereAreShown(Debuggee perl) {
    perl.start(
        """
        our ($global, @list) = ('g', 'l'); my $deep = { a => [ { b => 'd' } ] }; my $n = 'n';
        sub f { shift while @_;
          1 }
        f($global, @list, $deep->{a}[0]{b}, $n, "$n!", 'c', $_) for 't';
        """);
    perl.runTo(3);

    assertThat(perl.frames().get(0).arguments())
        .map(Value::text)
        .containsExactly("g", "l", "d", "n", "n!", "c", "t");
  }

  @EveryPerl
  void aConditionWithAnUnknownVariableIsReported(Debuggee perl) {
    perl.start(TOTAL + "total();\n");
    perl.add(when(3, "$nett == 42"));

    assertThat(perl.proceed().note()).contains("$nett");
  }

  @EveryPerl
  void namingAVariableAtThePromptDoesNotMakeItKnown(Debuggee perl) {
    perl.start("use strict; " + TOTAL + "total();\n");
    perl.print("$nett");
    perl.add(when(3, "$nett == 42"));

    assertThat(perl.proceed().note()).contains("$nett");
    assertThat(perl.err()).isEmpty();
  }

  @EveryPerl
  void aConditionMayKeepACountOfItsOwn(Debuggee perl) {
    perl.start(TOTAL + "total($_) for 1 .. 5;\n");
    perl.add(when(3, "++$hits == 3"));

    assertThat(perl.proceed().note()).isNull();
    assertThat(perl.print("$order")).isEqualTo("3");
  }

  @EveryPerl
  void aConditionOnAVariableThatWasNotCapturedIsReported(Debuggee perl) {
    perl.start("sub make { my $lost = 1; sub {\n  1;\n} }\nmake()->();\n");
    perl.add(BreakpointRule.at(Site.line(Debuggee.PROGRAM, 2)).when("$lost"));

    assertThat(perl.proceed().note()).contains("$lost was not captured here");
  }

  @EveryPerl
  void aCompartmentGainsNothingFromAStop(Debuggee perl) {
    perl.start(
        """
        use Safe; my $box = Safe->new; $box->share('&stop'); sub stop {
          1 }
        $box->reval('$B::own = 7; stop()');
        print $box->reval('$B::own . grep { defined &$_ } "B::SV::object_2svref"');
        """);
    perl.runTo(2);
    perl.finish();

    assertThat(perl.out()).isEqualTo("70");
  }

  @EveryPerl
  void quittingInsideACompartmentLetsEndBlocksRun(Debuggee perl) {
    perl.start(
        """
        use Safe; my $box = Safe->new; $box->share('&stop'); sub stop {
          1 }
        END { print main->can('nothing') // 'ended' }
        $box->reval('stop()');
        """);
    perl.runTo(2);
    perl.selection().terminate();

    assertThat(perl.out() + perl.err()).isEqualTo("ended");
  }

  @EveryPerl
  void aProgramThatHasUsedSafeCanBePaused(Debuggee perl) {
    perl.start("use Safe; Safe->new->reval('1'); $| = 1; print 'ready';\nwhile (1) { $n++ }\n");
    perl.selection().resume(Motion.CONTINUE);
    perl.awaitOutput("ready");
    perl.selection().pause();

    assertThat(perl.stop().reason()).isEqualTo(StopInfo.Reason.PAUSE);
  }

  @EveryPerl
  void aStopInsideASafeCompartmentLeavesItAsItWas(Debuggee perl) {
    perl.start(
        """
        use Safe;
        sub vat { my $n = shift;
          return $n * 2 }
        my $box = Safe->new;
        $box->share('&vat');
        print $box->reval('my $k = 10; vat(1) + vat($k)'), $@, '|';
        print scalar grep { /^(B|Devel)::/ } keys %{ $box->root . '::' };
        """);
    perl.add(when(3, "$n == 10"));
    StopInfo stop = perl.proceed();

    assertThat(stop.note()).isNull();
    assertThat(perl.print("$n + 1")).isEqualTo("11");
    assertThat(perl.lexicals(1)).containsEntry("$k", "10");
    perl.finish();
    assertThat(perl.out()).isEqualTo("22|0");
  }
}
