package nacre.core.recording;

import java.util.Optional;
import java.util.Set;
import nacre.protocol.data.DebugException;
import nacre.protocol.data.Slot;
import nacre.protocol.data.StepSnapshot;
import nacre.protocol.data.Value;
import nacre.protocol.data.Variable;
import nacre.protocol.message.Inspect;

/** Finds the variables and slots of one recorded step, and reads those that another step had. */
public final class RecordedPlaces {
  private final Recording recording;
  private final RecordedState state;
  private final int step;

  RecordedPlaces(Recording recording, RecordedState state, int step) {
    this.recording = recording;
    this.state = state;
    this.step = step;
  }

  /** Where a variable or a path such as {@code $o->{k}} leads. It fails if that is nowhere. */
  public Place place(int frame, String path) {
    return new PathReader(state, frame)
        .find(path.strip().replaceFirst("^\\\\", ""))
        .orElseThrow(
            () ->
                new DebugException(
                    DebugException.Code.INVALID, "Name a variable, or a path such as $o->{k}[0]."));
  }

  /**
   * The same step, at which a path of a later one can be read although its variable is out of
   * scope. Any variable of that name that is in scope comes first.
   */
  public RecordedState lending(RecordedState later, int frame, String path) {
    PathReader reader = new PathReader(later, frame);
    reader.evaluate(path, Inspect.Evaluate.Mode.PATH);
    return reader
        .first()
        .flatMap(variable -> asItWas(variable, later))
        .map(variable -> new RecordedState(recording, step, variable))
        .orElse(state);
  }

  private Optional<Variable> asItWas(Variable variable, RecordedState later) {
    long id = variable.address();
    if (variable.home() != null) {
      return packageVariable(variable.home(), variable.name());
    } else if (state.birthOf(id).isEmpty() || !state.birthOf(id).equals(later.birthOf(id))) {
      return Optional.empty();
    }
    StepSnapshot.Held held = new StepSnapshot.Held(id, null);
    return Optional.of(
        state.variable(
            new StepSnapshot.Binding(variable.name(), variable.scope(), null, false, held)));
  }

  /**
   * A variable of a recorded package, by its name with the sigil. A scalar that is undefined is not
   * always listed, and then has no address.
   */
  public Optional<Variable> packageVariable(String home, String name) {
    StepSnapshot.Entry entry;
    synchronized (recording) {
      Recording.Symbols symbols = recording.packages.get(home);
      Versions<StepSnapshot.Entry> versions =
          symbols == null ? null : symbols.entries().get(name.substring(1));
      entry = versions == null ? null : versions.at(step);
    }
    if (entry == null) {
      return Optional.empty();
    }
    Variable undefined =
        new Variable(name, Variable.Scope.PACKAGE, 0, RecordedValues.UNDEF, home, false);
    return entry.variables().stream()
        .filter(binding -> binding.name().equals(name))
        .findFirst()
        .map(state::variable)
        .or(() -> Optional.of(undefined).filter(any -> name.startsWith("$")));
  }

  /** What a place holds at this step. A slot that does not exist is an {@code EMPTY_SLOT}. */
  public Optional<Value> value(Place place) {
    Variable variable = place.variable();
    Slot.Role role = place.role();
    if (variable != null && variable.home() != null) {
      return packageVariable(variable.home(), variable.name()).map(Variable::value);
    } else if (place.isSpecial()) {
      return recording.moment(step).specials().stream()
          .filter(binding -> binding.name().equals("$" + place.word()))
          .findFirst()
          .map(binding -> state.variable(binding).value());
    }
    RecordedValues values = new RecordedValues(recording, step);
    ValueHistory.Node node = values.node(place.owner());
    if (node == null || node.referent().tiedTo() != null) {
      return Optional.empty();
    } else if (role == null) {
      return Optional.of(new Value(Value.Kind.AGGREGATE, "", 0, Set.of(), node.referent()));
    }
    synchronized (recording) {
      Step.Part part = ValueHistory.part(step, node, role, place.name());
      return part != null
          ? Optional.of(values.value(part))
          : Optional.of(new Value(Value.Kind.EMPTY_SLOT, "", 0, Set.of(), null))
              .filter(empty -> node.leftOut() == 0);
    }
  }
}
