package nacre.tests.objects;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import nacre.tests.Debuggee;
import nacre.tests.EveryPerl;

/** The inspect and deparse commands, and fields that are kept outside an object. */
class OneValueTest {
  @EveryPerl
  void showsEveryKindOfStorage(Debuggee perl) {
    ObjectPrompt prompt =
        ObjectPrompt.plain(
            perl,
            """
        use Hash::Util::FieldHash 'fieldhash'; use Symbol 'gensym'; use Digest::MD5;
        { package Hand; my %name_of; sub new { my $o = bless \\my $id; $name_of{$o} = 'by hand'; $o } }
        { package Field; BEGIN { main->can('fieldhash')->(\\our %size) } sub new { my $o = bless { in => 1 }; $size{$o} = 7; $o } }
        my ($hand, $field, $xs) = (Hand->new, Field->new, Digest::MD5->new);
        my ($array, $regexp) = (bless([1, 2], 'Pair'), bless(qr/a.b/i, 'Match'));
        my $code = do { my $count = 3; bless sub ($;@) { $count }, 'Counter' };
        my $glob = bless gensym, 'Stream'; ${*$glob}{path} = 'here'; $DB::single = 1;
        1;
        """);

    prompt
        .type("inspect $hand")
        .contains("SCALAR at 0x, inside-out with 1 field", "field %name_of 'by hand'");
    prompt.type("x $field").contains("'in' => 1", "field %size => 7");
    prompt.type("inspect $xs").contains("class Digest::MD5", "storage SCALAR");
    prompt.type("inspect $array").contains("ARRAY at 0x, 2 elements", "[1] 2");
    prompt.type("inspect $regexp").contains("class Match", "pattern (?^i:a.b)");
    prompt
        .type("inspect $code")
        .contains("prototype ($;@)", "defined at prog.pl:6-6", "captured $count 3");
    prompt.type("inspect $glob").contains("storage GLOB", "*{HASH} {1 key}");
  }

  @EveryPerl
  void marksWhatTheTextDoesNotShow(Debuggee perl) {
    perl.switches.add("-T");
    ObjectPrompt prompt =
        ObjectPrompt.plain(
            perl,
            """
        use Scalar::Util qw(weaken dualvar); use Hash::Util 'lock_hash';
        my %locked = (key => 1); lock_hash(%locked);
        my $target = []; my @more = ($target) x 2; weaken(my $weak = $target);
        my ($dual, $bytes, $text, $tainted) = (dualvar(2, 'two'), "\\xc3\\xa9", "\\x{263a}", $ENV{PATH}); $DB::single = 1;
        1;
        """);

    prompt.type("inspect %locked").contains("1 key, locked", "{key} 1 (read-only)");
    prompt
        .type("x $target", "x [@more]->[0], $target", "y", "inspect $weak")
        .contains("(weak)", "references 3\n");
    prompt.type("inspect $dual").contains("'two' (dual-valued)", "as a number 2");
    prompt.type("inspect $bytes").contains("(bytes)");
    prompt.type("inspect $text").contains("(characters)");
    prompt.type("inspect $tainted").contains("(tainted)");
  }

  @EveryPerl
  void runsOverloadsAndTiesOnlyOnRequest(Debuggee perl) {
    ObjectPrompt prompt =
        ObjectPrompt.plain(
            perl,
            """
        our $calls = 0; require Tie::Array; require Tie::Scalar;
        { package Error; use overload '""' => sub { $main::calls++; '' }, 'bool' => sub { die "no truth\\n" }; }
        my $error = bless { code => 404 }, 'Error';
        tie my @list, 'Tie::StdArray'; @list = (8, 9); tie my $one, 'Tie::StdScalar'; $one = 5; $DB::single = 1;
        1;
        """);

    prompt
        .type("inspect $error")
        .contains("overloads \"\" bool (from Error)", "{code} 404", "This is the raw value.");
    prompt.type("p $calls").isEqualTo("0\n");
    prompt.type("inspect -run $error").contains("as a string: ''", "as a boolean: died: no truth");
    prompt
        .type("inspect -run @list")
        .contains("tied to Tie::StdArray", "through the tie: [2 items]\n [0] 8");
    prompt.type("inspect -run $one").contains("through the tie: 5");
  }

