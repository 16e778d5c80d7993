package nacre.core.replay;

import java.util.List;
import java.util.Objects;
import nacre.core.breakpoint.Breakpoint;
import nacre.core.breakpoint.Breakpoints;
import nacre.core.files.FileNames;
import nacre.core.recording.RecordedState;
import nacre.core.recording.Recording;
import nacre.protocol.data.DebugException;
import nacre.protocol.data.Location;
import nacre.protocol.data.Returned;
import nacre.protocol.data.Site;
import org.jspecify.annotations.Nullable;

/**
 * Finds where a move through a recording ends.
 *
 * @param from the step that the move starts at, which is one beyond a recording that is full
 * @param frame the chosen frame there
 */
public record StepSearch(Recording recording, Breakpoints breakpoints, int from, int frame) {
  /**
   * The step at which a move ends.
   *
   * @param hit the ids of the breakpoints that ended it
   * @param remark a sentence that starts with a space, or nothing
   */
  public record Found(int step, List<Integer> hit, @Nullable Returned returned, String remark) {
    public static Found at(int step, String remark) {
      return new Found(step, List.of(), null, remark);
    }
  }

  /**
   * Goes towards a step, and no further.
   *
   * @param until a line or sub that also ends a move to a breakpoint
   */
  public Found towards(int end, Stride stride, @Nullable Site until) {
    int way = end < from ? -1 : 1;
    Site goal = until == null ? null : statementFor(until);
    int depth = from < recording.size() ? recording.state(from).depth() : 0;
    int deepest = stride == Stride.OUT ? depth - frame - 1 : Math.max(depth, 1);
    for (int step = from + way; step != end; step += way) {
      RecordedState state = recording.state(step);
      Location at = state.location().orElse(null);
      if (at == null) {
        continue;
      }
      List<Breakpoint> hit = stride == Stride.STATEMENT ? List.of() : hits(at);
      if (!hit.isEmpty()) {
        boolean isUnsure = hit.stream().allMatch(one -> one.rule().condition() != null);
        String remark = isUnsure ? " The breakpoint's condition cannot be tested here." : "";
        return new Found(step, hit.stream().map(Breakpoint::id).toList(), null, remark);
      } else if (stride == Stride.STATEMENT
          || (stride == Stride.BREAKPOINT ? isGoal(state, at, goal) : state.depth() <= deepest)) {
        return new Found(
            step, List.of(), stride == Stride.OUT && way > 0 ? returned(state) : null, "");
      }
    }
    return Found.at(end, "");
  }

  /** A line without a statement means the next that has one, as it does in the present. */
  private Site statementFor(Site site) {
    try {
      return site.kind() == Site.Kind.LINE
          ? RecordedSites.statementFor(recording.state(from), site)
          : site;
    } catch (DebugException notRecorded) {
      return site;
    }
  }

  private static boolean isGoal(RecordedState state, Location at, @Nullable Site until) {
    if (state.stop().thrown() != null || state.stop().failure() != null) {
      return true;
    }
    return until != null
        && (until.kind() == Site.Kind.LINE
            ? until.line() == at.line()
                && (FileNames.matches(until.name(), at.file())
                    || FileNames.matches(at.file(), until.name()))
            : until.name().equals(at.sub()));
  }

  private List<Breakpoint> hits(Location at) {
    return breakpoints.at(Site.line(at.file(), at.line())).stream()
        .filter(one -> one.rule().enabled() && one.rule().log() == null)
        .filter(one -> one.rule().action() == null)
        .filter(one -> at.file().equals(one.placement().file()))
        .filter(one -> at.line() == one.placement().line())
        .toList();
  }

  /** The calls that the frame made in its last statement have returned too, just before it. */
  private @Nullable Returned returned(RecordedState state) {
    String left =
        recording.state(from).stack(frame, 1).frames().stream()
            .map(call -> call.location().sub())
            .filter(Objects::nonNull)
            .findFirst()
            .orElse("");
    return state.events().stream()
        .filter(event -> left.equals(event.sub()) && event.context() != null)
        .map(
            event ->
                new Returned(
                    Objects.requireNonNull(event.sub()),
                    Objects.requireNonNull(event.context()),
                    true,
                    event.values(),
                    List.of()))
        .reduce((inner, outer) -> outer)
        .orElse(null);
  }
}
