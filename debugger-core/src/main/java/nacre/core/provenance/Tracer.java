package nacre.core.provenance;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import nacre.core.provenance.Source.Argument;
import nacre.core.provenance.Source.Constructed;
import nacre.core.provenance.Source.Edited;
import nacre.core.provenance.Source.FromLibrary;
import nacre.core.provenance.Source.Made;
import nacre.core.provenance.Source.Named;
import nacre.core.provenance.Source.Returned;
import nacre.core.provenance.Source.Stored;
import nacre.core.provenance.Source.Via;
import nacre.core.recording.LastChange;
import nacre.core.recording.Place;
import nacre.core.recording.Recording;
import nacre.core.value.PerlText;
import nacre.core.value.ValueText;
import nacre.protocol.data.DebugException;
import nacre.protocol.data.Expr;
import nacre.protocol.data.Referent;
import nacre.protocol.data.Slot;
import nacre.protocol.data.StepSnapshot;
import nacre.protocol.data.Value;
import org.jspecify.annotations.Nullable;

/**
 * Follows a value back through a recording of every statement. The trees of the statements say
 * where each hop leads, and the recorded values have to agree. It is for one thread at a time.
 */
public final class Tracer {
  private static final int MOST_MOVES = 20_000;
  private static final int MOST_OPERANDS = 12;

  private final Steps steps;

  /** The recording must have a step. */
  public Tracer(Recording recording) {
    steps = new Steps(recording);
  }

  /** Of a variable, or a path such as {@code $o->{k}}, in a frame of a step. */
  public Trail ofPath(int step, int frame, String path) {
    return ofPlace(step, frame, steps.state(step).places().place(frame, path), path);
  }

  /** Of a place that was found in a frame of a step. */
  public Trail ofPlace(int step, int frame, Place place, String path) {
    int depth = steps.depth(step) - frame;
    Value value = Values.known(place.value());
    if (place.role() == null) {
      return ofWhole(step, depth, place, path);
    } else if (place.owner() >= 0) {
      return follow(path, new Stored(place, step, step, depth, value), step);
    }
    while (depth > 1 && !steps.call(step, depth).called()) {
      depth--;
    }
    StepSnapshot.Level call = steps.call(step, depth);
    int index = call.shifted() + Integer.parseInt(place.name());
    Trail.Hop none = steps.hop(step, "no such argument was passed");
    return follow(
        path,
        index < call.argumentCount() && index >= call.shifted()
            ? new Argument(step, depth, index, value)
            : new Made(Trail.Kind.NEVER_ASSIGNED, none, value),
        step);
  }

  /** Of a part of the statement that a frame is at, read as that statement begins. */
  public Trail ofExpression(int step, int frame, Expr expr) {
    List<Execution> running = steps.running(step, steps.depth(step) - frame, step + 1);
    if (running.isEmpty()) {
      return follow("", uncertain(step, "the code of this statement was not recorded"), step);
    }
    Execution at = running.get(0);
    return follow(at.text(expr), Evaluator.at(steps, at).scalar(expr), step);
  }

  /** Each item of an array or hash has a trail of its own. */
  private Trail ofWhole(int step, int depth, Place place, String path) {
    Referent all = place.value().target();
    if (all == null || all.id() < 0 || !all.type().matches("ARRAY|HASH")) {
      throw new DebugException(
          DebugException.Code.INVALID, "Ask about one value, such as $x, $_[0] or $o->{k}.");
    }
    OptionalInt changed = new LastChange(steps.recording(), place, step).before(step);
    List<Named> items = new ArrayList<>();
    for (Slot slot : steps.state(step).slots(all.id(), 0, MOST_OPERANDS, 100).slots()) {
      Place item = new Place(slot.value(), all.id(), slot.role(), slot.name(), slot.name());
      String key =
          slot.role() == Slot.Role.KEY ? PerlText.keySubscript(slot.name()) : ValueText.name(slot);
      items.add(new Named(key, new Stored(item, step, step, depth, null)));
    }
    Made made =
        changed.isPresent()
            ? new Made(
                Trail.Kind.COMPUTED, steps.hop(changed.getAsInt(), "last changed"), null, items)
            : new Made(
                Trail.Kind.NEVER_ASSIGNED,
                steps.hop(step, "no recorded statement changed it"),
                null,
                items);
    return new Trail(path, place.value(), List.of(), origin(made));
  }

