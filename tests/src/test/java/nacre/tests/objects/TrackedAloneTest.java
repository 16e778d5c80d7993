package nacre.tests.objects;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import nacre.protocol.data.Setting;
import nacre.tests.Debuggee;
import nacre.tests.EveryPerl;
import nacre.tests.Product;

/** A program whose objects are tracked does what it does alone. */
class TrackedAloneTest {
  /** Gives the output. Each bless site should run twice, since its second run takes a short cut. */
  private static String sameAsAlone(Debuggee perl, String program) {
    perl.with(Setting.TRACK_OBJECTS, 1).with(Setting.STOP_AT_ENTRY, 0).load(program);
    Product.Result alone =
        new Product(perl.folder).runOther(List.of(perl.perl, "-I.", Debuggee.PROGRAM));
    perl.selection().start();
    assertThat(perl.exit()).isEqualTo(alone.status());
    assertThat(perl.out()).isEqualTo(alone.out());
    assertThat(perl.err()).isEqualTo(alone.err());
    return alone.out() + alone.err();
  }

  @EveryPerl
  void aTemporaryGoesWithTheSubThatMadeIt(Debuggee perl) {
    String program =
        """
        my $held = 0;
        sub DESTROY { $held-- }
        sub report { print "$held " }
        for my $make (
            sub { !!( my $lock = bless {} ) },
            sub { !!( my $lock = bless {}, 'main' ) },
            sub { !!( my $lock = bless [], 'main' ) },
            sub { !!( my $lock = bless \\my $id, 'main' ) },
            sub { bless( {}, 'main' )->{none} },
            sub { my $lock = {}; ref bless $lock, 'main' },
        ) {
            for ( 1, 2 ) { $held++; report( $make->() ); $held++; report( scalar $make->() ) }
        }
        """;
    assertThat(sameAsAlone(perl, program)).isEqualTo("0 ".repeat(24));
  }

  @EveryPerl
  void loadingAFileLeavesTheLastHandleAsItWas(Debuggee perl) {
    String program = "<DATA>; require Text::Abbrev; warn 'here';\n__DATA__\nline\n";

    assertThat(sameAsAlone(perl, program)).contains("<DATA> line 1");
  }

  @EveryPerl
  void blessGivesItsArgumentItself(Debuggee perl) {
    String program =
        """
        for ( 1, 2 ) {
            my $object = {};
            print \\bless( $object, 'A' ) == \\$object ? "same\\n" : "copy\\n";
            my $fixed = [];
            Internals::SvREADONLY( $fixed, 1 );
            push @{ bless $fixed, 'A' }, 7;
            print "@$fixed\\n";
        }
        """;
    assertThat(sameAsAlone(perl, program)).isEqualTo("same\n7\n".repeat(2));
  }

  @EveryPerl
  void aWrongNumberOfArgumentsIsAnErrorAboutBless(Debuggee perl) {
    String program =
        "eval 'bless 1, 2, 3; 1' or print $@ =~ s/CORE::GLOBAL::| at .*//gsr, ' ', 0 + exists $INC{'attributes.pm'};";
    assertThat(sameAsAlone(perl, program)).isEqualTo("Too many arguments for bless 0");
  }

  @EveryPerl
  void aTiedArgumentIsFetchedOnce(Debuggee perl) {
    String program =
        """
        sub TIESCALAR { my $value = $_[1]; bless \\$value }
        sub FETCH { print "fetch\\n"; ${ $_[0] } }
        for ( 1, 2 ) {
            tie my $class, 'main', 'A';
            print ref bless( {}, $class ), "\\n";
            tie my $object, 'main', {};
            bless $object, 'A';
        }
        """;
    assertThat(sameAsAlone(perl, program)).startsWith("fetch\nA\n");
  }

  @EveryPerl
  void errorsAndWarningsNameTheProgram(Debuggee perl) {
    String program =
        """
        use warnings; use Hash::Util 'lock_keys';
        { package Name; use overload '""' => sub { 'Named' }; our $unset; sub new { bless [], $unset } }
        for ( 1, 2 ) {
            bless {}, 'A';
            eval { bless 1, 'A' }; print $@;
            eval { bless {}, [] }; print $@;
            eval { lock_keys my %locked; bless \\%locked, 'A' }; print $@;
            eval { bless \\1, 'A' }; print $@;
            my %none; eval { bless $none{key}, 'A' }; print $@, 0 + keys %none, "\\n";
            print ref bless( {}, bless [], 'Name' ), ref bless( {}, '' ), "\\n";
            my $class; bless {}, $class; Name->new;
            bless {}, $classname; $classname = undef;
            { no warnings; bless {}, $class }
            <DATA>;
        }
        __DATA__
        line
        """;
    assertThat(sameAsAlone(perl, program))
        .contains(
            "read-only value attempted at prog.pl line 7",
            "Namedmain",
            "value $class in bless at prog.pl line 11, <DATA> line 1.");
  }

