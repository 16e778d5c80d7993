package nacre.tests.recording;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.File;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import nacre.core.launch.Launch;
import nacre.core.live.LaunchedSession;
import nacre.core.recording.RecordedState;
import nacre.core.recording.Recording;
import nacre.core.selection.Selection;
import nacre.core.session.SessionEvent;
import nacre.core.session.Status;
import nacre.protocol.data.Motion;
import nacre.protocol.data.PackageSummary;

/** Compares each step of a recording that was made with no stop with a live stop of another run. */
final class Fidelity {
  private Fidelity() {}

  static Stream<String> perls() {
    Stream<String> others =
        Stream.of(System.getenv().getOrDefault("NACRE_TEST_PERLS", "").split(File.pathSeparator));
    return Stream.concat(Stream.of("perl"), others.filter(perl -> !perl.isBlank()));
  }

  /** Random lines, each with numbers below the bound for its A, B and C. */
  static String draw(List<String> changes, int seed, int count, int bound) {
    Random random = new Random(seed);
    StringBuilder lines = new StringBuilder();
    for (int i = 0; i < count; i++) {
      String change = changes.get(random.nextInt(changes.size()));
      for (String blank : List.of("A", "B", "C(?!lass)")) {
        change = change.replaceAll(blank, Integer.toString(random.nextInt(bound)));
      }
      lines.append(change).append('\n');
    }
    return lines.toString();
  }

  /** Returns how many steps were compared. */
  static int compare(Launch launch, Path folder) {
    Recording recording = Runs.record(launch, Runs.RECORDED, folder.resolve("run.nacre"));
    StringBuffer output = new StringBuffer();
    int compared = 0;
    try (Selection live = new Selection(LaunchedSession.of(launch, Runs.PLAIN))) {
      live.subscribe(
          event -> {
            if (event instanceof SessionEvent.Output text && !text.error()) {
              output.append(text.text());
            }
          });
      live.start();
      for (int step = 0; step < recording.size(); step++) {
        RecordedState past = recording.state(step);
        if (past.location().isEmpty() || past.stop().phase().equals("START")) {
          continue;
        }
        String where = "step " + step + " at " + past.location().get();
        assertThat(live.awaitRest()).as(where).isInstanceOf(Status.Stopped.class);
        // Global destruction takes objects in no fixed order.
        if (!past.stop().phase().equals("DESTRUCT")) {
          List<String> own =
              past.packages().stream()
                  .filter(each -> !each.library())
                  .map(PackageSummary::name)
                  .toList();
          assertThat(Picture.of(past, own)).as(where).isEqualTo(Picture.of(live.state(), own));
          String printed = Runs.output(recording, step, false);
          await()
              .pollDelay(Duration.ZERO)
              .pollInterval(Duration.ofMillis(2))
              .atMost(Duration.ofSeconds(30))
              .untilAsserted(() -> assertThat(output.toString()).as(where).isEqualTo(printed));
          compared++;
        }
        live.resume(Motion.STEP_IN);
      }
      assertThat(live.awaitRest()).as("no statement is missing").isInstanceOf(Status.Exited.class);
    }
    assertThat(compared).isPositive();
    return compared;
  }
}
