package nacre.core.provenance;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import nacre.core.provenance.Source.Argument;
import nacre.core.provenance.Source.Constructed;
import nacre.core.provenance.Source.FromLibrary;
import nacre.core.provenance.Source.Made;
import nacre.core.provenance.Source.OneOf;
import nacre.core.provenance.Source.Returned;
import nacre.core.provenance.Source.Several;
import nacre.core.provenance.Source.Stored;
import nacre.core.recording.Place;
import nacre.core.recording.RecordedState;
import nacre.protocol.data.Expr;
import nacre.protocol.data.Referent;
import nacre.protocol.data.Slot;
import nacre.protocol.data.StepSnapshot;
import nacre.protocol.data.Value;
import nacre.protocol.data.Variable;
import org.jspecify.annotations.Nullable;

/** The variables that one run of a statement reads, and what it stores in them. */
final class Storage {
  /**
   * Something that the statement stored.
   *
   * @param values one for a scalar, or all that an array or hash then had
   * @param isSure false in a branch that may not have been taken
   * @param mayBeAlias whether the target may be another name for any scalar
   */
  record Write(
      Lvalue target, boolean isWhole, List<Source> values, boolean isSure, boolean mayBeAlias) {}

  private final Steps steps;
  private final Execution at;
  private final List<Write> writes = new ArrayList<>();
  private final Map<Lvalue, List<Source>> written = new HashMap<>();

  /** Whether other statements have run since this one began, so that its first state is old. */
  private boolean isLate;

  private boolean isHalted;
  private int doubts;
  private int repeats;

  Storage(Steps steps, Execution at) {
    this.steps = steps;
    this.at = at;
  }

  /** Those since the statement's latest inner statement, oldest first. */
  List<Write> writes() {
    return writes;
  }

  void noteCall() {
    isLate = true;
  }

  void noteInnerStatement() {
    isLate = true;
    if (!isHalted) {
      writes.clear();
    }
  }

  /** What follows has not run yet. */
  void halt() {
    isHalted = true;
  }

  /** Works out something that may not have run. */
  <T> T perhaps(Supplier<T> work) {
    doubts++;
    T result = work.get();
    doubts--;
    return result;
  }

  /** Works out something that ran any number of times, so that it may have read what it stored. */
  <T> T repeated(Supplier<T> work) {
    repeats++;
    T result = perhaps(work);
    repeats--;
    return result;
  }

  /** Whether what is being worked out ran any number of times. */
  boolean isRepeated() {
    return repeats > 0;
  }

  void store(Lvalue target, Source value, boolean mayBeAlias) {
    if (!isHalted) {
      writes.add(new Write(target, false, List.of(value), doubts == 0, mayBeAlias));
      if (!(target instanceof Lvalue.Element element) || element.key() != null) {
        written.put(target, List.of(doubts == 0 ? value : new OneOf(List.of(read(target), value))));
      }
    }
  }

  /** Perl does this only where the reference is used to store something. */
  void vivify(Lvalue holder, Constructed made) {
    if (!isHalted) {
      writes.add(new Write(holder, false, List.of(made), false, false));
    }
  }

  /** A match that fails leaves the captures as they were, but they are seldom read after that. */
  void capture(Lvalue variable, Source captured) {
    if (!isHalted) {
      writes.add(new Write(variable, false, List.of(captured), false, false));
      written.put(variable, List.of(captured));
    }
  }

  /** What {@code $@} is once an eval has ended, as the rest of the statement reads it. */
  Stored errorAfterEval() {
    Lvalue.Known error = special("$@");
    int step = Math.min(at.until(), steps.recording().size() - 1);
    Value value = Values.known(steps.state(step).places().value(error.place()).orElse(null));
    Stored stored = new Stored(error.place(), step, step, at.depth(), isHalted ? null : value);
    written.put(error, List.of(stored));
    return stored;
  }

  void storeAll(Lvalue target, List<Source> values) {
    if (!isHalted) {
      writes.removeIf(old -> doubts == 0 && old.target().equals(target));
      writes.add(new Write(target, true, values, doubts == 0, false));
      written.put(
          target, doubts == 0 ? values : List.of(new Several(Lists.join(items(target), values))));
    }
  }

