package nacre.tests.reload;

import nacre.tests.Debuggee;
import nacre.tests.EveryPerl;

/** What plain Perl does after a reload, mostly against a fresh run of the edited program. */
class ReloadTest {
  @EveryPerl
  void importsReferencesAndObjectsRunTheNewBody(Debuggee debug) {
    Edited program =
        new Edited(debug)
            .file(
                "Lib.pm",
                """
            package Lib;
            use Exporter 'import';
            use overload '""' => \\&name;
            our @EXPORT_OK = 'greet';
            sub greet { '«old¦new»' . (caller 0)[3] }
            sub name { '«a¦b»' }
            «¦sub extra { __FILE__ . __LINE__ }»
            1;
            """)
            .start(
                """
            use Lib qw(greet);
            @Kid::ISA = 'Lib';
            my ($ref, $object) = (\\&greet, bless {}, 'Kid');
            my $method = $object->can('name');
            eval { $object->name; $object->extra };
            STOP;
            print greet(), $ref->(), $object->name, $object->$method, $object->extra, "$object", $ref == \\&Lib::greet;
            """);
    program
        .reload()
        .contains("Reloaded Lib.pm: changed Lib::greet and Lib::name; added Lib::extra.");
    program.endsAsAFreshRunDoes();
  }

  @EveryPerl
  void fileLexicalsKeepTheirValuesAndTopLevelCodeDoesNotRunAgain(Debuggee debug) {
    Edited program =
        new Edited(debug)
            .file(
                "Lib.pm",
                """
            package Lib;
            print "loading\\n";
            my $n = 10;
            my %unused = (a => [1, 'x'], b => qr/y/);
            «¦my @added = qw(p q);
            our $ALSO = 7;»
            sub up { ++$n }
            sub peek { «0¦"$n $unused{a}[1] @added $ALSO"» }
            { my $own = 1; sub one { $own «+= 1¦+= 1 * 1» } }
            { my $own = 50; sub two { «0¦$own++» } sub keep { $own } }
            1;
            """)
            .start(
                """
            use strict;
            use Lib;
            my ($count, @list, %seen) = (1);
            our $global = 'g';
            push @list, 'pushed';
            $seen{key} = Lib::up() . Lib::one();
            sub show { «$count¦$count++ . "@list $seen{key} $global " . eval '$count'» }
            STOP;
            my $later = 'later';
            print show(), " $count ", Lib::peek(), Lib::one(), Lib::two(), after();
            sub after { «1¦$later» }
            """);
    program.reload().startsWith("Reloaded").doesNotContain("Not applied");
    program.endsAsAFreshRunDoes();
  }

  @EveryPerl
  void aVariableThatAReloadStoppedUsingIsThereForTheNext(Debuggee debug) {
    Edited program =
        new Edited(debug)
            .file(
                "Lib.pm",
                """
            package Lib;
            my $n = time - time;
            sub up { «++$n¦0¦"n" . ++$n» }
            1;
            """)
            .start(
                """
            use Lib;
            Lib::up() for 1 .. 3;
            STOP;
            print Lib::up();
            """);
    program.reload().startsWith("Reloaded");
    program.reload().startsWith("Reloaded");
    program.endsAsAFreshRunDoes();
  }

  @EveryPerl
  void aSubHasThePragmasOfItsPlace(Debuggee debug) {
    Edited program =
        new Edited(debug)
            .file(
                "Lib.pm",
                """
            package Lib;
            use v5.26;
            use warnings;
            { use integer; sub whole { «1¦7 / 2» } }
            sub real { «use integer; 1¦7 / 2» }
            { no warnings 'uninitialized'; sub quiet { my $u; «1¦"q$u"» } }
            sub loud { my $u; «1¦"l$u"» }
            sub strictly { my $name = 'x'; «1¦eval { my $v = $$name; 1 } // 'refused'» }
            sub folded { «1¦fc("AB") . "\\N{DIGIT ONE}"» }
            { use bigint; sub big { «1¦2 ** 100» } }
            1;
            """)
            .start(
                """
            use Lib;
            $SIG{__WARN__} = sub { print "warned: @_" };
            STOP;
            print join '|', Lib::whole(), Lib::real(), Lib::quiet(), Lib::loud(), Lib::strictly(), Lib::folded(), Lib::big();
            """);
    program.reload().startsWith("Reloaded");
    program.endsAsAFreshRunDoes();
  }

  @EveryPerl
  void signaturesPrototypesAndAttributesHold(Debuggee debug) {
    Edited program =
        new Edited(debug)
            .start(
                """
            use v5.26;
            use feature 'signatures';
            no warnings;
            my $slot = 1;
            sub add ($x, $y = «1¦20») { $x + $y }
            sub size :prototype(\\@) { «0¦scalar @{ $_[0] }» }
            sub slot :lvalue { «¦1; »$slot }
            sub MODIFY_CODE_ATTRIBUTES { print "attribute $_[2]\\n"; () }
            sub marked :Path(/x) { «1¦2» }
            {
                no feature 'signatures';
                sub LIMIT () { «5¦6» }
                sub twice («$¦$$») { "@_" }
                sub block (&) { $_[0]->() «¦+ 1» }
            }
            sub user { my @three = (1, 2, 3); join ',', size(@three), LIMIT, twice(«1¦1, @three»), block { 4 } }
            STOP;
            slot() = 9;
            print add(1), user(), $slot, marked(), prototype 'size';
            """);
    program
        .reload()
        .contains(
            "Perl may have copied the old value of main::LIMIT",
            "The old prototype of main::twice");
    program.endsAsAFreshRunDoes();
  }

