package nacre.core.snapshot;

import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import nacre.core.session.Attachments;
import nacre.core.session.Stop;
import nacre.core.session.Target;
import nacre.core.state.ProgramState;
import nacre.protocol.data.DebugException;
import nacre.protocol.data.Evaluation;
import nacre.protocol.data.Frame;
import nacre.protocol.data.StopInfo;
import nacre.protocol.message.Inspect;
import nacre.protocol.message.Request;

/** The stop that a snapshot was taken at. It answers queries, and neither runs code nor resumes. */
final class SnapshotStop implements Stop {
  private static final int FRAMES_SEARCHED = 200;
  private static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("yyyy-MM-dd HH:mm:ss z", Locale.ROOT);

  private final SnapshotState state;
  private final SavedQueries queries;
  private final SavedHeap heap;
  private final Target target;
  private final StopInfo info;
  private final Attachments attachments = new Attachments();

  SnapshotStop(Snapshot file, Target target) {
    this.target = target;
    state = new SnapshotState(file);
    queries = new SavedQueries(state);
    heap = new SavedHeap(state);
    SnapshotFormat.Moment moment = file.moment();
    info =
        new StopInfo(
            moment.reason(),
            moment.location(),
            moment.phase(),
            List.of(),
            List.of(),
            null,
            moment.thrown(),
            null,
            null,
            note(file),
            0,
            List.of());
  }

  static DebugException needsProgram() {
    return new DebugException(
        DebugException.Code.INVALID, "That needs a live program, and this is a snapshot.");
  }

  @Override
  public StopInfo info() {
    return info;
  }

  /** An exception that a library threw is shown at the user's call that led to it. */
  @Override
  public int chosenFrame() {
    return info.thrown() == null
        ? 0
        : state.stack(0, FRAMES_SEARCHED).frames().stream()
            .filter(frame -> !frame.library())
            .mapToInt(Frame::index)
            .findFirst()
            .orElse(0);
  }

  @Override
  public ProgramState state() {
    return state;
  }

  @Override
  public Optional<Target> target() {
    return Optional.of(target);
  }

  @Override
  public boolean can(Capability capability) {
    return capability == Capability.QUERY;
  }

  @Override
  public DebugException unsupported() {
    return needsProgram();
  }

  @Override
  public Evaluation evaluate(int frame, String perl, Inspect.Evaluate.Mode mode) {
    return state.evaluate(frame, perl, mode);
  }

  @Override
  @SuppressWarnings("unchecked") // Each answer has the type that its request names.
  public <R> R ask(Request<R> request) {
    Optional<?> answer = heap.answer(request);
    return (R)
        (answer.isPresent() ? answer : queries.answer(request)).orElseThrow(this::unsupported);
  }

  @Override
  public Attachments attachments() {
    return attachments;
  }

  @Override
  public String toString() {
    return info.toString();
  }

  private static String note(Snapshot file) {
    return "This is a snapshot of process "
        + file.interpreter().pid()
        + ", taken "
        + TIME.format(file.time().atZone(ZoneId.systemDefault()))
        + "."
        + (file.leftOut() == 0 ? "" : " It is not whole: some data did not fit.")
        + Stream.ofNullable(file.moment().changed())
            .flatMap(List::stream)
            .map(
                name ->
                    " "
                        + name
                        + " changed while it ran, so its text may not be what perl compiled.")
            .collect(Collectors.joining());
  }
}
