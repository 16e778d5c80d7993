package nacre.tests.engine;

import static nacre.protocol.data.Motion.CONTINUE;
import static nacre.protocol.data.Motion.STEP_IN;
import static nacre.protocol.data.Motion.STEP_OUT;
import static nacre.protocol.data.Motion.STEP_OVER;
import static org.assertj.core.api.Assertions.assertThat;

import nacre.protocol.data.BreakpointRule;
import nacre.protocol.data.Frame;
import nacre.protocol.data.Site;
import nacre.tests.Debuggee;
import nacre.tests.Product;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** A step stays with its own call across await and cede. */
class ConcurrentStepsTest {
  private static final String JOBS =
      """
      use Future; use Future::AsyncAwait; my %f = map { $_ => Future->new } qw(a b c);
      async sub job { my $name = shift;
        if (await $f{$name}) {
          $main::seen++ }
        await $f{c};
        return $name }
      my @jobs = (job('a'), job('b'));
      $f{b}->done(1);
      $f{a}->done(1);
      $f{c}->done;
      print map { $_->get } @jobs;
      """;

  private static final String COROUTINES =
      """
      use Coro;
      sub work { my $name = shift;
        for my $i (1, 2) {
          cede;
          $main::turns++ }
        return $name }
      my @all = map { my $name = $_; async { work($name) } } qw(red blue);
      print map { $_->join } @all;
      1;
      """;

  @RegisterExtension final Debuggee perl = new Debuggee("perl");

  private void stopAt(String module, String program, int line, String condition) {
    Product.needsModule(module);
    perl.start(program);
    perl.add(BreakpointRule.at(Site.line(Debuggee.PROGRAM, line)).when(condition).onlyOnce(true));
    assertThat(perl.proceed().note()).isNull();
  }

  @Test
  void aStepOverAnAwaitEndsInTheSameCall() {
    stopAt("Future::AsyncAwait", JOBS, 3, "$name eq 'a'");

    for (int line : new int[] {4, 5, 6}) {
      assertThat(perl.go(STEP_OVER).location().line()).isEqualTo(line);
      assertThat(perl.print("$name")).isEqualTo("a");
    }
    assertThat(perl.finish()).isZero();
    assertThat(perl.out() + perl.err()).isEqualTo("ab");
  }

  @Test
  void aStepOverACallThatAwaitsEndsInTheCaller() {
    stopAt("Future::AsyncAwait", JOBS, 7, "1");

    assertThat(perl.lines(STEP_OVER, 4)).containsExactly(8, 9, 10, 11);
    assertThat(perl.finish()).isZero();
    assertThat(perl.out() + perl.err()).isEqualTo("ab");
  }

  @Test
  void aStepOutOfAnAsyncSubWaitsForItsEnd() {
    stopAt("Future::AsyncAwait", JOBS, 3, "$name eq 'a'");
    perl.go(STEP_OUT);

    assertThat(perl.print(perl.frames().size() - 1, "$jobs[0]->is_ready")).isEqualTo("1");
  }

  @Test
  void aStepOffTheEndOfAnAsyncSubEndsInTheOneThatAwaitsIt() {
    stopAt(
        "Future::AsyncAwait",
        """
        use Future; use Future::AsyncAwait; my $f = Future->new;
        async sub inner { await $f;
          return 1;
        }
        async sub outer { my $got = await inner();
          return $got;
        }
        my $all = outer(); $f->done;
        """,
        3,
        "1");

    assertThat(perl.go(STEP_OVER).location().line()).isEqualTo(6);
  }

  @Test
  void aFieldThatAMethodDoesNotMentionHasItsValue() {
    stopAt(
        "Object::Pad",
        "use Object::Pad; class P { field @l; ADJUST { @l = (1, 2) } method m {\n 1;\n} }\nP->new->m;\n",
        2,
        "@l == 2");

    assertThat(perl.print("\"@l\"")).isEqualTo("1 2");
  }

  @Test
  void anAsyncSubIsOneFrameUnderItsOwnName() {
    stopAt("Future::AsyncAwait", JOBS, 3, "1");

    assertThat(perl.frames()).map(Frame::kind).containsExactly(Frame.Kind.SUB, Frame.Kind.MAIN);
    assertThat(perl.go(STEP_OVER).location().sub()).isEqualTo("main::job");
    assertThat(perl.frames().get(0).kind()).isEqualTo(Frame.Kind.SUB);
  }

  @Test
  void aStepOverCedeEndsInTheSameCoroutine() {
    stopAt("Coro", COROUTINES, 4, "$name eq 'blue'");

    assertThat(perl.go(STEP_OVER).location().line()).isEqualTo(5);
    assertThat(perl.print("\"$name $i\"")).isEqualTo("blue 1");
  }

  @Test
  void aStepPastTheEndOfACoroutineDoesNotRunAway() {
    stopAt("Coro", COROUTINES, 6, "$name eq 'blue'");

    assertThat(perl.go(STEP_OVER).location().file()).isEqualTo(Debuggee.PROGRAM);
    assertThat(perl.finish()).isZero();
    assertThat(perl.out()).isEqualTo("redblue");
  }

  @Test
  void aNamedSubCanBeACoroutine() {
    stopAt("Coro", "use Coro; sub work {\n 7;\n}\nprint async(\\&work)->join;\n", 2, "1");

    assertThat(perl.finish()).isZero();
    assertThat(perl.out()).isEqualTo("7");
  }

  @Test
  void parametersAndFieldsAreBoundAtTheFirstStop() {
    Product.needsModule("Object::Pad");
    Product.needsModule("Function::Parameters");
    Product.needsModule("Future::AsyncAwait");
    perl.start(
        """
        use v5.26; use Object::Pad; use Future::AsyncAwait; use Function::Parameters 'fun';
        class Counter { field $base = 10;
          method add ($n) {
            $base + $n }
          async method later ($n) {
            $base + $n } }
        fun named ($n, :$base = 10) {
          $base + $n }
        my $counter = Counter->new;
        for my $n (1, 2) { $counter->add($n); $counter->later($n); named($n) }
        """);
    for (String sub : new String[] {"Counter::add", "Counter::later", "main::named"}) {
      perl.add(BreakpointRule.at(Site.of(Site.Kind.SUB, sub)).when("$base + $n == 12"));
    }

    assertThat(perl.lines(CONTINUE, 3)).containsExactly(4, 6, 8);
  }

  @Test
  void aStepPassesTheCustomOpsOfAModule() {
    stopAt(
        "Object::Pad",
        "use Object::Pad; class P { sub BUILDARGS { shift;\n  @_ } method m :common { 1 } }\nP->new;\nP->m;\n1;\n",
        3,
        "1");

    assertThat(perl.lines(STEP_IN, 1)).containsExactly(1);
    assertThat(perl.lines(STEP_OVER, 3)).containsExactly(2, 4, 5);
  }

  @Test
  void aStepIntoAnAsyncSubEndsInItsBody() {
    stopAt(
        "Future::AsyncAwait", JOBS.replace("{ my $name = shift;", "{\n my $name = shift;"), 8, "1");

    assertThat(perl.lines(STEP_IN, 1)).containsExactly(3);
  }
}
