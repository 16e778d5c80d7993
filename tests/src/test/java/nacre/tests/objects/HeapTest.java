package nacre.tests.objects;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import java.util.Objects;
import nacre.protocol.data.Setting;
import nacre.protocol.message.HeapQuery;
import nacre.tests.Debuggee;
import nacre.tests.EveryPerl;

/** The objects, holders and leaks commands. */
class HeapTest {
  private static final String PART =
      "use Scalar::Util 'weaken'; sub Part::new { my $c = shift; bless {@_}, $c }\n";

  @EveryPerl
  void countsObjectsBehindEveryKindOfRoot(Debuggee perl) {
    ObjectPrompt prompt =
        ObjectPrompt.plain(
            perl,
            PART
                + """
        use feature 'state'; require Tie::Hash;
        our @global = bless [], 'Global';
        use constant FIXED => bless [], 'Constant';
        my $closure = do { my $hidden = bless [], 'Captured'; sub { $hidden } };
        tie my %tied, 'Tie::StdHash'; $tied{key} = bless [], 'BehindTie';
        sub once { state $kept = bless [], 'State' } once();
        $SIG{USR1} = do { my $it = bless [], 'InHandler'; sub { $it } };
        sub deep { my ($n) = @_; my $mine = bless [], 'Level'; $DB::single = 1 if !$n;
          $n ? deep($n - 1) : 1; }
        deep(299, bless [], 'Argument');
        """);

    assertThat(prompt.lines("objects"))
        .contains(
            "Argument 1",
            "BehindTie 1",
            "Captured 1",
            "Constant 1",
            "Global 1",
            "InHandler 1",
            "Level 300",
            "State 1",
            "Tie::StdHash 1")
        .noneMatch(line -> line.contains("Nacre"));
  }

  @EveryPerl
  void talliesAnArraysReferencesAndRunsNoCode(Debuggee perl) {
    perl.stopAfter(
        PART
            + """
            package Loud { use overload '${}' => sub { print 'ran'; \\1 }; sub TIESCALAR { bless [] } sub FETCH { print 'ran' } }
            my @mixed = (Part->new, Part->new, {}, 'text', [], Part->new);
            weaken($mixed[8] = $mixed[0]); bless \\$mixed[4], 'Loud'; tie $mixed[5], 'Loud';
            my $list = \\@mixed;
            """);

    long id = Objects.requireNonNull(perl.value("$list").target()).id();
    assertThat(perl.selection().stop().ask(new HeapQuery.Tally(id)))
        .isEqualTo(Map.of("Part", 3L, "HASH", 1L, "ARRAY", 1L));
    perl.finish();
    assertThat(perl.out()).isEmpty();
  }

  @EveryPerl
  void talliesALongArrayWithHolesAndFillsNone(Debuggee perl) {
    perl.stopAfter(
        PART
            + "my $list = [ ( map { Part->new } 1 .. 300 ), 'text', undef ]; $list->[600] = {};\n");

    long id = Objects.requireNonNull(perl.value("$list").target()).id();
    assertThat(perl.selection().stop().ask(new HeapQuery.Tally(id)))
        .isEqualTo(Map.of("Part", 300L, "HASH", 1L));
    assertThat(perl.print("0 + exists $list->[500]")).isEqualTo("0");
  }

  @EveryPerl
  void showsTheChangeAndNamesInstancesForGood(Debuggee perl) {
    ObjectPrompt prompt =
        ObjectPrompt.tracking(
            perl,
            PART
                + """
        my @parts = map { Part->new(name => $_) } 'nut', 'bolt'; my $old = bless [], 'Old'; $DB::single = 1;
        undef $old; shift @parts; push @parts, map { Part->new } 1 .. 3; $DB::single = 1;
        1;
        """);

    prompt.type("objects").isEqualTo("Old 1\nPart 2\n");
    prompt
        .type("objects Part")
        .isEqualTo(
            """
        $DB::object{1} Part=HASH(0x) name => 'nut' blessed at prog.pl:1
        $DB::object{2} Part=HASH(0x) name => 'bolt' blessed at prog.pl:1
        """);
    prompt.type("objects part").contains("Did you mean Part?");
    prompt.type("c", "objects", "objects").isEqualTo("Old 0 -1\nPart 4 +2\n");
    prompt.type("p $DB::object{2}{name}").isEqualTo("bolt\n");
    prompt.type("p $DB::object{1} // 'freed'").isEqualTo("freed\n");
  }

