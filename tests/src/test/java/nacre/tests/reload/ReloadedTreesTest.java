package nacre.tests.reload;

import nacre.core.recording.Recording;
import nacre.protocol.data.Setting;
import nacre.tests.Debuggee;
import nacre.tests.EveryPerl;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** The analyses know the code of the anonymous subs that a reload has compiled. */
class ReloadedTreesTest {
  @RegisterExtension final Debuggee debug = new Debuggee();

  private static Edited recorded(Debuggee perl) {
    return new Edited(perl.with(Setting.RECORD, Recording.STATEMENTS));
  }

  @EveryPerl
  void whyFollowsAValueInEachCopyOfASubOutsideOthers(Debuggee perl) {
    Edited program =
        recorded(perl)
            .start(
                """
            my @routes;
            for my $base (10, 20) {
                push @routes, sub {
                    my $sum = $base «-¦+» 1;
                    return $sum;
                };
            }
            STOP;
            $_->() for @routes;
            """);
    program.reload().contains("changed the sub at line 3");
    perl.type("b 5", "c", "why $sum").contains("$sum is 11", "computed by $base + 1");
    perl.type("c", "why $sum").contains("$sum is 21", "computed by $base + 1");
  }

  @Test
  void whyFollowsAValueInTheSuccessorOfARunningClosure() {
    Edited program =
        recorded(debug)
            .start(
                """
            sub adder {
                my ($base) = @_;
                return sub {
                    my $sum = $base «-¦+» 1;
                    STOP;
                    return $sum;
                };
            }
            my $add = adder(10);
            $add->() for 1, 2;
            """);
    program.reload().contains("changed main::adder");
    debug.type("c", "why $sum").contains("$sum is 11", "computed by $base + 1");
  }

  @Test
  void anErrorInAReloadedCopyIsExplained() {
    Edited program =
        new Edited(debug)
            .start(
                """
            my %stock = (pear => 1);
            my @routes = map { my $n = $_; sub {
                my $left = $stock{«pear¦paer»};
                return $n / $left;
            } } 1, 2;
            STOP;
            $_->() for @routes;
            """);
    program.reload().contains("Reloaded");
    debug.type("catch die", "c").contains("Did you mean 'pear'?");
  }

  @Test
  void theErrorOfACallThatRunsItsOldTextIsStillExplained() {
    Edited program =
        new Edited(debug)
            .start(
                """
            my %stock = (pear => 1);
            sub share {
                my $left = $stock{«paer¦pear»};
                return 1 / $left;
            }
            STOP;
            share();
            """);
    debug.type("catch die", "c");
    program.reload().contains("goes on with its old source");
    debug.type("explain").contains("Did you mean 'pear'?");
  }
}
