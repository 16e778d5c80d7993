package nacre.tests.summary;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import nacre.core.graph.Card;
import nacre.core.graph.CardRow;
import nacre.core.graph.GraphView;
import nacre.core.graph.HeapFacts;
import nacre.core.graph.ObjectGraph;
import nacre.core.summary.ClassRule;
import nacre.core.summary.ClassRules;
import nacre.core.summary.Previews;
import nacre.protocol.data.Setting;
import nacre.tests.Debuggee;
import nacre.tests.Product;
import nacre.tests.TestFolder;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The user's own summaries, and how the graph draws each class. */
class ClassRulesTest {
  private static final Path SAMPLE =
      Product.ROOT.resolve("tests/src/test/resources/summaries/version-1.json");
  private static final String PROGRAM =
      """
      use Time::Piece; use Data::Dumper;
      @RushOrder::ISA = 'Order'; sub Counter::describe { "at ${$_[0]}" . $::suffix++ }
      my $order = bless { id => 3, customer => { name => 'Ann' } }, 'RushOrder';
      my $broken = bless { id => 4 }, 'Order';
      my $counter = bless \\( my $count = 5 ), 'Counter';
      my $shop = bless { opened => scalar( gmtime 0 ), dumper => Data::Dumper->new( [1] ),
          log => bless( { lines => [] }, 'Logger' ), cache => bless { hits => [ [] ] }, 'Cache' }, 'Shop';
      """;

  @RegisterExtension final Debuggee perl = new Debuggee();

  private Previews previews() {
    return new Previews(
        perl.selection().state(),
        () -> Optional.of(perl.selection().stop()),
        ClassRules.read(SAMPLE));
  }

  private ObjectGraph graph(GraphView view) {
    return ObjectGraph.of(perl.selection().state(), view, HeapFacts.NONE, previews());
  }

  private static Card card(ObjectGraph graph, String title) {
    return graph.cards().stream()
        .filter(card -> card.title().equals(title))
        .findFirst()
        .orElseThrow();
  }

  @Test
  void aTemplateServesSubclassesAndGivesWayWhereAFieldIsMissing() {
    perl.stopAfter(PROGRAM);
    assertThat(previews().of(List.of(perl.value("$order"), perl.value("$broken"))))
        .containsExactly("RushOrder #3 for Ann", "Order {id: 4}");
  }

  @Test
  void aTemplateCanNameARowsColumns() {
    Product.needsModule("DBIx::Class::Core");
    perl.stopAfter(
"""
use DBIx::Class::Core; @Base::ISA = 'DBIx::Class::Core'; @Order::ISA = 'Base';
Order->table('orders'); Order->add_columns(qw( id customer ));
my $row = Order->new( { id => 3 } ); $row->customer( { name => 'Ann' } );
""");
    assertThat(previews().of(perl.value("$row"))).isEqualTo("Order #3 for Ann");
  }

  @Test
  void perlRunsOnceForEachObject() {
    perl.stopAfter(PROGRAM);
    Previews previews = previews();
    assertThat(previews.of(perl.value("$counter"))).isEqualTo("Counter at 50");
    assertThat(previews.brief(List.of(perl.value("$counter")))).containsExactly("Counter at 50");
  }

  @Test
  void perlServesAnObjectThatCCodeKeeps() {
    Product.needsModule("XML::LibXML");
    String printed =
        new Product(perl.folder)
            .file(
                "config/nacre/summaries.json",
                """
        {"version": 1, "classes": {"XML::LibXML::Node": {"perl": "$_->toString"}}}""")
            .commands("n", "show $node")
            .run(
                "term",
                "-MXML::LibXML",
                "-e",
                "my $node = XML::LibXML->load_xml(string => '<a id=\"1\"/>')->documentElement;\n1")
            .err();
    assertThat(printed).contains("XML::LibXML::Element <a id=\"1\"/>\n");
  }

  @Test
  void theGraphWritesASummaryInItsHoldersRowAndFoldsTheRest() {
    perl.stopAfter(PROGRAM);
    ObjectGraph graph = graph(GraphView.ofFrame(0));
    assertThat(card(graph, "Shop").rows())
        .extracting(row -> row.name() + "=" + row.text())
        .containsExactly("cache=", "dumper=", "log=Logger", "opened=1970-01-01T00:00:00 UTC");
    assertThat(graph.cards())
        .filteredOn(Card::closed)
        .extracting(Card::title)
        .containsExactlyInAnyOrder("Cache", "Data::Dumper");
    assertThat(graph.cards()).extracting(Card::title).doesNotContain("Logger", "Time::Piece");
  }

  @Test
  void aSummarisedObjectThatTwoVariablesShareSaysSo() {
    perl.stopAfter("use Time::Piece; my $from = gmtime 0; my $to = $from");
    assertThat(card(graph(GraphView.ofFrame(0)), "main program").rows())
        .extracting(CardRow::text)
        .containsExactly("1970-01-01T00:00:00 UTC", "1970-01-01T00:00:00 UTC (same as $from)");
  }

  @Test
  void aClosedCardOpensWhenAsked() {
    perl.stopAfter(PROGRAM);
    GraphView view = GraphView.ofFrame(0);
    assertThat(card(graph(view.opening(card(graph(view), "Data::Dumper"))), "Data::Dumper").rows())
        .isNotEmpty();
  }

  @ParameterizedTest
  @ValueSource(ints = {8, 500})
  void theMainProgramIsDrawnUnderAnyNumberOfCalls(int depth) {
    perl.with(Setting.STOP_AT_ENTRY, 0)
        .start(
            "sub down { my $left = shift; $DB::single = !$left;\n$left and down( $left - 1 ) }\nmy $top = [];\ndown("
                + depth
                + ");\n");
    assertThat(card(graph(GraphView.ofFrame(0)), "main program").rows())
        .extracting(CardRow::name)
        .containsExactly("$top");
  }

  @Test
  void aChangeKeepsTheOtherRules() throws IOException {
    Path file = Files.copy(SAMPLE, perl.folder.resolve("summaries.json"));
    ClassRules.update(
        file, "Order", new ClassRule("#{id} for {customer.name}", null, ClassRule.Drawing.OPEN));
    assertThat(ClassRules.read(file).byClass())
        .hasSize(4)
        .containsEntry(
            "Order", new ClassRule("#{id} for {customer.name}", null, ClassRule.Drawing.OPEN));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "{\"version\": 1, \"classes\": {|line 1",
        "[]|must be an object",
        "{\"version\": 2}|later version",
        "{\"version\": 1, \"classes\": {\"A\": {\"templat\": \"x\"}}}|templat",
        "{\"version\": 1, \"classes\": {\"A\": {\"graph\": \"gone\"}}}|open, leaf or hidden",
        "{\"version\": 1, \"classes\": {\"A\": {\"perl\": []}}}|Expected"
      })
  void aFileThatCannotBeUnderstoodIsExplainedAndLeftAlone(String text, String words) {
    Path file = TestFolder.write(perl.folder, "summaries.json", text);
    assertThat(ClassRules.read(file).problem()).get().asString().contains(file.toString(), words);
    assertThatThrownBy(() -> ClassRules.update(file, "B", ClassRule.NONE))
        .hasMessageContaining(words);
    assertThat(file).hasContent(text);
  }
}
