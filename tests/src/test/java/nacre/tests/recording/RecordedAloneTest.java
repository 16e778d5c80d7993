package nacre.tests.recording;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import nacre.core.recording.Recording;
import nacre.core.value.ValueText;
import nacre.protocol.data.Setting;
import nacre.protocol.data.Slot;
import nacre.tests.Debuggee;
import nacre.tests.EveryPerl;
import nacre.tests.Product;
import nacre.tests.TestFolder;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Random work on arrays, hashes and scalars comes out the same when it is recorded. */
class RecordedAloneTest {
  /** Has the kernel asked which pages are written, and lists the agent's descriptors on Linux. */
  private static final String TRACKED_HEAP =
      """
      my @rows = map [ map "text $_", 1 .. 500 ], 1 .. 4;
      for ( 1 .. 30 ) { umask }
      sub agents { map "$_ " . readlink, glob '/proc/self/fd/2??' }
      """;

  /** A longer search is made with {@code -Dnacre.seeds=50}. */
  private static final int SEEDS = Integer.getInteger("nacre.seeds", 1);

  private static final int STATEMENTS = 150;

  /** Its one statement shows what exists, which elements are which, and who has magic. */
  private static final String PRELUDE =
      """
      use B ();
      our @package = ( 3, 1, 2 );
      my @lexical = ( 1 .. 4 );
      my ( $plain, $object, $scalar, @kept, %hash ) = ( [ 5, 4 ], bless( [ 6, 7, 8 ], 'List' ), 0 );
      sub Guard::DESTROY { print "freed $_[0][0]\\n" }
      sub guard { bless [@_], 'Guard' }
      sub pass { scalar @_ }
      sub assign { eval { $_[-1] = 'set' } if @_ }
      sub same { $_[0] }
      sub show {
          print join( ' | ', ( map { my $list = $_; join ',', B::svref_2object($list)->FLAGS & B::SVs_RMG,
              map { !exists $list->[$_] ? '-' : ref $list->[$_] || $list->[$_] } 0 .. $#$list } @_ ),
              join( ',', map { ref $$_ || $$_ } @kept ), join( ',', sort keys %hash ) ), "\\n";
      }
      """;

  /** A and B are references to arrays, and N and M small numbers. */
  private static final List<String> WORK =
      List.of(
          "@{<A>} = reverse @{<A>}",
          "@lexical = reverse @lexical",
          "@package = reverse @package",
          "@$object = reverse @$object",
          "@lexical = sort { ref $a cmp ref $b } @lexical",
          "@$plain = sort { ref $a cmp ref $b } @$plain",
          "push @kept, \\${<A>}[<N>]; splice @kept, 0, -4 if @kept > 4",
          "${ $kept[-1] } = 'kept<N>' if @kept",
          "delete ${<A>}[<N>]",
          "${<A>}[ <N> + 2 ] = <M>",
          "${<A>}[<N>] = guard(<M>)",
          "pass( @{<A>} )",
          "pass( ${<A>}[<N>], $hash{k<M>} )",
          "assign( ${<A>}[<N>] )",
          "assign( @{<A>} )",
          "1 for @{<A>}",
          "for ( @{<A>} ) { pass() }",
          "for my $each ( @{<A>} ) { pass() }",
          "my @mapped<I> = map { 1 } @{<A>}",
          "@{<A>} = @{<B>}",
          "( ${<A>}[<N>], ${<B>}[<M>] ) = ( ${<B>}[<M>], ${<A>}[<N>] )",
          "splice @{<A>}, 0, <N>, <M>",
          "unshift @{<A>}, pop @{<B>}",
          "@{<A>} = split /,/, '<N>,<M>,9'",
          "undef @{<A>}",
          "{ local ${<A>}[<N>] = 'local'; pass() }",
          "{ local @package = ( <N>, <M> ); pass() }",
          "for ( 1, 2 ) { my @inner = guard(<N>); pass( \\@inner ) }",
          "$plain = same( [ <N>, <M> ] )",
          "$object = same( bless [ <N>, <M> ], 'List' )",
          "$scalar = guard(<N>), $scalar = 0, print qq{after\\n}",
          "$scalar = guard(<N>)",
          "$hash{k<N>} = guard(<M>)",
          "delete $hash{k<N>}, print qq{deleted\\n}",
          "delete $hash{$_} for sort keys %hash; %hash = ( k<N> => <A> )");

  private static final List<String> ARRAYS =
      List.of("\\@lexical", "\\@package", "$plain", "$object");

  private static String program(int seed) {
    Random random = new Random(seed);
    StringBuilder text = new StringBuilder(PRELUDE);
    for (int i = 0; i < STATEMENTS; i++) {
      text.append(
          WORK.get(random.nextInt(WORK.size()))
              .replace("<A>", ARRAYS.get(random.nextInt(ARRAYS.size())))
              .replace("<B>", ARRAYS.get(random.nextInt(ARRAYS.size())))
              .replace("<N>", Integer.toString(random.nextInt(4)))
              .replace("<M>", Integer.toString(random.nextInt(4)))
              .replace("<I>", Integer.toString(i)));
      text.append(";\nshow( ").append(String.join(", ", ARRAYS)).append(" );\n");
    }
    // Global destruction takes objects in no fixed order.
    return text.append("undef &Guard::DESTROY;\n").toString();
  }

