package nacre.core.provenance;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import nacre.core.code.Statement;
import nacre.core.provenance.Source.Made;
import nacre.core.provenance.Source.Stored;
import nacre.core.provenance.Source.Via;
import nacre.core.recording.LastChange;
import nacre.core.recording.Place;
import nacre.core.value.PerlText;
import nacre.protocol.data.Expr;
import nacre.protocol.data.Mark;
import nacre.protocol.data.Slot;
import nacre.protocol.data.StopInfo;
import nacre.protocol.data.Value;
import nacre.protocol.data.Variable;
import org.jspecify.annotations.Nullable;

/** Follows a value from a variable or slot to what stored it there. */
final class Stores {
  private static final int CHANGES_UNDER_LOCAL = 50;

  private final Steps steps;

  Stores(Steps steps) {
    this.steps = steps;
  }

  Source before(Stored read, @Nullable Value wanted) {
    Place place = read.place();
    int step = Values.differ(value(place, read.step()), wanted) ? read.later() : read.step();
    Value value = value(place, step);
    if (value == null) {
      return end(Trail.Kind.UNCERTAIN, step, "read from a place that is tied, or was not recorded");
    } else if (Values.differ(value, wanted)) {
      return Lists.NOTHING;
    } else if (wanted == null
        && Values.differ(value, value(place, read.later()))
        && read.value() == null) {
      return end(Trail.Kind.UNCERTAIN, step, "it changed while this statement ran");
    }
    int seen = firstSeen(place, step);
    Optional<Iteration> round =
        Iteration.giving(steps, place, step, read.depth()).filter(each -> each.start() >= seen);
    int since = round.map(Iteration::start).orElse(Math.max(0, seen));
    for (int at = step; at > 0 && at >= since; at--) {
      if (steps.state(at).followsGap()) {
        return end(Trail.Kind.UNCERTAIN, at, "the statements before this one were not recorded");
      }
    }
    Writers writers = new Writers(steps, place, value);
    return writers
        .ofSameValue(since, step)
        .or(() -> round.map(Iteration::item))
        .orElseGet(
            () -> seen > 0 ? changed(writers, place, value, seen) : unchanged(place, value, step));
  }

  private int firstSeen(Place place, int step) {
    return new LastChange(steps.recording(), place, step).firstSeen(step);
  }

  private @Nullable Value value(Place place, int step) {
    return Values.known(steps.state(step).places().value(place).orElse(null));
  }

  private Source unchanged(Place place, Value value, int step) {
    if (!Values.isUndef(value)) {
      return end(Trail.Kind.UNCERTAIN, 0, "it was there when the recording began");
    } else if (!beganWithProgram()) {
      return end(Trail.Kind.UNCERTAIN, 0, "it had no value when the recording began");
    }
    String words =
        place.role() == Slot.Role.KEY
            ? "nothing ever assigned the key " + PerlText.keySubscript(place.name())
            : place.role() == Slot.Role.INDEX
                ? "nothing ever assigned the element [" + place.name() + "]"
                : "nothing ever assigned " + name(place);
    return end(Trail.Kind.NEVER_ASSIGNED, step, words);
  }

  /** One that was turned on later has a stop as its first step. */
  private boolean beganWithProgram() {
    StopInfo.Reason reason = steps.recording().firstReason();
    return reason == null || reason == StopInfo.Reason.ENTRY;
  }

  private static String name(Place place) {
    Variable variable = place.variable();
    return variable == null
        ? "it"
        : variable.home() == null ? variable.name() : variable.qualifiedName();
  }

  private Source changed(Writers writers, Place place, Value value, int seen) {
    List<Source> ways = writers.ofChange(seen);
    if (!ways.isEmpty()) {
      return Lists.any(ways);
    }
    return Iteration.giving(steps, place, seen, steps.depth(seen))
        .map(Iteration::item)
        .or(() -> whileOutOfSight(writers, place, value, seen))
        .or(() -> byPerl(place, value, seen))
        .or(() -> restored(place, value, seen))
        .or(() -> byLibrary(writers.libraryCalls(seen), place, value))
        .orElseGet(
            () ->
                Values.isUndef(value) && steps.state(seen).birthOf(place.owner()).orElse(0) == seen
                    ? unchanged(place, value, seen)
                    : end(
                        Trail.Kind.UNCERTAIN,
                        seen - 1,
                        "it was stored after this step, in a way that Nacre cannot follow"));
  }