  @EveryPerl
  void listsHoldersAsPerlAndWeakOnesApart(Debuggee perl) {
    ObjectPrompt prompt =
        ObjectPrompt.plain(
            perl,
            PART
                + """
        my $part = Part->new;
        our %bins = (left => [0, $part], 'a b' => []); our $deep = \\(my $copy = $part);
        my $getter = do { my $hidden = $part; sub { $hidden } };
        weaken(my $weak = $part);
        $part->{child} = Part->new(parent => $part);
        sub look { my $seen = 1; $DB::single = 1;
          1 }
        look(+{ twice => $part, again => $part });
        """);

    assertThat(prompt.lines("holders $part"))
        .containsExactlyInAnyOrder(
            "$part",
            "$main::bins{left}[1]",
            "$copy",
            "${$main::deep}",
            "$getter -> captured $hidden",
            "$_[0]{again}",
            "$_[0]{twice}",
            "$copy->{child}{parent} # in a cycle",
            "$weak # weak");
    prompt.type("holders %bins").isEqualTo("\\%main::bins\n");
    prompt.type("holders $seen").isEqualTo("$seen is 1, which is not a reference.\n");
    prompt.type("up", "holders $part").contains("$_[0]{again} # in frame 0, main::look");
  }

  @EveryPerl
  void findsLeaksThroughClosuresButNoneThatAWeakLinkCloses(Debuggee perl) {
    ObjectPrompt prompt =
        ObjectPrompt.tracking(
            perl,
            PART
                + """
        my $held = Part->new; $held->{self} = [$held];
        { my $a = Part->new; $a->{child} = bless Part->new(parent => $a), 'Child'; $a->{toy} = Part->new }
        { my $self = Part->new; $self->{callback} = sub { $self } }
        my $fine = Part->new; weaken(($fine->{child} = Part->new(parent => $fine))->{parent});
        $DB::single = 1;
        1;
        """);

    prompt
        .type("leaks")
        .isEqualTo(
            """
        Unreachable cycle of 2 objects:
         $DB::object{1} Part=HASH(0x) blessed at prog.pl:1
         $DB::object{2} Child=HASH(0x) blessed into Part at prog.pl:1, re-blessed into Child at prog.pl:3
         $DB::object{1}->{child}{parent} leads back to $DB::object{1}
        Unreachable cycle of 1 object:
         $DB::object{3} Part=HASH(0x) blessed at prog.pl:1
         $DB::object{3}->{callback} -> captured $self leads back to $DB::object{3}
        Reachable cycle of 1 object, held by $held:
         $DB::object{4} Part=HASH(0x) blessed at prog.pl:1
         $DB::object{4}->{self}[0] leads back to $DB::object{4}
        2 unreachable cycles, keeping 4 objects alive; 1 reachable cycle.
        """);
    prompt
        .type("x [$DB::object{2}]", "holders $DB::object{2}")
        .contains("$DB::object{1}->{child} # in a cycle", "Only a cycle keeps it alive");
    prompt
        .type("delete $DB::object{1}{child}", "leaks")
        .contains("1 unreachable cycle, keeping 1 object alive");
  }

