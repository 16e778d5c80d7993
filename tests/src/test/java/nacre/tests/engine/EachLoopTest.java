package nacre.tests.engine;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import nacre.protocol.data.BreakpointRule;
import nacre.protocol.data.Site;
import nacre.protocol.message.Inspect.Evaluate;
import nacre.tests.Debuggee;
import nacre.tests.EveryPerl;

/** Perl's {@code keys} restarts an {@code each} loop. The user's own must not. */
class EachLoopTest {
  private static final String PROGRAM =
      """
      my %mine = map { $_ => 1 } 'a' .. 'e'; our %ours = %mine; %Other::all = %mine;
      my $ref = {%mine}; my @deep = ({ in => {%mine} }); my $n = 0;
      for my $hash (\\%mine, \\%ours, \\%Other::all, $ref, $deep[0]{in}) {
        while (my $key = each %$hash) {
          die 'it began again' if ++$n > 25;
        }
      }
      print $n;
      """;
  private static final List<String> HASHES =
      List.of("%mine", "%ours", "%Other::all", "%$ref", "%{ $deep[0]{in} }", "$deep[0]->{in}->%*");
  private static final String COUNT = "keys(" + String.join(") + keys(", HASHES) + ")";

  private static void endsAsUsual(Debuggee perl) {
    assertThat(perl.finish()).isZero();
    assertThat(perl.out() + perl.err()).isEqualTo("25");
  }

  @EveryPerl
  void anExpressionKeepsThePlace(Debuggee perl) {
    perl.start(PROGRAM);
    perl.breakAt(5);
    for (int stop = 0; stop < 25; stop++) {
      perl.proceed();
      for (String hash : HASHES) {
        assertThat(perl.print("scalar keys " + hash)).isEqualTo("5");
        assertThat(perl.selection().stop().evaluate(0, hash, Evaluate.Mode.WATCH).values())
            .hasSize(10);
      }
      assertThat(perl.evaluate(0, COUNT + ", die 'oops'").error()).startsWith("oops");
    }
    endsAsUsual(perl);
  }

  @EveryPerl
  void aConditionAndAWatchThatStopsKeepItToo(Debuggee perl) {
    perl.start(PROGRAM);
    perl.runTo(3);
    perl.add(BreakpointRule.at(Site.line(Debuggee.PROGRAM, 5)).when(COUNT + " != 30"));
    perl.selection().addWatch(COUNT);
    endsAsUsual(perl);
  }

  @EveryPerl
  void aStatementCanStillRestartTheLoop(Debuggee perl) {
    perl.start("my %h = (k => 1);\nwhile (each %h) {\n  print 'turn ';\n}\n");
    perl.runTo(3);
    perl.selection().stop().evaluate(0, "keys %h", Evaluate.Mode.STATEMENT);
    assertThat(perl.finish()).isZero();
    assertThat(perl.out()).isEqualTo("turn turn ");
  }
}
