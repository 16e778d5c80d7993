package nacre.tests.snapshot;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import nacre.core.snapshot.Snapshot;
import nacre.core.snapshot.SnapshotSession;
import nacre.core.snapshot.SnapshotWriter;
import nacre.core.state.ProgramState;
import nacre.protocol.data.Frame;
import nacre.protocol.data.Limits;
import nacre.protocol.data.Setting;
import nacre.protocol.data.Settings;
import nacre.protocol.data.Variable;
import nacre.tests.Debuggee;
import nacre.tests.EveryPerl;
import nacre.tests.Product;
import org.junit.jupiter.api.Assertions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** A snapshot answers as the live stop did, which is its oracle. */
class SavedStopTest {
  static final String PROGRAM =
      """
      use strict;
      use Scalar::Util 'weaken';
      package Shape { use overload '""' => sub { $main::ran++; 'shape' }; our $VERSION = '1.5'; sub area { 0 } }
      package Box {
          our @ISA = 'Shape';
          my %secret_of;
          sub new { my $self = bless { name => $_[1], sizes => [ 1, 2.5, undef ] }; $secret_of{ builtin_id($self) } = 'x'; $self }
          sub builtin_id { Scalar::Util::refaddr( $_[0] ) }
      }
      package Tied { sub TIEHASH { bless {} } sub FETCH { $main::ran++ } sub FIRSTKEY { $main::ran++ } }
      our ( $ran, @queue, $level ) = 0;
      tie my %tied, 'Tied';
      my $box = Box->new("caf\\x{e9} \\x{263a}\\n\\"");
      weaken( $box->{me} = $box );
      push @queue, $box;
      { my $lost = Box->new('lost'); $lost->{self} = $lost }
      my $counter = do { my $held = $box; sub { $held } };
      my @many    = map { { id => $_ } } 1 .. 12_000;
      my %odd     = ( '' => \\\\'deep', 'a b' => qr/x+/i, glob => \\*STDERR, big => ~0, text => 'y' x 5000, code => $counter );
      my $long    = 'z' x 3000;
      sub inner {
          my ( $first, $name ) = @_;
          local $level = 2;
          'abc' =~ /(b)(?<last>c)/;
          for (42) { $DB::single = 1;
              1 }
      }
      sub outer { my $self = shift; eval { inner( $self, $self->{name}, 7 ) } }
      outer( $box, 'more' );
      print $ran;
      """;

  @RegisterExtension final Debuggee live = Debuggee.inTerminal();
  @RegisterExtension final Debuggee saved = new Debuggee();

  @EveryPerl
  void commandsAnswerAsTheyDidLive(Debuggee perl) {
    perl.with(Setting.TRACK_OBJECTS, 1).with(Setting.STOP_AT_ENTRY, 0).startAtPrompt(PROGRAM);
    perl.stop();
    assertAlike(
        perl,
        "T",
        "y 0 first name box",
        "l 1-30",
        "args",
        "locals",
        "p $1",
        "p $_",
        "x @_",
        "x $first",
        "x \\%odd",
        "x \\%tied",
        "p $long",
        "p $odd{text}",
        "x $many[11000]",
        "p scalar @many",
        "p scalar(keys %odd)",
        "p ref $box",
        "show $box",
        "V main queue level",
        "V Shape",
        "S Box",
        "m $box",
        "i Box",
        "class $box",
        "which $box->area",
        "objects",
        "objects Box",
        "inspect $box",
        "inspect $odd{glob}",
        "holders $box",
        "holders $many[11000]",
        "leaks",
        "x $DB::object{1}",
        "up",
        "up",
        "y 0 self",
        "args",
        "up",
        "x $box->{sizes}");
  }

  @Test
  void theStateIsThatOfTheLiveStop() {
    live.with(Setting.STOP_AT_ENTRY, 0).startAtPrompt(PROGRAM);
    live.stop();
    ProgramState was = live.selection().state();
    ProgramState now = open(live).selection().state();
    assertThat(now.stack(0, 100)).isEqualTo(was.stack(0, 100));
    assertThat(now.packages())
        .filteredOn(one -> !one.library())
        .isEqualTo(was.packages().stream().filter(one -> !one.library()).toList());
    List<Long> roots = new ArrayList<>();
    for (Frame frame : was.stack(0, 100).frames()) {
      assertThat(now.lexicals(frame.index())).isEqualTo(was.lexicals(frame.index()));
      was.lexicals(frame.index()).stream()
          .map(Variable::address)
          .filter(address -> address != 0)
          .forEach(roots::add);
    }
    Limits limits = new Limits(10, 20_000, 100_000, 2000, true);
    assertThat(now.explore(roots, limits))
        .hasSizeGreaterThan(12_000)
        .isEqualTo(was.explore(roots, limits));
    long many = live.value("@many").target().id();
    assertThat(now.slots(many, 9_990, 20, 10)).isEqualTo(was.slots(many, 9_990, 20, 10));
  }

