package nacre.tests.objects;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.util.List;
import nacre.protocol.data.Variable;
import nacre.tests.Debuggee;
import nacre.tests.EveryPerl;

/** Values that perl keeps in odd ways are shown, with all that is around them. */
class OddValuesTest {
  @EveryPerl
  void aRestrictedHashShowsTheKeysThatItHas(Debuggee perl) {
    ObjectPrompt prompt =
        ObjectPrompt.tracking(
            perl,
            """
            use Hash::Util qw(lock_keys lock_value);
            my $ring = bless { gone => 1, fixed => 2 }, 'Ring'; $ring->{next} = $ring;
            lock_keys %$ring, qw(gone fixed next never); delete $ring->{gone}; lock_value %$ring, 'next';
            $DB::single = 1;
            1;
            """);
    prompt.type("x $ring").contains("'fixed' => 2", "'next' =>").doesNotContain("gone", "never");
    prompt.type("leaks").contains("->{next} leads back");
  }

  @EveryPerl
  void theGlobOfADeletedPackageIsShown(Debuggee perl) {
    ObjectPrompt prompt =
        ObjectPrompt.tracking(
            perl,
            """
            package Old::Name { our $kept = 1; sub one { 1 } }
            *{'Old::Name::two'} = sub { 2 };
            my $glob = delete $::{'Old::'}; $DB::single = 1;
            1;
            """);
    prompt.type("y").contains("$glob = *main::Old::");
  }

  @EveryPerl
  void anEntryThatIsUndefItselfDoesNotEndAWalk(Debuggee perl) {
    ObjectPrompt prompt =
        ObjectPrompt.tracking(
            perl.file("Broken.pm", "die;\n"),
            """
            eval { require Broken }; $INC{hook} = bless {}, 'Hook'; each %INC; $DB::single = 1;
            1;
            """);
    prompt.type("holders $INC{hook}").contains("INC{hook}");
    prompt.type("inspect \\%INC").contains("Broken.pm");
  }

  @EveryPerl
  void aWalkCreatesNoElementThatWasOnlyPassed(Debuggee perl) {
    ObjectPrompt prompt =
        ObjectPrompt.tracking(
            perl,
            """
            my %hash; my $object = bless {}, 'Kept';
            my $arguments = sub { \\@_ }->( $hash{absent}, $object ); $DB::single = 1;
            print 'keys: ', 0 + keys %hash, "\\n";
            """);
    prompt.type("holders $object").contains("$arguments->[1]");
    prompt.answer("y", "c");
    perl.awaitOutput("keys: 0\n");
  }

  @EveryPerl
  void aValueThatCannotBeReadCostsOnlyItself(Debuggee perl) {
    ObjectPrompt prompt =
        ObjectPrompt.plain(
            perl,
            """
            my $text = 'abc'; my $list = [ 'before', \\vec( $text, 0, 8 ), 'after' ]; $text = "\\x{100}";
            $SIG{__DIE__} = sub { print "hook\\n" }; $DB::single = 1;
            print "end\\n";
            """);
    assumeTrue(perl.minorVersion() >= 32, "This perl lets vec read wide characters");
    prompt.type("y").contains("'before'", "(unreadable)", "'after'");
    prompt.answer("c");
    perl.awaitOutput("end\n");
    assertThat(perl.out()).isEqualTo("end\n");
  }

  @EveryPerl
  void lookingLeavesArraysAndScalarsWithoutMagic(Debuggee perl) {
    ObjectPrompt prompt =
        ObjectPrompt.plain(
            perl,
            """
            my @list = ( 1, 2, 3 ); my $first = \\$list[0]; my $all = \\@list; $DB::single = 1;
            @list = reverse @list; print "first: $$first\\n";
            """);
    prompt.answer("y", "p 1 + 1", "graph all.json", "p 2 + 2", "c");
    perl.awaitOutput("first: 1\n");
  }

  @EveryPerl
  void namedCapturesAreThoseOfTheProgram(Debuggee perl) {
    ObjectPrompt prompt =
        ObjectPrompt.plain(
            perl,
            """
            my $named = \\%+; my $all = \\%-;
            '2024-03' =~ /(?<year>\\d+)-(?<month>\\d+)(?<day>-\\d+)?/; $DB::single = 1;
            1;
            """);
    prompt.type("x \\%+").isEqualTo("0 HASH(0x)\n 'month' => 03\n 'year' => 2024\n");
    prompt.type("x $all").contains("'day' => ARRAY(0x)\n 0 undef");
    prompt.type("x \\%{^CAPTURE}").contains("'year' => 2024");
    prompt.type("x \\@{^CAPTURE}").contains("0 2024");
    prompt.type("x $+{year}").isEqualTo("0 2024\n");
    prompt.type("x $named->{month}").isEqualTo("0 03\n");
    List<Variable> specials = perl.selection().state().specials(0);
    assertThat(specials).extracting(Variable::name).contains("$+{year}").doesNotContain("$+{day}");
  }

  @EveryPerl
  void thereAreNoNamedCapturesBeforeAMatch(Debuggee perl) {
    ObjectPrompt prompt = ObjectPrompt.plain(perl, "$DB::single = 1;\n1;\n");
    prompt.type("x \\%+").isEqualTo("0 HASH(0x)\n empty hash\n");
    assertThat(perl.selection().state().specials(0))
        .extracting(Variable::name)
        .noneMatch(name -> name.startsWith("$+"));
  }

  @EveryPerl
  void signalHandlersAndHooksAreHolders(Debuggee perl) {
    ObjectPrompt prompt =
        ObjectPrompt.plain(
            perl,
            """
            { my $kept = bless {}, 'Kept'; $SIG{$_} = sub { $kept } for qw(USR1 __DIE__ __WARN__) }
            $DB::single = 1;
            1;
            """);
    prompt
        .type("objects Kept", "holders $DB::object{1}")
        .contains(
            "$SIG{USR1} -> captured $kept",
            "$SIG{__DIE__} -> captured $kept",
            "$SIG{__WARN__} -> captured $kept");
  }

  @EveryPerl
  void arrayAndHashFieldsOfAClassObjectAreDumped(Debuggee perl) {
    perl.file(
        "Bag.pm",
        """
        use feature 'class'; no warnings;
        class Bag { field @list = ( 1, 2 ); field %map = ( a => 3 ); }
        1;
        """);
    ObjectPrompt prompt =
        ObjectPrompt.plain(
            perl, "my $bag = $] >= 5.038 && require(Bag) && Bag->new; $DB::single = 1;\n1;\n");
    assumeTrue(perl.minorVersion() >= 38, "This perl has no class feature");
    prompt
        .type("x $bag")
        .contains("field @list => (\n 0 1\n 1 2\n )", "field %map => (\n 'a' => 3\n )");
  }
}
