package nacre.tests.engine;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import nacre.cli.terminal.TerminalFrontEnd;
import nacre.core.presentation.FrameName;
import nacre.protocol.data.Setting;
import nacre.tests.Debuggee;
import nacre.tests.Product;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A callback's stack goes on with the frames that scheduled it. */
class AsyncStacksTest {
  @RegisterExtension
  final Debuggee perl =
      Debuggee.inTerminal().with(Setting.ASYNC_STACKS, 1).with(Setting.STOP_AT_ENTRY, 0);

  private List<String> stopIn(String module, String program) {
    Product.needsModule(module);
    perl.startAtPrompt("use " + module + "; sub here { $DB::single = 1; 1 }\n" + program);
    perl.stop();
    return asyncStacks();
  }

  /** Each as its heading and the lines of the program in it. */
  private List<String> asyncStacks() {
    return perl.selection().state().stack(0, 1000).asyncStacks().stream()
        .map(
            stack ->
                FrameName.heading(stack)
                    + " "
                    + stack.callers().stream()
                        .filter(frame -> !frame.library())
                        .map(frame -> frame.location().line())
                        .toList())
        .toList();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
   Mojo::IOLoop    | Mojo::IOLoop->timer(0 => $cb)                     | Mojo::IOLoop->start     | Mojo::IOLoop::timer
   Mojo::IOLoop    | Mojo::IOLoop->recurring(0 => $cb)                 | Mojo::IOLoop->start     | Mojo::IOLoop::recurring
   Mojo::IOLoop    | Mojo::IOLoop->next_tick($cb)                      | Mojo::IOLoop->start     | Mojo::IOLoop::next_tick
   Mojo::Promise   | Mojo::Promise->timer(0)->then($cb)                | Mojo::IOLoop->start     | Mojo::Promise::then
   Mojo::Promise   | Mojo::Promise->reject(1)->finally($cb)            | Mojo::IOLoop->start     | Mojo::Promise::finally
   Future          | ($::f = Future->new)->on_done($cb)                | $::f->done              | Future::PP::on_done
   Future          | $::g = ($::f = Future->new)->then($cb, sub {})    | $::f->done              | Future::PP::then
   IO::Async::Loop | IO::Async::Loop->new->later($cb)                  | IO::Async::Loop->new->run | IO::Async::Loop::later
   IO::Async::Loop | IO::Async::Loop->new->watch_time(after => 0, code => $cb) | IO::Async::Loop->new->run | IO::Async::Loop::watch_time
   AnyEvent::Loop  | $::w = AnyEvent->timer(after => 0, cb => $cb)     | AnyEvent->condvar->recv | AnyEvent::Impl::Perl::timer
   AnyEvent::Loop  | ($::cv = AnyEvent->condvar)->cb($cb)              | $::cv->send             | AnyEvent::CondVar::Base::cb
   """)
  void aCallbackShowsWhereItWasScheduled(
      String module, String schedule, String run, String scheduler) {
    assertThat(
            stopIn(
                module,
                "sub plan { my $cb = sub { here() };\n" + schedule + " }\nplan();\n" + run + ";\n"))
        .singleElement()
        .asString()
        .isIn(
            "scheduled with " + scheduler + " [3, 4]",
            "scheduled with " + scheduler.replace("::PP", "") + " [3, 4]");
  }

  @Test
  void freedArgumentsAreLeftAloneOnALineThatASchedulerAlsoHas() {
    stopIn(
        "Mojo::Promise",
        "our @a = map { qq(x$_) } 1 .. 2000; here(); f(@a); print 'survived';\nsub f { undef @a;\n"
            + "$n++;\n".repeat(300)
            + "}\n");
    perl.type("t", "c");
    perl.awaitOutput("survived");
    assertThat(perl.err()).isEmpty();
  }

  @Test
  void theChainGoesOnThroughEarlierCallbacks() {
    assertThat(
            stopIn(
                "Mojo::Promise",
                """
    sub second { Mojo::Promise->resolve->then(sub { here() }) }
    Mojo::IOLoop->timer(0 => sub {
      second();
    });
    Mojo::IOLoop->start;
    """))
        .containsExactly(
            "scheduled with Mojo::Promise::then [2, 4]", "scheduled with Mojo::IOLoop::timer [5]");
  }

  @Test
  void closuresOfOneSubEachHaveTheirOwn() {
    assertThat(
            stopIn(
                "Mojo::IOLoop",
                """
    sub later { my $n = shift; Mojo::IOLoop->next_tick(sub { here() if $n == 2 }) }
    later(1);
    later(2);
    later(3);
    Mojo::IOLoop->start;
    """))
        .containsExactly("scheduled with Mojo::IOLoop::next_tick [2, 4]");
  }

  @Test
  void aSubThatWasScheduledInTwoPlacesSaysThatItShowsTheLast() {
    assertThat(
            stopIn(
                "IO::Async::Loop",
                """
    my $loop = IO::Async::Loop->new;
    $loop->later(\\&here);
    $loop->later(\\&here);
    $loop->run;
    """))
        .containsExactly("last scheduled with IO::Async::Loop::later [4]");
  }

  @Test
  void aTimerThatKeepsSettingItselfStillLeadsToItsStart() {
    assertThat(
            stopIn(
                "Mojo::IOLoop",
                """
    sub tick { my $n = shift; return here() if $n == 3000;
      Mojo::IOLoop->next_tick(sub { tick($n + 1) }) }
    tick(0);
    Mojo::IOLoop->start;
    """))
        .containsExactly(
            "scheduled with Mojo::IOLoop::next_tick [3, 3]",
            "scheduled with Mojo::IOLoop::next_tick [3, 4]");
  }

  @Test
  void aCallbackThatTheProgramCallsItselfHasNone() {
    assertThat(
            stopIn(
                "IO::Async::Loop",
                "my $cb = sub { here() };\nIO::Async::Loop->new->later($cb);\n$cb->();\n"))
        .isEmpty();
  }

  @Test
  void aCallbackThatRunsAtOnceHasNone() {
    assertThat(stopIn("Future", "Future->done->on_done(sub { here() });\n")).isEmpty();
  }

  @Test
  void anEvalThatTakesThePlaceOfAnotherIsNotMistakenForIt() {
    assertThat(
            stopIn(
                "IO::Async::Loop",
                """
    my $loop = IO::Async::Loop->new;
    for my $n (1 .. 20) { eval qq{#line $n "$0"\\n\\$loop->later(sub { here() if $n == 20 })} }
    $loop->run;
    """))
        .containsExactly("scheduled with IO::Async::Loop::later [20, 3]");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
   IO::Async::Loop | IO::Async::Loop->new->delay_future(after => 0) | get
   Mojo::Promise   | Mojo::Promise->timer(0)                        | wait
   """)
  void anAsyncSubKeepsItsCallersAcrossAwaits(String module, String pause, String wait) {
    Product.needsModule("Future::AsyncAwait");
    assertThat(
            stopIn(
                module,
                """
    use Future::AsyncAwait;
    async sub inner { await PAUSE; await PAUSE; here() }
    async sub outer { await PAUSE;
      await inner() }
    my $result = outer();
    $result->WAIT;
    """
                    .replace("PAUSE", pause)
                    .replace("WAIT", wait)))
        .containsExactly(
            "resumed after await in main::inner [5]", "resumed after await in main::outer [6]");
  }

  @Test
  void aResponseLeadsToItsOwnRequestOnAConnectionThatIsKeptAlive() {
    assertThat(
            stopIn(
                "Mojolicious",
                """
    use Mojo::UserAgent; my $ua = Mojo::UserAgent->new;
    $ua->server->app(Mojolicious->new)->app->log->level('fatal');
    $ua->get('/a' => sub { Mojo::IOLoop->stop }); Mojo::IOLoop->start;
    $ua->get('/b' => sub { here() });
    Mojo::IOLoop->start;
    """))
        .singleElement()
        .asString()
        .endsWith("[5]");
  }

  @Test
  void theBacktraceGoesOnUnderAHeading() {
    stopIn(
        "Mojo::IOLoop",
        "sub plan { Mojo::IOLoop->timer(0 => sub { here() }) }\nplan();\nMojo::IOLoop->start;\n");
    perl.type("T")
        .endsWith(
            """
    --- scheduled with Mojo::IOLoop::timer ---
    . = Mojo::IOLoop::timer called from file 'prog.pl' line 2
    . = main::plan called from file 'prog.pl' line 3
    """);
  }

  @Test
  void theOptionWorksFromWhenItIsSetUntilItIsUnset() {
    Product.needsModule("Mojo::IOLoop");
    perl.with(TerminalFrontEnd.DEFAULT_SETTINGS)
        .startAtPrompt(
            """
    use Mojo::IOLoop; Mojo::IOLoop->next_tick(sub { $DB::single = 1; 1 });
    Mojo::IOLoop->next_tick(sub { $DB::single = 1; 1 });
    Mojo::IOLoop->start;
    """);
    perl.type("c 2", "o asyncStacks", "c", "T").doesNotContain("scheduled");
    perl.type("c", "T").contains("scheduled");
    perl.type("o asyncStacks=0", "T").doesNotContain("scheduled");
  }
}