  @Test
  void savingRunsNoCodeAndLeavesTheStopUsable() {
    live.with(Setting.STOP_AT_ENTRY, 0).startAtPrompt(PROGRAM);
    live.stop();
    long box = live.value("$box").target().id();
    String holders = live.prompt().answer("holders $box");
    live.type("snapshot s.nacre").startsWith("Saved the snapshot ");
    assertThat(live.selection().state().slots(box, 0, 10, 10).slots()).isNotEmpty();
    live.type("1", "holders $box").isEqualTo(holders);
    live.type("c");
    live.awaitOutput("0");
    assertThat(live.out()).isEqualTo("0");
  }

  @Test
  void memoryAnswersAsItDidLive() {
    live.stopAfter(
        """
      my @rows = map { bless { id => $_, text => 'x' x 200 . $_ }, 'Row' } 1 .. 3000;
      our %cache = ( page => 'p' x 900_000, small => 1 );
      my $log = do { my $text = 'l' x 400_000; $text .= '!'; sub { $text } }
      """);
    open(live);
    for (String command :
        List.of("memory", "memory @rows", "memory %cache", "memory $log", "memory $cache{page}")) {
      assertThat(largeParts(saved.prompt().answer(command)))
          .as(command)
          .isNotEmpty()
          .isEqualTo(largeParts(live.prompt().answer(command)));
    }
  }

  @Test
  void memoryOfAScalarIsThatOfTheOneInScope() {
    open(
        live.stopAfter(
            """
        { my $text = 'x' x 900_000; $text .= '!'; sub peek { $text } }
        my $text = 'y' x 5000; $text .= '!'; my %page = ( title => 'short' )
        """));
    saved.type("memory $text").containsPattern("\\A\\d\\.\\d KB +\\$text");
    saved.type("memory $page{title}").contains("measured only as part of what holds it");
  }

  /**
   * The size of the process, and what little the agent's own use of B adds, differ from one walk to
   * the next.
   */
  private static List<String> largeParts(String answer) {
    return answer
        .lines()
        .filter(
            line ->
                line.matches(".*(rows|Row|cache|log|text|retain).*") && !line.contains("process"))
        .toList();
  }

  @Test
  void mooseObjectsAnswerAsTheyDidLive() {
    Product.needsModule("Moose");
    live.stopAfter(
        """
        package Barks { use Moose::Role; sub bark { 'woof' } }
        package Dog {
            use Moose;
            with 'Barks';
            has name   => ( is => 'ro', required => 1 );
            has tricks => ( is => 'rw', lazy => 1, default => sub { [] } );
            before bark => sub { 2 };
        }
        my $rex = Dog->new( name => 'Rex' );
        our %kennel = ( first => [$rex] )
        """);
    assertAlike(
        live,
        "class $rex",
        "which $rex->bark",
        "m $rex",
        "show $rex",
        "holders $rex",
        "objects Dog",
        "M");
  }

  @Test
  void aMojoliciousActionAnswersAsItDidLive() {
    Product.needsModule("Mojolicious");
    live.with(Setting.STOP_AT_ENTRY, 0)
        .startAtPrompt(
            """
        use Mojolicious::Lite;
        app->log->level('fatal');
        get '/user/:id' => sub { my $c = shift; my $url = $c->req->url; $DB::single = 1;
            $c->render( text => 'hi' ) };
        my $tx = app->build_tx;
        $tx->req->method('GET')->url->parse('http://example.com/user/7?x=1');
        app->handler($tx);
        """);
    live.stop();
    assertAlike(
        live,
        "T",
        "show $url",
        "show $c",
        "x 2 $c",
        "p $c->{stash}{id}",
        "holders $url",
        "class $c",
        "up",
        "up",
        "l",
        "y 0 self");
  }

  @Test
  void whatNeedsAProgramSaysSo() {
    open(live.stopAfter("my $n = 1"));
    for (String command :
        List.of("n", "c", "b 1", "w $n", "p $n + 1", "$n = 2", "detach", "snapshot again.nacre")) {
      saved.type(command).contains("That needs a live program").contains("snapshot");
    }
    saved.type("R").contains("This is a snapshot of process " + live.pid(), "prog.pl:3");
    saved.type("p $n").isEqualTo("1\n");
  }

