package nacre.tests.reload;

import nacre.tests.Debuggee;
import nacre.tests.Product;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Reloads of subs that are written with the keywords of modules. */
class KeywordReloadTest {
  @RegisterExtension final Debuggee debug = new Debuggee();

  @Test
  void functionParameters() {
    Product.needsModule("Function::Parameters");
    Product.needsModule("Types::Standard");
    Edited program =
        new Edited(debug)
            .file(
                "Lib.pm",
                """
            package Lib;
            use strict;
            use Function::Parameters qw(fun method classmethod), { proc => 'function_strict' };
            use Types::Standard 'Int';
            «¦# a new line
            »my $base = 10 + time - time;
            fun add(Int $x, :$by = «1¦2») { $x + $by + $base }
            method name($prefix) { $prefix . «'old'¦ref($self) . (caller 0)[3]¦'newer'» }
            classmethod make() { bless [«1¦2»], $class }
            proc depth($n) { $n ? depth($n - 1) + «1¦2» : 0 }
            fun moved() { __LINE__ }
            our $anonymous = fun ($x) { «$x¦$x * $base» };
            sub plain { (fun ($y) { «0¦$y» })->(4) }
            «¦fun fresh($x) { "fresh $x" }»
            1;
            """)
            .start(
                """
            use Lib;
            my ($object, $ref) = (Lib->make, \\&Lib::add);
            STOP;
            print join '|', $ref->(1), $object->name('a'), Lib->make->[0], Lib::depth(3), Lib::moved(), Lib::plain(),
              $Lib::anonymous->(2), Lib::fresh(1), map { eval { Lib::add(@$_) } // $@ } [], ['x'];
            """);
    program.reload().contains("Lib::add", "added Lib::fresh").doesNotContain("Not");
    program.reload().contains("changed Lib::name.");
    program.endsAsAFreshRunDoes();
  }

  @Test
  void aRunningMethodOfFunctionParametersUnderAModifier() {
    Product.needsModule("Function::Parameters");
    Product.needsModule("Moo");
    Edited program =
        new Edited(debug)
            .start(
                """
            package Job;
            use Moo;
            use Function::Parameters qw(:std :modifiers);
            my $calls;
            method work($n) { if (!$calls++) { STOP; } "«old¦new»$n" . ($n ? $self->work(0) : '') }
            around work($n) { '(' . $self->$orig($n) . '«)¦)¦]»' }
            before work(@) { print '«¦¦b»' }
            print Job->new->work(1), Job->new->work(2);
            """);
    program.reload().contains("The call of Job::work in frame 0");
    program.reload().contains("changed the sub at line 6 and the sub at line 7.");
    program.endsWith("bbb(old1(new0])(new2(new0]]");
  }

  @Test
  void aKeywordThatAnotherModuleTurnedOnIsRefused() {
    Product.needsModule("Function::Parameters");
    Edited program =
        new Edited(debug)
            .file(
                "Setup.pm",
                "package Setup; require Function::Parameters;\n"
                    + "sub import { Function::Parameters->import } 1;\n")
            .start("use Setup;\nmethod one() { «1¦2» }\nSTOP;\nprint main->one;\n");
    program.reload().contains("main::one cannot be reloaded", "Nothing was changed.");
    program.endsWith("1");
  }

  @Test
  void asyncSubsThatAreRunningAnonymousOrNew() {
    Product.needsModule("Future::AsyncAwait");
    Edited program =
        new Edited(debug)
            .start(
                """
            use v5.26;
            use experimental 'signatures';
            use Future::AsyncAwait;
            my $calls;
            async sub fetch ($later) { my $got = await $later; if (!$calls++) { STOP; } "«old¦new» $got " }
            my $anonymous = async sub { «1¦await fresh()» };
            «¦async sub fresh { 'fresh' }»
            my $later = Future->new;
            my $waiting = fetch($later);
            $later->done(1);
            print $waiting->get, fetch(Future->done(2))->get, $anonymous->()->get;
            """);
    program
        .reload()
        .contains("added main::fresh", "The call of main::fetch in frame 0")
        .doesNotContain("stepped");
    program.endsWith("old 1 new 2 fresh");
  }
}
