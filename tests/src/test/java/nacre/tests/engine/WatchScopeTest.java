package nacre.tests.engine;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import nacre.core.summary.Previews;
import nacre.protocol.data.Evaluation;
import nacre.protocol.message.Inspect.Evaluate;
import nacre.tests.Debuggee;
import nacre.tests.EveryPerl;

/** A watch is run at every stop, whether or not its variables are there. */
class WatchScopeTest {
  private static final String NAMES = "join ' ', sort keys %main::";

  private static String watch(Debuggee perl, String text) {
    Evaluation result = perl.selection().stop().evaluate(0, text, Evaluate.Mode.WATCH);
    return result.error() == null
        ? Previews.at(perl.selection().stop()).of(result)
        : result.error();
  }

  @EveryPerl
  void outOfScopeItFailsAndMakesNoVariable(Debuggee perl) {
    for (String pragma : List.of("use strict;", "")) {
      perl.start(pragma + "\nmy $here = 1;\n1;\n");
      perl.runTo(3);
      String before = perl.print(NAMES);
      for (String text :
          List.of(
              "$gone + $here",
              "scalar @gone",
              "$gone->{a}{b}",
              "0 + $No::Such::gone",
              "$main::gone . 1",
              "keys %Gone::")) {
        assertThat(watch(perl, text)).as(text).startsWith("Global symbol");
      }
      assertThat(perl.print(NAMES)).isEqualTo(before);
    }
  }

  @EveryPerl
  void itSeesTheVariablesThatExist(Debuggee perl) {
    perl.start(
        """
        $loose = 2; $Other::n = 3; our @list = (4, 5); my $mine = 6; $_ = 7;
        sub Other::f { 8 }
        1;
        """);
    perl.runTo(3);
    assertThat(watch(perl, "0 + $loose, 0 + $Other::n, @list, $mine, $_, Other::f()"))
        .isEqualTo("(2, 3, 4, 5, 6, 7, 8)");
    assertThat(watch(perl, "sub g { 9 }")).isEqualTo("()");
    assertThat(watch(perl, "sort { $b <=> $a } @list")).isEqualTo("(5, 4)");
    assertThat(watch(perl, "'$No::Such::name' . q(@me::x)")).isEqualTo("'$No::Such::name@me::x'");
  }
}
