package nacre.tests.window;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import javafx.scene.input.KeyCode;
import nacre.tests.Product;
import nacre.tests.TestFolder;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Where F12 goes from a call of a method. */
class DefinitionTest {
  private static final String ANIMALS =
      """
      package Animal;
      sub new { my $class = shift; bless {@_}, $class }
      sub speak { 'animal' }
      sub DESTROY { }
      package Cat { our @ISA = 'Animal';
        sub speak { 'cat' }
      }
      package Dog; our @ISA = 'Animal';
      sub speak { 'dog' . $_[0]->SUPER::speak }
      sub new { Animal::new(@_) }
      package Ghost; our @ISA = 'Animal';
      sub AUTOLOAD { 'boo' }
      package main;
      my ($pet, $ghost, $class, $key) = (Dog->new(pal => Cat->new), Ghost->new, 'Cat', 'pal');
      $DB::single = 1;
      $pet->speak; $pet->{pal}->speak; $pet->{$key}->speak; $class->speak; Cat->new;
      $ghost->haunt; $pet->speek;
      sub other { my $pet = shift; $pet -> speak }
      """;

  private static final String NAMED =
      """
      package Named;
      use FRAMEWORK::Role;
      has nickname => (
          is        => 'rw',
          predicate => 'is_known',
          default   => sub {
              'none';
          },
      );
      sub greet { 'hello' }
      1;
      """;

  private static final String PARTY =
      """
      package Party;
      use FRAMEWORK;
      has address => (is => 'ro', handles => { town => 'city' });
      has [qw(phone fax)] => (is => 'ro');
      sub total { 42 }
      around total => sub { my $next = shift; $next->(@_) };
      1;
      """;

  private static final String SHOP =
      """
      use lib 'lib';
      package Address { use FRAMEWORK;
        has city => (is => 'ro');
        sub total { 'decoy' }
      }
      package Customer { use FRAMEWORK; extends 'Party'; with 'Named';
        before total => sub { $main::calls++ };
        after [qw(greet phone)] => sub { $main::calls++ };
        before does => sub { 'checking' };
        has spare => (is => 'ro', lazy => 1, default => sub { $main::calls++; Address->new });
      }
      my $ann = Customer->new(address => Address->new(city => 'Oslo'));
      $ann->town; $main::calls = 0;
      $DB::single = 1;
      $ann->total; $ann->nickname; $ann->is_known; $ann->town; $ann->fax; $ann->phone;
      $ann->greet; $ann->address->city; $ann->does('Named'); $ann->spare->total;
      """;

  private static final String DIAMOND =
      """
      package Top; use mro; sub hi { $_[0]->maybe::next::method // 'top' }
      package Left; our @ISA = 'Top';
      sub hi { my $self = shift; $DB::single = 1;
        $self->next::method }
      package Right; our @ISA = 'Top'; sub hi { 'right' . shift->next::method(@_) }
      package Both; our @ISA = qw(Left Right); mro::set_mro('Both', 'c3'); $DB::single = 1;
      Both->hi;
      """;

  @TempDir Path folder;

  @Test
  void goesToTheMethodOfTheLiveObjectsClass() throws IOException {
    try (DebugWindow window = stopped(ANIMALS, 16)) {
      goes(window, "$pet->|speak", "'dog'");
      goes(window, "{pal}->speak|", "'cat'");
      goes(window, "{$key}->sp|eak", "'cat'");
    }
  }

  @Test
  void goesToTheMethodOfAClassThatIsNamedOrInAVariable() throws IOException {
    try (DebugWindow window = stopped(ANIMALS, 16)) {
      goes(window, "$class->|speak", "'cat'");
      goes(window, "; Cat->|new", "bless {@_}");
    }
  }

  @Test
  void superIsRelativeToThePackageThatTheCallIsIn() throws IOException {
    try (DebugWindow window = stopped(ANIMALS, 16)) {
      goes(window, "SUPER::|speak", "'animal'");
    }
  }

  @Test
  void goesToAutoloadOrSaysThatTheCallWouldDie() throws IOException {
    try (DebugWindow window = stopped(ANIMALS, 16)) {
      goes(window, "$ghost->|haunt", "sub AUTOLOAD").shows("#message", "Ghost::haunt");
      Caret.put(window, "$pet->|speek").press(KeyCode.F12).shows("#message", "Did you mean speak?");
    }
  }

