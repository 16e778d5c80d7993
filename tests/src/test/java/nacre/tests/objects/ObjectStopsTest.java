package nacre.tests.objects;

import static org.assertj.core.api.Assertions.assertThat;

import nacre.tests.Debuggee;
import nacre.tests.EveryPerl;

/** Stops on bless, on destruction, and on a change to a field. */
class ObjectStopsTest {
  private static final String ZOO =
      """
      @Dog::ISA = 'Animal'; sub Animal::new {
        return bless { name => $_[1] }, $_[0];
      }
      my $rex = Dog->new('Rex'); my $alias = [$rex]; $DB::single = 1;
      my $rock = bless [], 'Rock';
      my $fido = Dog->new('Fido');
      $fido->{name} = 'Other';
      undef $rex;
      $alias->[0]{name} = 'Max';
      bless $fido, 'Animal';
      undef $alias;
      $DB::single = 1;
      1;
      """;

  @EveryPerl
  void stopsAtTheBlessOfAClassOrItsSubclass(Debuggee perl) {
    ObjectPrompt prompt = ObjectPrompt.tracking(perl, ZOO);

    prompt
        .type("catch bless Animal", "c")
        .startsWith("$DB::object{1} was blessed into Dog.")
        .contains("prog.pl:2");
    prompt.type("p $DB::object{1}{name}").isEqualTo("Fido\n");
    prompt
        .type("c")
        .startsWith("$DB::object{1} was re-blessed from Dog into Animal.")
        .contains("prog.pl:10");
    prompt.type("L").contains("catch bless Animal");
    prompt.type("catch off bless", "L").isEmpty();
  }

  @EveryPerl
  void withoutTrackingItStopsAtTheNextStatementUntilARestart(Debuggee perl) {
    ObjectPrompt prompt = ObjectPrompt.plain(perl, ZOO);

    prompt
        .type("catch bless Rock", "c")
        .startsWith("An object was just blessed into Rock.")
        .contains("prog.pl:6");
    prompt.type("catch off", "catch bless Dog", "c").contains("blessed into Dog.", "prog.pl:7");
    perl.start();
    assertThat(perl.stop().location().line()).isEqualTo(2);
  }

  @EveryPerl
  void followsOneObjectByAnyName(Debuggee perl) {
    ObjectPrompt prompt = ObjectPrompt.plain(perl, ZOO);

    prompt.type("catch change $rex->{name}").isEqualTo("Watching $DB::object{1}{name}.\n");
    prompt
        .type("catch destroy $rex", "c")
        .contains("old value: 'Rex'", "new value: 'Max'", "prog.pl:10");
    prompt
        .type("W *", "c")
        .contains("Dog $DB::object{1} was destroyed at prog.pl line 11.", "prog.pl:12");
    prompt.type("L").isEmpty();
  }

  @EveryPerl
  void stopsAboutOneObjectEndWithItsProgram(Debuggee perl) {
    ObjectPrompt prompt = ObjectPrompt.plain(perl, ZOO);

    prompt.answer("catch change $rex name", "catch destroy $rex");
    perl.start();

    prompt.type("L").isEmpty();
  }

  @EveryPerl
  void watchesAnInsideOutField(Debuggee perl) {
    ObjectPrompt prompt =
        ObjectPrompt.plain(
            perl,
            """
        { package Vault; my %code_of; sub new { bless \\my $id } sub set { $code_of{ 0 + $_[0] } = $_[1] } }
        my ($one, $two) = (Vault->new, Vault->new); $one->set(1); $DB::single = 1;
        $two->set(5);
        $one->set(2);
        1;
        """);

    prompt.type("catch change $one code_of", "c").contains("new value: '2'", "prog.pl:5");
    prompt.type("catch change $one colour").contains("has no field colour");
  }
}
