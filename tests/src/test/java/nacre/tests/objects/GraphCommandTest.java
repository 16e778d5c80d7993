package nacre.tests.objects;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.nio.file.Files;
import java.util.List;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import javax.xml.parsers.DocumentBuilderFactory;
import nacre.core.graph.Card;
import nacre.core.graph.Diagram;
import nacre.core.graph.FigureBuilder;
import nacre.core.graph.GraphView;
import nacre.core.graph.HeapFacts;
import nacre.core.graph.IncrementalLayout;
import nacre.core.summary.Previews;
import nacre.tests.Debuggee;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** The graph, in files and from one stop to the next. */
class GraphCommandTest {
  private static final String FAMILY =
      """
      use Scalar::Util 'weaken';
      my $parent = bless { '<b>"&\\\\N' => 1 }, 'Parent'; my $same = $parent;
      weaken(($parent->{child} = bless { parent => $parent }, 'Child')->{parent});
      { my $lost = bless {}, 'Lost'; $lost->{self} = $lost } $DB::single = 1;
      undef $parent->{child}; $parent->{child} = bless {}, 'Child'; $DB::single = 1;
      my @crowd = map { bless [], $_ % 5 ? 'Sheep' : 'Goat' } 1 .. 5000; $DB::single = 1;
      1;
      """;

  @RegisterExtension final Debuggee perl = new Debuggee("perl");

  @Test
  void writesEachFormat() throws Exception {
    ObjectPrompt prompt = ObjectPrompt.tracking(perl, FAMILY);

    prompt
        .type("graph g.dot", "graph g.svg", "graph g.png", "graph g.json")
        .isEqualTo("Saved 4 nodes and 5 edges in g.json.\n");

    JsonObject json =
        JsonParser.parseString(Files.readString(perl.folder.resolve("g.json"))).getAsJsonObject();
    assertThat(
            json.getAsJsonArray("edges").asList().stream()
                .map(JsonElement::getAsJsonObject)
                .map(
                    edge ->
                        edge.get("field").getAsString()
                            + (edge.get("weak").getAsBoolean() ? " weak" : "")
                            + (edge.get("cycle").getAsBoolean() ? " cycle" : "")))
        .containsExactlyInAnyOrder("$parent", "$same", "child", "parent weak", "self cycle");
    assertThat(Files.readString(perl.folder.resolve("g.dot")))
        .contains("label=\"weak\"", "&lt;b&gt;&quot;&amp;\\\\N");
    assertThat(
            DocumentBuilderFactory.newInstance()
                .newDocumentBuilder()
                .parse(perl.folder.resolve("g.svg").toFile())
                .getDocumentElement()
                .getTextContent())
        .contains("<b>\"&\\N", "leaked");
    assertThat(ImageIO.read(perl.folder.resolve("g.png").toFile()).getWidth()).isGreaterThan(400);
  }

  @Test
  void aFileHasRoomForMoreThanTheWindow() {
    ObjectPrompt prompt =
        ObjectPrompt.plain(
            perl, "my @all = map { bless [], 'Sheep' } 1 .. 500; $DB::single = 1;\n1;\n");

    prompt.type("graph all.json").isEqualTo("Saved 502 nodes and 501 edges in all.json.\n");
    prompt.type("graph all.svg").contains("Saved 2 nodes", "summarised");
    prompt.type("graph some.svg [@all[0 .. 39]]").startsWith("Saved 42 nodes");
  }

  @Test
  void drawsOneValueAndRefusesWhatItCannotDo() {
    ObjectPrompt prompt = ObjectPrompt.tracking(perl, FAMILY);

    prompt.type("graph \"one part.json\" $parent->{child}").startsWith("Saved 3 nodes");
    prompt.type("graph g.gif").contains("must end in .dot");
    prompt.type("graph no/g.svg").contains("its folder does not exist");
    prompt.type("graph g.svg 42").contains("not a reference");
  }

  @Test
  void marksWhatIsNewChangedAndFreedAndSummarisesACrowd() {
    ObjectPrompt.tracking(perl, FAMILY);
    IncrementalLayout board = new IncrementalLayout();
    draw(board);

    perl.proceed();
    assertThat(draw(board))
        .containsExactlyInAnyOrder(
            "main program", "Parent CHANGED", "Child NEW", "Child FREED", "Lost LEAKED");
    perl.proceed();
    assertThat(draw(board))
        .containsExactlyInAnyOrder("main program", "Parent", "Child", "Lost LEAKED", "×5,000 NEW");
  }

  @Test
  void aVariableThatHidesAnotherIsNotAChange() {
    ObjectPrompt.tracking(
        perl, "my $n = [1]; { my $n = [2]; $DB::single = 1;\n$DB::single = 1;\n1; }\n");
    IncrementalLayout board = new IncrementalLayout();
    draw(board);
    perl.proceed();
    assertThat(cards(board).flatMap(card -> card.rows().stream()))
        .filteredOn(row -> row.name().equals("$n"))
        .hasSize(2)
        .noneMatch(row -> row.changed());
  }

  private List<String> draw(IncrementalLayout board) {
    return cards(board)
        .map(card -> card.title() + FigureBuilder.badge(card).map(flag -> " " + flag).orElse(""))
        .toList();
  }

  private Stream<Card> cards(IncrementalLayout board) {
    board.advance();
    return board
        .draw(
            perl.selection().state(),
            GraphView.ofFrame(0),
            HeapFacts.of(perl.selection().stop()),
            Previews.at(perl.selection().stop()))
        .boxes()
        .stream()
        .map(Diagram.Box::card);
  }
}
