package nacre.core.recording;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import nacre.core.files.Encoding;
import nacre.protocol.data.DebugException;
import nacre.protocol.data.Evaluation;
import nacre.protocol.data.Mark;
import nacre.protocol.data.Referent;
import nacre.protocol.data.Slot;
import nacre.protocol.data.Value;
import nacre.protocol.data.Variable;
import nacre.protocol.message.Inspect;
import org.jspecify.annotations.Nullable;

/** Reads a variable, or a path such as {@code $o->{k}[0]} or {@code @$list}, from a file. */
final class PathReader {
  private static final String NAME = "(?:::)?[\\p{L}_]\\w*(?:::\\w+)*|[@!]|[1-9]\\d*";
  private static final Pattern VARIABLE = Pattern.compile("([$@%&])(" + NAME + ")");
  private static final Pattern WHOLE =
      Pattern.compile("(?s)([$@%])(?:\\{\\s*(\\$.*?)\\s*}|(\\$\\w+))");
  private static final Pattern POSTFIX = Pattern.compile("(?s)(\\$.*)->([$@%])\\*");
  private static final Pattern STEP =
      Pattern.compile(
          "\\s*(->)?\\s*(?:\\{\\s*(?:(-?\\w+)|'((?:[^'\\\\]|\\\\.)*+)'|\"([^\"\\\\$@]*)\"|(\\$\\w+))\\s*}"
              + "|\\[\\s*(?:(-?\\d{1,9})|(\\$\\w+))\\s*])");
  private static final Pattern NUMBERED = Pattern.compile("\\$DB::object\\{(\\d{1,18})}");
  private static final Pattern FUNCTION =
      Pattern.compile("(?s)(scalar|keys|ref)\\b\\s*(?:\\(\\s*(.*?)\\s*\\)|(.*))");
  private static final Value UNDEF = new Value(Value.Kind.UNDEF, "", 0, Set.of(), null);

  private final StoredState state;
  private final int frame;
  private @Nullable Variable first;

  PathReader(StoredState state, int frame) {
    this.state = state;
    this.frame = frame;
  }

  Evaluation evaluate(String perl, Inspect.Evaluate.Mode mode) {
    try {
      return read(perl, mode);
    } catch (DebugException unknown) {
      return new Evaluation(List.of(), null, null, unknown.getMessage(), List.of());
    }
  }

  private Evaluation read(String perl, Inspect.Evaluate.Mode mode) {
    String path = perl.strip().replaceFirst("\\s*;$", "");
    Matcher call = FUNCTION.matcher(path);
    if (call.matches()
        && mode != Inspect.Evaluate.Mode.PATH
        && mode != Inspect.Evaluate.Mode.STATEMENT) {
      return apply(call.group(1), requireNonNullElse(call.group(2), call.group(3)), mode)
          .map(values -> result(values, null, mode))
          .orElseGet(this::refusal);
    }
    if (path.startsWith("\\$") && mode != Inspect.Evaluate.Mode.STATEMENT) {
      return find(path.substring(1))
          .flatMap(this::scalarAt)
          .map(scalar -> result(List.of(Value.referenceTo(scalar)), null, mode))
          .orElseGet(this::refusal);
    }
    boolean isReference = path.startsWith("\\");
    Optional<Place> place =
        mode == Inspect.Evaluate.Mode.STATEMENT
            ? Optional.empty()
            : find(isReference ? path.substring(1).strip() : path);
    if (place.isEmpty() || (isReference && place.get().value().target() == null)) {
      return refusal();
    }
    Value value = place.get().value();
    Referent target = value.target();
    List<Value> values = List.of(value);
    Referent list = null;
    if (isReference) {
      values = List.of(Value.referenceTo(requireNonNull(target)));
    } else if (value.kind() == Value.Kind.AGGREGATE
        && target != null
        && mode != Inspect.Evaluate.Mode.PATH) {
      values = state.contents(target.id()).slots().stream().flatMap(PathReader::flat).toList();
      list = target.type().equals("ARRAY") ? target : null;
    }
    return result(values, list, mode);
  }

  private Optional<Referent> scalarAt(Place place) {
    return Optional.ofNullable(place.role())
        .flatMap(role -> state.scalar(place.owner(), role, place.name()));
  }

