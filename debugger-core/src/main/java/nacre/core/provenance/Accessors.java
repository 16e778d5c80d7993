package nacre.core.provenance;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import nacre.core.provenance.Source.Constructed;
import nacre.core.provenance.Source.OneOf;
import nacre.core.provenance.Source.Stored;
import nacre.core.recording.Place;
import nacre.core.recording.RecordedState;
import nacre.core.value.PerlText;
import nacre.protocol.data.Frame;
import nacre.protocol.data.Referent;
import nacre.protocol.data.Slot;
import nacre.protocol.data.Value;
import org.jspecify.annotations.Nullable;

/**
 * Sees through a library's accessors, constructors and callbacks, whose statements are not
 * recorded. It takes equal values as evidence only when a name agrees too, or when chance is
 * unlikely.
 */
final class Accessors {
  private Accessors() {}

  /** The field that a method is named for or asked for, in its object or in a hash within that. */
  static @Nullable Stored fieldRead(Evaluator evaluator, CallSite site) {
    List<Source> given = site.afterInvocant();
    Value object = site.isMethod() ? Calls.likelyValue(site.arguments().get(0)) : null;
    Referent hash = object == null ? null : object.target();
    String key =
        given.isEmpty()
            ? site.name()
            : given.size() == 1 && site.name().startsWith("get")
                ? Values.key(given.get(0).value())
                : null;
    if (hash == null || key == null || !hash.type().equals("HASH")) {
      return null;
    }
    Execution at = site.at();
    // A lazy attribute is there only afterwards.
    for (int step :
        List.of(at.from(), Math.min(at.until(), evaluator.steps.recording().size() - 1))) {
      RecordedState state = evaluator.steps.state(step);
      for (String name : List.of(key, plainName(key))) {
        List<Place> found = fields(state, hash.id(), name);
        if (found.size() == 1) {
          return evaluator.storage.stored(found.get(0), step);
        }
      }
    }
    return null;
  }

  private static List<Place> fields(RecordedState state, long object, String key) {
    if (state.birthOf(object).isEmpty()) {
      return List.of();
    } else if (has(state, object, key)) {
      return List.of(field(object, key));
    }
    return state.contents(object).slots().stream()
        .flatMap(slot -> Stream.ofNullable(slot.value().target()))
        .filter(inner -> inner.type().equals("HASH") && inner.className() == null)
        .filter(inner -> has(state, inner.id(), key))
        .map(inner -> field(inner.id(), key))
        .limit(1)
        .toList();
  }

  private static boolean has(RecordedState state, long hash, String key) {
    return state
        .places()
        .value(field(hash, key))
        .filter(value -> value.kind() != Value.Kind.EMPTY_SLOT)
        .isPresent();
  }

  private static Place field(long hash, String key) {
    return new Place(Values.UNDEF, hash, Slot.Role.KEY, key, key);
  }

  private static String plainName(String name) {
    return name.replaceFirst("^_?(get_|set_|build_)?", "");
  }

  /** What a call was given, or got from the user's subs, that it then stored in a place. */
  static List<Source> stored(Steps steps, CallSite site, Place place, @Nullable Value value) {
    String key = place.role() == Slot.Role.KEY ? place.name() : null;
    List<Source> given = site.afterInvocant();
    List<Source> found = new ArrayList<>();
    if (key != null) {
      List<Source> named = new ArrayList<>(Lists.afterKey(given, key));
      given.forEach(argument -> named.addAll(inHash(steps, site, argument, key)));
      if (plainName(site.name()).equals(plainName(key)) && given.size() == 1) {
        named.add(given.get(0));
      }
      found.addAll(Lists.giving(new OneOf(named), value));
    }
    // A coercion may have replaced a value that is not known.
    List<Source> returned = returnedByCallbacks(steps, site, key == null ? "" : key, value);
    if (!returned.isEmpty() && equalTo(found, value).isEmpty()) {
      found = new ArrayList<>(returned);
    }
    if (found.isEmpty() && Values.isDistinctive(value)) {
      found.addAll(equalTo(given, value));
    }
    String what = key == null ? "" : " as " + PerlText.keySubscript(key);
    return Lists.via(site.at().hop("stored" + what + " by " + site.label()), found);
  }

  private static List<Source> inHash(Steps steps, CallSite site, Source argument, String key) {
    Value value = argument.value();
    Referent hash = value == null ? null : value.target();
    int step = site.at().from();
    if (Lists.withoutHops(argument) instanceof Constructed made) {
      return Lists.afterKey(made.items(), key);
    } else if (hash == null
        || hash.className() != null
        || !has(steps.state(step), hash.id(), key)) {
      return List.of();
    }
    return List.of(new Storage(steps, site.at()).stored(field(hash.id(), key), step));
  }

  static List<Source> equalTo(List<Source> list, @Nullable Value value) {
    return Lists.ways(list).stream()
        .filter(each -> Values.isSame(Calls.likelyValue(each), value))
        .toList();
  }

  /** What the user's subs returned to a library, that is this value. */
  static List<Source> returnedByCallbacks(
      Steps steps, CallSite site, String name, @Nullable Value value) {
    return site.callbacks().stream()
        .filter(call -> call.end() <= site.at().until())
        .filter(
            call -> Values.isDistinctive(value) || plainName(call.name()).equals(plainName(name)))
        .flatMap(call -> equalTo(Calls.results(steps, call, true), value).stream())
        .toList();
  }

  /** What a call was given, that its library handed on as an argument of one of the user's subs. */
  static List<Source> handedOn(CallSite site, Frame callee, int index, @Nullable Value value) {
    List<Source> given = site.arguments();
    int extra = callee.argumentCount() - given.size();
    boolean isAligned =
        Lists.isCounted(given)
            && extra >= 0
            && index >= extra
            && callee.arguments().size() == callee.argumentCount()
            && (given.size() > 1 || Values.isDistinctive(value))
            && IntStream.range(0, given.size())
                .noneMatch(
                    at ->
                        Values.differ(
                            given.get(at).value(),
                            Values.known(callee.arguments().get(at + extra))))
            && Values.isSame(given.get(0).value(), Values.known(callee.arguments().get(extra)));
    if (isAligned) {
      return List.of(given.get(index - extra));
    }
    return Values.isDistinctive(value) ? equalTo(given, value) : List.of();
  }
}