  @EveryPerl
  void stateVariablesKeepTheirValues(Debuggee debug) {
    Edited program =
        new Edited(debug)
            .start(
                """
            use v5.26;
            sub count { state $n = 10; state @seen; push @seen, ++$n; «1¦"$n"¦"$n @seen"» }
            sub cache { «¦1;» state $cache = {} }
            sub lazy { «¦1;» state $first = 'set'; $first }
            count();
            cache()->{kept} = 1;
            STOP;
            print count(), keys cache()->%*, lazy();
            """);
    program.reload().startsWith("Reloaded");
    program.reload().startsWith("Reloaded");
    program.endsAsAFreshRunDoes();
  }

  @EveryPerl
  void aStateVariableWithANewInitializerStartsAgain(Debuggee debug) {
    Edited program =
        new Edited(debug)
            .start(
                """
            use v5.26;
            sub count { state $n = «1¦100»; ++$n }
            count();
            STOP;
            print count();
            """);
    program.reload().contains("The state variable $n of main::count starts again.");
    program.endsWith("101");
  }

  @EveryPerl
  void textIsReadAsPerlReadsIt(Debuggee debug) {
    Edited program =
        new Edited(debug)
            .file(
                "Lib.pm",
                """
            package Lib;
            sub bytes { length '«a¦é»' }
            use utf8;
            my $größe = 3;
            sub wide { $größe . length '«a¦é☃»' }
            sub here {
                return <<"ONE" . <<~'TWO';
            } «old¦new» $größe
            ONE
                  sub not_one { «old¦new»
                  TWO
            }
            sub short { <<END }
            «old¦new»
            END

            =head2 sub documented { «old¦new»

            =cut

            sub documented {
                my $text = '}';    # {

            =pod

            }

            =cut

                return $text =~ /[{}]/ . «1¦__LINE__»;
            }
            1;
            __DATA__
            sub data { never
            """)
            .start(
                """
            use Lib;
            binmode STDOUT, ':utf8';
            STOP;
            print Lib::wide(), Lib::bytes(), Lib::here(), Lib::short(), Lib::documented(), <Lib::DATA>;
            """);
    program.reload().startsWith("Reloaded").doesNotContain("Not applied");
    program.endsAsAFreshRunDoes();
  }

  @EveryPerl
  void aFileOfWhichPerlKeepsWrongLinesIsComparedAsItWasRead(Debuggee debug) {
    Edited program =
        new Edited(debug)
            .start(
                """
            sub swap {
                my $text = shift;
                $text =~ s/
                    (a)
                    {1}
                /
                    do { uc $1 }
                /gex;
                return $text;
            }
            sub other { «1¦2» }
            STOP;
            print swap('banana'), other();
            """);
    program.reload().contains("Reloaded prog.pl: changed main::other.");
    program.endsAsAFreshRunDoes();
  }

  @EveryPerl
  void subsThatOnlyMovedGiveTheirNewLines(Debuggee debug) {
    Edited program =
        new Edited(debug)
            .start(
                """
            «¦# one
            # two»
            my $anon = sub { __LINE__ };
            sub fail { die 'here' }
            sub changed { «1¦2» }
            STOP;
            eval { fail() };
            print $@, $anon->(), changed();
            """);
    program.reload().contains("Reloaded prog.pl: changed main::changed.");
    program.endsAsAFreshRunDoes();
  }

  @EveryPerl
  void anonymousSubsAtFileLevelChangeWithTheirOwnVariables(Debuggee debug) {
    Edited program =
        new Edited(debug)
            .start(
                """
            my $base = 5;
            my %table = (one => sub { «1¦$base» }, two => sub { 2 }, three => sub { «3¦(caller 0)[3]» });
            for my $name (qw(red blue)) {
                *$name = sub { «$name¦uc $name . $base» };
            }
            STOP;
            my $later = sub { «'old'¦"new $base"» };
            print map({ $table{$_}->() } sort keys %table), red(), blue(), $later->();
            """);
    program.reload().startsWith("Reloaded");
    program.endsAsAFreshRunDoes();
  }

  @EveryPerl
  void closuresThatAChangedSubMakesFromThenOnAreNew(Debuggee debug) {
    Edited program =
        new Edited(debug)
            .start(
                """
            sub maker { my $n = shift; sub { «"old$n"¦"new$n"» } }
            my $early = maker(1);
            STOP;
            print $early->(), maker(2)->();
            """);
    program
        .reload()
        .contains("One anonymous sub that main::maker has made already keeps its old code.");
    program.endsWith("old1new2");
  }

  @EveryPerl
  void lexicalSubsAreCalledAndChanged(Debuggee debug) {
    Edited program =
        new Edited(debug)
            .start(
                """
            use v5.26;
            my $n = 4;
            my sub helper { «1¦$n» }
            «¦my sub added { 'added' }»
            sub user { helper() . «''¦added()» }
            STOP;
            print user(), helper();
            """);
    program.reload().startsWith("Reloaded");
    program.endsAsAFreshRunDoes();
  }
}
