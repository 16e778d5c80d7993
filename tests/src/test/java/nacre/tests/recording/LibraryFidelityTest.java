package nacre.tests.recording;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import nacre.tests.Debuggee;
import nacre.tests.TestFolder;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A recorded step equals a live stop after code that is no step, such as a library or XS. */
class LibraryFidelityTest {
  /**
   * Has enough values that stay the same for the kernel to be asked what was written. Nothing can
   * be foreseen of a statement with {@code umask}.
   */
  private static final String LARGE_HEAP =
      """
      use List::Util qw(sum); no warnings;
      package Old::Name { our $kept = 1; sub one { 1 } }
      my %table = map +( "k$_" => "v$_" ), 0 .. 499;
      @table{ "\\x{e9}", "\\x{263a}" } = ( 1, 2 );
      my @texts = map "text $_", 0 .. 499;
      my @rows  = map +{ n => $_, list => [$_] }, 0 .. 9;
      my ( @kept, $sum );
      open my $source, '<', $0;
      sub twice { return 2 * $_[0] }
      for ( 1 .. 30 ) { umask }
      """;

  /** Its subs are short enough to be followed, so that no scan comes after them. */
  private static final String SHORT_SUBS =
      """
      package Shelf;
      my ( %registry, $calls );
      sub new      { my ( $class, %field ) = @_; return bless {%field}, $class }
      sub name     { return $_[0]{name} if @_ == 1; $_[0]{name} = $_[1]; $_[0] }
      sub items    { my $self = shift; return $self->{items} //= [] }
      sub add      { my ( $self, @new ) = @_; push @{ $self->{items} }, @new; $self->{count} += @new; $self }
      sub take     { my $self = shift; $self->{count}--; shift @{ $self->{items} } }
      sub clear    { my $self = shift; my $old = delete $self->{items}; $self->{count} = 0; 1 }
      sub both     { my $self = shift; $self->name('inner'); $self->add(1) }
      sub each_one { my ( $self, $code ) = @_; $self->{busy} = 1; $code->($_) for @{ $self->{items} }; $self->{busy} = 0 }
      sub bump     { $_[0]++; $calls++ }
      sub shifts   { shift; 1 }
      sub fails    { $_[0]{failed} = 1; die "no\\n" }
      sub counter  { \\$calls }
      sub enter    { $registry{ $_[0] } = { key => $_[0] } }
      sub forget   { $registry{ $_[0] } = 0; 1 }
      sub leave    { delete $registry{ $_[0] }; 1 }
      1;
      """;

  /** A sub is followed from its second call on. */
  private static final String SHORT_CALLS =
      """
      use lib 'local/lib/perl5'; use Shelf; use Scalar::Util qw(weaken);
      for my $pass ( 1, 2 ) {
          my ( $shelf, $n, %count ) = ( Shelf->new( name => 'first' ), 0 );
          $shelf->name('second');
          $shelf->name( $shelf->name . '!' )->add( 1, { n => 2 } );
          $n = $shelf->take;
          $shelf->both;
          $shelf->each_one( sub { $n++; $count{ ref $_[0] }++ } );
          $count{ $shelf->name } = $shelf->items;
          $shelf->clear;
          $shelf->items;
          my $calls = Shelf::counter();
          Shelf::bump($n);
          Shelf::bump( $count{new} );
          Shelf::bump($_) for $n, $count{new};
          sub shares { my $before = @_; &Shelf::shifts; my $after = @_; $after }
          shares( 1, 2 );
          eval { $shelf->fails };
      }
      my @weak = map Shelf::enter($_), 1 .. 40;
      weaken $_ for @weak;
      for my $key ( 1 .. 20 )  { Shelf::forget($key) }
      for my $key ( 21 .. 40 ) { Shelf::leave($key) }
      1;
      """;

  @TempDir Path folder;

  @ParameterizedTest
  @MethodSource("nacre.tests.recording.Fidelity#perls")
  void changesThatWereNotForeseenAreFoundInALargeHeap(String perl) {
    List<String> changes =
        List.of(
            "$table{kA} = 'B', umask;",
            "substr( $texts[A], 0, 1, 'B' ), umask;",
            "$rows[A]{list}[0]++, umask;",
            "sysread $source, $texts[A], 6;",
            "$table{newA} = B, umask;",
            "$table{newA} = B;",
            "push( @kept, \\delete $table{k1A} ), $table{otherBC} = 1, umask;",
            "$table{moreAB} = 1, push( @kept, \\delete $table{k2C} ), umask;",
            "push @texts, shift @texts;",
            "$sum += sum( A, B ), $rows[C]{n} = twice($sum);",
            "$rows[A] = { n => B, list => [C] }, umask;");
    String last =
        """
        push( @kept, \\delete $table{"\\x{e9}"} ), $table{latin} = 1, umask;
        push( @kept, \\delete $table{"\\x{263a}"} ), $table{wide} = 1, umask;
        *{'Old::Name::two'} = sub { 2 };
        $::_stash = delete $::{'Old::'};
        1;
        """;
    String program = LARGE_HEAP + Fidelity.draw(changes, 1, 70, 10) + last;
    assertThat(compare(perl, program)).isGreaterThan(110);
  }