  private Optional<Source> byPerl(Place place, Value value, int seen) {
    Value old = value(place, seen - 1);
    if (Values.isUndef(value) && old != null && old.marks().contains(Mark.WEAK)) {
      String words = "a weak reference, which perl cleared as its target was freed";
      return Optional.of(end(Trail.Kind.COMPUTED, seen - 1, words));
    } else if (place.isPackageVariable() && place.word().equals("AUTOLOAD")) {
      return Optional.of(
          end(Trail.Kind.COMPUTED, seen, "set by perl to the name of a missing sub"));
    } else if (!place.isSpecial() || !steps.isEntry(seen)) {
      return Optional.empty();
    }
    // A library's catch block is given what was thrown in $_.
    List<Source> thrown = new Writers(steps, Storage.specialPlace("$@"), value).ofChange(seen);
    return thrown.isEmpty() ? Optional.empty() : Optional.of(Lists.any(thrown));
  }

  /** A variable that only closures have is recorded only while one of them runs. */
  private Optional<Source> whileOutOfSight(Writers writers, Place place, Value value, int seen) {
    Variable variable = place.variable();
    if (variable == null
        || place.isPackageVariable()
        || steps.state(seen).birthOf(place.owner()).orElse(0) != seen) {
      return Optional.empty();
    }
    int last = seen - 1;
    while (last >= 0 && steps.state(last).birthOf(place.owner()).isEmpty()) {
      last--;
    }
    if (last < 0 || !isInScope(variable, last)) {
      return Optional.empty();
    }
    List<Source> ways = writers.ofChange(last + 1);
    if (ways.isEmpty() && Values.isSame(value(place, last), value)) {
      return Optional.of(new Stored(place, last, last, steps.depth(last), value));
    }
    return ways.isEmpty() ? Optional.empty() : Optional.of(Lists.any(ways));
  }

  private boolean isInScope(Variable variable, int step) {
    return IntStream.range(0, steps.depth(step))
        .mapToObj(frame -> steps.state(step).lexicals(frame))
        .flatMap(List::stream)
        .anyMatch(
            each -> each.address() == variable.address() && each.name().equals(variable.name()));
  }

  /** The value that a {@code local} or a loop had put aside. */
  private Optional<Source> restored(Place place, Value value, int seen) {
    int at = seen - 1;
    for (int changes = 0; changes < CHANGES_UNDER_LOCAL && value(place, at) != null; changes++) {
      at = firstSeen(place, at) - 1;
      Statement statement = at < 0 ? null : steps.statement(at);
      if (statement == null) {
        break;
      } else if (Values.isSame(value(place, at), value)
          && (place.isSpecial() || statement.nodes().anyMatch(node -> node.has(Expr.Flag.LOCAL)))) {
        Source earlier = new Stored(place, at, at, steps.depth(at), value);
        return Optional.of(
            place.isSpecial()
                ? earlier
                : new Via(steps.hop(seen - 1, "put back as a local ended"), earlier));
      }
    }
    return Optional.empty();
  }

  private Optional<Source> byLibrary(List<CallSite> calls, Place place, Value value) {
    Variable variable = place.variable();
    if (variable != null && variable.home() == null && !place.isSpecial()) {
      calls = calls.stream().filter(call -> mentions(call.expr(), variable)).toList();
    }
    List<Source> ways = new ArrayList<>();
    for (CallSite call : calls) {
      ways.addAll(Accessors.stored(steps, call, place, value));
    }
    if (!ways.isEmpty() || calls.isEmpty()) {
      return Optional.of(Lists.any(ways)).filter(any -> !ways.isEmpty());
    }
    CallSite last = calls.get(calls.size() - 1);
    String names = calls.stream().map(CallSite::label).distinct().collect(joining(" or "));
    Trail.Hop hop = last.at().hop("stored by a library, during the call of " + names);
    return Optional.of(new Made(Trail.Kind.LIBRARY, hop, null, last.operands()));
  }

  private static boolean mentions(Expr call, Variable lexical) {
    return call.outsideSubs().anyMatch(node -> node.is(Expr.Kind.VARIABLE, lexical.name()));
  }

  private Made end(Trail.Kind kind, int step, String words) {
    return new Made(kind, steps.hop(step, words), null);
  }
}
