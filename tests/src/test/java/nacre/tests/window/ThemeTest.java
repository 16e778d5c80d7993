package nacre.tests.window;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.stream.IntStream;
import javafx.scene.image.Image;
import javafx.scene.input.KeyCode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What the window's pixels are in each theme. */
class ThemeTest {
  @TempDir Path folder;

  @Test
  void noPaneKeepsTheOtherThemesBackground() {
    try (DebugWindow window = DebugWindow.onSample(folder, "zoo.pl")) {
      window.stoppedAt("zoo.pl:14").command("c 25").stoppedAt("zoo.pl:25");
      for (boolean dark : new boolean[] {true, false}) {
        window.press(KeyCode.CONTROL, KeyCode.SHIFT, KeyCode.D);
        for (String tabs :
            new String[] {
              "breakpoints watches objects class output", "stack lexicals symbols graph console"
            }) {
          for (String tab : tabs.split(" ")) {
            window.click("#tab-" + tab);
          }
          window.until(
              () ->
                  assertThat(shareOf(window.bench().stage().getScene().snapshot(null), dark))
                      .isGreaterThan(0.96));
        }
      }
    }
  }

  private static double shareOf(Image picture, boolean dark) {
    int width = (int) picture.getWidth();
    return IntStream.iterate(0, at -> at < width * picture.getHeight(), at -> at + 7)
        .mapToObj(at -> picture.getPixelReader().getColor(at % width, at / width))
        .mapToInt(colour -> colour.getBrightness() < 0.5 == dark ? 1 : 0)
        .average()
        .orElseThrow();
  }
}