  /** Perl makes the new entry and its scalar where it has just freed the old ones. */
  @ParameterizedTest
  @MethodSource("nacre.tests.recording.Fidelity#perls")
  void aKeyThatIsMovedOutOfALargeHashHasGoneFromIt(String perl) {
    String program =
        """
        my %todo = map +( "k$_" => 1 ), 0 .. 39;
        my %done = ( first => 1 );
        for my $key ( map "k$_", 0 .. 9 ) { umask, delete $todo{$key}, $done{$key} = 1, umask }
        1;
        """;
    assertThat(compare(perl, program)).isGreaterThan(12);
  }

  @ParameterizedTest
  @MethodSource("nacre.tests.recording.Fidelity#perls")
  void aSymbolOrPackageThatTakesThePlaceOfAnotherIsSeen(String perl) {
    String program =
        """
        package Old { our $kept = 1; sub one { 1 } }
        my ( $scalar, $sub ) = qw(Old::fresh Old::two);
        delete $Old::{kept}, $$scalar = 2;
        $::_glob = \\$::{'Old::'}, delete $::{'Old::'}, *$sub = sub { 2 };
        1;
        """;
    assertThat(compare(perl, program)).isGreaterThan(4);
  }

  @ParameterizedTest
  @MethodSource("nacre.tests.recording.Fidelity#perls")
  void whatAShortCallOfALibraryChangesIsSeen(String perl) {
    TestFolder.write(folder, "local/lib/perl5/Shelf.pm", SHORT_SUBS);
    assertThat(compare(perl, SHORT_CALLS)).isGreaterThan(25);
  }

  /** What one statement of a call writes, the next may free, and a third make again. */
  @ParameterizedTest
  @ValueSource(ints = {2, 4})
  void theStatementsOfAShortCallMayUndoEachOther(int seed) {
    List<String> changes =
        List.of(
            "$o->{kA} = B;",
            "$o->{kA} = 'text B';",
            "delete $o->{kA};",
            "$o->{lA} = [ B, C ];",
            "$o->{lA} = undef;",
            "delete $o->{lA};",
            "$o->{lA}[B] = C;",
            "push @{ $o->{lA} }, B;",
            "shift @{ $o->{lA} };",
            "pop @{ $o->{lA} };",
            "unshift @{ $o->{lA} }, B;",
            "$o->{lA} = $o->{lB};",
            "$o->{hA} = { kB => C };",
            "$o->{hA}{kB} = C;",
            "delete $o->{hA}{kB};",
            "delete $o->{hA};",
            "@{$o->{lA}} = (B,C);",
            "%{$o->{hA}} = (kB=>C);",
            "splice @{$o->{lA}}, 0, B, C;",
            "delete $o->{lA}[B];",
            "$o->{lA}[2] = C;",
            "pop @{$o->{lA}};",
            "$o->{lA}[B] = [C];",
            "push @{$o->{lA}}, [C];",
            "$o->{kA} = \\$o->{lB}[C];",
            "$o->{kA} = bless [C];",
            "$o->{kA} = pop @{$o->{lB}};",
            "my @v = (B); $o->{lA} = \\@v;");
    StringBuilder library = new StringBuilder("package Shelf;\nsub call { $_[0]->( $_[1] ) }\n");
    StringBuilder program = new StringBuilder("use lib 'local/lib/perl5'; use Shelf;\nmy $o;\n");
    Random seeds = new Random(seed);
    for (int i = 0; i < 250; i++) {
      library.append(
          "sub s%d { my $o = shift;\n%s1 }\n"
              .formatted(i, Fidelity.draw(changes, seeds.nextInt(), 3, 2)));
      if (i % 6 == 0) {
        program.append(
            "$o = { k0 => 7, k1 => 8, l0 => [ 5, 6 ], l1 => [9], h0 => { k0 => 4 }, h1 => { k1 => 3 } };\n");
      }
      program.append("Shelf::call( \\&Shelf::s%d, $o );\n".formatted(i));
    }
    TestFolder.write(folder, "local/lib/perl5/Shelf.pm", library + "1;\n");
    assertThat(compare("perl", program + "1;\n")).isGreaterThan(250);
  }

  @ParameterizedTest
  @MethodSource("nacre.tests.recording.Fidelity#perls")
  void anElementThatTakesTheAddressOfAnotherIsSeen(String perl) {
    TestFolder.write(
        folder,
        "local/lib/perl5/Stack.pm",
        "package Stack; sub swap { my $list = shift; pop @$list; push @$list, $_[0]; 1 } 1;");
    String program =
        """
        use lib 'local/lib/perl5'; use Stack;
        my ( $n, @short, @long ) = ( 0, 1 .. 3 );
        @long = 1 .. 100;
        for ( 1 .. 3 ) { Stack::swap( \\@short, $_ ); Stack::swap( \\@long, $_ ) }
        push @short, 1 + pop @short while $n++ < 4;
        pop(@short), push( @short, $n ) while $n++ < 9;
        1;
        """;
    assertThat(compare(perl, program)).isGreaterThan(10);
  }

  private int compare(String perl, String program) {
    return Fidelity.compare(
        Runs.launch(perl, TestFolder.write(folder, Debuggee.PROGRAM, program)), folder);
  }
}