  @EveryPerl
  void describesAHandleAndLeavesTheLineNumberAlone(Debuggee perl) {
    ObjectPrompt prompt =
        ObjectPrompt.plain(
            perl.file("data", "one\ntwo\nthree\n"),
            """
        open my $in, '<:utf8', 'data'; <$in>; open my $other, '<', 'data'; <$other>; <$other>; $DB::single = 1;
        print $.;
        """);

    prompt
        .type("inspect $in")
        .contains("mode read", ":perlio:utf8", "position byte 4, after line 1")
        .containsPattern("descriptor \\d");
    perl.finish();
    assertThat(perl.out()).isEqualTo("2");
  }

  @EveryPerl
  void tellsWhatEachArgumentIsAnAliasOfAndHowAVariableIsDeclared(Debuggee perl) {
    ObjectPrompt prompt =
        ObjectPrompt.plain(
            perl,
            """
        our $count = 1; my @a = (1, 2); my @b = (3); my $dog = bless { tags => ['good'] }, 'Dog';
        sub Dog::take { shift; my $n = 1; { my $n = 2; $DB::single = 1;
          1 } }
        my ($result) = $dog->take(@a, @b, $dog->{tags}[0], $count, $count + 1);
        """);

    prompt
        .type("args")
        .isEqualTo(
            """
        Dog::take was called in list context with 7 arguments.
         0 Dog {1 key} invocant, alias of $dog
         1 1 alias of $a[0]
         2 2 alias of $a[1]
         3 3 alias of $b[0]
         4 'good' alias of $dog->{tags}[0]
         5 1 alias of $count
         6 2
        """);
    prompt
        .type("inspect $n")
        .isEqualTo("2\n $n is a my variable.\n It hides an earlier my variable: 1\n");
    prompt.type("inspect $count").contains("an our variable of main");
    prompt.type("up", "args").isEqualTo("This frame has no arguments of its own.\n");
  }

  @EveryPerl
  void deparsesASubAndOffersAKeyThatIsNearlyThere(Debuggee perl) {
    ObjectPrompt prompt =
        ObjectPrompt.tracking(
            perl,
            """
        sub parsed { my $self = bless { Name => 1, colour => 2 }, shift; $DB::single = 1;
          print (1 + 2) * 3 unless not $self }
        parsed('Thing');
        """);

    prompt
        .type("deparse")
        .contains("print(3) * 3", "bless(")
        .doesNotContain("Nacre", "CORE::GLOBAL");
    prompt.type("deparse missing").isEqualTo("There is no sub main::missing.\n");
    prompt.type("p $self->{name}").contains("There is no key 'name'. Did you mean 'Name'?");
    prompt.type("x $self->{color}").contains("undef", "Did you mean 'colour'?");
    prompt.type("x $self->{weight}").doesNotContain("Did you mean");
  }

  @EveryPerl
  void showsTheFieldsOfAClassObjectInsideAndOutsideItsMethods(Debuggee perl) {
    perl.file(
        "Point.pm",
        """
        use feature 'class'; no warnings;
        class Point { field $x :param; field @links; method link { push @links, @_ } method move { $x++;
          1 } }
        class Pixel :isa(Point) { field $colour = 'red'; }
        1;
        """);
    ObjectPrompt prompt =
        ObjectPrompt.tracking(
            perl,
            """
        my $point; if ($] >= 5.038) { require Point; $point = Pixel->new(x => 3); $point->link($point) } $DB::single = 1;
        $point->move;
        """);
    assumeTrue(perl.minorVersion() >= 38, "This perl has no class feature");

    prompt
        .type("inspect $point")
        .contains(
            "OBJECT at 0x, 3 fields", "field $x 3", "field @links [1 item]", "field $colour 'red'");
    prompt.type("leaks").contains("-> field $links[0] leads back");
    prompt.type("catch change $point x", "c").contains("new value: '4'");
    prompt.type("y").contains("$x = 4");
  }
}
