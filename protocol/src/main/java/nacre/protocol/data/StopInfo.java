package nacre.protocol.data;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Where and why the program stopped.
 *
 * @param phase perl's {@code ${^GLOBAL_PHASE}}
 * @param breakpoints the ids of the breakpoints that caused it
 * @param changes the watches that caused it
 * @param returned what the sub that was stepped out of gave back
 * @param thrown the exception or warning, at a stop for one
 * @param catcher what will catch that exception
 * @param failure the assertion, at a stop for one
 * @param note more about the reason, such as a condition's error or the file just loaded
 * @param nesting how many typed expressions are being stepped through
 * @param typeahead commands that the program left in {@code @DB::typeahead}
 * @param results what the calls that a step passed over gave back
 * @param usesTopic whether the line uses the present {@code $_}; a recorded step does not say
 */
public record StopInfo(
    Reason reason,
    Location location,
    String phase,
    List<Integer> breakpoints,
    List<WatchChange> changes,
    @Nullable Returned returned,
    @Nullable Value thrown,
    @Nullable Catcher catcher,
    @Nullable Failure failure,
    @Nullable String note,
    int nesting,
    List<String> typeahead,
    @Nullable CallResults results,
    boolean usesTopic) {
  /** Why the program stopped. */
  public enum Reason {
    ENTRY,
    STEP,
    BREAKPOINT,
    WATCH,
    PAUSE,
    /** The program set {@code $DB::single}. */
    PROGRAM,
    DIE,
    WARN,
    /** A test's assertion has failed. The test library's frames are left out. */
    FAIL,
    LOAD,
    /** The program has finished. Its package variables can still be read; it has no frames. */
    END
  }

  public StopInfo {
    breakpoints = List.copyOf(breakpoints);
    changes = List.copyOf(changes);
    typeahead = List.copyOf(typeahead);
  }

  /** One that no live step has led to. */
  public StopInfo(
      Reason reason,
      Location location,
      String phase,
      List<Integer> breakpoints,
      List<WatchChange> changes,
      @Nullable Returned returned,
      @Nullable Value thrown,
      @Nullable Catcher catcher,
      @Nullable Failure failure,
      @Nullable String note,
      int nesting,
      List<String> typeahead) {
    this(
        reason,
        location,
        phase,
        breakpoints,
        changes,
        returned,
        thrown,
        catcher,
        failure,
        note,
        nesting,
        typeahead,
        null,
        false);
  }

  /** The frame to look at first. */
  public int chosenFrame() {
    return failure == null ? 0 : failure.frame();
  }

  /** The same stop, under the place that a reload has given its statement. */
  public StopInfo at(Location place) {
    return new StopInfo(
        reason,
        place,
        phase,
        breakpoints,
        changes,
        returned,
        thrown,
        catcher,
        failure,
        note,
        nesting,
        typeahead,
        results,
        usesTopic);
  }

  /** The same place, as the stop at the program's first statement. */
  public StopInfo asEntry() {
    return new StopInfo(
        Reason.ENTRY,
        location,
        phase,
        List.of(),
        changes,
        returned,
        thrown,
        catcher,
        failure,
        null,
        nesting,
        typeahead);
  }
}
