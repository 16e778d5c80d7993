package nacre.tests.installed;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import nacre.tests.Product;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What {@code doctor} says under Wayland. Xvfb stands for XWayland. */
class WaylandTest {
  @TempDir Path folder;

  @Test
  void asksForXWaylandWhenThereIsNoDisplay() {
    assertThat(new Product(folder).environment("WAYLAND_DISPLAY", "wayland-0").run("doctor").out())
        .containsPattern("warn +display")
        .contains("needs XWayland");
  }

  @Test
  void doesNotSpeakOfXWaylandElsewhere() {
    assertThat(new Product(folder).environment("XDG_SESSION_TYPE", "tty").run("doctor").out())
        .containsPattern("warn +display")
        .doesNotContain("Wayland");
  }

  @Test
  void saysThatTheDisplayIsXWayland() {
    Product.needs("Xvfb", "command -v Xvfb");
    Product.Result result =
        Shell.run(
            folder,
            """
            mkfifo number
            Xvfb -displayfd 3 -nolisten tcp 3>number 2>/dev/null & display=$!
            trap 'kill $display; wait' EXIT
            DISPLAY=:$(head -n 1 number) XDG_SESSION_TYPE=wayland '%s' doctor
            """
                .formatted(Product.LAUNCHER));
    assertThat(result.out()).containsPattern("ok +display +:\\d+, through XWayland");
  }
}