  Lvalue variable(Expr variable) {
    RecordedState state = steps.state(at.from());
    String name = variable.name();
    if (variable.slot() > 0) {
      return variable.has(Expr.Flag.DECLARED)
          ? new Lvalue.Declared(name, at.depth())
          : Lvalue.lexical(state, at.depth(), name)
              .<Lvalue>map(place -> new Lvalue.Known(place, at.from()))
              .orElse(new Lvalue.Declared(name, at.depth()));
    } else if (name.equals("@_")) {
      int depth = at.depth();
      while (depth > 1 && !steps.call(at.from(), depth).called()) {
        depth--;
      }
      return new Lvalue.Arguments(depth);
    } else if (name.equals("%ENV") || name.equals("@ARGV")) {
      return outside(Trail.Kind.INPUT, "input, from " + name);
    }
    int colons = name.lastIndexOf("::");
    if (colons < 0) {
      return name.matches("\\$(_|@|[1-9]\\d*)")
          ? special(name)
          : outside(Trail.Kind.LIBRARY, "set by perl, in " + name);
    }
    String home = name.substring(1, colons);
    String bare = name.charAt(0) + name.substring(colons + 2);
    return state
        .places()
        .packageVariable(home, bare)
        .<Lvalue>map(found -> new Lvalue.Known(Place.of(found, found.value()), at.from()))
        .orElseGet(
            () -> outside(Trail.Kind.LIBRARY, "read from " + name + ", which was not recorded"));
  }

  Lvalue.Known special(String name) {
    return new Lvalue.Known(specialPlace(name), at.from());
  }

  static Place specialPlace(String name) {
    Variable variable = new Variable(name, Variable.Scope.SPECIAL, 0, Values.UNDEF, null, false);
    return Place.of(variable, Values.UNDEF);
  }

  Lvalue outside(Trail.Kind kind, String words) {
    return new Lvalue.Outside(new Made(kind, at.hop(words), null));
  }

  /** What a reference leads to. */
  Lvalue behind(Source reference, String sigil, String text) {
    Source plain = Lists.withoutHops(reference);
    plain = plain instanceof FromLibrary call && call.field() != null ? call.field() : plain;
    Value value = plain.value();
    Referent target = value == null ? null : value.target();
    if (plain instanceof Constructed made) {
      return new Lvalue.Temporary(made);
    } else if (target != null && isPlain(target, sigil)) {
      int step = plain instanceof Returned returned ? stepWith(target, returned.call()) : at.from();
      Place place =
          sigil.equals("$")
              ? new Place(Values.UNDEF, target.id(), Slot.Role.TARGET, "", "")
              : Lvalue.whole(target);
      return new Lvalue.Known(place, plain instanceof Stored stored ? stored.step() : step);
    } else if (plain instanceof FromLibrary call) {
      String words = "found in what " + call.site().label() + " returned, which is a library's";
      return new Lvalue.Outside(
          new Made(Trail.Kind.LIBRARY, at.hop(words), null, call.site().operands()));
    }
    return outside(Trail.Kind.UNCERTAIN, "read through " + text + ", which was not recorded");
  }

  private static boolean isPlain(Referent target, String sigil) {
    return switch (sigil) {
      case "@" -> target.type().equals("ARRAY");
      case "%" -> target.type().equals("HASH");
      default -> target.type().matches("SCALAR|REF");
    };
  }

  /** The nearest step to a call's return at which the recording has what it returned. */
  private int stepWith(Referent target, Invocation call) {
    OptionalInt after = steps.state(call.end()).birthOf(target.id());
    return after.isPresent() && after.getAsInt() == call.end() ? call.end() : call.end() - 1;
  }

  Lvalue element(Lvalue container, boolean isIndex, @Nullable Value key) {
    Long index = Values.integer(key);
    if (!isIndex) {
      return new Lvalue.Element(container, Slot.Role.KEY, Values.key(key));
    } else if (index != null && index < 0) {
      Long size = size(container);
      index = size == null ? null : Long.valueOf(size + index);
    }
    return new Lvalue.Element(container, Slot.Role.INDEX, index == null ? null : index.toString());
  }

  @Nullable Long size(Lvalue container) {
    if (container instanceof Lvalue.Known known && !written.containsKey(container)) {
      Stored all = stored(known.place(), known.step());
      Referent referent = all.value() == null ? null : all.value().target();
      return referent == null ? null : Long.valueOf(referent.size());
    }
    List<Source> items = items(container);
    return Lists.isCounted(items) ? Long.valueOf(items.size()) : null;
  }

  Source read(Lvalue scalar) {
    if (written.containsKey(scalar)) {
      return written.get(scalar).get(0);
    } else if (scalar instanceof Lvalue.Known known) {
      return stored(known.place(), known.step());
    } else if (scalar instanceof Lvalue.Outside outside) {
      return outside.origin();
    } else if (!(scalar instanceof Lvalue.Element element)) {
      return undefined("declared with no value");
    } else {
      return read(element);
    }
  }