  @Test
  void theStopAtTheEndCanBeSaved() {
    live.startAtPrompt("our $left = 5;\n");
    live.type("c");
    open(live).type("p $left").isEqualTo("5\n");
  }

  @EveryPerl
  void theEnvironmentIsLeftOutByEveryPath(Debuggee perl) throws IOException {
    perl.environment.put("TOKEN", "hunter2-".repeat(1000));
    perl.with(Setting.STOP_AT_ENTRY, 0)
        .startAtPrompt(
            """
        my %ways = ( hash => \\%ENV, glob => \\*ENV, stash => \\%main::, value => \\$ENV{TOKEN}, copy => {%ENV} );
        $ways{part}  = \\substr $ENV{TOKEN}, 0, 10;
        $ways{alias} = sub { \\@_ }->( $ENV{TOKEN} );
        use English;
        $ways{punctuation} = [ \\*_, \\*@, \\*a ];
        *other = \\%ENV;
        *token = \\$ENV{TOKEN};
        sub use_it { local %ENV = ( INNER => 'hunter' . 2 x @_ ); $DB::single = 1;
            1 }
        for my $each ( $ENV{TOKEN} ) { use_it($_) for $each }
        """);
    perl.stop();
    open(perl).type("x \\%ENV").contains("the environment is not saved");
    saved.type("T").contains("from the environment");
    assertThat(
            Files.readAllLines(perl.folder.resolve("s.nacre")).stream()
                .filter(
                    line -> line.contains("hunter2") || line.contains("Devel::Nacre::Transport")))
        .isEmpty();
  }

  @Test
  void theFileIsItsOwnersAloneEvenWhereItReplacesAnother() throws IOException {
    Path file = live.folder.resolve("s.nacre");
    live.stopAfter("1").type("snapshot s.nacre");
    Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rw-rw-rw-"));
    live.type("snapshot s.nacre").startsWith("Saved");
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
        .isEqualTo("rw-------");
  }

  @Test
  void anotherFileIsNeverReplaced() {
    live.file("notes.txt", "mine").stopAfter("1");
    live.type("snapshot notes.txt").contains("it holds something else");
    live.type("snapshot prog.pl").contains("would overwrite");
    live.type("snapshot no/s.nacre").contains("there is no folder");
    live.type("snapshot").contains("Name the file");
    assertThat(live.folder.resolve("notes.txt")).hasContent("mine");
  }

  @Test
  void whatDoesNotFitIsLeftOutAndSaidToBe() throws IOException {
    live.stopAfter(
        "my $near = { kept => 1 }; my @rows = map { { id => $_, text => 'x' x 100 } } 1 .. 50_000");
    Path file = live.folder.resolve("s.nacre");
    assertThat(SnapshotWriter.save(live.selection().stop(), file, 2_000_000))
        .contains("did not fit");
    assertThat(Files.size(file)).isLessThan(2_000_100);
    saved
        .open(new SnapshotSession(Snapshot.read(file), Settings.DEFAULT))
        .startAtPrompt()
        .contains("It is not whole");
    saved.type("p $near->{kept}", "p $rows[0]{id}").isEqualTo("1\n");
    saved.type("p $rows[49999]{id}").contains("not saved");
    saved.type("holders $rows[0]").containsAnyOf("$rows[0]", "did not fit");
    saved.type("holders $near").containsAnyOf("$near", "did not fit");
  }

  @Test
  void aDeepStackKeepsItsInnerFrames() {
    live.with(Setting.STOP_AT_ENTRY, 0)
        .startAtPrompt(
            "sub down { my $n = shift; return down( $n - 1 ) if $n; $DB::single = 1;\n1 }\ndown(1100);\n");
    live.stop();
    open(live).type("frame 999", "p $n").isEqualTo("999\n");
    saved.type("T").contains("outer frames were not saved");
  }

  private Debuggee open(Debuggee perl) {
    perl.type("snapshot s.nacre").contains("Saved the snapshot").doesNotContain("did not fit");
    saved
        .open(
            new SnapshotSession(
                Snapshot.read(perl.folder.resolve("s.nacre")), perl.session().settings()))
        .startAtPrompt();
    return saved;
  }

  private void assertAlike(Debuggee perl, String... commands) {
    open(perl);
    Assertions.assertAll(
        Stream.of(commands)
            .map(
                command ->
                    () -> {
                      String expected =
                          perl.prompt().answer(command).replaceAll("Walking the heap.*\n", "");
                      saved.type(command).isNotBlank().isEqualTo(expected);
                    }));
  }
}