  /** The few functions that only tell what is stored. */
  private Optional<List<Value>> apply(String function, String operand, Inspect.Evaluate.Mode mode) {
    Matcher inner = FUNCTION.matcher(operand);
    if (function.equals("scalar") && inner.matches() && !inner.group(1).equals("scalar")) {
      return apply(
          inner.group(1),
          requireNonNullElse(inner.group(2), inner.group(3)),
          Inspect.Evaluate.Mode.SCALAR);
    }
    Value value = find(operand).map(Place::value).orElse(null);
    if (value == null
        || value.kind() == Value.Kind.UNAVAILABLE
        || value.kind() == Value.Kind.TIED) {
      return Optional.empty();
    }
    Referent target = value.target();
    if (value.kind() != Value.Kind.AGGREGATE || target == null) {
      String type =
          target == null || value.kind() != Value.Kind.REFERENCE
              ? ""
              : requireNonNullElse(target.className(), target.type());
      return function.equals("keys")
          ? Optional.empty()
          : Optional.of(List.of(function.equals("ref") ? plain(Value.Kind.STRING, type) : value));
    } else if (function.equals("ref") || target.tiedTo() != null || target.type().equals("CODE")) {
      return Optional.empty();
    } else if (function.equals("scalar") || mode == Inspect.Evaluate.Mode.SCALAR) {
      return Optional.of(List.of(plain(Value.Kind.NUMBER, Long.toString(target.size()))));
    }
    return Optional.of(
        state.contents(target.id()).slots().stream()
            .filter(slot -> slot.role() != Slot.Role.FIELD)
            .map(slot -> plain(Value.Kind.STRING, slot.name()))
            .toList());
  }

  private static Value plain(Value.Kind kind, String text) {
    return new Value(kind, text, 0, Set.of(), null);
  }

  private Evaluation refusal() {
    return new Evaluation(List.of(), null, null, state.wording().needsProgram(), List.of());
  }

  private Evaluation result(
      List<Value> values, @Nullable Referent list, Inspect.Evaluate.Mode mode) {
    String text =
        values.stream()
            .map(
                each ->
                    each.marks().contains(Mark.CHARACTERS)
                        ? printed(each)
                        : Encoding.printed(printed(each)))
            .collect(Collectors.joining());
    return new Evaluation(
        values, list, mode == Inspect.Evaluate.Mode.PRINT ? text : null, null, List.of());
  }

  Optional<Place> find(String path) {
    Matcher whole = WHOLE.matcher(path);
    Matcher postfix = POSTFIX.matcher(path);
    if (whole.matches()) {
      return find(requireNonNullElse(whole.group(2), whole.group(3)))
          .flatMap(place -> behind(place, whole.group(1)));
    } else if (postfix.matches()) {
      return find(postfix.group(1)).flatMap(place -> behind(place, postfix.group(2)));
    }
    Matcher numbered = NUMBERED.matcher(path);
    if (numbered.lookingAt()) {
      Value object =
          state.numbered(Long.parseLong(numbered.group(1))).map(Value::referenceTo).orElse(UNDEF);
      return follow(Optional.of(new Place(object, 0, null, "", "object")), path, numbered.end());
    }
    Matcher start = VARIABLE.matcher(path);
    if (!start.lookingAt() || (start.end() < path.length() && !start.group(1).equals("$"))) {
      return Optional.empty();
    }
    Matcher step = STEP.matcher(path).region(start.end(), path.length());
    String sigil = start.group(1);
    if (step.lookingAt() && step.group(1) == null) {
      sigil = isIndex(step) ? "@" : "%";
    }
    return follow(variable(sigil, start.group(2)), path, start.end());
  }

  /** Takes the keys and indexes that the rest of a path has. */
  private Optional<Place> follow(Optional<Place> start, String path, int rest) {
    Matcher step = STEP.matcher(path);
    Optional<Place> place = start;
    for (int at = rest; at < path.length(); at = step.end()) {
      if (!step.region(at, path.length()).lookingAt()) {
        return Optional.empty();
      }
      place = place.flatMap(from -> key(step).flatMap(key -> enter(from, isIndex(step), key)));
    }
    return place;
  }