  private Source read(Lvalue.Element element) {
    Lvalue container = element.container();
    String key = element.key();
    if (container instanceof Lvalue.Outside outside) {
      return outside.origin();
    } else if (key == null) {
      List<Source> items = items(container);
      boolean isHash = element.role() == Slot.Role.KEY && items.size() == 1;
      List<Source> all = isHash ? Lists.ways(items) : items;
      return new OneOf(
          Lists.join(
              IntStream.range(0, all.size())
                  .filter(index -> !isHash || index % 2 == 1 || all.size() == 1)
                  .mapToObj(all::get)
                  .toList(),
              List.of(undefined("read from a slot that does not exist"))));
    } else if (container instanceof Lvalue.Known known && !written.containsKey(container)) {
      Place place = new Place(Values.UNDEF, known.place().owner(), element.role(), key, key);
      return key.startsWith("-") && element.role() == Slot.Role.INDEX
          ? undefined("read from before the start of the array")
          : stored(place, known.step());
    } else if (container instanceof Lvalue.Vivified vivified && !written.containsKey(container)) {
      return Lists.via(at.hop("read through an undefined reference"), read(vivified.holder()));
    }
    return element.role() == Slot.Role.KEY
        ? Lists.forKey(items(container), key)
        : Lists.at(
            items(container),
            key.startsWith("-") ? Integer.MAX_VALUE : Integer.parseInt(key),
            Lists.UNKNOWN,
            undefined(
                container instanceof Lvalue.Arguments
                    ? "no such argument was passed"
                    : "read from beyond the end of the list"));
  }

  /** Empty when that is not known. */
  Optional<Boolean> exists(Lvalue slot) {
    return Optional.of(read(slot))
        .filter(source -> source.value() != null)
        .filter(Stored.class::isInstance)
        .map(Stored.class::cast)
        .flatMap(stored -> steps.state(stored.step()).places().value(stored.place()))
        .map(value -> value.kind() != Value.Kind.EMPTY_SLOT);
  }

  Made undefined(String words) {
    return new Made(Trail.Kind.NEVER_ASSIGNED, at.hop(words), Values.UNDEF);
  }

  Stored stored(Place place, int step) {
    int later = Math.max(step, at.until() - 1);
    Value first = Values.known(steps.state(step).places().value(place).orElse(null));
    int last = isRepeated() ? Math.min(at.until(), steps.recording().size() - 1) : later;
    boolean mayHaveChanged =
        (isLate || isRepeated())
            && Values.differ(
                first, Values.known(steps.state(last).places().value(place).orElse(null)));
    return new Stored(place, step, later, at.depth(), mayHaveChanged ? null : first);
  }

  /** The values of an array, or the keys and values of a hash. */
  List<Source> items(Lvalue container) {
    if (written.containsKey(container)) {
      return written.get(container);
    } else if (container instanceof Lvalue.Known known) {
      return recordedItems(known);
    } else if (container instanceof Lvalue.Arguments arguments) {
      return arguments(arguments.depth());
    } else if (container instanceof Lvalue.Temporary temporary) {
      return temporary.made().items();
    } else if (container instanceof Lvalue.Outside outside) {
      return List.of(new Several(List.of(outside.origin())));
    }
    return container instanceof Lvalue.Element ? List.of(unrecorded()) : List.of();
  }

  private Source unrecorded() {
    Trail.Hop hop = at.hop("taken from an array or hash that was not recorded in full");
    return new Several(List.of(new Made(Trail.Kind.UNCERTAIN, hop, null)));
  }

  private List<Source> recordedItems(Lvalue.Known known) {
    RecordedState state = steps.state(known.step());
    Referent referent = state.places().value(known.place()).map(Value::target).orElse(null);
    if (referent == null || referent.tiedTo() != null || state.birthOf(referent.id()).isEmpty()) {
      return List.of(unrecorded());
    }
    List<Source> items = new ArrayList<>();
    boolean isWhole = true;
    for (Slot slot : state.contents(referent.id()).slots()) {
      if (slot.value().kind() == Value.Kind.UNAVAILABLE) {
        isWhole = false;
      } else if (slot.role() == Slot.Role.KEY || slot.role() == Slot.Role.INDEX) {
        if (slot.role() == Slot.Role.KEY) {
          Trail.Hop hop = at.hop("taken from the keys of a hash");
          items.add(new Made(Trail.Kind.COMPUTED, hop, Values.string(slot.name())));
        }
        Place place = new Place(Values.UNDEF, referent.id(), slot.role(), slot.name(), slot.name());
        items.add(stored(place, known.step()));
      }
    }
    List<Source> all = referent.type().equals("HASH") ? List.of(new Several(items, true)) : items;
    return isWhole ? all : Lists.join(all, List.of(unrecorded()));
  }

  private List<Source> arguments(int depth) {
    StepSnapshot.Level call = steps.call(at.from(), depth);
    List<Value> now = steps.frame(at.from(), depth).arguments();
    List<Source> items = new ArrayList<>();
    for (int index = Math.max(0, call.shifted()); index < call.argumentCount(); index++) {
      Value value = index < now.size() ? Values.known(now.get(index)) : null;
      if (value == null && index < now.size()) {
        int entry = steps.entry(at.from(), depth);
        List<Value> first = entry < 0 ? List.of() : steps.frame(entry, depth).arguments();
        value = index < first.size() ? Values.known(first.get(index)) : null;
      }
      items.add(new Argument(at.from(), depth, index, value));
    }
    return items;
  }
}