  private Trail follow(String subject, Source start, int step) {
    List<Trail.Hop> hops = new ArrayList<>();
    Value first = valueOf(start);
    Value wanted = first;
    Source source = start;
    for (int moves = 0;
        moves < MOST_MOVES && !(source instanceof Made made && fits(made, wanted));
        moves++) {
      int at = hops.isEmpty() ? step : hops.get(hops.size() - 1).step();
      List<Source> ways = Lists.giving(source, wanted);
      if (ways.size() != 1) {
        source = undecided(ways, hops, at);
        break;
      }
      source = ways.get(0);
      wanted = wanted == null ? source.value() : wanted;
      if (source instanceof Via via) {
        hops.add(via.hop());
        source = via.from();
      } else if (source instanceof Edited edited) {
        hops.add(edited.hop());
        source = edited.from();
        wanted = null;
      } else {
        source = before(source, wanted);
      }
    }
    Made end =
        source instanceof Made made ? made : uncertain(step, "the trail is too long to follow");
    return new Trail(subject, first, List.copyOf(hops), origin(end));
  }

  private static boolean fits(Made made, @Nullable Value wanted) {
    return !Values.differ(made.value(), wanted);
  }

  /** The hops that all the ways share are still certain. */
  private Made undecided(List<Source> ways, List<Trail.Hop> hops, int step) {
    if (ways.isEmpty()) {
      String words = "the recorded values do not show where it was before this";
      return hops.isEmpty() ? uncertain(step, words) : uncertain(hops.get(hops.size() - 1), words);
    }
    List<Source> left = ways;
    while (left.get(0) instanceof Via first
        && left.stream().allMatch(way -> way instanceof Via via && via.hop().equals(first.hop()))) {
      hops.add(first.hop());
      left = left.stream().map(way -> ((Via) way).from()).toList();
    }
    Trail.Hop last =
        left.get(0) instanceof Via via
            ? via.hop()
            : hops.isEmpty() ? steps.hop(step, "") : hops.get(hops.size() - 1);
    List<Named> choices =
        left.stream().limit(MOST_OPERANDS).map(way -> new Named(label(way), way)).toList();
    Trail.Hop hop = uncertain(last, "it may have come in any of " + left.size() + " ways").hop();
    return new Made(Trail.Kind.UNCERTAIN, hop, null, choices);
  }

  private static String label(Source way) {
    Source source = Lists.withoutHops(way);
    if (source instanceof Stored stored) {
      Place place = stored.place();
      return place.variable() != null
          ? place.variable().name()
          : place.role() == Slot.Role.INDEX
              ? "the element [" + place.name() + "]"
              : "the field " + PerlText.keySubscript(place.name());
    } else if (source instanceof Argument argument) {
      return "argument " + (argument.index() + 1);
    } else if (source instanceof Returned returned) {
      return "the result of " + returned.call().label();
    } else if (source instanceof FromLibrary call) {
      return "the result of " + call.site().label();
    } else if (source instanceof Constructed made) {
      return made.hop().words();
    }
    return source instanceof Made made ? made.hop().words() : "a value";
  }

  private Source before(Source source, @Nullable Value wanted) {
    if (source instanceof Stored stored) {
      return new Stores(steps).before(stored, wanted);
    } else if (source instanceof Argument argument) {
      return new CallBoundaries(steps).passed(argument, wanted);
    } else if (source instanceof Returned returned) {
      return new CallBoundaries(steps).returned(returned);
    } else if (source instanceof FromLibrary call) {
      return new CallBoundaries(steps).fromLibrary(call, wanted);
    }
    return source instanceof Constructed made
        ? new Made(Trail.Kind.LITERAL, made.hop(), null)
        : source;
  }

  private Trail.Origin origin(Made made) {
    List<Trail.Operand> operands = new ArrayList<>();
    List<Named> seen = new ArrayList<>();
    for (Named operand : made.operands()) {
      if (operands.size() < MOST_OPERANDS && !seen.contains(operand)) {
        seen.add(operand);
        operands.add(
            new Trail.Operand(
                operand.text(),
                valueOf(operand.source()),
                () -> follow(operand.text(), operand.source(), made.hop().step())));
      }
    }
    return new Trail.Origin(made.kind(), made.hop(), operands);
  }

  private @Nullable Value valueOf(Source source) {
    return Lists.withoutHops(source) instanceof Stored stored && stored.step() == stored.later()
        ? Values.known(steps.state(stored.step()).places().value(stored.place()).orElse(null))
        : Calls.likelyValue(source);
  }

  private Made uncertain(int step, String words) {
    return new Made(Trail.Kind.UNCERTAIN, steps.hop(step, words), null);
  }

  private static Made uncertain(Trail.Hop at, String words) {
    return new Made(
        Trail.Kind.UNCERTAIN, new Trail.Hop(at.step(), at.file(), at.line(), words), null);
  }
}