  @Test
  void anotherVariableOfTheSameNameIsNoLiveObject() throws IOException {
    try (DebugWindow window = stopped(ANIMALS, 16)) {
      Caret.put(window, "$pet -> |speak").press(KeyCode.F12);
      window.shows("#picker", "Animal::speak", "Cat::speak", "Dog::speak");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"Moose", "Moo"})
  void passesModifiersToTheMethodItselfAndNamesThem(String framework) throws IOException {
    try (DebugWindow window = shop(framework)) {
      goes(window, "$ann->|total", "sub total { 42 }");
      window.shows("#message", "before at main.pl:7, around at Party.pm:6");
      goes(window, "$ann->|greet", "sub greet");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"Moose", "Moo"})
  void prefersTheUsersModifierToALibrarysMethod(String framework) throws IOException {
    try (DebugWindow window = shop(framework)) {
      goes(window, "$ann->|does", "before does");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"Moose", "Moo"})
  void goesFromAnAccessorOrDelegationToItsHas(String framework) throws IOException {
    try (DebugWindow window = shop(framework)) {
      goes(window, "$ann->|nickname", "has nickname");
      goes(window, "$ann->|is_known", "has nickname");
      goes(window, "$ann->|town; $ann", "has address");
      goes(window, "$ann->|fax", "has [qw(phone fax)]");
      goes(window, "$ann->|phone", "has [qw(phone fax)]");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"Moose", "Moo"})
  void readsThroughAnAccessorButBuildsNoLazyAttribute(String framework) throws IOException {
    try (DebugWindow window = shop(framework)) {
      goes(window, "address->|city", "has city");
      window.press(KeyCode.CONTROL, KeyCode.E);
      Caret.put(window, "spare->|total").press(KeyCode.F12).shows("#picker", "Address::total");
      window
          .press(KeyCode.ESCAPE)
          .command("p qq{calls: $main::calls}")
          .shows("#console", "calls: 0");
    }
  }

  @Test
  void goesToTheBodyOfMoosesOverrideAndToAnImmutableClassesHas() throws IOException {
    Product.needsModule("Moose");
    String perl =
        """
        package Base { use Moose;
          has tags => (traits => ['Array'], default => sub { [] }, handles => { tag => 'push' });
          sub label { 'base' }
          __PACKAGE__->meta->make_immutable;
        }
        package Kid { use Moose; extends 'Base';
          override label => sub { 'kid' . super() };
          __PACKAGE__->meta->make_immutable;
        }
        my $kid = Kid->new; $DB::single = 1;
        $kid->label; $kid->tag(1);
        """;
    try (DebugWindow window = stopped(perl, 11)) {
      goes(window, "$kid->|label", "override label");
      goes(window, "$kid->|tag", "has tags");
    }
  }

  @Test
  void goesToTheColumnsRelationshipsAndNextMethodsOfARow() throws IOException {
    Product.needsModule("DBIx::Class");
    Product.needsModule("DBD::SQLite");
    String perl =
        """
        package Artist; use base 'DBIx::Class::Core';
        __PACKAGE__->table('name');
        __PACKAGE__->add_columns(
            id   => { data_type => 'integer', extra => { name => 1 } },
            name => { data_type => 'text' },
        );
        __PACKAGE__->set_primary_key('id');
        __PACKAGE__->has_many(pupils => 'Artist', 'id');
        sub insert { my $self = shift; $self->next::method(@_) }
        package Schema; use base 'DBIx::Class::Schema';
        __PACKAGE__->register_class(Artist => 'Artist');
        package main;
        my $row = Schema->connect('dbi:SQLite::memory:')->resultset('Artist')->new({ name => 'A' });
        $DB::single = 1;
        $row->name; $row->pupils; $row->add_to_pupils({}); $row->get_columns;
        """;
    try (DebugWindow window = stopped(perl, 15)) {
      goes(window, "$row->|name", "name => { data_type => 'text' }");
      goes(window, "$row->|pupils", "has_many(pupils");
      goes(window, "$row->|add_to_pupils", "has_many(pupils");
      goes(window, "$row->|get_columns", "sub get_columns");
      goes(window, "->next::|method", "sub insert {").shows(".source", "package DBIx::Class::Row;");
    }
  }

  @Test
  void theNextMethodIsThatOfTheLiveObjectsOrder() throws IOException {
    try (DebugWindow window = stopped(DIAMOND, 7)) {
      window.command("c").stoppedAt("main.pl:4");
      goes(window, "$self->next::|method", "'right'");
    }
  }

  @Test
  void theNextMethodOfNoLiveObjectIsSaidToBeAGuess() throws IOException {
    try (DebugWindow window = stopped(DIAMOND, 7)) {
      goes(window, "$self->next::|method", "'top'").shows("#message", "may put another first");
    }
  }

