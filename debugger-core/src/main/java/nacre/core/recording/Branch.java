package nacre.core.recording;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The steps of a run as they would have been without the attempts that going back has undone.
 * Whatever asks how the program came to be as it is reads these, and counts steps in them. A step
 * that was gone back to is in them once.
 */
public final class Branch {
  private final Recording whole;
  private final Recording steps;

  /** For each of its steps, the same in the whole recording; none when they are the same. */
  private final @Nullable List<Integer> origins;

  /** Of the steps before any rewind. */
  Branch(Recording whole) {
    this.whole = whole;
    steps = whole;
    origins = null;
  }

  /** Of the steps that led to one at which the program went back. The caller locks the whole. */
  Branch(Recording whole, int arrival) {
    this.whole = whole;
    steps = new Recording(whole);
    origins = new ArrayList<>();
    Deque<Integer> path = new ArrayDeque<>();
    for (int step = arrival; step >= 0; step = whole.ledTo(step)) {
      path.push(step);
    }
    path.forEach(this::add);
  }

  /** Its steps, as a recording of their own. */
  public Recording recording() {
    return steps;
  }

  /** Which of its steps a step of the whole recording is. That must be one of them. */
  public int indexOf(int step) {
    synchronized (whole) {
      return origins == null ? step : Collections.binarySearch(origins, step);
    }
  }

  /** Which step of the whole recording one of its steps is. */
  public int stepAt(int index) {
    synchronized (whole) {
      return origins == null ? index : origins.get(index);
    }
  }

  /** Takes in the steps that have followed its last, up to but without one. */
  void extendTo(int end) {
    for (int step = stepAt(steps.size() - 1) + 1; step < end; step++) {
      add(step);
    }
  }

  private void add(int step) {
    List<Integer> known = requireNonNull(origins);
    Rewound rewound = whole.moment(step).step().rewound();
    if (rewound == null) {
      steps.appendFrom(whole, step);
    } else {
      if (!rewound.between()) {
        known.remove(known.size() - 1);
      }
      steps.arriveFrom(whole, step, rewound);
    }
    known.add(step);
  }
}
