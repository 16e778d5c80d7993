package nacre.core.replay;

import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import nacre.core.recording.Recording;
import nacre.core.recording.Rewound;

/** Says of a recorded step that the program went back to reach it, or later went back past it. */
public final class RewindNote {
  private RewindNote() {}

  public static Optional<String> at(Recording recording, int step) {
    return Optional.of(
            Stream.concat(
                    recording.rewoundAt(step).map(RewindNote::arrival).stream(),
                    recording.undoneAt(step).stream().mapToObj(RewindNote::undone))
                .collect(Collectors.joining(" ")))
        .filter(words -> !words.isEmpty());
  }

  private static String arrival(Rewound rewound) {
    return rewound.to() == 0
        ? "The program went back here, to before step 1."
        : "The program went back here, to "
            + (rewound.between() ? "a moment after " : "")
            + "step "
            + rewound.to()
            + ".";
  }

  private static String undone(int arrival) {
    return "This was undone when the program went back, at step " + (arrival + 1) + ".";
  }
}
