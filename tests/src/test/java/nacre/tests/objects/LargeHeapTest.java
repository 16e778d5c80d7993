package nacre.tests.objects;

import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import nacre.core.heap.Heap;
import nacre.core.selection.Selection;
import nacre.tests.Debuggee;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Heaps that are too deep for recursion, or too slow to wait for. */
class LargeHeapTest {
  @RegisterExtension final Debuggee perl = new Debuggee("perl");

  @Test
  void aListAMillionDeepCanBeWalkedAndTheWalkCancelled() {
    ObjectPrompt prompt =
        ObjectPrompt.plain(
            perl,
            """
        my $tail = bless [], 'Link'; my $head = $tail;
        $head = bless [$head], 'Link' for 2 .. 1_000_000;
        $tail->[0] = $head; $DB::single = 1;
        1;
        """);
    Selection selection = perl.selection();

    CompletableFuture<?> walk =
        CompletableFuture.runAsync(() -> Heap.of(selection.stop()).classCounts());
    await()
        .atMost(Duration.ofSeconds(60))
        .pollInterval(Duration.ofMillis(10))
        .until(
            () -> {
              selection.pause();
              return walk.isDone();
            });
    assertThatThrownBy(walk::join).hasMessageContaining("Interrupted");

    prompt.type("objects").endsWith("Link 1000000\n");
    prompt
        .type("holders $tail")
        .contains("$head->[0][0][0][0][0] ... 999,988 more steps ... [0][0][0][0][0][0]\n");
    prompt.type("leaks").contains("Reachable cycle of 1,000,000 objects");
  }
}
