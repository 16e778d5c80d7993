package nacre.gui.pane;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Whoever waits for work in the background always hears how it ended. */
class BackgroundTest {
  @Test
  void anErrorIsAFailureToo() {
    List<Object> outcomes = new ArrayList<>();
    Error fault = new StackOverflowError();
    Background.run(
        Runnable::run,
        Runnable::run,
        () -> {
          throw fault;
        },
        outcomes::add,
        outcomes::add);
    assertThat(outcomes).containsExactly(fault);
  }
}
