package nacre.tests.reload;

import nacre.tests.Debuggee;
import nacre.tests.EveryPerl;
import nacre.tests.Product;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Reloads of the methods of perl's own classes, and of Object::Pad's. */
class ClassReloadTest {
  private static final String CORE = "use v5.36; use feature 'class'; no warnings 'experimental';";
  private static final String PAD = "use v5.26; use warnings; use Object::Pad;";

  @RegisterExtension final Debuggee usual = new Debuggee();

  @EveryPerl
  void objectsOfAClassKeepTheirFields(Debuggee debug) {
    objectsKeepTheirFields(withClasses(debug), CORE);
  }

  @Test
  void objectsOfObjectPadKeepTheirFields() {
    objectsKeepTheirFields(withPad(), PAD);
  }

  @EveryPerl
  void aRunningMethodOfAClassGoesOn(Debuggee debug) {
    aRunningMethodGoesOn(withClasses(debug), CORE);
  }

  @Test
  void aRunningMethodOfObjectPadGoesOn() {
    aRunningMethodGoesOn(withPad(), PAD);
  }

  @EveryPerl
  void aNewFieldOfAClassIsRefused(Debuggee debug) {
    aNewFieldIsRefused(withClasses(debug), CORE);
  }

  @Test
  void aNewFieldOfObjectPadIsRefused() {
    aNewFieldIsRefused(withPad(), PAD);
  }

  @EveryPerl
  void aStopInANewMethodOfAClassHasItsFields(Debuggee debug) {
    aStopInANewMethodHasItsFields(withClasses(debug), CORE);
  }

  @Test
  void aStopInANewMethodOfObjectPadHasItsFields() {
    aStopInANewMethodHasItsFields(withPad(), PAD);
  }

  @EveryPerl
  void lexicalAndAnonymousMethodsChange(Debuggee debug) {
    Edited program =
        new Edited(debug)
            .needsPerl(42)
            .start(
                CORE
                    + """

            class Box {
                field $n = 5;
                my method secret { «1¦$n» }
                my $anonymous = method { «2¦$n + 1» };
                method both { $self->&secret . $self->$anonymous }
            }
            my $box = Box->new;
            STOP;
            print $box->both;
            """);
    program.reload().contains("changed secret and the method at line 5");
    program.endsAsAFreshRunDoes();
  }

  @EveryPerl
  void aFieldInASignatureIsRefused(Debuggee debug) {
    Edited program =
        new Edited(withClasses(debug))
            .start(
                CORE
                    + """

            class Box { field $n = 5; method get ($from = «1¦$n») { $from } }
            STOP;
            print Box->new->get;
            """);
    program.reload().contains("Box::get uses $n, which is a field, and Nacre cannot give a sig");
    program.endsWith("1");
  }

  @EveryPerl
  void aNewClassIsRefused(Debuggee debug) {
    Edited program =
        new Edited(withClasses(debug))
            .start(CORE + "\n«¦class Late; method get { 1 } package main;»\nSTOP;\nprint 1;\n");
    program.reload().contains("Late::get cannot be reloaded", "Nothing was changed.");
    program.endsWith("1");
  }

  @Test
  void objectPadWithRolesForeignParentsAndItsOtherMethods() {
    Product.needsModule("Future::AsyncAwait");
    Edited program =
        new Edited(withPad())
            .start(
                PAD
                    + """

            use Future::AsyncAwait;
            package Plain { sub new { bless {}, shift } }
            role Named { has $name; ADJUST { $name = 'n' } method name { $name } }
            class Job :isa(Plain) :does(Named) {
                has $size;
                BUILD { $size = «1¦2» }
                method make :common { «'old'¦$class» }
                method with :common ($n) { «'old'¦"$class $n"» }
                method $hidden { «0¦$size» }
                async method fetch ($later) { my $got = await $later; «$got¦$got . $size++ . $self->$hidden» }
            }
            STOP;
            my ($job, $later) = (Job->new, Future->new);
            my $waiting = $job->fetch($later);
            $later->done('got');
            print join '|', $waiting->get, $job->name, Job->make, Job->with(1);
            """);
    program.reload().startsWith("Reloaded").doesNotContain("Not");
    program.endsAsAFreshRunDoes();
  }

  @Test
  void aMethodOfAnObjectPadRoleIsRefused() {
    Edited program =
        new Edited(withPad())
            .start(
                PAD
                    + """

            role Named { method name { «1¦2» } }
            class Job :does(Named) { }
            STOP;
            print Job->new->name;
            """);
    program.reload().contains("Named::name cannot be reloaded, since Object::Pad has copied it");
    program.endsWith("1");
  }

  private static Debuggee withClasses(Debuggee debug) {
    new Edited(debug).needsPerl(38);
    return debug;
  }

