package nacre.tests.recording;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import nacre.core.launch.Launch;
import nacre.tests.Debuggee;
import nacre.tests.Product;
import nacre.tests.TestFolder;
import nacre.tests.oracles.RandomProgram;
import nacre.tests.oracles.Seeds;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each step of a recording that was made with no stop equals a live stop of an unrecorded run. */
class FidelityTest {
  private static final String MANY_CHANGES =
      """
      use strict;
      use warnings;
      use feature qw(state signatures);
      no warnings 'experimental::signatures';
      use Scalar::Util qw(weaken);
      use List::Util qw(first);
      package Counter {
          sub TIESCALAR { my $n = 0; return bless \\$n }
          sub FETCH { return ${ $_[0] }++ }
      }
      package Node {
          our $made = 0;
          sub new { my ( $class, %field ) = @_; $made++; return bless {%field}, $class }
          sub DESTROY { print "bye\\n" }
      }
      our ( $level, @global ) = ( 1, 2, 3 );
      my ( $number, $float, $text ) = ( 1, 0.5, 'abc' );
      $number++; $float *= 3; substr( $text, 1, 1 ) = 'X';
      $text .= "\\0";
      $text = "caf\\x{e9} \\x{263a} \\x{d800}";
      my $both = '7';
      $both += 1;
      $both += 1;
      my %h = ( a => 1 );
      %h = ( b => 1 );
      $h{c} = delete $h{b};
      my @queue = map { +{ n => $_ } } 1 .. 6;
      push @queue, shift @queue;
      unshift @queue, 0;
      splice @queue, 0, 2;
      @queue = reverse @queue;
      $queue[1]{n}++;
      $#queue = 7;
      sub deeper { local $level = $level + 1; local $h{c} = 'local'; $_[0]++; return inner( shift, 5 ) }
      sub inner ( $x, $y = 2 ) { state $calls = 0; $calls++; return $x + $y }
      deeper($number) for 1, 2;
      sub factorial { my $n = shift; return $n < 2 ? 1 : $n * factorial( $n - 1 ) }
      print factorial(3), "\\n";
      my @subs;
      for my $i ( 1 .. 2 ) {
          my %each = ( i => $i );
          push @subs, sub { return $each{i}++ };
      }
      $_->() for @subs;
      my $node = Node->new( name => 'first' );
      $node->{self} = $node;
      weaken $node->{self};
      bless $node, 'Other';
      bless $node, 'Node';
      $node = Node->new( name => 'second' );
      undef $node;
      tie my $tied, 'Counter';
      my $got = $tied + $tied;
      my $found = first { $_ > 2 } @global;
      my @sorted = sort { $b <=> $a } @global;
      eval { die { code => 7 } };
      my $evaluated = eval '$number * 2';
      if ( 'key=value' =~ /(\\w+)=(\\w+)/ ) {
          warn "matched $1\\n";
      }
      while ( my ( $key, $value ) = each %h ) {
          syswrite STDOUT, "$key\\n";
      }
      { no strict 'refs'; *{'main::made_up'} = sub {1}; }
      my $long = 'x' x 5000;
      $long .= 'y';
      print "done\\n";
      """;

  /**
   * Nearly all of these are recorded by what their ops may write, with no scan to make up for it.
   */
  private static final String FORESEEN =
      """
      use feature qw(signatures); no warnings; use Scalar::Util qw(weaken);
      our ( $global, @global, %global );
      my ( $i, $text, $tree, @list, %count ) = ( 0, 'a b', undef, 1 .. 40 );
      my %large = map +( "k$_" => $_ ), 1 .. 40;
      my $reader = sub { $text };
      $tree->{a}{b}[2] = 1;
      my $none = $tree->{c}{d};
      $count{$text}++; $count{ $i + 1 } ||= 5; $count{z} .= "x$i";
      $i++, $list[$i] = 'late';
      $list[ $i + 1 ] = [7];
      $list[2][0]++; $list[-1] = 0; $list[45] = 1;
      shift @list; unshift @list, 8, 9; pop @list; push @list, shift @list;
      $large{k1} = {}; $large{new} = 1; delete $large{k2}; delete $large{ 'k' . 3 + $i };
      @count{qw(p q)} = ( 1, 2 ); delete @count{qw(p)};
      ( $i, $count{q}, $global ) = ( 3, 4, 5 );
      $global[1] = $global{k} = $global++;
      $text =~ s/a/c/; $text =~ tr/b/d/; substr( $text, 0, 1, 'ee' ); substr( $text, 0, 1 ) = 'f'; chop $text;
      $text = "$text$i"; $tree->{s} = "$i-$i"; $tree->{s} =~ s/-/+/;
      my @words = split / /, $text;
      for my $each ( @list[ 0, 1 ] ) { $each++; next if $each > 9; $i-- }
      for (@words) { s/e/g/; $_ .= 'h' }
      $_++ for @words;
      $i += $_ for 1, 2;
      push @{ $tree->{list} }, $i; ${ $tree->{list} }[0]++;
      $tree->{x} = $tree->{a}, $tree->{x}{y} = 2;
      my $alias = \\$count{q}; $$alias = 6; ${$alias}++;
      sub bump { $_[0]++; $_[1]{n}++; return }
      bump( $count{q}, $tree );
      sub named ( $x, %options ) { $options{x} = $x; \\%options }
      $tree->{named} = named( $_, k => 1 ) for 1, 2;
      sub next_one { return shift @words }
      while ( my $word = next_one() ) { my %seen = ( $word => [] ); push @{ $seen{$word} }, 1 }
      $count{sum} += named(1)->{x};
      my $parent = { name => 'p' }; my $child = { up => $parent }; weaken $child->{up};
      undef $parent;
      my $turns = 0;
      while ( my $row = $turns < 2 && [ [ $turns++ ] ] ) { $i = $row->[0][0] }
      sub scoped { local $count{q} = 0; $i++ }
      scoped();
      for my $n ( 1, 0 ) { eval { $i = 1 / $n; $count{e}++ } or $count{failed}++ }
      $i = bless { n => 1 }, 'Thing'; bless $i, 'Other'; undef $i;
      open my $into, '>', \\my $buffer; my $old = select $into; print 'kept'; select $old;
      print $into 'more';
      open my $source, '<', $0; $text = <$source>; $count{line} = <$source>; $text .= <$source>;
      while (<$source>) { chomp; last if $. > 4 }
      print STDOUT "named\\n";
      print "shown\\n";
      my ( $version, $pattern ) = ( version->new('1.2'), qr/x/ );
      $count{$version} = 1; $count{$pattern}++;
      my $wide = "\\xe9"; utf8::upgrade($wide); $i = vec( $wide, 0, 8 );
      my $earlier = \\$global; sub rebind { *global = \\my $other; 2 }
      $global += rebind();
      %large = (); @list = ();
      1;
      """;

