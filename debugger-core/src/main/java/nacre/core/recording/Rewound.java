package nacre.core.recording;

/**
 * Where the program went back to, just before a step.
 *
 * @param to the last step that was not undone, counted from 1; 0 if all were
 * @param between whether it went to a moment after that step, and not to the step itself
 */
public record Rewound(int to, boolean between) {
  /** The same in a recording that has lost so many of its first steps. */
  Rewound without(int steps) {
    return new Rewound(Math.max(0, to - steps), between || to <= steps);
  }
}