  @Test
  void aWrongNumberOfArgumentsDoesNotCountTheInvocant() {
    Edited program =
        new Edited(withPad())
            .start(
                PAD
                    + """

            class Sum {
                method none () { «1¦2» }
                method two ($x, # the first (of two)
                    $) { «1¦$x» }
                method some ($x, $y = lc(')'), $=) { «1¦"$x$y"» }
                method any ($x, @rest) { «1¦"$x@rest"» }
                method pairs ($x, %rest) { «1¦$x» }
                method make :common ($x) { «1¦"$class$x"» }
            }
            STOP;
            for my $name (qw(none two some any pairs make)) {
                print eval { ($name eq 'make' ? 'Sum' : Sum->new)->$name(1 .. $_) . "\\n" } // $@ for 0 .. 4;
            }
            """);
    program.reload().startsWith("Reloaded");
    program.endsAsAFreshRunDoes();
  }

  private Debuggee withPad() {
    Product.needsModule("Object::Pad");
    return usual;
  }

  private static void objectsKeepTheirFields(Debuggee debug, String pragmas) {
    Edited program =
        new Edited(debug)
            .file(
                "Shop.pm",
                pragmas
                    + """

            «¦# a new line»
            class Base { field $id :param; field $x; method id { «0¦$id» } }
            class Cart :isa(Base);
            use List::Util 'first';
            my $made = 0;
            field $x;
            field @items;
            field %price;
            field $stamp;
            ADJUST { $made++; $stamp = «'old'¦"new $made"» }
            method add ($item, $cost) { push @items, $item; $price{$item} = $cost; $x++; return $self }
            method total { «0¦my $sum = 0; $sum += $price{$_} for @items; "$sum of $x"¦"@items $made"» }
            method dearer ($x) { «0¦first { $price{$_} > $x } @items» }
            method counter { «0¦sub { ++$x }» }
            method by_eval ($stamp) { «0¦$x . eval '$x . $stamp'» }
            method stamp { $stamp }
            method slot :lvalue { «¦1; »$x }
            method nothing { «1¦» }
            method id { «0¦$self->SUPER::id . (caller 0)[3]» }
            «¦method fresh { @items . $x }»
            method DESTROY { print «''¦"freed @items "» }
            1;
            """)
            .start(
                """
            use Shop;
            my ($one, $two) = map { Cart->new(id => $_)->add("item$_", $_ * 10) } 1, 2;
            $one->add(more => 50);
            STOP;
            for my $cart ($one, $two) {
                $cart->counter->();
                $cart->slot += 100;
                print join('|', $cart->total, $cart->dearer(15), $cart->by_eval('s'), $cart->id, $cart->fresh, scalar @{[ $cart->nothing ]}), "\\n";
            }
            print Cart->new(id => 3)->stamp, eval { Cart->total } // $@ =~ /non-instance/;
            undef $one;
            undef $two;
            print 'end';
            """);
    program.reload().contains("Cart::total", "added Cart::fresh").doesNotContain("Not");
    program.reload().contains("Reloaded Shop.pm: changed Cart::total.");
    program.endsAsAFreshRunDoes();
  }

  private static void aRunningMethodGoesOn(Debuggee debug, String pragmas) {
    Edited program =
        new Edited(debug)
            .start(
                pragmas
                    + """

            class Job {
                field $calls;
                method work {
                    my $step = sub { if (!$calls++) { STOP; } "«old¦new» $calls " };
                    $step->() . $step->();
                }
            }
            my $job = Job->new;
            print $job->work, $job->work;
            """);
    program.reload().contains("The call of Job::work in frame 1");
    program.endsWith("old 1 new 2 new 3 new 4 ");
  }

  private static void aNewFieldIsRefused(Debuggee debug, String pragmas) {
    Edited program =
        new Edited(debug)
            .start(
                pragmas
                    + """

            class Box {
                field $old;
                «¦field $added;»
                method get { «1¦1¦$added» }
            }
            STOP;
            print Box->new->get;
            """);
    program.reload().contains("Not applied: line 4.");
    program.reload().contains("Box::get uses $added, which is a field that the objects");
    program.endsWith("1");
  }

  private static void aStopInANewMethodHasItsFields(Debuggee debug, String pragmas) {
    new Edited(debug)
        .file(
            "Box.pm",
            pragmas
                + """

            class Box {
                field $n :param;
                field $unused :param;
                method get {
                    return «1¦$n»;
                }
                method add ($more) {
                    return «1¦$n + $more»;
                }
            }
            1;
            """)
        .start(
            """
            use Box;
            my $box = Box->new(n => 5, unused => 7);
            STOP;
            $box->get;
            $box->add(1);
            """)
        .reload();
    debug.type("b Box::add", "n", "s").contains("Box::get(Box.pm:6)");
    debug.type("p \"$n $unused\"").isEqualTo("5 7\n");
    debug.type("c").contains("Box::add(Box.pm:9)");
    debug.type("p $n + $more").isEqualTo("6\n");
  }
}