  @EveryPerl
  void aCycleThatPerlItselfHoldsIsNotCalledLeaked(Debuggee perl) {
    ObjectPrompt prompt =
        ObjectPrompt.tracking(
            perl,
            PART
                + """
        our $saved = Part->new; $saved->{self} = $saved;
        { local $saved; $DB::single = 1;
          1 }
        """);

    prompt.type("leaks").contains("0 unreachable cycles; 1 reachable cycle.");
    prompt.type("holders $DB::object{1}").contains("1 reference that Nacre cannot trace");
  }

  @EveryPerl
  void leaksCanBeFoundAfterTheProgramHasFinished(Debuggee perl) {
    ObjectPrompt prompt =
        ObjectPrompt.tracking(
            perl.with(Setting.STOP_AT_END, 1), PART + "{ my $it = Part->new; $it->{me} = $it }\n");

    prompt.type("leaks").contains("$DB::object{1}->{me} leads back", "1 unreachable cycle");
    prompt.type("holders $it").contains("The program has finished");
  }

  @EveryPerl
  void walkingChangesNothing(Debuggee perl) {
    ObjectPrompt prompt =
        ObjectPrompt.tracking(
            perl,
            PART
                + """
        sub Loud::TIESCALAR { bless [], 'Loud' } sub Loud::TIEHASH { bless [], 'Loud' }
        sub Loud::AUTOLOAD { print "ran $Loud::AUTOLOAD\\n" if $Loud::AUTOLOAD !~ /DESTROY/ }
        { package Shy; use overload '%{}' => sub { print "ran deref\\n" }, 'bool' => sub { print "ran bool\\n" }; }
        sub Part::DESTROY { print "destroyed\\n" }
        my (%plain, @sparse, $seen); tie $plain{tied}, 'Loud'; tie my %tied, 'Loud'; tie my $scalar, 'Loud';
        $sparse[5] = bless {}, 'Shy'; my $part = Part->new;
        my %many = map { $_ => [] } 1 .. 20; my $loaded = keys %INC;
        while (my ($key) = each %many) { $DB::single = 1 if ++$seen == 7;
          1 }
        undef $part;
        print join(' ', $seen, exists $sparse[2] ? 'filled' : 'hole', keys(%INC) - $loaded), "\\n";
        """);

    prompt.type("objects").contains("Loud 3", "Shy 1");
    prompt.answer(
        "leaks",
        "holders $part",
        "holders $many{3}",
        "holders $sparse[5]",
        "inspect $sparse[5]",
        "inspect %tied",
        "inspect $scalar",
        "class $part",
        "deparse Part::new",
        "graph all.json");
    perl.finish();
    assertThat(perl.out()).isEqualTo("destroyed\n20 hole 0\n");
  }

  @EveryPerl
  void trackingLeavesBlessAsItIs(Debuggee perl) {
    ObjectPrompt.tracking(
        perl,
        """
        use warnings; $DB::single = 1;
        $SIG{__WARN__} = sub { print @_ };
        package Here; print ref(bless []), ' ', ref(bless {}, 0), "\\n";
        eval { bless 1, 'X' }; print $@;
        eval { bless [], [] }; print $@;
        eval { bless \\1, 'X' }; print $@;
        bless [], '';
        """);

    perl.finish();
    assertThat(perl.out())
        .isEqualTo(
            """
        Here 0
        Can't bless non-reference value at prog.pl line 4.
        Attempt to bless into a reference at prog.pl line 5.
        Modification of a read-only value attempted at prog.pl line 6.
        Explicit blessing to '' (assuming package main) at prog.pl line 7.
        """);
  }

  @EveryPerl
  void blessSitesOutlastManyShortLives(Debuggee perl) {
    ObjectPrompt prompt =
        ObjectPrompt.tracking(
            perl,
            """
        my $first = bless [], 'First';
        for (1 .. 30) { my @batch = map { bless [], 'Brief' } 1 .. 1000; our $last = bless [], 'Last' }
        $DB::single = 1;
        1;
        """);

    prompt.type("objects").isEqualTo("First 1\nLast 1\n");
    prompt.type("objects First").contains("blessed at prog.pl:1");
  }
}