  private Optional<Place> variable(String sigil, String name) {
    int colons = name.lastIndexOf("::");
    String word = name.substring(colons < 0 ? 0 : colons + 2);
    boolean hasFrames = state.depth() > 0;
    String home =
        colons > 0
            ? name.substring(0, colons)
            : colons == 0 || !hasFrames || word.matches("ENV|INC|ARGV|SIG")
                ? "main"
                : state.stack(frame, 1).frames().get(0).location().packageName();
    List<Variable> visible = new ArrayList<>();
    if (colons < 0 && hasFrames) {
      visible.addAll(state.lexicals(frame));
      visible.addAll(state.specials(frame));
    }
    state.symbols(home).forEach(symbol -> visible.addAll(symbol.variables()));
    Variable found =
        visible.stream()
            .filter(variable -> variable.name().equals(sigil + word))
            .findFirst()
            .or(() -> state.unlisted(sigil + name, sigil + word, home))
            .orElseThrow(
                () ->
                    new DebugException(
                        DebugException.Code.NOT_FOUND,
                        state.wording().missing().formatted(sigil + name)));
    first = first == null ? found : first;
    return Optional.of(Place.of(found, state.whole(found)));
  }

  /** The variable with which the first path that was read begins. */
  Optional<Variable> first() {
    return Optional.ofNullable(first);
  }

  private Optional<Place> behind(Place reference, String sigil) {
    Referent target = reference.value().target();
    if (target == null) {
      return Optional.empty();
    } else if (sigil.equals("$")) {
      return state.contents(target.id()).slots().stream()
          .filter(slot -> slot.role() == Slot.Role.TARGET)
          .findFirst()
          .map(slot -> new Place(slot.value(), target.id(), slot.role(), "", reference.word()));
    }
    Value all = new Value(Value.Kind.AGGREGATE, "", 0, Set.of(), target);
    return target.type().equals(sigil.equals("@") ? "ARRAY" : "HASH")
        ? Optional.of(new Place(all, target.id(), null, "", reference.word()))
        : Optional.empty();
  }

  private Optional<String> key(Matcher step) {
    String variable = isIndex(step) ? step.group(7) : step.group(5);
    if (variable != null) {
      return find(variable).map(place -> printed(place.value()));
    } else if (step.group(3) != null) {
      return Optional.of(step.group(3).replaceAll("\\\\([\\\\'])", "$1"));
    }
    return Stream.of(step.group(2), step.group(4), step.group(6))
        .filter(Objects::nonNull)
        .findFirst();
  }

  private Optional<Place> enter(Place from, boolean isIndex, String key) {
    Referent target = from.value().target();
    Value.Kind kind = from.value().kind();
    if (kind == Value.Kind.UNDEF || kind == Value.Kind.UNAVAILABLE) {
      return Optional.of(from);
    } else if (target == null
        || kind == Value.Kind.TIED
        || target.tiedTo() != null
        || !target.type().equals(isIndex ? "ARRAY" : "HASH")
        || (isIndex && !key.matches("-?\\d{1,9}"))) {
      return Optional.empty();
    }
    long index = isIndex ? Long.parseLong(key) : 0;
    String name = isIndex ? Long.toString(index < 0 ? index + target.size() : index) : key;
    Slot.Role role = isIndex ? Slot.Role.INDEX : Slot.Role.KEY;
    List<Slot> slots = state.contents(target.id()).slots();
    Value last = slots.isEmpty() ? UNDEF : slots.get(slots.size() - 1).value();
    Value value =
        slots.stream()
            .filter(slot -> slot.role() == role && slot.name().equals(name))
            .map(Slot::value)
            .filter(found -> found.kind() != Value.Kind.EMPTY_SLOT)
            .findFirst()
            .orElse(
                last.kind() == Value.Kind.UNAVAILABLE
                    ? new Value(
                        last.kind(), "(not " + state.wording().kept() + ")", 0, Set.of(), null)
                    : UNDEF);
    return Optional.of(new Place(value, target.id(), role, name, isIndex ? from.word() : key));
  }

  private static boolean isIndex(Matcher step) {
    return step.group(6) != null || step.group(7) != null;
  }

  private static Stream<Value> flat(Slot slot) {
    return slot.role() == Slot.Role.KEY
        ? Stream.of(plain(Value.Kind.STRING, slot.name()), slot.value())
        : Stream.of(slot.value());
  }

  private String printed(Value value) {
    Referent target = value.target();
    return value.kind() == Value.Kind.REFERENCE && target != null
        ? target.plainName()
        : value.text()
            + (value.isTruncated() ? "… (the rest was not " + state.wording().kept() + ")" : "");
  }
}
