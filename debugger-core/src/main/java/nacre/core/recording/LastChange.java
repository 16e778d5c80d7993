package nacre.core.recording;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.regex.Pattern;
import nacre.protocol.data.DebugException;
import nacre.protocol.data.Referent;
import nacre.protocol.data.Slot;
import nacre.protocol.data.Value;
import nacre.protocol.data.Variable;
import org.jspecify.annotations.Nullable;

/** Finds the statement that gave a variable or slot the value that it has at some step. */
public final class LastChange {
  private static final int NEVER = -1;

  private final Recording recording;
  private final Place place;
  private final int found;

  /** Of a place that was found at a step. */
  public LastChange(Recording recording, Place place, int found) {
    this.recording = recording;
    this.place = place;
    this.found = found;
  }

  /** The step of that statement; none if no recorded statement gave it its value. */
  public OptionalInt before(int step) {
    int seen = firstSeen(step);
    return seen <= 0 ? OptionalInt.empty() : changingStep(seen);
  }

  /** The step since which it has had the value that it has at this one; -1 if it never had any. */
  public int firstSeen(int step) {
    synchronized (recording) {
      Variable variable = place.variable();
      if (variable != null && variable.home() != null) {
        return firstSeenByName(variable.home(), variable.name(), step);
      } else if (place.isSpecial()) {
        return firstSeenOfSpecial(step);
      }
      ValueHistory.Node node = recording.values.at(found, place.owner());
      if (node == null) {
        throw notRecorded();
      }
      return step < node.born() ? NEVER : firstSeenAt(place.owner(), step);
    }
  }

  private int firstSeenOfSpecial(int step) {
    Optional<Value> now = recording.state(step).places().value(place);
    int at = step;
    while (at > 0 && isAlike(now, recording.state(at - 1).places().value(place))) {
      at--;
    }
    return at;
  }

  /** A reference stays the same while what it refers to changes. */
  private static boolean isAlike(Optional<Value> one, Optional<Value> other) {
    Optional<Long> target = one.map(Value::target).map(Referent::id);
    return target.isPresent()
        ? target.equals(other.map(Value::target).map(Referent::id))
        : one.equals(other);
  }

  private int firstSeenAt(long owner, int step) {
    ValueHistory values = recording.values;
    ValueHistory.Node now = requireNonNull(values.at(step, owner));
    int at = values.changedAt(step, owner);
    Slot.Role role = place.role();
    if (role == null) {
      return at;
    }
    Step.Part part = ValueHistory.part(step, now, role, place.name());
    for (; at > now.born(); at = values.changedAt(at - 1, owner)) {
      ValueHistory.Node earlier = requireNonNull(values.at(at - 1, owner));
      if (!Objects.equals(part, ValueHistory.part(at - 1, earlier, role, place.name()))) {
        return at;
      }
    }
    return part == null ? NEVER : at;
  }

  /**
   * Perl makes a package variable when it compiles a mention of it, an import gives its name to
   * another package's, and {@code local} gives the name to a new one for a time.
   */
  private int firstSeenByName(String home, String name, int step) {
    Recording.Symbols symbols = recording.packages.get(home);
    if (symbols == null || symbols.heading().at(found) == null) {
      throw notRecorded();
    }
    for (int at = step; at > 0; at--) {
      long now = addressAt(home, name, at);
      long before = addressAt(home, name, at - 1);
      if (now != 0 && before == 0 && !isNew(now, at)) {
        int seen = firstSeenAt(now, at);
        return isNew(now, seen) && isEmpty(now, seen) ? NEVER : seen;
      } else if (now == before && now != 0 && !isNew(now, at)) {
        if (recording.values.changedAt(at, now) == at && firstSeenAt(now, at) == at) {
          return at;
        }
      } else if (!contents(now, at).equals(contents(before, at - 1))) {
        return at;
      }
    }
    return isEmpty(addressAt(home, name, 0), 0) ? NEVER : 0;
  }

  private long addressAt(String home, String name, int step) {
    long address =
        recording
            .state(step)
            .places()
            .packageVariable(home, name)
            .map(Variable::address)
            .orElse(0L);
    return recording.values.at(step, address) == null ? 0 : address;
  }

  private boolean isNew(long id, int step) {
    return requireNonNull(recording.values.at(step, id)).born() == step;
  }

  private boolean isEmpty(long id, int step) {
    return contents(id, step).isEmpty();
  }

  /** An undefined scalar has none. */
  private List<Step.Part> contents(long id, int step) {
    ValueHistory.Node node = recording.values.at(step, id);
    return node == null
        ? List.of()
        : ValueHistory.parts(step, node).stream()
            .filter(
                part ->
                    part.role() != Slot.Role.TARGET || part.kind() != RecordedValues.UNDEF.kind())
            .toList();
  }

  /**
   * Between two steps, calls may have returned and their callers' statements finished. Any of those
   * statements may have done it, so their text decides.
   */
  private OptionalInt changingStep(int seen) {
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
    boolean isGap = recording.moment(seen).step().gap();
    String word = "\\b" + Pattern.quote(place.word()) + "\\b";
    String assigned = word + "[^=;]*?(?:(?<![=!<>])=(?![=>~])|\\+\\+|--)";
    boolean hasCompiled = !isGap && hasCompiled(seen);
    for (String sign : hasCompiled ? List.of(assigned) : List.of(assigned, word)) {
      Pattern pattern = Pattern.compile(sign);
      for (Activation candidate : running) {
        if (pattern.matcher(text(candidate)).find()) {
          return OptionalInt.of(isGap ? seen - 1 : candidate.step());
        }
      }
    }
    return hasCompiled ? OptionalInt.empty() : OptionalInt.of(seen - 1);
  }

  /**
   * Whether a {@code use} ended just before a step, after which any module's import may have run.
   */
  private boolean hasCompiled(int step) {
    Activation before = innermostBegin(recording.moment(step - 1).stack());
    Activation now =
        before == null ? null : Activation.atDepth(recording.moment(step).stack(), before.depth());
    return before != null && (now == null || !now.location().equals(before.location()));
  }

  private static @Nullable Activation innermostBegin(@Nullable Activation frame) {
    while (frame != null && !String.valueOf(frame.location().sub()).endsWith("::BEGIN")) {
      frame = frame.outer();
    }
    return frame;
  }

  private String text(Activation frame) {
    synchronized (recording) {
      Step.Text source = recording.sources.text(frame.location().file(), frame.step()).orElse(null);
      int line = frame.line();
      return source == null || line < 1 || line > source.lines().size()
          ? ""
          : source.lines().get(line - 1);
    }
  }

  private static DebugException notRecorded() {
    return new DebugException(
        DebugException.Code.NOT_FOUND, "The changes of that value were not recorded.");
  }
}
