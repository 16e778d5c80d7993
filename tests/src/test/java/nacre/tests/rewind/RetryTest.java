package nacre.tests.rewind;

import static nacre.tests.rewind.Rewinding.start;
import static org.assertj.core.api.Assertions.assertThat;

import nacre.tests.Debuggee;
import nacre.tests.EveryPerl;
import nacre.tests.Product;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** {@code retry} begins the chosen frame's call again, and never another call of that sub. */
class RetryTest {
  private static final String NESTED =
      """
      use feature 'signatures'; no warnings; my $total = 0;
      sub inner ($n) {
          $total += $n;
          die "three\\n" if $n == 3;
          return $n;
      }
      sub outer {
          my $n = shift;
          $total += 100;
          eval { inner($n) };
      }
      outer($_) for 1 .. 4;
      print $total;
      """;

  @RegisterExtension final Debuggee debuggee = new Debuggee();

  @EveryPerl
  void beginsTheCallAgainAfterRunningToABreakpoint(Debuggee perl) {
    start(perl, NESTED);
    perl.type("b 5 $n == 2", "c", "retry").contains("main::inner(prog.pl:3)");
    perl.type("p qq{$n $total}").isEqualTo("2 201\n");
    perl.type("B *");
    perl.finish();
    assertThat(perl.out()).isEqualTo("410");
  }

  @EveryPerl
  void beginsACallersCallAgainFromAnException(Debuggee perl) {
    start(perl, NESTED);
    perl.type("catch die", "c", "up", "retry").contains("main::outer(prog.pl:8)");
    perl.type("p qq{@_ $total}").isEqualTo("3 203\n");
  }

  @Test
  void canBeRepeated() {
    start(debuggee, NESTED);
    debuggee.type("catch die", "c", "retry", "c", "retry", "retry", "n", "retry");
    debuggee.type("p qq{$n $total}").isEqualTo("3 303\n");
  }

  @Test
  void worksAtAStopThatWasRewoundToAfterItsCallHadEnded() {
    start(debuggee, NESTED);
    debuggee.type("b 5", "c", "c", "rewind", "retry", "p qq{$n $total}").isEqualTo("1 100\n");
  }

  @Test
  void tellsTheCallsOfARecursionApart() {
    start(
        debuggee,
        """
        sub down {
            my $n = shift;
            $n ? down($n - 1) : die;
        }
        eval { down(4) };
        """);
    debuggee.type("catch die", "c", "up 2", "retry", "p @_").isEqualTo("2\n");
  }

  @Test
  void worksInAClosureOfAModuleThatIsLoadedLater() {
    debuggee.file("Maker.pm", "package Maker;\nsub make { my $n = 0; sub {\n$n++;\ndie } }\n1;\n");
    start(debuggee, "require Maker;\nmy $it = Maker::make();\neval { $it->() };\n");
    debuggee.type("catch die", "c", "retry", "p $n").isEqualTo("0\n");
  }

  @Test
  void saysWhatThereIsWhenASubIsCalledTooOftenToBeCopied() {
    start(
        debuggee,
        """
        sub hot {
            die if $_[0] == 300_000;
        }
        sub loop {
            hot($_) for 1 .. 300_000;
        }
        eval { loop() };
        """);
    debuggee
        .type("catch die", "c", "retry")
        .contains("No copy was kept at this call of main::hot", "main::loop has one: frame 1");
    debuggee.type("frame 1", "retry").contains("main::loop(prog.pl:5)");
  }

  @Test
  void aHandlerIsCopiedAfterAStartUpOfManyCalls() {
    start(
        debuggee,
        """
        sub hot { 1 }
        sub handle {
            die;
        }
        hot() for 1 .. 300_000;
        eval { handle() };
        """);
    debuggee.type("catch die", "c", "retry").contains("main::handle(prog.pl:3)");
  }

  @Test
  void theMainProgramHasNoCall() {
    start(debuggee, "1;\n2;\n");
    debuggee.type("n", "retry").contains("not in a sub", "at prog.pl:1, has a copy: rewind.");
  }

  @Test
  void aReloadAdvisesARetryOfACallThatHasACopy() {
    String program = "sub total {\n  die 'old';\n}\ntotal();\n";
    start(debuggee, program);
    debuggee.type("catch die", "c");
    debuggee.file(Debuggee.PROGRAM, program.replace("old", "newer"));
    debuggee.type("reload").contains("'retry' starts it again with the new source.");
  }

  @EveryPerl
  void theCallsThatASignatureMakesArePassed(Debuggee perl) {
    start(
        perl,
        """
        use feature 'signatures'; no warnings;
        sub usual { 3 }
        sub scale ($n, $by = usual()) {
            die $n * $by;
        }
        scale(2);
        """);
    perl.type("catch die", "c", "retry").contains("main::scale(prog.pl:4)");
    perl.type("p $by").isEqualTo("3\n");
  }

  @Test
  void aCallThatHasAwaitedIsToldFromTheOthersOfItsSub() {
    Product.needsModule("Future::AsyncAwait");
    start(
        debuggee,
        """
        use Future::AsyncAwait;
        my @later = map { Future->new } 0 .. 2;
        async sub job {
            my ($n) = @_;
            await $later[$n];
            print $n;
        }
        my @jobs = map { job($_) } 0 .. 2;
        $later[$_]->done for 2, 1, 0;
        """);
    debuggee.type("b 6 $n == 1", "c", "retry").contains("main::job(prog.pl:4)");
    debuggee.type("p @_").isEqualTo("1\n");
    debuggee.type("B *");
    debuggee.finish();
    assertThat(debuggee.out()).isEqualTo("2210");
  }
}