  @EveryPerl
  void oneArgumentMeansTheStashThatTheCallWasCompiledIn(Debuggee perl) {
    String program =
        """
        my $new = do { package Gone; sub { bless {} } };
        my $first = $new->();
        delete $::{'Gone::'};
        my $second = $new->();
        print exists $::{'Gone::'} ? "back\\n" : "gone\\n";
        """;
    assertThat(sameAsAlone(perl, program)).isEqualTo("gone\n");
  }

  @EveryPerl
  void aCompartmentHasPerlsOwnBless(Debuggee perl) {
    String program =
        """
        use Safe;
        sub make { bless {} } sub make_as { bless [], shift }
        my $safe = Safe->new;
        $safe->share( '&make', '&make_as' );
        print $safe->reval('join " ", map { ref } bless( {}, "A" ), make(), make_as("B")'), "\\n";
        $safe->deny('bless');
        $safe->reval('bless {}');
        print $@ =~ /trapped/ ? "trapped\\n" : "allowed\\n";
        """;
    assertThat(sameAsAlone(perl, program)).startsWith("A main ").endsWith("trapped\n");
  }

  @EveryPerl
  void deparsedCodeSaysBless(Debuggee perl) {
    String program =
        """
        use Data::Dumper; $Data::Dumper::Deparse = 1;
        sub class { return wantarray ? 'List' : 'Scalar' }
        my $new = sub { my $self = bless( {}, class() ); $self };
        my $text = Dumper($new);
        print $text =~ /= (\\S+?)\\(/, ' ', ref eval($text)->(), ' ', ref $new->();
        """;
    assertThat(sameAsAlone(perl, program)).isEqualTo("bless Scalar Scalar");
  }

  @EveryPerl
  void aModuleMayOverrideBlessItself(Debuggee perl) {
    perl.file(
        "Counted.pm",
        """
        use warnings;
        print defined &CORE::GLOBAL::bless ? "taken\\n" : "free\\n";
        *CORE::GLOBAL::bless = sub { print "counted\\n"; CORE::bless $_[0], $_[1] };
        """);
    String program =
        """
        sub early { bless {}, 'A' }
        use Counted;
        print ref early(), "\\n";
        print ref bless( {}, 'B' ), "\\n";
        """;
    assertThat(sameAsAlone(perl, program)).isEqualTo("free\nA\ncounted\nB\n");
  }

  @EveryPerl
  void aTrackedArrayDoesNotBecomeMagical(Debuggee perl) {
    String program =
        """
        for ( 1, 2 ) {
            my $list = bless [ 1, 2, 3 ], 'A';
            my $first = \\$list->[0];
            @$list = reverse @$list;
            print "$$first\\n";
        }
        """;
    assertThat(sameAsAlone(perl, program)).isEqualTo("1\n1\n");
  }

  @EveryPerl
  void blessWorksInThreadsAndInGlobalDestruction(Debuggee perl) {
    String program =
        """
        use Config; use if $Config{useithreads}, 'threads';
        sub make { ref( bless [], 'A' ) . ref bless {}, 'A' }
        our $last = bless [], 'Last';
        sub Last::DESTROY { print make(), "\\n" if ${^GLOBAL_PHASE} eq 'DESTRUCT' && !$_[0][0] }
        print $Config{useithreads} ? threads->create( sub { $last->[0] = 1; make() } )->join : make(), "\\n";
        """;
    assertThat(sameAsAlone(perl, program)).isEqualTo("AA\nAA\n");
  }

  @EveryPerl
  void anArrayHasItsOwnSitesAndNotThoseOfAnEarlierOneAtItsAddress(Debuggee perl) {
    ObjectPrompt prompt =
        ObjectPrompt.tracking(
            perl,
            """
            for ( 1 .. 30_000 ) { my $early = bless [], 'List'; my $other = bless [], 'List' }
            my $list = bless [], 'List';
            bless $list, 'Queue';
            for ( 1 .. 30_000 ) { my $late = bless [], 'List'; my $other = bless [], 'List' }
            { my $ring = bless [], 'Ring'; push @$ring, $ring } $DB::single = 1;
            1;
            """);
    prompt.type("inspect $list").contains("prog.pl:2", "prog.pl:3").doesNotContain("prog.pl:1");
    prompt.type("leaks").contains("Ring=ARRAY(0x) blessed at prog.pl:5");
    prompt.type("objects List").doesNotContain("List=ARRAY");
  }

  @EveryPerl
  void aFailedBlessStopsInTheSubThatCalledIt(Debuggee perl) {
    ObjectPrompt prompt =
        ObjectPrompt.tracking(
            perl,
            """
            sub new { bless $self, $_[0] }
            $DB::single = 1;
            main->new( 'a', 'b' );
            """);
    prompt.type("catch uncaught", "c").contains("non-reference value at prog.pl line 1.");
    prompt.type("args").contains("main::new was called", "1 'a'", "2 'b'");
  }
}
