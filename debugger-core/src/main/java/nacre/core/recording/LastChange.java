package nacre.core.recording;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.regex.Pattern;
import nacre.protocol.data.DebugException;
import nacre.protocol.data.Slot;

/** Finds the statement that gave a variable or slot the value that it has at some step. */
final class LastChange {
  private final Recording recording;
  private final PathReader.Place place;

  LastChange(Recording recording, PathReader.Place place) {
    this.recording = recording;
    this.place = place;
  }

  /** The step of that statement; none if the value was there when the recording began. */
  OptionalInt before(int step) {
    int seen = firstSeen(step);
    return seen <= 0 ? OptionalInt.empty() : OptionalInt.of(faultyValue(seen));
  }

  private int firstSeen(int step) {
    synchronized (recording) {
      ValueHistory values = recording.values;
      ValueHistory.Node now = values.at(step, place.owner());
      if (now == null) {
        throw new DebugException(
            DebugException.Code.NOT_FOUND, "The changes of that value were not recorded.");
      }
      int at = values.changedAt(step, place.owner());
      Slot.Role role = place.role();
      if (role == null) {
        return at;
      }
      Step.Part part = ValueHistory.part(step, now, role, place.name());
      for (; at > now.born(); at = values.changedAt(at - 1, place.owner())) {
        ValueHistory.Node earlier = requireNonNull(values.at(at - 1, place.owner()));
        if (!Objects.equals(part, ValueHistory.part(at - 1, earlier, role, place.name()))) {
          return at;
        }
      }
      return part == null ? -1 : at;
    }
  }

  /**
   * Between two steps, calls may have returned and their callers' statements finished. Any of those
   * statements may have done it, so their text decides.
   */
  private int faultyValue(int seen) {
    int depth = recording.state(seen).depth();
    List<Activation> running = new ArrayList<>();
    Activation frame = recording.moment(seen - 1).stack();
    for (; frame != null; frame = frame.outer()) {
      if (!frame.call().library() || running.isEmpty()) {
        running.add(frame);
      }
      if (frame.depth() < depth) {
        break;
      }
    }
    String word = "\\b" + Pattern.quote(place.word()) + "\\b";
    for (String sign : List.of(word + "[^=;]*?(?:(?<![=!<>])=(?![=>~])|\\+\\+|--)", word)) {
      Pattern pattern = Pattern.compile(sign);
      for (Activation candidate : running) {
        if (pattern.matcher(text(candidate)).find()) {
          return recording.moment(seen).step().gap() ? seen - 1 : candidate.step();
        }
      }
    }
    return seen - 1;
  }

  private String text(Activation frame) {
    synchronized (recording) {
      Step.Text source = recording.sources.get(frame.location().file());
      int line = frame.line();
      return source == null || line < 1 || line > source.lines().size()
          ? ""
          : source.lines().get(line - 1);
    }
  }
}
