package nacre.gui.console;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import nacre.gui.pane.SourceLine;
import nacre.gui.pane.SourceLink;
import org.junit.jupiter.api.Test;

class LineBufferTest {
  private final LineBuffer buffer = new LineBuffer();

  @Test
  void anUnfinishedLineIsShownAndThenReplaced() {
    buffer.add("plain", "one\nName? ");
    assertThat(texts(buffer.take())).containsExactly("one", "Name? ");
    buffer.add("typed", "Rex\n");
    LineBuffer.Update update = buffer.take();
    assertThat(update.from()).isEqualTo(1);
    assertThat(texts(update)).containsExactly("Name? Rex", "");
  }

  @Test
  void onlyTheLatestLinesAreKept() {
    IntStream.range(0, LineBuffer.MOST_LINES + 7).forEach(i -> buffer.add("plain", i + "\n"));
    LineBuffer.Update update = buffer.take();
    assertThat(update.first()).isEqualTo(7);
    assertThat(texts(update)).hasSize(LineBuffer.MOST_LINES + 1).startsWith("7");
  }

  @Test
  void longLinesAreBrokenBetweenCharacters() {
    String text = "x" + "😀".repeat(1500);
    buffer.add("plain", text.substring(0, 1001));
    buffer.add("plain", text.substring(1001));
    List<String> lines = texts(buffer.take());
    assertThat(String.join("", lines)).isEqualTo(text);
    assertThat(lines).hasSizeGreaterThan(2).allMatch(UTF_8.newEncoder()::canEncode);
  }

  @Test
  void placesInPerlsMessagesAreLinks() {
    assertThat(
            SourceLink.in(
                "Look at me at my dir/é.pl line 3, <STDIN> line 9. f() called at (eval 2)[a.pl:1] line 1"))
        .extracting(SourceLink::place)
        .containsExactly(new SourceLine("my dir/é.pl", 3), new SourceLine("(eval 2)[a.pl:1]", 1));
  }

  private static List<String> texts(LineBuffer.Update update) {
    return update.lines().stream()
        .map(line -> line.stream().map(LineBuffer.Piece::text).collect(Collectors.joining()))
        .toList();
  }

  @Test
  void typedPerlIsNoPlaceToLinkTo() {
    assertThat(SourceLink.in("syntax error at (expression) line 1, near x")).isEmpty();
  }

  @Test
  void aLineWithNoFileIsNotTakenForTheNameOfOne() {
    assertThat(SourceLink.in("It comes from `f` at line 5, by way of line 9. See at a.pl line 2."))
        .extracting(SourceLink::place)
        .containsExactly(new SourceLine("a.pl", 2));
  }
}
