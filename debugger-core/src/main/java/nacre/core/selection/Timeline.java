package nacre.core.selection;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Supplier;
import nacre.core.recording.Branch;
import nacre.core.recording.LastChange;
import nacre.core.recording.Place;
import nacre.core.recording.RecordedState;
import nacre.core.recording.Recording;
import nacre.core.replay.RecordedStop;
import nacre.core.replay.RewindNote;
import nacre.core.replay.StepSearch;
import nacre.core.replay.Stride;
import nacre.core.session.Checkpoints;
import nacre.core.session.Origin;
import nacre.core.session.Status;
import nacre.core.session.Stop;
import nacre.core.session.Target;
import nacre.protocol.data.DebugException;
import nacre.protocol.data.Motion;
import nacre.protocol.data.Site;
import nacre.protocol.data.StopInfo;
import nacre.protocol.data.Value;
import org.jspecify.annotations.Nullable;

/**
 * Moves a selection through the recorded steps. Nothing runs again: while it is in the past, the
 * selection's stop is the step, and each move is told as a stop. Resuming a selection that is in
 * the past moves it forward, as far as the present.
 */
public final class Timeline {
  /** The step on show, while that is not the present. */
  record View(int step, Status.Stopped status) {}

  /** A change that was found. Its path may mean something else at the step that it led to. */
  private record Search(String path, Branch branch, LastChange change, View view) {}

  private final Selection selection;
  private volatile @Nullable Search search;
  private volatile @Nullable View view;

  Timeline(Selection selection) {
    this.selection = selection;
  }

  /** The steps of the current run. Never waits. */
  public Recording recording() {
    return selection.session().recording().orElseThrow();
  }

  /** Whether there is a program behind it, and not only a file. */
  public boolean hasPresent() {
    return !(selection.session().origin() instanceof Origin.Recorded);
  }

  /** Only one target is recorded, and not its children or threads. */
  public boolean coversTarget() {
    return selection
        .target()
        .filter(target -> target.id() != selection.session().recordedTarget())
        .isEmpty();
  }

  /** Never waits. */
  public boolean isPast() {
    return view != null;
  }

  /** The step on show. The present is the last; -1 when nothing has been recorded. Never waits. */
  public int position() {
    View past = view;
    return past == null ? present() : past.step;
  }

  /** The steps that can be made live, and at which any Perl can be run, in order. Never waits. */
  public List<Integer> liveSteps() {
    return checkpoints().map(Checkpoints::steps).orElse(List.of());
  }

  /** Returns false, and stays, at the first step. Fails while the program runs. */
  public boolean back(Stride stride) {
    return move(false, stride, null);
  }

  /** Returns false, and stays, at the present or the last step. */
  public boolean forward(Stride stride) {
    return move(true, stride, null);
  }

  /** Shows a step, or the nearest that there is. */
  public void goTo(int step) {
    requireRest();
    show(StepSearch.Found.at(Math.max(0, Math.min(step, present())), ""));
  }

  /**
   * Goes to the statement that last changed a variable, or a path such as {@code $o->{k}}, of the
   * chosen frame. Returns false, and stays, if no recorded statement did.
   */
  public boolean goToLastChange(String perl) {
    String path = perl.strip();
    Search last = search;
    boolean isRepeated =
        last != null && last.view.equals(view) && last.path.equals(path) && selection.frame() == 0;
    return isRepeated
        ? goToLastChange(requireNonNull(last).branch, last.change, path)
        : goToLastChange(shownState().places().place(selection.frame(), path), path);
  }

  /**
   * The same for a value that was read from a slot of the selection's state.
   *
   * @param owner with {@code index}, the referent that has the slot, and which of its slots it is
   * @param label what the user knows it as, such as {@code $x}
   */
  public boolean goToLastChange(Value value, long owner, long index, String label) {
    return goToLastChange(Place.ofSlot(selection.state(), value, owner, index, label), label);
  }

