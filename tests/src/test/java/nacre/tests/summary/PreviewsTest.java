package nacre.tests.summary;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import nacre.core.presentation.VariableNode;
import nacre.core.recording.Recording;
import nacre.core.summary.Interior;
import nacre.core.summary.Previews;
import nacre.core.value.PerlPath;
import nacre.protocol.data.Setting;
import nacre.protocol.data.Value;
import nacre.tests.Debuggee;
import nacre.tests.EveryPerl;
import nacre.tests.Product;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** What closed values show, and {@code show}. */
class PreviewsTest {
  @RegisterExtension final Debuggee system = new Debuggee();

  private static String preview(Debuggee perl, String path) {
    return Previews.at(perl.selection().stop()).of(perl.value(path));
  }

  @EveryPerl
  void aContainerShowsItsStartWithTellingFieldsFirst(Debuggee perl) {
    perl.stopAfter(
        """
        my $order = bless { amount => 5, status => 'paid', id => 3, _cache => 1, note => undef }, 'Order';
        my @numbers = 1 .. 1000;
        my $nested = { rows => [ { a => [1] } ], code => \\1 };
        """);
    assertThat(preview(perl, "$order"))
        .isEqualTo("Order {id: 3, status: 'paid', amount: 5, _cache: 1, note: undef}");
    assertThat(preview(perl, "@numbers")).isEqualTo("[1, 2, 3, 4, 5, 6, 7, 8, 9, 10, …]");
    assertThat(preview(perl, "$nested")).isEqualTo("{code: \\1, rows: [{1 key}]}");
  }

  @EveryPerl
  void decodedTextShowsAsTextAndBytesAsBytes(Debuggee perl) {
    perl.stopAfter("my $words = [ \"caf\\xe9\", \"\\x{263a}\", \"caf\\xc3\\xa9\", \"\\e[2J\" ]");
    assertThat(preview(perl, "$words"))
        .isEqualTo("['café', '☺', \"caf\\x{c3}\\x{a9}\", \"\\e[2J\"]");
  }

  @EveryPerl
  void noTiedMethodOrOverloadRuns(Debuggee perl) {
    perl.stopAfter(
        """
        package Noisy { use overload map { ( $_ => sub { $::ran++ } ) } qw( "" @{} bool ); sub TIEHASH { bless {} } sub AUTOLOAD { $::ran++ } }
        tie my %tied, 'Noisy';
        my $both = [ \\%tied, bless { id => 1 }, 'Noisy' ];
        push @$both, $both;
        """);
    perl.type("show $both").contains("tied to Noisy", "Noisy {id: 1}");
    assertThat(perl.print("$::ran // 0")).isEqualTo("0");
  }

  @EveryPerl
  void showOpensWhatDoesNotFitOnALine(Debuggee perl) {
    perl.stopAfter(
        """
        use JSON::PP; use Math::BigInt;
        my %order = ( id => 7, paid => JSON::PP::true, total => Math::BigInt->new(12), items => [ { sku => 'A', tags => ['x'] } ] );
        $order{self} = \\%order;
        """);
    perl.type("show %order")
        .isEqualTo(
            """
        {
          id: 7
          items: [
            {sku: 'A', tags: ['x']}
          ]
          paid: true
          self: {5 keys} (the same as %order)
          total: Math::BigInt 12
        }
        """);
  }

  @EveryPerl
  void showFoldsAnInstalledModulesObjectUnlessItIsAskedFor(Debuggee perl) {
    perl.stopAfter("use Data::Dumper; my $tools = { dumper => Data::Dumper->new( [1] ) }");
    perl.type("show $tools").contains("dumper: Data::Dumper {").hasLineCount(3);
    perl.type("show $tools->{dumper}").startsWith("Data::Dumper {\n").contains("\n  todump: [1]\n");
  }

  @EveryPerl
  void aNumberThatIsCutKeepsItsSize(Debuggee perl) {
    perl.stopAfter(
        "use Math::BigFloat; my $small = [ Math::BigFloat->bpi(120) * '1e-60', Math::BigInt->new(10)**40 ]");
    assertThat(preview(perl, "$small")).isEqualTo("[3.141592653589793…e-60, 1e40]");
  }

  @EveryPerl
  void tellingKeysComeFirstAmongMany(Debuggee perl) {
    perl.stopAfter("my $wide = { name => 'Ann', map { ( \"a$_\" => $_ ) } 1 .. 40 }");
    assertThat(preview(perl, "$wide")).startsWith("{name: 'Ann', a1: 1");
  }

  @EveryPerl
  void aSummarysPartsCannotBeSet(Debuggee perl) {
    perl.stopAfter("use Time::Piece; my $when = gmtime 5");
    VariableNode node = VariableNode.of("", perl.value("$when"), PerlPath.of("$when"));
    assertThat(Previews.at(perl.selection().stop()).summary(node).orElseThrow().parts())
        .isNotEmpty()
        .noneMatch(VariableNode::isAssignable);
  }

  @Test
  void readingADateIsNoChangeButAddingToItIs() {
    Product.needsModule("DateTime");
    system.stopAfter("use DateTime; my $order = { due => DateTime->new( year => 2024 ) }");
    List<Value> order = List.of(system.value("$order"));
    Interior before = Previews.at(system.selection().stop()).interior(order);
    system.print("$order->{due}->epoch");
    assertThat(
            Previews.at(system.selection().stop())
                .interior(order)
                .hasChangedSince(before, order.get(0)))
        .isFalse();
    system.print("$order->{due}->add(days => 1)");
    assertThat(
            Previews.at(system.selection().stop())
                .interior(order)
                .hasChangedSince(before, order.get(0)))
        .isTrue();
  }

  @Test
  void showListsTheFieldsOfAnException() {
    Product.needsModule("Exception::Class");
    system.stopAfter(
        "use Exception::Class E => { fields => ['code'] }; my $e = E->new( error => 'gone', code => 42 )");
    system.type("show $e").isEqualTo("E {\n  message: 'gone'\n  code: 42\n}\n");
  }

  @EveryPerl
  void aSubNamedShowComesBeforeTheCommand(Debuggee perl) {
    perl.stopAfter("sub show { $::shown = shift }");
    perl.type("show 5", "p $::shown").isEqualTo("5\n");
  }

  @EveryPerl
  void aRecordingHasTheSamePreviews(Debuggee perl) {
    perl.with(Setting.RECORD, Recording.STATEMENTS)
        .stopAfter(
            """
        use JSON::PP (); use Time::Piece; @Stamp::ISA = 'Time::Piece';
        my $event = { id => 1, done => JSON::PP::false, at => bless scalar gmtime(86400), 'Stamp' };
        $event->{id}++;
        """);
    perl.type("back", "back", "show $event")
        .isEqualTo("{id: 1, at: 1970-01-02T00:00:00 UTC, done: false}\n");
  }

  @Test
  void thePastKnowsTheClassesThatThePresentHasShown() {
    Product.needsModule("DBIx::Class::Core");
    system
        .with(Setting.RECORD, Recording.STOPS)
        .startAtPrompt(
            """
      use parent 'DBIx::Class::PK';
      my $row = bless { _column_data => { id => 3 }, _in_storage => 1 };
      1;
      1;
      """);
    system.type("c 3", "show $row").isEqualTo("main {id: 3}\n");
    system.type("n", "back", "show $row").isEqualTo("main {id: 3}\n");
  }
}
