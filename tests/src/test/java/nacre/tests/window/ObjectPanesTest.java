package nacre.tests.window;

import static javafx.scene.input.KeyCode.CONTROL;
import static javafx.scene.input.KeyCode.SHIFT;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import javafx.css.PseudoClass;
import javafx.scene.Node;
import javafx.scene.input.KeyCode;
import nacre.core.graph.Card;
import nacre.core.graph.Diagram;
import nacre.core.graph.FigureBuilder;
import nacre.gui.graph.DiagramView;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The graph, the symbol tables, and the panes about objects and classes. */
class ObjectPanesTest {
  private static final String ZOO =
      """
      package Animal; use Carp 'croak'; use constant LEGS => 4; our $VERSION = '2.5';
      sub new { my $class = shift;
        return bless {@_}, $class }
      package Dog; our @ISA = 'Animal'; use overload '""' => sub { "Dog $_[0]{name}" };
      package main;
      my $rex = Dog->new(name => 'Rex'); my %kennel = (left => $rex);
      { my $stray = Animal->new; $stray->{self} = $stray } $DB::single = 1;
      $kennel{left}{name} = 'Max';
      my @pack = map { Animal->new } 1 .. 5000; $DB::single = 1;
      undef $rex; %kennel = ();
      1;
      """;

  @TempDir Path folder;
  private DebugWindow window;

  @BeforeEach
  void runToTheFirstStop() throws IOException {
    window = DebugWindow.onText(folder, ZOO);
    window.stoppedAt("main.pl:1").press(KeyCode.F5).stoppedAt("main.pl:8");
  }

  @AfterEach
  void close() {
    window.close();
  }

  private void drawn(String... cards) {
    window.until(
        () ->
            assertThat(
                    diagram().boxes().stream()
                        .map(Diagram.Box::card)
                        .filter(card -> card.kind() != Card.Kind.CLASS)
                        .map(ObjectPanesTest::label))
                .containsExactlyInAnyOrder(cards));
  }

  private Diagram diagram() {
    return ((DiagramView) window.find("#graph")).diagram();
  }

  private static String label(Card card) {
    return card.title() + FigureBuilder.badge(card).map(flag -> " " + flag).orElse("");
  }

  @Test
  void theGraphMarksChangesKeepsItsPlacesAndOpensACrowd() {
    drawn("main program", "Dog NEW", "Animal LEAKED");
    List<Double> places =
        DebugWindow.ask(() -> diagram().boxes().stream().map(Diagram.Box::y).toList());

    window.press(KeyCode.F10).stoppedAt("main.pl:9");
    drawn("main program", "Dog CHANGED", "Animal LEAKED");
    assertThat(DebugWindow.ask(() -> diagram().boxes().stream().map(Diagram.Box::y).toList()))
        .isEqualTo(places);

    window.press(KeyCode.F5).stoppedAt("main.pl:10");
    drawn("main program", "Dog", "Animal LEAKED", "×5,000 NEW");
    window
        .click("#graph-search")
        .enter("5,000")
        .click(".kind-crowd .ink-header")
        .press(KeyCode.ENTER);
    window.until(
        () ->
            assertThat(diagram().boxes())
                .hasSizeGreaterThan(12)
                .anyMatch(box -> box.card().more() == 4988));
  }

  @Test
  void aCardLeadsToItsHoldersAndItsBlessSiteAndStaysInFocus() {
    window
        .click("#lexicals", "$rex")
        .until(
            () ->
                assertThat(window.find("#graph").lookupAll(".graph-card"))
                    .filteredOn(
                        card ->
                            card.getPseudoClassStates()
                                .contains(PseudoClass.getPseudoClass("selected")))
                    .extracting(Node::getAccessibleText)
                    .containsExactly("Dog, name 'Rex'"));
    window.press(CONTROL, KeyCode.DIGIT5).focusedOn("#graph").press(CONTROL, SHIFT, KeyCode.H);
    window
        .shows("#inspector", "$rex", "$kennel{left}", "references  2")
        .lacks("#inspector", "Dog Rex");
    window.click("#inspector-views").shows("#inspector", "'Dog Rex'");

    window.press(CONTROL, KeyCode.DIGIT5).focusedOn("#graph").press(KeyCode.F);
    drawn("Focus", "Dog NEW");
    window.press(KeyCode.F10).stoppedAt("main.pl:9");
    drawn("Focus", "Dog CHANGED");

    window.press(CONTROL, SHIFT, KeyCode.B).shows("#message", "blessed at main.pl:3");
    window
        .click("#lexicals", "$rex")
        .press(CONTROL, SHIFT, KeyCode.X)
        .shows("#message", "has been destroyed");
    window.press(KeyCode.F5).stoppedAt("main.pl:10").press(KeyCode.F5).stoppedAt("main.pl:11");
    window
        .shows("#status", "was destroyed at main.pl line 10")
        .shows("#inspector", "has been freed");
  }

  @Test
  void countsObjectsAndStopsWhenAFieldChanges() {
    window.press(CONTROL, SHIFT, KeyCode.J).shows("#objects", "Cycles  1 leaked", "Dog  1");
    window
        .expand("#objects", "Dog")
        .expand("#objects", "#")
        .click("#objects", "name")
        .press(CONTROL, SHIFT, KeyCode.F)
        .shows("#message", "{name} changes");

    window.press(KeyCode.F5).stoppedAt("main.pl:9").shows("#status", "went from 'Rex' to 'Max'");
    window.press(KeyCode.F5).stoppedAt("main.pl:10").shows("#objects", "Animal  5,001  (+5000)");
  }

  @Test
  void showsAClassLooksUpAMethodAndStopsAtBless() {
    window
        .click("#lexicals", "$rex")
        .press(CONTROL, SHIFT, KeyCode.K)
        .shows("#class", "Animal  2.5", "new  inherited", "croak  imported from Carp");
    window.until(
        () ->
            assertThat(((DiagramView) window.find("#class-diagram")).diagram().routes())
                .hasSize(1));
    window.click("#class-method").type("nwe").shows("#class", "UNIVERSAL  no", "Did you mean new?");

    window
        .click("#class-name")
        .type("Animal")
        .shows("#class", "from Animal")
        .click("#class-stop")
        .shows("#message", "blessed into Animal");
    window
        .press(KeyCode.F5)
        .stoppedAt("main.pl:3")
        .shows("#status", "was blessed into Animal")
        .shows("#lexicals", "invocant");
  }

  @Test
  void theSymbolTablesPutTheUsersPackagesFirstAndCanBeSearched() {
    window.until(
        () ->
            assertThat(
                    Sight.of(window.find("#symbols")).stream()
                        .map(String::strip)
                        .filter(line -> line.endsWith(" main.pl")))
                .containsExactly("main  main.pl", "Animal  main.pl", "Dog  main.pl"));
    window
        .expand("#symbols", "Animal")
        .shows("#symbols", "$VERSION = '2.5'", "LEGS = 4  constant", "imported from Carp");
    window.expand("#symbols", "%INC").shows("#symbols", "Carp.pm 1.");

    window.click("#symbols-search").type("nacre").shows("#symbols", "No package or symbol");
  }

  @Test
  void theInspectorDoesNotCallAValueFreedInThePast() {
    window
        .click("#lexicals", "$rex")
        .press(CONTROL, SHIFT, KeyCode.H)
        .shows("#inspector", "Holders");
    window.press(KeyCode.F7).shows("#inspector", "This is the past").lacks("#inspector", "freed");
    window.press(KeyCode.F8).shows("#inspector", "$kennel{left}");
  }
}
