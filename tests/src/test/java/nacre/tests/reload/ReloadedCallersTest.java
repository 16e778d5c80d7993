package nacre.tests.reload;

import nacre.tests.Debuggee;
import nacre.tests.EveryPerl;

/** The ways in which a program can come to a reloaded sub, and what it must not notice. */
class ReloadedCallersTest {
  @EveryPerl
  void aRunningSubGoesOnAndEveryLaterCallIsNew(Debuggee debug) {
    Edited program =
        new Edited(debug)
            .start(
                """
            use Scalar::Util 'weaken';
            my ($calls, %table, $weak) = 0;
            sub work {
                if (!$calls++) { STOP; print work() }
                return «'old '¦'new '¦'newer '»;
            }
            sub keeper { my $held = shift; sub { $held->() } }
            *Other::work = $table{code}[0] = $weak = \\&work;
            weaken $weak;
            my $closure = keeper(\\&work);
            print work(), work(), Other::work(), $table{code}[0]->(), $weak->(), $closure->(), main->work;
            """);
    program.reload().startsWith("Reloaded");
    program.reload().startsWith("Reloaded");
    program.endsWith("newer old newer newer newer newer newer newer ");
  }

  @EveryPerl
  void anAddedUseImportsItsSubs(Debuggee debug) {
    Edited program =
        new Edited(debug)
            .start(
                """
            use strict;
            use List::Util qw(max «¦first sum»);
            «¦use constant STEP => 3;
            use POSIX ();»
            sub total { «max(@_)¦STEP + POSIX::floor(sum(@_) / 2) + first { $_ > 1 } @_» }
            STOP;
            print total(1, 2, 4);
            """);
    program.reload().startsWith("Reloaded").doesNotContain("Not ");
    program.endsAsAFreshRunDoes();
  }

  @EveryPerl
  void autoloadDestroyAndSortSubsAreReplaced(Debuggee debug) {
    Edited program =
        new Edited(debug)
            .start(
                """
            package Thing;
            our $AUTOLOAD;
            sub AUTOLOAD { «'old'¦$AUTOLOAD» }
            sub DESTROY { print «''¦'gone '» }
            sub order { «$a <=> $b¦$b <=> $a» }
            my $thing = bless {};
            $thing->missing;
            STOP;
            print $thing->missing, sort order 1, 3, 2;
            undef $thing;
            print 'last';
            """);
    program.reload().startsWith("Reloaded");
    program.endsAsAFreshRunDoes();
  }

  @EveryPerl
  void theProgramsStateAndDestructorsAreLeftAlone(Debuggee debug) {
    Edited program =
        new Edited(debug)
            .start(
                """
            package Guard;
            sub DESTROY { print "free $_[0][0] in ${^GLOBAL_PHASE} " }
            package main;
            my $outer = bless ['outer'], 'Guard';
            my %hash = (a => 1, b => 2);
            {
                my $inner = bless ['inner'], 'Guard';
                sub running { if (@_) { STOP; } «1¦'inner outer'» }
                $SIG{__DIE__} = $SIG{__WARN__} = sub { print 'hook ' };
                my $first = each %hash;
                'match' =~ /(at)/;
                ($_, $@, $!) = ('topic', 'error', 2);
                running(1);
                print "$_ $@ $1 ", 0 + $!, each %hash ne $first, running();
            }
            print 'last ';
            """);
    program.reload().startsWith("Reloaded");
    program.endsAsAFreshRunDoes();
  }

  @EveryPerl
  void aTaintedProgramIsReloaded(Debuggee debug) {
    debug.switches.add("-T");
    Edited program =
        new Edited(debug)
            .start(
                """
            my $n = 5;
            «¦use List::Util 'sum';»
            sub one { «1¦sum($n, ${^TAINT})» }
            STOP;
            print one();
            """);
    program.reload().startsWith("Reloaded");
    program.endsAsAFreshRunDoes();
  }

  @EveryPerl
  void aSubInAUseStatementIsReplaced(Debuggee debug) {
    Edited program =
        new Edited(debug)
            .start(
                """
            package Money;
            use overload '""' => sub { «'old'¦"new $_[0][0]"» }, '+' => sub { 7 };
            my $price = bless [5];
            my $warm = "$price";
            STOP;
            print "$price", $price + 1;
            """);
    program.reload().startsWith("Reloaded").doesNotContain("Not");
    program.endsAsAFreshRunDoes();
  }

  @EveryPerl
  void aMethodNamedAsOneOfPerlsFunctionsDoesNotOverrideIt(Debuggee debug) {
    Edited program =
        new Edited(debug)
            .start(
                """
            package Box;
            sub length { STOP; «1¦2» }
            Box->length;
            print Box->can('length') != 0, eval 'length "four"';
            """);
    program.reload().startsWith("Reloaded");
    program.endsAsAFreshRunDoes();
  }

  @EveryPerl
  void aChildOfAReloadedProgramTakesAReloadOfItsOwn(Debuggee debug) {
    Edited program =
        new Edited(debug)
            .start(
                """
            sub work { «1¦2¦3» }
            STOP;
            if (!fork) { STOP; print work(); exit }
            wait;
            """);
    program.reload().startsWith("Reloaded");
    debug.type("c");
    program.reload().contains("changed main::work");
    program.endsWith("3");
  }

  @EveryPerl
  void theDestructorOfWhatAnOldBodyHeldFindsEverySubNew(Debuggee debug) {
    Edited program =
        new Edited(debug)
            .start(
                """
            use v5.26;
            sub Guard::DESTROY { print first(), last_one() }
            sub first { state $guard = bless [«1¦2»], 'Guard' if @_; '«old¦new» ' }
            sub last_one { '«old¦new»' }
            first(1);
            STOP;
            """);
    program.reload().startsWith("Reloaded");
    program.endsWith("new new");
  }
}
