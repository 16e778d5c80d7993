package nacre.core.heap;

import java.util.Map;

/** A target's last count of its objects, which a later stop says its changes against. */
final class CountHistory {
  /** An earlier count, by class, if there has been one. */
  record Baseline(boolean exists, Map<String, ClassCount> classes) {}

  private static final Baseline NONE = new Baseline(false, Map.of());

  private String process = "";
  private Baseline latest = NONE;

  /** A target that has called {@code exec} is another process, and starts afresh. */
  synchronized Baseline latest(String inProcess) {
    return process.equals(inProcess) ? latest : NONE;
  }

  synchronized void note(String inProcess, Map<String, ClassCount> classes) {
    process = inProcess;
    latest = new Baseline(true, classes);
  }
}
