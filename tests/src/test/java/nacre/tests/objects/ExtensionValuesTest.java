package nacre.tests.objects;

import nacre.tests.Debuggee;
import nacre.tests.Product;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Values that XS modules have made are shown, with all that is around them. */
class ExtensionValuesTest {
  @RegisterExtension final Debuggee system = new Debuggee("perl");

  @Test
  void aHashThatIsStoredAsAnElementIsShown() {
    Product.needsModule("Coro");
    ObjectPrompt prompt =
        ObjectPrompt.plain(
            system,
            """
            use Coro; my $semaphore = Coro::Semaphore->new(0); my $after = 'shown';
            my $waiting = async { $semaphore->down }; $waiting->{note} = 'waits';
            cede; $DB::single = 1;
            1;
            """);
    prompt.type("y").contains("$after = 'shown'", "Coro::Semaphore=ARRAY", "'note' => 'waits'");
    prompt.type("holders $waiting").contains("$semaphore->[1]");
  }

  @Test
  void lookingRunsNoMagicOfAnExtension() {
    Product.needsModule("Variable::Magic");
    ObjectPrompt prompt =
        ObjectPrompt.tracking(
            system,
            """
            use Variable::Magic qw(wizard cast);
            our $calls; my $count = sub { $calls++; () };
            my $wizard = wizard( ( map { $_ => $count } qw(get fetch exists) ), len => sub { $calls++; $_[2] } );
            my $object = bless {}, 'Kept';
            my %hash = ( key => $object ); my @array = ( 1, $object ); my $scalar = 'text'; our $global = 5;
            my $part = \\substr $scalar, 1; my $all = [ \\%hash, \\@array, \\$scalar ];
            cast %hash, $wizard; cast @array, $wizard; cast $_, $wizard for $scalar, $global, $array[1], $hash{key};
            $calls = 0; $DB::single = 1;
            1;
            """);
    prompt.type("y").contains("$scalar = 'text' (magical, as last stored)", "'key' => Kept=HASH");
    prompt.type("V main global").contains("$global = 5 (magical");
    prompt.type("holders $object").contains("$hash{key}", "$array[1]");
    prompt.type("inspect $all->[0]").contains("1 key");
    prompt.type("leaks").doesNotContain("failed");
    prompt.type("graph all.json").doesNotContain("failed");
    prompt.type("p $calls").isEqualTo("0\n");
  }

  @Test
  void objectPadFieldsHaveTheirNames() {
    Product.needsModule("Object::Pad");
    ObjectPrompt prompt =
        ObjectPrompt.tracking(
            system,
            """
            use Object::Pad;
            role Named { field $name = 'role'; }
            class Base :does(Named) { field $x = 1; field @links; method link { push @links, @_ } }
            class Point :isa(Base) { field $x = 2; field %seen; ADJUST { $seen{a} = 3 } }
            package Plain { sub new { bless { own => 4 }, shift } }
            class Keyed :isa(Plain) { field $size = 5; }
            package Scalar { sub new { bless \\my $id, shift } }
            class Magical :isa(Scalar) :repr(magic) { field $peer = Keyed->new; }
            my ( $point, $keyed, $magical ) = ( Point->new, Keyed->new, Magical->new );
            my $unmade = bless {}, 'Keyed'; $point->link($point); $DB::single = 1;
            1;
            """);
    prompt
        .type("x $point")
        .isEqualTo(
            """
            0 Point=ARRAY(0x)
             field $Base::x => 1
             field @links => (
             0 Point=ARRAY(0x)
             -> REUSED_ADDRESS
             )
             field $name => 'role'
             field $Point::x => 2
             field %seen => (
             'a' => 3
             )
            """);
    prompt.type("x $keyed").isEqualTo("0 Keyed=HASH(0x)\n 'own' => 4\n field $size => 5\n");
    prompt.type("x $magical").contains("field $peer => Keyed=HASH(0x)", "field $size => 5");
    prompt.type("x $unmade").isEqualTo("0 Keyed=HASH(0x)\n empty hash\n");
    prompt.type("leaks").contains("-> field $links[0] leads back");
    prompt.type("objects Keyed").contains("$DB::object{4}");
    prompt.type("p 0 + keys %$unmade").isEqualTo("0\n");
  }
}
