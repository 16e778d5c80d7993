package nacre.tests.window;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import javafx.scene.input.KeyCode;
import nacre.tests.Product;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Previews and summaries in the window's trees, source and graph. */
class PreviewPanesTest {
  @TempDir Path folder;

  private DebugWindow stoppedAt(int line, String program) throws IOException {
    DebugWindow window = DebugWindow.onText(folder, program);
    return window.stoppedAt("main.pl:1").command("c " + line).stoppedAt("main.pl:" + line);
  }

  @Test
  void aDateReadsAsOneInTheTreeTheSourceTheStackAndTheGraph() throws IOException {
    try (DebugWindow window =
        stoppedAt(
            3,
            "use Time::Piece; my $when = gmtime 86400;\nsub due { my $order = { id => 7, on => $_[0] };\n1 }\ndue($when);\n")) {
      String date = "1970-01-02T00:00:00 UTC";
      window.shows("#lexicals", "$order = {id: 7, on: " + date + "}", "[0] = Time::Piece " + date);
      window.showsBeside(2, "$order = {id: 7, on: 1970").shows("#stack", "(" + date + ")");
      window.press(KeyCode.CONTROL, KeyCode.DIGIT5).shows("#graph", date);
    }
  }

  @Test
  void aSummarisedObjectOpensOnItsPartsAboveItsStorage() throws IOException {
    try (DebugWindow window = stoppedAt(2, "use Time::Piece; my $when = gmtime 86400;\n1;\n")) {
      window.expand("#lexicals", "$when").shows("#lexicals", "epoch = 86400\nraw storage");
      window.expand("#lexicals", "raw storage").shows("#lexicals", "[3] = 2");
    }
  }

  @Test
  void aClosedRowSaysThatSomethingInsideItChanged() throws IOException {
    String program =
        "my $deep = { a => { b => { c => 1 } } }; my $flat = { n => 1 };\n$deep->{a}{b}{c}++, $flat->{n}++;\nmy $other;\n1;\n";
    try (DebugWindow window = stoppedAt(2, program)) {
      window.press(KeyCode.F10).stoppedAt("main.pl:3");
      window.shows(
          "#lexicals", "$deep = {a: {b: {1 key}}}  changed inside", "$flat = {n: 2}  was {n: 1}");
      window
          .press(KeyCode.F10)
          .stoppedAt("main.pl:4")
          .lacks("#lexicals", "changed inside")
          .lacks("#lexicals", "was");
    }
  }

  @Test
  void aDateThatAMethodChangedSaysWhatItWas() throws IOException {
    Product.needsModule("DateTime");
    try (DebugWindow window =
        stoppedAt(
            2,
            "use DateTime; my $from = DateTime->new( year => 2024 );\nmy $to = $from->add( days => 1 );\n1;\n")) {
      window.press(KeyCode.F10).stoppedAt("main.pl:3");
      window
          .shows(
              "#lexicals", "$from = DateTime 2024-01-02T00:00:00 floating  was 2024-01-01T00:00:00")
          .lacks("#lexicals", "changed inside");
    }
  }

  @Test
  void aLocalValueSaysWhereItWasMadeLocal() throws IOException {
    try (DebugWindow window =
        stoppedAt(3, "our $depth = 0;\nsub down { local $depth = 1;\n1 }\ndown();\n")) {
      window.shows("#lexicals", "$depth = 1  in main, local at main.pl:2");
    }
  }

  @Test
  void aRowsMenuGivesItsClassASummaryThatIsKept() throws IOException {
    try (DebugWindow window =
        stoppedAt(2, "my $order = bless { id => 3, who => { name => 'Ann' } }, 'Order';\n1;\n")) {
      window
          .click("#lexicals", "$order")
          .press(KeyCode.CONTROL, KeyCode.SHIFT, KeyCode.U)
          .focusedOn("#rule-summary");
      window.type("{who.nam}").shows("#rule-example", "It lacks one of those fields");
      window
          .press(KeyCode.BACK_SPACE)
          .type("e} no. {id}")
          .shows("#rule-example", "Order Ann no. 3");
      window.press(KeyCode.ENTER).shows("#lexicals", "$order = Order Ann no. 3");
    }
    assertThat(folder.resolve("settings/summaries.json"))
        .content()
        .contains("\"version\": 1", "{who.name} no. {id}");
  }
}
