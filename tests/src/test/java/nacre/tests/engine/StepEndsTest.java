package nacre.tests.engine;

import static nacre.protocol.data.Motion.STEP_IN;
import static nacre.protocol.data.Motion.STEP_OUT;
import static nacre.protocol.data.Motion.STEP_OVER;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import nacre.protocol.data.Returned;
import nacre.protocol.data.Setting;
import nacre.protocol.data.Site;
import nacre.protocol.data.Slot;
import nacre.protocol.data.Value;
import nacre.tests.Debuggee;
import nacre.tests.EveryPerl;

/** A step over or out neither runs away nor enters a call, and sees what is returned. */
class StepEndsTest {
  @EveryPerl
  void aCallWhoseArgumentsAreKeptIsPassed(Debuggee perl) {
    perl.start(
        """
        use List::Util 'first';
        sub f { first { push @main::kept, \\@_; 1 } 1; 1 }
        f(1);
        1;
        """);

    assertThat(perl.lines(STEP_OVER, 1)).containsExactly(4);
  }

  @EveryPerl
  void aCallAfterAnEvalIsNotEntered(Debuggee perl) {
    perl.start("sub tidy {\n  1 }\neval {\n  die } or tidy();\n1;\n");

    assertThat(perl.lines(STEP_OVER, 2)).containsExactly(4, 5);
  }

  @EveryPerl
  void theBlockThatHandlesAnExceptionIsNotMissed(Debuggee perl) {
    perl.start("sub fail { die }\neval {\n  fail() } or do {\n  $x++ };\n1;\n");

    assertThat(perl.lines(STEP_OVER, 3)).containsExactly(3, 4, 5);
  }

  @EveryPerl
  void theNextCallOfTheSameSubIsNotEntered(Debuggee perl) {
    perl.start("sub f {\n  1 }\nf() for 1 .. 500;\n1;\n");

    assertThat(perl.go(STEP_IN).location().line()).isEqualTo(2);
    assertThat(perl.lines(STEP_OVER, 1)).containsExactly(4);
  }

  @EveryPerl
  void aBlockAfterACallIsNotMissed(Debuggee perl) {
    perl.start(
        """
        use List::Util 'first'; sub f { 1 } my $i = 0;
        if (first { $_ } 0, 1) {
          f(), do {
            1 } }
        while (!$i++) {
          f() } continue {
          1 }
        1;
        """);

    assertThat(perl.lines(STEP_OVER, 7)).containsExactly(2, 3, 4, 5, 6, 7, 8);
  }

  @EveryPerl
  void aStepOutOfALoopInRecursionEndsInTheCaller(Debuggee perl) {
    perl.start(
        """
        sub walk { my $depth = shift;
          for my $i (1 .. ($depth == 1 ? 3000 : $depth ? 1 : 0)) {
            walk($depth - 1) }
          return $depth }
        walk(3);
        """);
    perl.runTo(3);
    perl.runTo(3);
    perl.runTo(3);

    assertThat(perl.go(STEP_OUT).location().line()).isEqualTo(4);
    assertThat(perl.print("$depth")).isEqualTo("2");
  }

  @EveryPerl
  void aSignatureThatIsReachedByGotoIsNoStop(Debuggee perl) {
    perl.start(
        """
        use feature 'signatures'; no warnings;
        sub g($p = do { 1; 2 }) {
          $p }
        sub f { goto &g }
        f();
        """);

    assertThat(perl.lines(STEP_IN, 2)).containsExactly(4, 3);
  }

  @EveryPerl
  void whoeverStopsInALibraryCanStepOnInIt(Debuggee perl) {
    perl.with(Setting.JUST_MY_CODE, 1).start("use Text::Wrap;\nwrap('', '', 'word');\n1;\n");
    perl.breakAt(Site.of(Site.Kind.SUB, "Text::Wrap::wrap"));
    perl.proceed();

    assertThat(perl.go(STEP_OVER).location().sub()).isEqualTo("Text::Wrap::wrap");
    assertThat(perl.go(STEP_OUT).location().line()).isEqualTo(3);
  }

  @EveryPerl
  void everyWayOfReturningIsSeen(Debuggee perl) {
    perl.start(
        """
        sub tail { 'tail' }
        sub f { my $how = shift;
          if (1) {
            $main::here = 1;
            return 'early', 1 if $how == 0;
            for (1, 2) { return 'loop' if $how == 1 }
            goto &tail if $how == 2;
            $how == 3 ? () : ('last', do { 2 }) } }
        @x = f($_) for 0 .. 4;
        1;
        """);
    for (List<String> values :
        List.of(
            List.of("early", "1"),
            List.of("loop"),
            List.of("tail"),
            List.<String>of(),
            List.of("last", "2"))) {
      perl.runTo(4);
      perl.breakAt(3);
      Returned returned = perl.go(STEP_OUT).returned();

      assertThat(returned.known()).as("%s", values).isTrue();
      assertThat(returned.values()).map(Value::text).isEqualTo(values);
    }
  }

  @EveryPerl
  void aSubThatDiesHasReturnedNothing(Debuggee perl) {
    perl.start("sub f {\n  die }\neval { f(); 1 };\n1;\n");
    perl.runTo(2);

    assertThat(perl.go(STEP_OUT).returned().known()).isFalse();
  }

  @EveryPerl
  void aReturnedObjectIsShownButNotKeptAlive(Debuggee perl) {
    perl.start(
        """
        sub Lock::new {
          $main::held++; bless [ 'key' ], 'Lock' }
        sub Lock::DESTROY { $main::held-- }
        my $n = () = Lock->new;
        1;
        """);
    perl.go(STEP_IN);
    Value lock = perl.go(STEP_OUT).returned().values().get(0);

    assertThat(perl.print("$main::held")).isEqualTo("0");
    assertThat(perl.selection().state().slots(lock.target().id(), 0, 9, 9).slots())
        .map(Slot::value)
        .map(Value::text)
        .containsExactly("key");
  }

  @EveryPerl
  void aReturnedValueThatLivesOnIsShownAsItself(Debuggee perl) {
    perl.start("sub f {\n  [1] }\nmy $list = f();\n1;\n");
    perl.go(STEP_IN);
    Value list = perl.go(STEP_OUT).returned().values().get(0);

    assertThat(perl.print("0 + $list")).isEqualTo(Long.toString(list.target().id()));
  }
}