  @Test
  void shiftIsNoClass() throws IOException {
    try (DebugWindow window = stopped(DIAMOND, 7)) {
      goes(window, "shift->next::|method", "'top'");
    }
  }

  @Test
  void aNextMethodThatCannotBeFollowedGoesByTheNameOfItsSub() throws IOException {
    try (DebugWindow window = stopped(DIAMOND, 7)) {
      Caret.put(window, "maybe::next::|method").press(KeyCode.F12);
      window.shows("#picker", "Left::hi", "Right::hi").lacks("#picker", "Top::hi");
    }
  }

  @Test
  void theTopicIsLiveOnlyInTheBlockThatBindsIt() throws IOException {
    String perl =
        ANIMALS.substring(0, ANIMALS.indexOf("my ($pet"))
            + """
            for (Cat->new) { $DB::single = 1;
              $_->speak; map { $_ ->speak } Dog->new;
            }
            """;
    try (DebugWindow window = stopped(perl, 15)) {
      goes(window, "$_->|speak", "'cat'");
      Caret.put(window, "$_ ->|speak").press(KeyCode.F12).shows("#picker", "Dog::speak");
    }
  }

  @Test
  void aCommentIsNoInvocant() throws IOException {
    try (DebugWindow window = stopped(ANIMALS + "$pet # not a Cat\n  ->speak(1);\n", 16)) {
      goes(window, "->|speak(1)", "'dog'");
    }
  }

  @Test
  void anAnswerIsDroppedOnceTheCaretHasMoved() throws IOException {
    try (DebugWindow window = stopped(ANIMALS, 16)) {
      Caret.put(window, "$pet->|speak");
      window
          .robot()
          .interact(
              () -> {
                window.bench().actions().get("definition").run();
                Caret.source(window).moveTo(0);
              });
      // Quick Open is answered after the definition, by the same thread.
      window.press(KeyCode.CONTROL, KeyCode.P).type("Text::Wrap").shows("#picker", "Wrap.pm");
      Caret.isAt(window.press(KeyCode.ESCAPE), "package Animal;");
    }
  }

  @Test
  void saysWhenTheMethodIsNotWrittenInPerl() throws IOException {
    try (DebugWindow window =
        stopped("my $o = bless {}; $DB::single = 1;\n$o->isa('main');\n", 2)) {
      Caret.put(window, "->|isa").press(KeyCode.F12).shows("#message", "UNIVERSAL::isa", "in C");
    }
  }

  @Test
  void runsNoOverloadNorTiedMethodNorCan() throws IOException {
    String perl =
        """
        package Odd;
        use overload map { $_ => sub { $main::calls++; {} } } qw(%{} "" bool);
        sub TIEHASH { bless [] } sub FETCH { $main::calls++ } sub can { $main::calls++ }
        sub work { 'odd' }
        package main;
        my $odd = bless [], 'Odd'; tie my %tied, 'Odd'; $main::calls = 0; $DB::single = 1;
        $odd->work; $odd->{x}->work; $tied{x}->work;
        """;
    try (DebugWindow window = stopped(perl, 7)) {
      goes(window, "$odd->|work", "'odd'");
      goes(window, "$odd->{x}->|work", "'odd'");
      goes(window, "$tied{x}->|work", "'odd'");
      window.command("p qq{calls: $main::calls}").shows("#console", "calls: 0");
    }
  }

  private DebugWindow shop(String framework) throws IOException {
    Product.needsModule(framework);
    TestFolder.write(folder, "lib/Named.pm", NAMED.replace("FRAMEWORK", framework));
    TestFolder.write(folder, "lib/Party.pm", PARTY.replace("FRAMEWORK", framework));
    return stopped(SHOP.replace("FRAMEWORK", framework), 15);
  }

  private DebugWindow stopped(String perl, int line) throws IOException {
    DebugWindow window = DebugWindow.onText(folder, perl);
    window.until(() -> assertThat(window.bench().host().hasFrames()).isTrue());
    return window.command("c").stoppedAt("main.pl:" + line);
  }

  /** Starts from the program's own file. */
  private static DebugWindow goes(DebugWindow window, String from, String to) {
    window.robot().interact(() -> window.bench().host().showSource("main.pl", 1));
    window.until(() -> assertThat(Caret.source(window).getCurrentParagraph()).isZero());
    Caret.put(window, from).press(KeyCode.F12);
    return Caret.isAt(window, to);
  }
}
