package nacre.core.provenance;

import java.util.Optional;
import java.util.Set;
import nacre.core.recording.Place;
import nacre.core.recording.RecordedState;
import nacre.protocol.data.Referent;
import nacre.protocol.data.Slot;
import nacre.protocol.data.Value;
import org.jspecify.annotations.Nullable;

/**
 * A variable, slot, array or hash that an expression names, which may not exist until it has run.
 */
sealed interface Lvalue {
  /** One that was there at a step. */
  record Known(Place place, int step) implements Lvalue {}

  /** A lexical that comes into scope after its statement. */
  record Declared(String name, int depth) implements Lvalue {}

  /** The array or hash that perl makes for a scalar which was undefined. */
  record Vivified(Lvalue holder) implements Lvalue {}

  /** The key of an array's element is its index. */
  record Element(Lvalue container, Slot.Role role, @Nullable String key) implements Lvalue {}

  /** The {@code @_} of a frame. */
  record Arguments(int depth) implements Lvalue {}

  /** Something that the recording lacks, of which only the origin can be told. */
  record Outside(Source.Made origin) implements Lvalue {}

  /** The array or hash behind a reference that the statement has just made. */
  record Temporary(Source.Constructed made) implements Lvalue {}

  /** Where it is at a step by which the statement has run. */
  default Optional<Place> find(Steps steps, int step) {
    RecordedState state = steps.state(step);
    if (this instanceof Known known) {
      return Optional.of(known.place());
    } else if (this instanceof Declared declared && declared.depth() <= state.depth()) {
      return lexical(state, declared.depth(), declared.name());
    } else if (this instanceof Vivified vivified) {
      return vivified
          .holder()
          .find(steps, step)
          .flatMap(state.places()::value)
          .map(Value::target)
          .map(Lvalue::whole);
    } else if (this instanceof Element element && element.key() != null) {
      String key = element.key();
      return element
          .container()
          .find(steps, step)
          .flatMap(state.places()::value)
          .map(Value::target)
          .map(container -> new Place(Values.UNDEF, container.id(), element.role(), key, key));
    }
    return Optional.empty();
  }

  static Optional<Place> lexical(RecordedState state, int depth, String name) {
    return state.lexicals(state.depth() - depth).stream()
        .filter(variable -> variable.name().equals(name) && !variable.shadowed())
        .findFirst()
        .map(variable -> Place.of(variable, variable.value()));
  }

  static Place whole(Referent container) {
    Value all = new Value(Value.Kind.AGGREGATE, "", 0, Set.of(), container);
    return new Place(all, container.id(), null, "", "");
  }
}
