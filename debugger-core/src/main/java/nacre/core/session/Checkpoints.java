package nacre.core.session;

import java.util.List;
import java.util.Optional;
import nacre.protocol.data.LastingEffect;

/**
 * The copies that a target keeps of itself. What asks perl needs the target to be stopped, and
 * fails with the reason if it keeps none.
 */
public interface Checkpoints {
  /** How many stops have one, where they are kept without being asked for. */
  int USUAL_COUNT = 20;

  /** A call that is running, and the copy that was made as it began. */
  record Call(int frame, Checkpoint checkpoint) {}

  /** Those of the stops before the present one, the latest first. Never waits. */
  List<Checkpoint> earlier();

  /** That of the present stop, as it was before anything was typed there. Never waits. */
  Optional<Checkpoint> present();

  /** That of the stop which a recorded step is. Never waits. */
  Optional<Checkpoint> atStep(int step);

  /** The recorded steps that have one, in order. Never waits. */
  List<Integer> steps();

  /** Fails if the target does not keep copies, or cannot. */
  void requireKept();

  /** The innermost call that has one, from a frame's own outwards. */
  Optional<Call> nearestCall(int frame);

  /** What going back would not undo, as far as can be seen. */
  List<LastingEffect> effectsSince(Checkpoint checkpoint);

  /**
   * Makes a copy the program, and drops all later ones. The target runs for a moment, and then
   * stops there. {@link SessionEvent.Rewound} comes in between.
   */
  void rewind(Checkpoint checkpoint);

  /**
   * A stop in a clone of a copy, at which Perl can be run without changing the program or the copy.
   * It cannot resume, and lasts until another is opened or the target runs on.
   */
  Stop open(Checkpoint checkpoint);
}
