package nacre.tests.picture;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import nacre.core.graph.Card;
import nacre.core.graph.CardRow;
import nacre.core.graph.CardShape;
import nacre.core.graph.Diagram;
import nacre.core.graph.Edge;
import nacre.core.graph.GraphView;
import nacre.core.graph.HeapFacts;
import nacre.core.graph.IncrementalLayout;
import nacre.core.session.Stop;
import nacre.core.summary.Previews;
import nacre.tests.Debuggee;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** What a picture of a live program has in it. */
class PictureTest {
  private static final String SHAPES =
      """
      package Shape; sub area { $DB::single = 1;
        1 } sub new { bless {}, shift }
      package Box; our @ISA = 'Shape';
      package Cube; our @ISA = 'Box'; sub volume { $_[0]->SUPER::area }
      package main; my $cube = Cube->new;
      """;

  @RegisterExtension final Debuggee perl = new Debuggee("perl");

  @Test
  void anArrayThatIsAVariableIsBoxesBesideItsNameAndAReferenceIsAnArrow() {
    Diagram picture =
        at("my @named = (4, 5); my %by = (k => 6); my $ref = [7]; $DB::single = 1;\n1;\n");

    assertThat(rows(picture, "main program"))
        .containsExactly(
            "HEADING @named",
            "ELEMENT [0] 4",
            "ELEMENT [1] 5",
            "HEADING %by",
            "ENTRY k 6",
            "LINE $ref");
    assertThat(rows(picture, "ARRAY")).containsExactly("ELEMENT [0] 7");
    assertThat(links(picture)).containsExactly(Edge.Kind.STRONG);
  }

  @Test
  void theBoxesOfAnArrayAreInARow() {
    Diagram picture = at("my $ref = [1 .. 5]; $DB::single = 1;\n1;\n");

    List<CardShape.Cell> cells = box(picture, "ARRAY").shape().cells();
    assertThat(cells).extracting(CardShape.Cell::y).hasSize(5).containsOnly(cells.get(0).y());
    assertThat(cells).extracting(CardShape.Cell::x).isSorted().doesNotHaveDuplicates();
  }

  @Test
  void aVariableThatIsReferredToKeepsItsName() {
    Diagram picture = at("my @named = 1; my $ref = \\@named; $DB::single = 1;\n1;\n");

    assertThat(rows(picture, "@named")).containsExactly("ELEMENT [0] 1");
    assertThat(links(picture)).containsExactly(Edge.Kind.NAME, Edge.Kind.STRONG);
  }

  @Test
  void argumentsAreShownWithTheParametersThatTookThem() {
    Diagram picture =
        at(
            "sub f { my $first = shift;\n my (undef, @rest) = @_; $DB::single = 1;\n1 }\nf(10, 20, 30, 40);\n");

    assertThat(rows(picture, "main::f"))
        .startsWith(
            "HEADING @_",
            "SHIFTED [-1] 10 $first",
            "ELEMENT [0] 20",
            "ELEMENT [1] 30 @rest",
            "ELEMENT [2] 40 @rest");
  }

  @Test
  void aSignatureTakesArgumentsToo() {
    Diagram picture =
        at(
            "use feature 'signatures'; no warnings;\nsub f ($x, $y = 2) { $DB::single = 1;\n1 }\nf(8, 9);\n");

    assertThat(rows(picture, "main::f")).contains("ELEMENT [0] 8 $x", "ELEMENT [1] 9 $y");
  }

  @Test
  void argumentsThatWereChangedOtherwiseAreSaidToBeAsPassed() {
    Diagram picture = at("sub f { my $sum = 1 + shift; $DB::single = 1;\n1 }\nf(1, 2);\n");

    assertThat(rows(picture, "main::f"))
        .containsExactly("HEADING @_ as passed", "ELEMENT [0] 1", "ELEMENT [1] 2", "LINE $sum 2");
  }

  @Test
  void aProgramWithoutStrictShowsItsPackageVariablesAndTheTopic() {
    Diagram picture =
        at(
            "use English; package Cat; $lives = 9;\npackage main; $sum = 3; for (7) { $DB::single = 1;\n$later = 1 }\n");

    assertThat(rows(picture, "main")).containsExactly("LINE $sum 3", "LINE $_ 7");
    assertThat(rows(picture, "Cat")).containsExactly("LINE $lives 9");
  }

  @Test
  void theSearchForAMethodIsLit() {
    Diagram picture = at(SHAPES + "$cube->area;\n");

    assertThat(classes(picture))
        .containsExactly("Cube 1: not here", "Box 2: not here", "Shape 3: found");
    assertThat(links(picture)).filteredOn(Edge.Kind.LOOKUP::equals).hasSize(2);
    assertThat(box(picture, "Shape").card().rows())
        .filteredOn(CardRow::changed)
        .extracting(CardRow::name)
        .containsExactly("area");
  }

  @Test
  void superStartsAboveTheCallersClass() {
    assertThat(classes(at(SHAPES + "$cube->volume;\n")))
        .containsExactly("Cube class", "Box 1: not here", "Shape 2: found");
  }

  @Test
  void aMethodThatIsCalledAsAFunctionWasNotSearchedFor() {
    assertThat(classes(at(SHAPES + "Shape::area($cube);\n")))
        .containsExactly("Cube class", "Box class", "Shape class");
  }

  @Test
  void jsonStillHasANodeForAVariablesArrayAndNoClassesOrScalarGlobals() throws IOException {
    at(SHAPES + "$plain = 1; my @all = $cube; $DB::single = 1;\n1;\n");
    perl.type("graph g.json");

    assertThat(
            JsonParser.parseString(Files.readString(perl.folder.resolve("g.json")))
                .getAsJsonObject()
                .getAsJsonArray("nodes")
                .asList()
                .stream()
                .map(node -> node.getAsJsonObject().get("title").getAsString()))
        .containsExactly("main program", "Cube", "ARRAY");
  }

  private Diagram at(String program) {
    perl.startAtPrompt(program);
    perl.type("c");
    Stop stop = perl.selection().stop();
    return new IncrementalLayout()
        .draw(stop.state(), GraphView.ofFrame(0), HeapFacts.of(stop), Previews.at(stop));
  }

  private static Diagram.Box box(Diagram picture, String title) {
    return picture.boxes().stream()
        .filter(box -> box.card().title().equals(title))
        .findFirst()
        .orElseThrow();
  }

  private static List<String> rows(Diagram picture, String title) {
    return box(picture, title).card().rows().stream()
        .map(
            row -> String.join(" ", row.form().name(), row.name(), row.text(), row.taker()).strip())
        .toList();
  }

  private static List<Edge.Kind> links(Diagram picture) {
    return picture.routes().stream().map(route -> route.link().kind()).toList();
  }

  private static List<String> classes(Diagram picture) {
    return picture.boxes().stream()
        .map(Diagram.Box::card)
        .filter(card -> card.kind() == Card.Kind.CLASS)
        .map(card -> card.title() + " " + card.tag())
        .toList();
  }
}