  private static Recording record(Debuggee perl, String program) {
    return Runs.record(
        Runs.launch(perl.perl, TestFolder.write(perl.folder, Debuggee.PROGRAM, program)),
        Runs.RECORDED,
        perl.folder.resolve("run.nacre"));
  }

  @EveryPerl
  void theOutputIsThatOfTheProgramAlone(Debuggee perl) {
    for (int seed = 1; seed <= SEEDS; seed++) {
      Recording recording = record(perl, program(seed));
      Product.Result alone = new Product(perl.folder).runOther(List.of(perl.perl, "prog.pl"));
      assertThat(alone.out().lines()).as(alone.err()).hasSizeGreaterThan(STATEMENTS);
      assertThat(Runs.output(recording, recording.size() - 1, false))
          .as("seed %d", seed)
          .isEqualTo(alone.out());
    }
  }

  @Test
  void aChildHoldsNoneOfTheAgentsDescriptorsFromItsParent(@TempDir Path folder) {
    String program =
        TRACKED_HEAP
            + """
            my %parents = map { $_ => 1 } agents();
            if ( !fork ) { umask; print 'inherited:', grep $parents{$_}, agents(); exit }
            wait;
            """;
    Recording recording = Runs.record(folder, program);
    assertThat(Runs.output(recording, recording.size() - 1, false)).isEqualTo("inherited:");
  }

  @EveryPerl
  void aThreadLeavesTheAgentsDescriptorsOpen(Debuggee perl) {
    perl.needsThreads();
    String program =
        TRACKED_HEAP
            + """
            use threads;
            my @before = agents();
            threads->create( sub { umask } )->join;
            my %after = map { $_ => 1 } agents();
            print 'closed:', grep !$after{$_}, @before;
            """;
    Recording recording = record(perl, program);
    assertThat(Runs.output(recording, recording.size() - 1, false)).isEqualTo("closed:");
  }

  /** The program asks for what the agent needs by itself, and looks for the agent's descriptor. */
  @Test
  void theKernelTracksALargeHeapWhereverItCan(@TempDir Path folder) {
    String program =
        TRACKED_HEAP
            + """
        use Config;
        my $tracks = grep /userfaultfd/, agents();
        my ( $open, $ioctl ) = $Config{archname} =~ /^x86_64/ ? ( 323, 16 ) : ( 282, 29 );
        my $could = $Config{archname} =~ /^(x86_64|aarch64|riscv64)-linux(?!-musl)/
          && !syscall $ioctl, syscall( $open, 1 ), 0xc018aa3f, my $api = pack 'Q3', 0xaa, 1 << 15, 0;
        print $tracks == $could ? 'as it can' : "tracks $tracks, could $could";
        """;
    Recording recording =
        Runs.record(
            Runs.launch("perl", TestFolder.write(folder, Debuggee.PROGRAM, program)),
            Runs.RECORDED,
            folder.resolve("run.nacre"));
    assertThat(Runs.output(recording, recording.size() - 1, false)).isEqualTo("as it can");
  }

  @EveryPerl
  void whatASignalHandlerChangesIsRecorded(Debuggee perl) {
    perl.with(Setting.RECORD, Recording.STATEMENTS)
        .startAtPrompt(
            """
            use Time::HiRes qw(ualarm);
            my ( $done, $n ) = ( 0, 0 );
            $SIG{ALRM} = sub { $done = 1 };
            ualarm 100_000;
            while ( !$done ) { $n++ }
            for my $turn ( 1 .. 110 ) { $n++ }
            $n = 0;
            1;
            """);
    perl.type("c 8", "back", "p $done").isEqualTo("1\n");
  }

  @EveryPerl
  void aHoleThatALoopStandsOnStaysEmpty(Debuggee perl) {
    Recording recording =
        record(
            perl,
            """
            my @list; $list[1] = 1;
            for (@list) { my $work = 1 }
            for my $each (@list) { my $work = 1 }
            print exists $list[0] ? 'filled' : 'empty';
            """);
    assertThat(Runs.output(recording, recording.size() - 1, false)).isEqualTo("empty");
  }

  @EveryPerl
  void aHoleThatIsFilledThroughAnArgumentShowsItsValue(Debuggee perl) {
    Recording recording =
        record(
            perl,
            """
            sub set { $_[0] = 4;
              1 }
            my @list; $list[2] = 1; set( $list[0] );
            1;
            """);
    var past =
        IntStream.range(0, recording.size())
            .mapToObj(recording::state)
            .filter(state -> state.location().filter(at -> at.line() == 4).isPresent())
            .findFirst()
            .orElseThrow();
    long list = past.lexicals(0).get(0).value().target().id();
    assertThat(past.slots(list, 0, 3, 10).slots().stream().map(Slot::value).map(ValueText::summary))
        .containsExactly("4", "empty slot", "1");
  }
}