  @TempDir Path folder;

  static Stream<Path> samples() throws IOException {
    try (Stream<Path> files = Files.walk(Path.of(System.getProperty("nacre.root"), "samples"))) {
      return files
          .filter(file -> file.toString().matches(".*/(zoo|closures|cycle|lessons/[^/]*)\\.pl"))
          .sorted()
          .toList()
          .stream();
    }
  }

  @ParameterizedTest
  @MethodSource("samples")
  void eachStepOfASampleEqualsALiveStop(Path sample) {
    LessonsTest.needs(sample);
    compare(Runs.launch("perl", sample));
  }

  @ParameterizedTest
  @MethodSource("nacre.tests.recording.Fidelity#perls")
  void everyKindOfChangeIsSeen(String perl) {
    assertThat(compare(Runs.launch(perl, TestFolder.write(folder, Debuggee.PROGRAM, MANY_CHANGES))))
        .isGreaterThan(80);
  }

  @ParameterizedTest
  @MethodSource("nacre.tests.recording.Fidelity#perls")
  void everyWriteOfAForeseenStatementIsSeen(String perl) {
    assertThat(compare(Runs.launch(perl, TestFolder.write(folder, Debuggee.PROGRAM, FORESEEN))))
        .isGreaterThan(100);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void randomChangesAreSeen(int seed) {
    List<String> changes =
        List.of(
            "$h[A]{kB} = C;",
            "$h[A]{kB} = 'sC';",
            "$h[A]{kB} = $h[C];",
            "$h[A]{kB} = $l[C];",
            "$h[A]{kB} = delete $h[A]{kC};",
            "%{ $h[A] } = ( kB => 1 );",
            "$h[A] = { kB => 1 };",
            "$l[A] = [ @{ $l[B] } ];",
            "push @{ $l[A] }, B, C, 1.5;",
            "push @{ $l[A] }, shift @{ $l[A] };",
            "unshift @{ $l[A] }, $h[B];",
            "splice @{ $l[A] }, 0, B;",
            "@{ $l[A] } = reverse @{ $l[A] };",
            "bless $h[A], 'ClassB';");
    String program =
        "my @h = map +{}, 0..2;\nmy @l = map [], 0..2;\n"
            + Fidelity.draw(changes, seed, 120, 3)
            + "1;\n";
    assertThat(compare(Runs.launch("perl", TestFolder.write(folder, Debuggee.PROGRAM, program))))
        .isGreaterThan(122);
  }

  static LongStream seeds() {
    return Seeds.orUsually(3);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void eachStepOfARandomProgramEqualsALiveStop(long seed) throws IOException {
    RandomProgram program = new RandomProgram(seed, 2, 3);
    for (Map.Entry<String, String> file : program.files().entrySet()) {
      Files.writeString(folder.resolve(file.getKey()), file.getValue());
    }
    List<String> perls = Fidelity.perls().toList();
    String perl = perls.get(Math.floorMod(seed, perls.size()));
    try {
      compare(Runs.launch(perl, folder.resolve(Debuggee.PROGRAM)));
    } catch (AssertionError e) {
      throw new AssertionError(
          "Seed %d on %s: %s\n%s".formatted(seed, perl, e.getMessage(), program), e);
    }
  }

  @ParameterizedTest
  @CsvSource({"Moose, moose.pl", "Moo, moo.pl"})
  void eachStepOfAMethodWithModifiersEqualsALiveStop(String module, String program) {
    Product.needsModule(module);
    Path file = Product.ROOT.resolve("tests/src/test/resources/oracles").resolve(program);
    assertThat(compare(Runs.launch("perl", file))).isGreaterThan(25);
  }

  private int compare(Launch launch) {
    return Fidelity.compare(launch, folder);
  }
}
