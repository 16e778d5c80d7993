package nacre.gui.source;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class TextCacheTest {
  @Test
  void keepsWhatFitsAndReadsTheRestAgain() {
    TextCache cache = new TextCache(1500);
    List<String> text = List.of("x".repeat(1000));
    cache.get("first", () -> text);
    assertThat(cache.get("second", () -> text)).isEqualTo(text);
    assertThat(cache.get("first", () -> List.of("again"))).isEqualTo(text);
    assertThat(cache.get("second", () -> List.of("again"))).containsExactly("again");
  }
}