  private boolean goToLastChange(Place place, String label) {
    int step = recordedPosition();
    Branch branch = recording().branchAt(step);
    return goToLastChange(
        branch, new LastChange(branch.recording(), place, branch.indexOf(step)), label);
  }

  private boolean goToLastChange(Branch branch, LastChange change, String label) {
    OptionalInt index = change.before(branch.indexOf(recordedPosition()));
    if (index.isPresent()) {
      int step = branch.stepAt(index.getAsInt());
      RecordedState state =
          recording().state(step).places().lending(shownState(), selection.frame(), label);
      boolean isExact = !branch.recording().state(index.getAsInt() + 1).followsGap();
      String remark =
          isExact
              ? " This statement changed " + label + "."
              : " " + label + " changed between this stop and the next.";
      View found = viewOf(StepSearch.Found.at(step, remark), state);
      search = new Search(label, branch, change, found);
      view = found;
      selection.moved();
    }
    return index.isPresent();
  }

  /** The step on show, or the last that was recorded. Fails while the program runs. */
  public RecordedState shownState() {
    int step = recordedPosition();
    View past = view;
    return past != null && past.status().stop().state() instanceof RecordedState state
        ? state
        : recording().state(step);
  }

  @Nullable View view() {
    return view;
  }

  /** Leaves the past without a word, for a selection that is about to say where it is. */
  void forget() {
    view = null;
  }

  void resume(Motion motion) {
    if (motion.expression() != null) {
      throw RecordedStop.needsProgram(hasPresent());
    } else if (!move(true, Stride.of(motion), motion.until())) {
      throw invalid("This is the last step of the recording.");
    }
  }

  /** The step that the program is at: the last, or one beyond a recording that is full. */
  private int present() {
    Recording recording = recording();
    return recording.size() - (hasPresent() && recording.isCutShort() ? 0 : 1);
  }

  private boolean move(boolean forward, Stride stride, @Nullable Site until) {
    requireRest();
    int from = position();
    int end = forward ? present() : 0;
    if (from != end) {
      show(
          new StepSearch(recording(), selection.session().breakpoints(), from, selection.frame())
              .towards(end, stride, until));
    }
    return from != end;
  }

  private void show(StepSearch.Found found) {
    view =
        hasPresent() && found.step() == present()
            ? null
            : viewOf(found, recording().state(found.step()));
    selection.moved();
  }

  private View viewOf(StepSearch.Found found, RecordedState state) {
    String note =
        String.format(
            Locale.ROOT,
            "%s %,d of %,d.%s%s",
            hasPresent() ? "In the past, at step" : "Recorded step",
            found.step() + 1,
            recording().size(),
            found.remark(),
            RewindNote.at(recording(), found.step()).map(words -> " " + words).orElse(""));
    StopInfo.Reason reason =
        found.hit().isEmpty() ? state.stop().reason() : StopInfo.Reason.BREAKPOINT;
    StopInfo info = state.stop(reason, found.hit(), found.returned(), note);
    Supplier<Stop> openCopy =
        checkpoints()
            .flatMap(
                kept -> kept.atStep(found.step()).<Supplier<Stop>>map(it -> () -> kept.open(it)))
            .orElse(null);
    return new View(
        found.step(), new Status.Stopped(new RecordedStop(state, info, hasPresent(), openCopy)));
  }

  private Optional<Checkpoints> checkpoints() {
    return selection
        .target()
        .filter(target -> !(target.status() instanceof Status.Exited))
        .flatMap(Target::checkpoints);
  }

  private int recordedPosition() {
    requireRest();
    return Math.min(position(), recording().size() - 1);
  }

  private void requireRest() {
    if (selection.status() instanceof Status.Running) {
      throw DebugException.running();
    }
    selection.awaitRest();
    if (!coversTarget()) {
      throw invalid(
          "Only target "
              + selection.session().recordedTarget()
              + " is recorded, so this one has no past.");
    } else if (recording().size() == 0) {
      throw invalid("Nothing has been recorded yet.");
    }
  }

  private static DebugException invalid(String message) {
    return new DebugException(DebugException.Code.INVALID, message);
  }
}
