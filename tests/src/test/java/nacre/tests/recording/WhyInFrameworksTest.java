package nacre.tests.recording;

import static nacre.tests.recording.WhyTest.trail;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import nacre.core.recording.Recording;
import nacre.tests.Product;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Trails through the accessors and constructors of real libraries, which are not recorded. */
class WhyInFrameworksTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"Moo", "Moose"})
  void aValueIsFollowedThroughAnObject(String builder) {
    Product.needsModule(builder);
    Recording run =
        Runs.record(
            folder,
            """
            package Pet { use %s;
              has name  => ( is => 'ro' );
              has owner => ( is => 'rw' );
              has legs  => ( is => 'ro', default => 4 );
              has sound => ( is => 'ro', lazy => 1, builder => '_build_sound' );
              has toys  => ( is => 'ro', default => sub { [] } );
              sub _build_sound { 'woof' }
              sub echo { my ( $self, $word ) = @_; $word }
              around echo => sub { my ( $orig, $self, @rest ) = @_; $self->$orig(@rest) };
            }
            my $pet = Pet->new( name => 'Rex' );
            $pet->owner( Pet->new( { name => 'Ann' } ) );
            push @{ $pet->toys }, 'ball';
            my ( $name, $owner, $legs ) = ( $pet->name, $pet->owner->name, $pet->legs );
            my $sound = $pet->sound;
            my $toy = $pet->toys->[0];
            my $echo = $pet->echo('hello');
            print '';
            """
                .formatted(builder));
    assertThat(trail(run, "$name"))
        .isEqualTo(
            "LITERAL: assigned to $name; read from the field {name} by name; stored as {name} by new; the literal 'Rex'");
    assertThat(trail(run, "$owner"))
        .endsWith("stored as {name} by new; put in a new hash; the literal 'Ann'");
    assertThat(trail(run, "$pet->{owner}"))
        .isEqualTo("LIBRARY: stored as {owner} by owner; returned by new, which is a library's");
    assertThat(trail(run, "$legs")).startsWith("LIBRARY").endsWith("during the call of new");
    assertThat(trail(run, "$sound")).containsSubsequence("Pet::_build_sound", "the literal 'woof'");
    assertThat(trail(run, "$toy")).containsSubsequence("pushed onto", "the literal 'ball'");
    assertThat(trail(run, "$echo"))
        .containsSubsequence(
            "handed back by echo",
            "returned by Pet::echo",
            "assigned to @rest",
            "the literal 'hello'");
  }

  @Test
  void aColumnIsFollowedToTheDatabaseOrToWhatWasGiven() {
    Product.needsModule("DBIx::Class");
    Product.needsModule("DBD::SQLite");
    Recording run =
        Runs.record(
            folder,
            """
            package Shop::Item { use base 'DBIx::Class::Core';
              __PACKAGE__->table('item');
              __PACKAGE__->add_columns(qw(id title));
              __PACKAGE__->set_primary_key('id');
            }
            package Shop { use base 'DBIx::Class::Schema'; __PACKAGE__->register_class( Item => 'Shop::Item' ) }
            my $shop = Shop->connect('dbi:SQLite::memory:');
            $shop->storage->dbh->do('create table item (id integer primary key, title text)');
            my $made = $shop->resultset('Item')->create( { id => 1, title => 'Lamp' } );
            my $given = $made->title;
            my $row = $shop->resultset('Item')->find(1);
            my $fetched = $row->get_column('title');
            $row->title('Desk');
            my $set = $row->title;
            my $done = $shop->txn_do( sub { $set } );
            print '';
            """);
    assertThat(trail(run, "$given")).containsSubsequence("{title} by create", "the literal 'Lamp'");
    assertThat(trail(run, "$fetched")).startsWith("LIBRARY").endsWith("find");
    assertThat(trail(run, "$done"))
        .containsSubsequence(
            "handed back by txn_do", "stored as {title} by title", "the literal 'Desk'");
  }
}
